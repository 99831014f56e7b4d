namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Flows between two planes, with truths from the plain DSMC.</summary>
internal static class LayeredFlows
{
    /// <summary>Points within a standing shock, a few collisions after it was a step.</summary>
    public static Sketch Shock(Dice dice)
    {
        const double FreePath = 0.09;
        var (sketch, ahead) = Stage.Set(dice, FreePath, mayTurn: false);
        double square = Math.Pow(dice.Between(1.5, 2.5), 2), squeeze = 4 * square / (square + 3);
        ahead = ahead with { Velocity = Math.Sqrt(square * 5 / 3) * sketch.Gas.Spread(ahead.Temperature) * V.Ez };
        var behind = Law.Reservoir(squeeze * ahead.Density, (5 * square - 1) / (4 * squeeze) * ahead.Temperature) with
        {
            Velocity = ahead.Velocity / squeeze,
        };
        sketch.AddPlanes(ahead, behind);
        sketch.Start(ahead, high: 0.5);
        sketch.Start(behind, low: 0.5);

        var dsmc = new PlainDsmc(sketch, behind.Density, time: dice.Between(1.5, 3) * FreePath * sketch.Crossing(ahead))
        {
            Moves = 5e7,
        };
        V foot = (0.5 - dice.Between(0.5, 1.5) * FreePath) * V.Ez;
        dsmc.AskDensity(foot);
        dsmc.AskTemperature(foot);
        dsmc.AskDensity((0.5 + dice.Between(0.3, 1) * FreePath) * V.Ez);
        dsmc.Run();

        // The shock has not been felt at the planes, so the solver's can stand far off, where they tell nothing of its width.
        sketch.Parts.Clear();
        sketch.Add("ahead", Disc.Plane(-1.5 * V.Ez, V.Ez), ahead);
        sketch.Add("behind", Disc.Plane(2.5 * V.Ez, -V.Ez), behind);
        return sketch;
    }

    /// <summary>A wall that is suddenly hot, and slides.</summary>
    public static Sketch SuddenWall(Dice dice)
    {
        double freePath = dice.Decades(0.1, 30), crossings = dice.Decades(0.15, 1);
        var (sketch, gas) = Stage.Set(dice, freePath);
        V slide = dice.Between(1.5, 3) * sketch.Gas.Speed(gas.Temperature) * V.Ex;
        sketch.AddPlanes(Stage.Wall(dice, dice.Between(1.5, 4) * gas.Temperature) with { Velocity = slide }, gas);
        sketch.Start(gas);
        sketch.AddTrees(freePath / crossings);

        var dsmc = new PlainDsmc(sketch, gas.Density, time: crossings * sketch.Crossing(gas));
        V near = (0.07 + 0.1 * crossings) * V.Ez;
        dsmc.AskDensity(near);
        dsmc.AskVelocity(near, V.Ex);
        dsmc.AskTemperature(2 * near);
        dsmc.Run();
        return sketch;
    }

    /// <summary>A closed mixture between walls that differ in speed and temperature, which drive its species apart.</summary>
    public static Sketch Sheared(Dice dice)
    {
        var (sketch, gas) = Stage.Set(dice, dice.Decades(0.06, 20));
        var guest = sketch.AddSpecies(dice.Decades(0.3, 3) * sketch.Gas.Mass);
        V slide = dice.Between(1, 2.5) * sketch.Gas.Speed(gas.Temperature) * V.Ex;
        var (floor, _) = sketch.AddPlanes(
            Stage.Wall(dice, 0.7 * gas.Temperature),
            Stage.Wall(dice, dice.Between(1, 2) * gas.Temperature) with { Velocity = slide });
        sketch.Start(gas with { Density = 0.7 * gas.Density });
        sketch.Start(gas with { Density = 0.3 * gas.Density, Emits = guest });

        var dsmc = new PlainDsmc(sketch, gas.Density);
        dsmc.AskTraction(floor, V.Ex);
        dsmc.AskHeat(floor);
        dsmc.AskDensity(dice.Between(0.1, 0.9) * V.Ez, guest);
        dsmc.AskTemperature(dice.Between(0.1, 0.9) * V.Ez);
        dsmc.Run();
        return sketch;
    }

