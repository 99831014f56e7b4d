using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>A part of the scene, divided for as long as many of a sample's legs pass through it.</summary>
/// <param name="Center">In the scene's units.</param>
/// <param name="HalfSide">The same.</param>
/// <param name="Legs">How many pass through it.</param>
/// <param name="Collisions">In proportion to those that flights have in it: their time there, times the gas's density.</param>
/// <param name="Parts">Its eight octants, or null.</param>
internal sealed record Cube(Vector3D Center, double HalfSide, int Legs, double Collisions, Cube[]? Parts)
{
    /// <summary>The scene lies within 0.5 of the origin.</summary>
    private const double RootHalfSide = 0.51;

    private const int MostDepth = 12;

    /// <param name="legs">A fair sample of them.</param>
    /// <param name="share">A cube is divided if more than this share of them pass through it.</param>
    public static Cube Of(Track[] legs, double share) =>
        Of(default, RootHalfSide, legs, [.. legs.Select((leg, i) => (i, 0.0, leg.Duration))], share * legs.Length, MostDepth);

    /// <summary>The octant that a leg is in just after a time, and the time at which it next changes or the leg ends.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Octant(Vector3D center, in Track leg, double from, ref double to)
    {
        [MethodImpl(Hot.Inline)]
        static int Side(double gap, double speed, double from, ref double to)
        {
            if (speed == 0) return gap < 0 ? 1 : 0;
            double crossing = gap / speed;
            to = double.MinNative(to, crossing > from ? crossing : to);
            return (crossing > from ? 1 : 0) ^ (speed < 0 ? 0 : 1);
        }

        Vector3D gap = center - leg.Start, v = leg.Velocity;
        return Side(gap.X, v.X, from, ref to) + 2 * Side(gap.Y, v.Y, from, ref to) + 4 * Side(gap.Z, v.Z, from, ref to);
    }

    private static Cube Of(
        Vector3D center, double half, Track[] legs, List<(int Leg, double From, double To)> pieces, double most, int levels)
    {
        if (pieces.Count <= most || levels == 0)
        {
            // No leg collides with itself.
            double time = 0, gas = 0, own = 0;
            foreach (var (leg, from, to) in pieces)
            {
                double molecules = legs[leg].Weight * (to - from);
                (time, gas, own) = (time + (to - from), gas + molecules, own + (to - from) * molecules);
            }
            return new(center, half, pieces.Count, Math.Max(time * gas - own, 0) / Math.Pow(half, 3), null);
        }

        List<(int, double, double)>[] within = [[], [], [], [], [], [], [], []];
        foreach (var (leg, start, end) in pieces)
        {
            for (double from = start, next; from < end; from = next)
            {
                next = end;
                int octant = Octant(center, legs[leg], from, ref next);
                within[octant].Add((leg, from, next));
            }
        }
        Vector3D Middle(int octant) => center + half * Vector3D.ByAxis(axis => (octant >> axis & 1) - 0.5);
        Cube[] parts = [.. within.Select((own, octant) => Of(Middle(octant), half / 2, legs, own, most, levels - 1))];
        return new(center, half, pieces.Count, parts.Sum(part => part.Collisions), parts);
    }
}
