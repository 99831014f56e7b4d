using MathNet.Numerics;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Measures whose truths come from the forward program. Those on surfaces are for scenes without puffs.</summary>
internal static class Gauges
{
    public static double Arrives(Visit visit, Part part) =>
        ReferenceEquals(visit.Part, part) && visit.Arriving != default ? 1 : 0;

    /// <summary>Offers what arrives at a surface, and what stays there.</summary>
    public static void WatchMolecules(this ForwardProgram program, Part part, string? more = null)
    {
        var sketch = program.Sketch;
        string?[] keys = [part.Key, Key.Time(program.Time), more];
        program.Watch(
            visit => Arrives(visit, part), truth => sketch.Ask("incident-flux", truth.Times(1 / Area(sketch, part)), keys));
        if (part.Law.Absorbs || part.Law.Sticking > 0)
        {
            program.Watch(Taken(part, velocity => velocity == default ? 0 : 1), truth => sketch.Ask("flow", truth, keys));
        }
    }

    /// <summary>Offers a component of the force on a surface, and the heat that it takes.</summary>
    public static void WatchExchange(this ForwardProgram program, Part part)
    {
        var (sketch, mass, axis) = (program.Sketch, program.Gas.Mass, program.Sketch.Dice.Below(3));
        V along = sketch.Pose.FileAxis(axis);
        string?[] keys = [part.Key, Key.Time(program.Time)];
        program.Watch(
            Taken(part, velocity => mass * velocity.Dot(along)),
            truth => sketch.Ask("force", truth, [.. keys, Key.Component(axis)]));
        if (part.Law.Kind == "specular") return;
        program.Watch(
            Taken(part, velocity => mass * velocity.Dot(velocity) / 2),
            truth => sketch.Ask("heat-transfer", truth.Times(1 / Area(sketch, part)), keys));
    }

    /// <summary>
    /// Offers the density at a point, in a scene without collisions whose walls are all diffuse. Each departure scores the chance
    /// that it would pass the point at the right time.
    /// </summary>
    public static void WatchDensity(this ForwardProgram program, V probe)
    {
        double Score(Visit visit)
        {
            V way = probe - visit.Point;
            double cosine = way.Unit.Dot(visit.Normal);
            if (visit.Leaving == default || cosine < 0 || program.Sketch.Cast(visit.Point, way.Unit).Distance < way.Length)
            {
                return 0;
            }

            double distance = way.Length * program.Sketch.Size, left = program.Time - visit.Age;
            double speed = program.Gas.Speed(visit.Part?.Law.Temperature ?? visit.Puff!.Temperature);
            double x = distance / (left * speed);
            if (visit.Part is null) return Math.Exp(-x * x) / Math.Pow(Species.RootPi * speed * left, 3);

            // Speeds leave a wall by the law 2 x³ exp(−x²). A puff needs one of them; a lasting source, any that is fast enough.
            double lingering = visit.Puff is null
                ? x * Math.Exp(-x * x) + Species.RootPi / 2 * SpecialFunctions.Erfc(x)
                : 2 * x * x * x * Math.Exp(-x * x) / left;
            return cosine / (Math.PI * distance * distance) * lingering / speed;
        }
        program.Watch(Score, truth => program.Sketch.Ask("density", truth, program.Sketch.At(probe), Key.Time(program.Time)));
    }

    private static double Area(Sketch sketch, Part part) => part.Body.WettedArea * sketch.Size * sketch.Size;

    private static Func<Visit, double> Taken(Part part, Func<V, double> carried) =>
        visit => ReferenceEquals(visit.Part, part) ? carried(visit.Arriving) - carried(visit.Leaving) : 0;
}
