namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>A gas in equilibrium with two colours of molecule, whose truths come from <see cref="Dye"/>.</summary>
internal static class Dyes
{
    /// <summary>
    /// A small body takes what hits it from a fast stream, and gives it back dyed. The stream's own molecules leave a narrow
    /// wake, which the dyed ones fill as a beam.
    /// </summary>
    public static Sketch Wake(Dice dice)
    {
        double freePath = dice.Decades(0.15, 30), radius = dice.Decades(0.015, 0.12), behind = dice.Between(0.3, 0.6);
        var (sketch, gas) = Stage.Set(dice, freePath);
        var colour = sketch.AddSpecies(sketch.Gas.Mass);
        gas = gas with { Velocity = dice.Between(0.7, 1.2) * behind / radius * sketch.Gas.Speed(gas.Temperature) * V.Ez };
        sketch.Add("room", new Ball(default, 1, "inside"), gas);
        var body = sketch.Add("body", new Ball(-behind * V.Ez, radius), gas with { Emits = colour });
        sketch.AddTrees(freePath * gas.Velocity.Z / sketch.Gas.Speed(gas.Temperature));

        V edge = new(dice.Between(0.5, 1) * radius, 0, -behind / 3);
        sketch.Ask(
            "density", new Dye(sketch, gas, sketch.Gas, end => end.Part != body).Density(default),
            sketch.At(default), Key.Of(sketch.Gas));
        sketch.Ask(
            "density", new Dye(sketch, gas, colour, end => end.Part == body).Density(edge), sketch.At(edge), Key.Of(colour));
        return sketch;
    }

    /// <summary>
    /// The corner between a can's wall and the floor that lets the dye in, where the gas changes with every direction.
    /// </summary>
    public static Sketch Corner(Dice dice)
    {
        double freePath = dice.Decades(0.06, 100), radius = dice.Between(0.3, 0.6), near = dice.Decades(0.02, 0.1);
        var (sketch, gas) = Stage.Set(dice, freePath);
        var colour = sketch.AddSpecies(sketch.Gas.Mass);
        var (floor, _, _) = sketch.AddCan(radius, gas with { Emits = colour }, gas, Stage.Wall(dice, gas.Temperature));
        sketch.AddTrees(freePath);

        var dye = new Dye(sketch, gas, colour, end => end.Part == floor);
        V corner = new(radius - near, 0, dice.Between(0.5, 2) * near), onWall = new(radius, 0, dice.Between(0.1, 0.3));
        sketch.Ask("density", dye.Density(corner), sketch.At(corner), Key.Of(colour));
        sketch.Ask("incident-flux", dye.Flux(_ => (onWall, -V.Ex)), sketch.Parts[1].Key, sketch.At(onWall), Key.Of(colour));
        return sketch;
    }

    /// <summary>Dye spreads up a pipe, from before its molecules have collided until it has crossed.</summary>
    public static Sketch Front(Dice dice)
    {
        double freePath = dice.Decades(0.03, 30), crossings = dice.Decades(0.03, 3);
        var (sketch, gas) = Stage.Set(dice, freePath);
        var colour = sketch.AddSpecies(sketch.Gas.Mass);
        var (floor, side, _) =
            sketch.AddCan(dice.Between(0.15, 0.4), gas with { Emits = colour }, Law.AnyWall(dice, gas.Temperature), gas);
        sketch.Start(gas);
        sketch.AddTrees(freePath / Math.Min(1, crossings));

        var dye = new Dye(sketch, gas, colour, end => end.Part == floor);
        double time = crossings * sketch.Crossing(gas);
        double reach = Math.Min(0.8, Math.Min(crossings, Math.Sqrt(freePath * crossings)));
        foreach (V point in (V[])[dice.Between(0.1, 0.4) * reach * V.Ez, dice.Between(0.5, 0.8) * reach * V.Ez])
        {
            sketch.Ask("density", dye.Density(point, time), sketch.At(point), Key.Time(time), Key.Of(colour));
        }
        sketch.Ask("incident-flux", dye.Flux(side, time), side.Key, Key.Time(time), Key.Of(colour));
        return sketch;
    }

    /// <summary>
    /// Two chambers at one pressure trade their colours through a hole, and are seen before they have finished.
    /// </summary>
    public static Sketch Chambers(Dice dice)
    {
        double freePath = dice.Decades(0.1, 100), hole = dice.Between(0.08, 0.2);
        var (sketch, gas) = Stage.Set(dice, freePath, mayTurn: false);
        var (colour, wall) = (sketch.AddSpecies(sketch.Gas.Mass), Stage.Wall(dice, gas.Temperature));
        var (_, _, lid) = sketch.AddCan(0.3, wall, wall, wall);
        sketch.Add("plate", new Disc(0.5 * V.Ez, V.Ez, 0.3, "both", hole), wall);
        sketch.Start(gas with { Emits = colour }, high: 0.5);
        sketch.Start(gas, low: 0.5);

        var dye = new Dye(sketch, gas, colour, end => end.Point.Z < 0.5);
        double time = dice.Between(0.5, 1.5) * 0.08 / (hole * hole) * sketch.Crossing(gas);
        foreach (V point in (V[])[new(0.15, 0, 0.2), new(0, 0, 0.6)])
        {
            sketch.Ask("density", dye.Density(point, time), sketch.At(point), Key.Time(time), Key.Of(colour));
        }
        sketch.Ask("incident-flux", dye.Flux(lid, time), lid.Key, Key.Time(time), Key.Of(colour));
        return sketch;
    }

    /// <summary>The fastest of the dyed molecules that cross a gap, down to 1e-9 of them.</summary>
    public static Sketch Tail(Dice dice)
    {
        double freePath = dice.Decades(0.15, 10);
        var (sketch, gas) = Stage.Set(dice, freePath);
        var colour = sketch.AddSpecies(sketch.Gas.Mass);
        var (floor, lid) = sketch.AddPlanes(gas with { Emits = colour }, gas);
        sketch.Methods[1] = MethodKind.Hybrid;
        sketch.AddTrees(freePath);

        var dye = new Dye(sketch, gas, colour, end => end.Part == floor);
        foreach (double above in (double[])[dice.Between(2, 3), dice.Between(3, 5)])
        {
            sketch.Ask(
                "incident-flux", dye.Flux(_ => (V.Ez, -V.Ez), above: above),
                lid.Key, Key.Of(colour), Key.Above(above * colour.Speed(gas.Temperature)));
        }
        return sketch;
    }
}
