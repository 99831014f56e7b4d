using MathNet.Numerics;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Small sources in a gas at rest that they hardly disturb.</summary>
internal static class Traces
{
    /// <summary>
    /// A cold beam, far thinner than a free path. On its axis are the room's gas and the molecules that have not yet collided;
    /// those that have add a share of about its radius over the free path.
    /// </summary>
    public static Sketch Beam(Dice dice)
    {
        double freePath = dice.Decades(3, 100), radius = Math.Min(dice.Decades(0.004, 0.02), 0.002 * freePath);
        var (sketch, gas) = Stage.Set(dice, freePath);
        double ratio = dice.Between(1.2, 4), speed = ratio * sketch.Gas.Speed(gas.Temperature);
        double divergence = dice.Between(0.2, 0.8) * radius;
        var beam =
            Law.Reservoir(dice.Between(0.5, 2) * gas.Density, sketch.Gas.Mass * Math.Pow(divergence * speed, 2) / Species.K);
        sketch.Add("room", new Ball(default, 1, "inside"), gas);
        sketch.Add("source", new Disc(-0.6 * V.Ez, V.Ez, radius, "both"), beam with { Velocity = speed * V.Ez });
        sketch.AddTrees(freePath);

        double relative = Math.Exp(-ratio * ratio) / Species.RootPi + (ratio + 0.5 / ratio) * SpecialFunctions.Erf(ratio);
        foreach (double flown in (double[])[dice.Between(0.3, 0.6), dice.Between(0.8, 1.2)])
        {
            double left = Math.Exp(-flown * relative / ratio / (Math.Sqrt(2) * freePath));
            double lit = 1 - Math.Exp(-Math.Pow(radius / (divergence * flown), 2) / 2);
            sketch.Ask(
                "density", new Truth(gas.Density + beam.Density * left * lit, Slack: 1e-3 + 3 * radius / freePath),
                sketch.At((flown - 0.6) * V.Ez));
        }
        return sketch;
    }

    /// <summary>
    /// A hot vapour from a bead in the middle of a round room. Its density is the time that it spends in a thin shell.
    /// </summary>
    public static Sketch Evaporator(Dice dice)
    {
        double freePath = dice.Decades(0.15, 30), radius = Math.Min(dice.Decades(0.002, 0.01), 0.003 * freePath);
        var (sketch, gas) = Stage.Set(dice, freePath);
        var vapour = sketch.AddSpecies(dice.Decades(0.5, 4) * sketch.Gas.Mass);
        var hot = Law.Diffuse(dice.Between(1, 5) * gas.Temperature) with { Emits = vapour, Sticking = 1, Sticks = vapour };
        var bead = new Ball(default, radius);
        hot = hot with { Throughput = 1e-3 * vapour.Flux(gas.Density, hot.Temperature) * bead.Area * sketch.Size * sketch.Size };
        sketch.Add("room", new Ball(default, 1, "inside"), gas);
        sketch.Add("bead", bead, hot);
        sketch.AddTrees(freePath);

        var own = new Dice(dice.Seed());
        foreach (double distance in (double[])[dice.Between(0.1, 0.4), dice.Between(0.5, 0.8)])
        {
            double inner = 0.96 * distance, outer = 1.04 * distance, stay = 0;
            var walker = new Walker(sketch, vapour, gas, own)
            {
                OnLeg = (from, velocity, seconds) =>
                    stay += Within(outer, from, velocity / sketch.Size, seconds)
                        - Within(inner, from, velocity / sketch.Size, seconds),
            };
            double Stay()
            {
                V normal = own.Direction();
                stay = 0;
                walker.Follow(radius * normal, Walls.Emit(own, vapour, hot, normal));
                return stay;
            }
            double volume = 4 * Math.PI * distance * distance * (outer - inner) * Math.Pow(sketch.Size, 3);
            var truth = Truth.Mean(Stay, () => walker.Steps > 2_000_000).Times(hot.Throughput / volume);
            sketch.Ask(
                "density", truth with { Slack = 1e-3 + radius / freePath },
                sketch.At(distance * dice.Direction()), Key.Of(vapour));
        }
        return sketch;
    }

