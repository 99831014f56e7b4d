using static System.FormattableString;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Gases with no walls, for which the Boltzmann equation has closed forms.</summary>
internal static class EndlessGases
{
    /// <summary>The tail of Bobylev, Krook and Wu's mode, which fills over tens of collisions.</summary>
    public static Sketch Bkw(Dice dice)
    {
        double collisions = dice.Decades(0.3, 30);
        var (sketch, gas, time) = MaxwellMolecules(dice, collisions);
        sketch.Start(gas.Density, gas.Temperature, "distribution = \"bkw\"");
        sketch.Methods[1] = MethodKind.Hybrid;

        double width = 1 - 0.4 * Math.Exp(-collisions / 6), speed = sketch.Gas.Speed(width * gas.Temperature);
        double excess = (1 - width) / width, far = dice.Between(3, 4.5), near = dice.Between(1.5, 3);
        foreach (double x in (double[])[near, far])
        {
            double fraction = Species.Tail(x) + 2 / Species.RootPi * excess * x * x * x * Math.Exp(-x * x);
            sketch.Ask("fraction", fraction, Key.Above(x * speed), Key.Time(time));
        }
        double f =
            gas.Density * Math.Exp(-near * near) * (1 + excess * (near * near - 1.5)) / Math.Pow(Species.RootPi * speed, 3);
        sketch.Ask("f", f, $"velocity = {near * speed * dice.Direction()}", Key.Time(time));
        return sketch;
    }

    /// <summary>Two species of Maxwell molecules drift through each other, and lose their difference at a known rate.</summary>
    public static Sketch Friction(Dice dice)
    {
        double collisions = dice.Decades(0.3, 4), share = dice.Decades(0.03, 0.5);
        var (sketch, gas, time) = MaxwellMolecules(dice, collisions);
        var (host, guest) = (sketch.Gas, sketch.AddSpecies(dice.Decades(0.3, 5) * sketch.Gas.Mass));
        V drift = dice.Between(1, 2) * guest.Speed(gas.Temperature) * dice.Direction();
        sketch.Start(gas with { Density = (1 - share) * gas.Density });
        sketch.Start(gas with { Density = share * gas.Density, Emits = guest, Velocity = drift });

        double mass = (1 - share) * host.Mass + share * guest.Mass, carried = share * guest.Mass / mass;
        foreach (double part in (double[])[0.3, 1])
        {
            double left = Math.Exp(-part * collisions * mass / (host.Mass + guest.Mass));
            sketch.Ask("velocity", (carried + (1 - carried) * left) * drift, Key.Time(part * time), Key.Of(guest));
        }
        return sketch;
    }

    /// <summary>Rotation and translation start far apart. Long after, they share the energy, and the tail is Maxwell's.</summary>
    public static Sketch Equipartition(Dice dice)
    {
        var (sketch, gas) = Stage.Set(dice, 1);
        int freedom = dice.Pick(2, 3);
        double rotation = dice.Pick(0.2, 3) * gas.Temperature, time = dice.Between(30, 50) * sketch.Crossing(gas);
        sketch.Soften(gas.Temperature);
        sketch.GasKeys = Invariant($", rotational_dof = {freedom}, rotational_collisions = {dice.Between(1, 2)}");
        sketch.Start(gas.Density, gas.Temperature, Invariant($"rotational_temperature = {rotation}"));
        sketch.Methods.Add(MethodKind.Hybrid);

        double temperature = (3 * gas.Temperature + freedom * rotation) / (3 + freedom), x = dice.Between(1.5, 2.5);
        sketch.Ask("rotational-temperature", new Truth(temperature, Slack: 1e-4), Key.Time(time));
        sketch.Ask(
            "fraction", new Truth(Species.Tail(x), Slack: 1e-3), Key.Time(time), Key.Above(x * sketch.Gas.Speed(temperature)));
        return sketch;
    }

    /// <summary>A round cloud in a round trap breathes as a Maxwellian at every point, which collisions do not change.</summary>
    public static Sketch Breathing(Dice dice)
    {
        double freePath = dice.Decades(0.5, 30), phase = dice.Between(0.5, 3), swell = dice.Decades(0.7, 1.6);
        var (sketch, gas) = Stage.Set(dice, freePath, pose: new(dice.Decades(1e-4, 1e-2), default, V.Ex, V.Ey));
        sketch.Soften(gas.Temperature);
        double rate = sketch.Gas.Spread(gas.Temperature) / (swell * sketch.Size), time = phase / rate;
        sketch.Force = Invariant($"trap_frequency = {rate / (2 * Math.PI)}");
        sketch.Start(new Puff(default, 1, gas.Density * Math.Pow(Math.Sqrt(2 * Math.PI) * sketch.Size, 3), gas.Temperature));
        sketch.AddTrees(freePath);

        double width = double.Hypot(Math.Cos(phase), swell * Math.Sin(phase)), away = dice.Between(0.5, 1.5);
        string?[] keys = [sketch.At(away * width * dice.Direction()), Key.Time(time)];
        sketch.Ask("density", gas.Density * Math.Exp(-away * away / 2) / Math.Pow(width, 3), keys);
        sketch.Ask("temperature", gas.Temperature / (width * width), keys);
        sketch.Ask(
            "fraction", Species.Tail(1.5), Invariant($"radius_above = {1.5 * Math.Sqrt(2) * width * sketch.Size}"), keys[1]);
        return sketch;
    }

    /// <summary>With the time at which each molecule has had so many collisions.</summary>
    private static (Sketch Sketch, Law Gas, double Time) MaxwellMolecules(Dice dice, double collisions)
    {
        var (sketch, gas) = Stage.Set(dice, 1);
        sketch.CollideAtRate(1 / (gas.Density * sketch.Crossing(gas)));
        if (collisions < 3) sketch.Methods.Add(MethodKind.Trees);
        return (sketch, gas, collisions * sketch.Crossing(gas));
    }
}
