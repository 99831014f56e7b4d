using static System.FormattableString;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Answers that hold however often the molecules collide. Half of each family's scenes have collisions.</summary>
internal static class Balances
{
    /// <summary>A column under gravity, fed from its floor, that may thin out a millionfold with height.</summary>
    public static Sketch Barometer(Dice dice)
    {
        var sketch = new Sketch(dice);
        var gas = Law.Reservoir(dice.Decades(1e14, 1e20), dice.Temperature());
        double heights = dice.Decades(0.3, 15), height = dice.Between(0.1, 0.9);
        double gravity = heights * Math.Pow(sketch.Gas.Spread(gas.Temperature), 2) / sketch.Size;
        sketch.Force = $"acceleration = {sketch.Pose.Turn(-gravity * V.Ez)}";
        sketch.Add("floor", new Disc(default, V.Ez, 0.4), gas);
        sketch.Add("pipe", new Tube(default, V.Ez, 1, 0.4, "inside"), Law.AnyWall(dice, gas.Temperature));
        var lid = sketch.Add("lid", new Disc(V.Ez, -V.Ez, 0.4), Law.Diffuse(gas.Temperature));
        MayCollide(sketch, gas.Density);
        sketch.Ask("density", gas.Density * Math.Exp(-heights * height), sketch.At(height * V.Ez));
        sketch.Ask("incident-flux", sketch.Gas.Flux(gas.Density, gas.Temperature) * Math.Exp(-heights), lid.Key);
        return sketch;
    }

    /// <summary>A closed drum that spins: its gas turns with it, and is thrown outwards.</summary>
    public static Sketch Centrifuge(Dice dice)
    {
        var sketch = new Sketch(dice);
        double density = dice.Decades(1e14, 1e20), temperature = dice.Temperature(), ratio = dice.Between(0.3, 2);
        double spin = ratio * sketch.Gas.Speed(temperature) / sketch.Size, radius = dice.Between(0.3, 0.9);
        Law Wall(int sense) => Law.Diffuse(temperature) with { More = Invariant($"spin = {sense * spin}") };
        sketch.Start(density, temperature);
        sketch.Add("drum", new Tube(default, V.Ez, 1, 1, "inside"), Wall(1));
        sketch.Add("floor", new Disc(default, V.Ez, 1), Wall(1));
        sketch.Add("lid", new Disc(V.Ez, -V.Ez, 1), Wall(-1));
        MayCollide(sketch, density);

        string[] where = [sketch.At(new(radius, 0, 0.5)), Key.Steady];
        double square = ratio * ratio;
        sketch.Ask("density", density * square * Math.Exp(square * radius * radius) / (Math.Exp(square) - 1), where);
        sketch.Ask("velocity", spin * radius * sketch.Size * V.Ey, where);
        return sketch;
    }

    /// <summary>A stream through a pipe of mirrors, or along walls that slide with it, goes on undisturbed.</summary>
    public static Sketch Conveyor(Dice dice)
    {
        var sketch = new Sketch(dice);
        double temperature = dice.Temperature(), radius = dice.Decades(0.05, 0.5);
        V drift = dice.Decades(0.3, 5) * sketch.Gas.Speed(temperature) * V.Ez;
        var stream = Law.Reservoir(dice.Decades(1e14, 1e20), temperature) with { Velocity = drift };
        var wall = dice.Chance(0.3) ? Law.Mirror : Law.Scattering(dice, temperature) with { Velocity = drift };
        sketch.Add("in", new Disc(default, V.Ez, radius), stream);
        sketch.Add("pipe", new Tube(default, V.Ez, 1, radius, "inside"), wall);
        var outlet = sketch.Add("out", new Disc(V.Ez, -V.Ez, radius), stream);
        MayCollide(sketch, stream.Density);
        sketch.Ask("flow", stream.Density * drift.Z * outlet.Body.Area * sketch.Size * sketch.Size, outlet.Key);
        sketch.Ask("temperature", temperature, sketch.At(0.5 * V.Ez));
        return sketch;
    }

    /// <summary>
    /// Two balls that run into each other outgas from the part of them that is not buried, and all of it leaves.
    /// </summary>
    public static Sketch Overlap(Dice dice)
    {
        var sketch = new Sketch(dice);
        double radius = dice.Decades(1e-3, 0.3), apart = dice.Between(0.2, 1.8) * radius, temperature = dice.Temperature();
        double density = dice.Decades(1e12, 1e18), rate = sketch.Gas.Flux(density, temperature);
        var wall = Law.Scattering(dice, temperature) with { More = Invariant($"outgassing = {rate}") };
        var space = sketch.Add("space", new Ball(default, 1, "inside"), Law.Vacuum);
        sketch.Add("ball", new Ball(default, radius), wall);
        sketch.Add("ball", new Ball(apart * dice.Direction(), radius), wall);
        MayCollide(sketch, density);
        double area = 4 * Math.PI * radius * (radius + apart / 2) * sketch.Size * sketch.Size;
        sketch.Ask("flow", new Truth(rate * area, Slack: 1e-5), space.Key);
        return sketch;
    }

    /// <summary>Two species that fill all space, at any time: together they keep their momentum and their energy.</summary>
    public static Sketch Mixing(Dice dice)
    {
        var sketch = new Sketch(dice);
        var (gas, guest) = (sketch.Gas, sketch.AddSpecies());
        double density = dice.Decades(1e14, 1e20), share = dice.Decades(1e-3, 1), first = dice.Temperature();
        double second = first * dice.Decades(0.1, 10), drift = dice.Between(0, 3) * guest.Speed(second);
        sketch.Start(density, first);
        sketch.Start(share * density, second, $"composition = \"{guest.Name}\", velocity = {drift * V.Ex}");
        MayCollide(sketch, density);

        double reduced = gas.Mass * guest.Mass / (gas.Mass + share * guest.Mass);
        double temperature = (first + share * (second + reduced * drift * drift / (3 * Species.K))) / (1 + share);
        double fastest = Math.Max(gas.Speed(first), guest.Speed(second) + drift);
        sketch.Ask("temperature", temperature, Key.Time(dice.Decades(0.1, 10) * sketch.Size / fastest));
        return sketch;
    }

    private static void MayCollide(Sketch sketch, double density)
    {
        if (sketch.Dice.Chance(0.5)) sketch.Collide(density, sketch.Dice.Decades(0.2, 20));
    }
}