    /// <summary>
    /// What reaches a tiny witness, behind a baffle from a source of a trace. The truth is by reciprocity: a walk from the
    /// witness.
    /// </summary>
    public static Sketch Witness(Dice dice)
    {
        double freePath = dice.Decades(0.2, 100);
        var (sketch, gas, trace, dye) = Tainted(dice, freePath);
        var wall = Stage.Wall(dice, gas.Temperature);
        sketch.Add("baffle", new Disc(0.4 * V.Ez, V.Ez, dice.Between(0.1, 0.3), "both"), wall);
        var witness = sketch.Add(
            "witness", new Ball(new(dice.Between(0, 0.3), 0, 0.6), dice.Decades(1e-3, 0.05)),
            wall with { Sticking = 1, Sticks = trace });
        sketch.AddTrees(freePath);
        sketch.Ask("incident-flux", dye.Flux(witness), witness.Key, Key.Of(trace));
        sketch.Ask("incident-flux", dye.Flux(sketch.Parts[2]), sketch.Parts[2].Key, Key.Of(trace));
        return sketch;
    }

    /// <summary>A trace coats a meshed block, unevenly: the whole of it, and four of its triangles.</summary>
    public static Sketch Map(Dice dice)
    {
        var (sketch, gas, trace, dye) = Tainted(dice, dice.Decades(0.2, 30));
        var box = new Box(new(0.05, 0, 0.35), new(0.25, dice.Between(0.1, 0.25), dice.Between(0.1, 0.2)));
        box = box with { Quads = [.. Meshes.Of(box, dice, parts: 1)] };
        var block = sketch.Add(
            "block", box, Stage.Wall(dice, gas.Temperature) with { Sticking = dice.Between(0.3, 1), Sticks = trace });
        sketch.Methods.Remove(MethodKind.Particles);
        sketch.Ask("incident-flux", dye.Flux(block), block.Key, Key.Of(trace));
        foreach (var quad in dice.Shuffled(box.Quads).Take(4))
        {
            V centroid = (quad[0] + quad[1] + quad[2]) / 3, middle = sketch.Pose.Place(centroid);
            (V, V) Place(Dice own) =>
                (quad[0] + Math.Sqrt(own.Next()) * (quad[1] - quad[0] + own.Next() * (quad[2] - quad[1])), box.Outward(centroid));
            if (dye.Flux(Place) is var truth && truth.Error < sketch.Roughest * truth.Value)
            {
                sketch.Patches.Add(new(middle.X, middle.Y, middle.Z, truth));
            }
        }
        return sketch;
    }

    /// <summary>A can in equilibrium, whose floor adds a millionth of a trace, and whose lid takes it away.</summary>
    private static (Sketch Sketch, Law Gas, Species Trace, Dye Dye) Tainted(Dice dice, double freePath)
    {
        var (sketch, gas) = Stage.Set(dice, freePath);
        var trace = sketch.AddSpecies(dice.Decades(0.2, 5) * sketch.Gas.Mass);
        var source = gas with { More = $"composition = {{ gas = 1, {trace.Name} = 1e-6 }}" };
        var (floor, _, _) = sketch.AddCan(0.5, source, Stage.Wall(dice, gas.Temperature), gas);
        return (sketch, gas, trace, new(sketch, gas, trace, end => end.Part == floor) { Full = 1e-6 * gas.Density });
    }

    /// <summary>The seconds of a straight flight that lie within a radius of the origin.</summary>
    private static double Within(double radius, V from, V velocity, double seconds)
    {
        double square = velocity.Dot(velocity), nearest = -from.Dot(velocity) / square;
        double half = Math.Sqrt(Math.Max(0, nearest * nearest - (from.Dot(from) - radius * radius) / square));
        return Math.Clamp(nearest + half, 0, seconds) - Math.Clamp(nearest - half, 0, seconds);
    }
}