    /// <summary>
    /// Walls that differ by as little as 1e-6 in speed or temperature. The truth is that of a difference large enough for the
    /// DSMC to see, scaled down. The flow is odd in the difference, so that is off only by its square, which is the slack.
    /// </summary>
    public static Sketch Creep(Dice dice)
    {
        var (sketch, gas) = Stage.Set(dice, dice.Decades(0.2, 20), mayTurn: false);
        bool slides = dice.Chance(0.5);
        Law Wall(double by) => slides
            ? Law.Diffuse(gas.Temperature) with { Velocity = 0.2 * by * sketch.Gas.Speed(gas.Temperature) * V.Ex }
            : Law.Diffuse((1 + 0.12 * by) * gas.Temperature);
        var (floor, lid) = sketch.AddPlanes(Wall(-1), Wall(1));
        sketch.Start(gas);

        double scale = dice.Decades(1e-5, 1e-2);
        var dsmc = new PlainDsmc(sketch, gas.Density);
        foreach (var part in (Part[])[floor, lid])
        {
            dsmc.Watch(
                new(sums => slides ? sums.Momentum.X : sums.Energy) { Part = part, IsNet = true },
                truth => sketch.Ask(
                    slides ? "traction" : "heat-transfer",
                    truth.Times(scale / (sketch.Size * sketch.Size)) with { Slack = truth.Slack + 0.006 },
                    part.Key, Key.Steady, slides ? Key.Component(0) : null));
        }
        dsmc.Run();
        sketch.Parts.Clear();
        sketch.AddPlanes(Wall(-scale), Wall(scale));
        return sketch;
    }

    /// <summary>A force drives a closed gas along the walls, which take all of it.</summary>
    public static Sketch Channel(Dice dice)
    {
        var (sketch, gas) = Stage.Set(dice, dice.Decades(0.15, 2));
        double pull = dice.Between(0.3, 0.8) * Math.Pow(sketch.Gas.Spread(gas.Temperature), 2) / sketch.Size;
        var (floor, _) = sketch.AddPlanes(Law.Diffuse(gas.Temperature), Law.Diffuse(gas.Temperature));
        sketch.Force = $"acceleration = {sketch.Pose.Turn(pull * V.Ex)}";
        sketch.Start(gas);

        var dsmc = new PlainDsmc(sketch, gas.Density) { Acceleration = pull * V.Ex };
        dsmc.AskVelocity(dice.Between(0.1, 0.5) * V.Ez, V.Ex);
        dsmc.AskTemperature(0.5 * V.Ez);
        dsmc.AskFlux(floor);
        dsmc.Run();
        return sketch;
    }

    /// <summary>Two unlike gases evaporate from facing planes, and each condenses on the other's.</summary>
    public static Sketch Counterflow(Dice dice)
    {
        double freePath = dice.Decades(0.1, 30);
        var (sketch, gas) = Stage.Set(dice, freePath);
        var guest = sketch.AddSpecies(dice.Decades(0.2, 5) * sketch.Gas.Mass);
        var other = Law.Reservoir(dice.Between(0.5, 1) * gas.Density, dice.Between(0.7, 1.5) * gas.Temperature);
        var (floor, lid) = sketch.AddPlanes(gas, other with { Emits = guest });
        sketch.AddTrees(freePath);

        var dsmc = new PlainDsmc(sketch, gas.Density);
        dsmc.AskFlux(floor, guest);
        dsmc.AskFlux(lid, sketch.Gas);
        dsmc.AskDensity(dice.Between(0.3, 0.9) * V.Ez, guest);
        dsmc.Run();
        return sketch;
    }

    /// <summary>The fast molecules that reach a cold gas's edge from a hot one.</summary>
    public static Sketch HotTail(Dice dice)
    {
        double freePath = dice.Decades(0.2, 5), warmer = dice.Between(1.5, 3);
        var (sketch, gas) = Stage.Set(dice, freePath);
        var (floor, _) = sketch.AddPlanes(gas, Law.Reservoir(gas.Density / warmer, warmer * gas.Temperature));
        sketch.Methods.Add(MethodKind.Hybrid);
        sketch.AddTrees(freePath);

        var dsmc = new PlainDsmc(sketch, gas.Density) { Moves = 4e7 };
        double speed = sketch.Gas.Speed(warmer * gas.Temperature);
        dsmc.AskFlux(floor, above: dice.Between(1, 1.5) * speed);
        dsmc.AskFlux(floor, above: dice.Between(1.7, 2.1) * speed);
        dsmc.Run();
        return sketch;
    }
}
