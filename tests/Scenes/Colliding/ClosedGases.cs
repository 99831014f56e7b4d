using static System.FormattableString;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Vessels that keep their gas. It comes to the walls' temperature, and each species keeps its amount.</summary>
internal static class ClosedGases
{
    /// <summary>Two chambers and a small hole. The second starts empty, or with another species.</summary>
    public static Sketch Joined(Dice dice)
    {
        var (sketch, gas, height, floor) = TwoChambers(dice, dice.Decades(0.005, 0.08));
        var other = dice.Chance(0.5) ? sketch.AddSpecies(dice.Decades(0.3, 3) * sketch.Gas.Mass) : null;
        sketch.Start(gas, high: height);
        if (other is not null) sketch.Start(gas with { Emits = other }, low: height);

        double density = height * gas.Density;
        string?[] keys = [Key.Steady, Key.Of(sketch.Gas)];
        sketch.Ask("pressure", density * Species.K * gas.Temperature, [sketch.At(height / 2 * V.Ez), .. keys]);
        sketch.Ask("density", density, [sketch.At(new(0.1, 0, 0.85)), .. keys]);
        sketch.Ask("incident-flux", sketch.Gas.Flux(density, gas.Temperature), [floor.Key, .. keys]);
        return sketch;
    }

    /// <summary>The same with no hole: each side keeps what it had, though that started hot or cold.</summary>
    public static Sketch Sealed(Dice dice)
    {
        var (sketch, gas, height, floor) = TwoChambers(dice, 0);
        var above = Law.Reservoir(dice.Decades(0.1, 1) * gas.Density, dice.Decades(0.3, 3) * gas.Temperature);
        sketch.Start(gas with { Temperature = dice.Decades(0.3, 3) * gas.Temperature }, high: height);
        sketch.Start(above, low: height);
        sketch.Ask("pressure", gas.Density * Species.K * gas.Temperature, sketch.At(height / 2 * V.Ez), Key.Steady);
        sketch.Ask("density", above.Density, sketch.At(new(0.1, 0, height + 0.05)), Key.Steady);
        sketch.Ask("incident-flux", sketch.Gas.Flux(gas.Density, gas.Temperature), floor.Key, Key.Steady);
        return sketch;
    }

    /// <summary>
    /// A thin column that settles under a force, each species by its own barometric law: steady, or long after.
    /// </summary>
    public static Sketch Column(Dice dice)
    {
        double freePath = dice.Decades(0.1, 0.6), heights = dice.Between(0.6, 2);
        var (sketch, gas) = Stage.Set(dice, freePath);
        sketch.Soften(gas.Temperature);
        var wall = Law.Diffuse(gas.Temperature);
        var (_, _, lid) = sketch.AddCan(dice.Decades(0.02, 0.15), wall, Law.Mirror, wall);
        double gravity = heights * Math.Pow(sketch.Gas.Spread(gas.Temperature), 2) / sketch.Size;
        sketch.Force = $"acceleration = {sketch.Pose.Turn(-gravity * V.Ez)}";
        var counted = dice.Chance(0.4) ? sketch.AddSpecies(dice.Between(0.4, 0.7) * sketch.Gas.Mass) : sketch.Gas;
        sketch.Start(gas with { Density = gas.Density / 2 });
        sketch.Start(gas with { Density = gas.Density / 2, Emits = counted });

        // Seven times what heat takes to diffuse along it.
        string when = counted != sketch.Gas || dice.Chance(0.3)
            ? Key.Steady
            : Key.Time(7 * (1 + 0.15 / freePath) * sketch.Crossing(gas))!;
        double scale = heights * counted.Mass / sketch.Gas.Mass, mean = counted == sketch.Gas ? gas.Density : gas.Density / 2;
        Truth At(double height) => new(mean * scale * Math.Exp(-scale * height) / (1 - Math.Exp(-scale)), Slack: 1e-3);
        foreach (double height in (double[])[dice.Between(0.05, 0.25), dice.Between(0.75, 0.95)])
        {
            sketch.Ask("density", At(height), sketch.At(height * V.Ez), when, Key.Of(counted));
        }
        sketch.Ask("incident-flux", At(1).Times(counted.Flux(1, gas.Temperature)), lid.Key, when, Key.Of(counted));
        return sketch;
    }

    /// <summary>A spinning drum sorts two species by their mass.</summary>
    public static Sketch Drum(Dice dice)
    {
        var (sketch, gas) = Stage.Set(dice, dice.Decades(0.1, 100));
        sketch.Soften(gas.Temperature);
        var light = sketch.AddSpecies(dice.Between(0.2, 0.6) * sketch.Gas.Mass);
        double ratio = dice.Between(0.7, 1.6), spin = ratio / (0.5 * sketch.Crossing(gas)), radius = dice.Between(0.5, 0.9);
        Law Wall(int sense) => Law.Diffuse(gas.Temperature) with { More = Invariant($"spin = {sense * spin}") };
        sketch.AddCan(0.5, Wall(1), Wall(1), Wall(-1));
        V point = new(0.5 * radius, 0, dice.Between(0.1, 0.9));
        foreach (var species in (Species[])[sketch.Gas, light])
        {
            double square = ratio * ratio * species.Mass / sketch.Gas.Mass, mean = gas.Density / 2;
            sketch.Start(gas with { Density = mean, Emits = species });
            sketch.Ask(
                "density", mean * square * Math.Exp(square * radius * radius) / (Math.Exp(square) - 1),
                sketch.At(point), Key.Steady, Key.Of(species));
        }
        sketch.Ask("velocity", spin * point.X * sketch.Size * V.Ey, sketch.At(point), Key.Steady);
        return sketch;
    }

    private static (Sketch Sketch, Law Gas, double Height, Part Floor) TwoChambers(Dice dice, double hole)
    {
        var (sketch, gas) = Stage.Set(dice, dice.Decades(0.06, 30), mayTurn: false);
        sketch.Soften(gas.Temperature);
        sketch.GasKeys = Invariant($", rotational_dof = {dice.Pick(0, 2)}");
        var (wall, height) = (Stage.Wall(dice, gas.Temperature), dice.Between(0.3, 0.6));
        var (floor, _, _) = sketch.AddCan(0.25, wall, wall, wall);
        sketch.Add("plate", new Disc(height * V.Ez, V.Ez, 0.25, "both", hole), wall);
        return (sketch, gas, height, floor);
    }
}
