using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using static BranchingBoltzmann.Geometry.SceneLayout;

namespace BranchingBoltzmann.Geometry;

/// <summary>Where rays first cross an analytic shape, in all lanes at once. Each method offers its crossing to a hit.</summary>
internal static class ShapeCrossing<T, TTable> where T : unmanaged, ILane<T> where TTable : struct, ITable
{
    /// <summary>Stands for a divisor of zero, since a kernel cannot rely on comparisons with NaN.</summary>
    private const double Tiny = 1e-100;

    /// <summary>A plane or a disc.</summary>
    [MethodImpl(Hot.Stage)]
    public static void Flat(TTable table, int surface, in Vec3<T> origin, in Vec3<T> direction, T active, ref Hit<T> hit)
    {
        int at = Record(surface);
        Vec3<T> normal = Vec3<T>.Read(table, at + Axis), offset = origin - Vec3<T>.Read(table, at + Origin);
        T rate = NonZero(normal.Dot(direction));
        T distance = -normal.Dot(offset) / rate;
        T face = Opposing(rate);
        T back = face * table[at + GasSign] < 0.0;
        if ((int)table[at + Kind] == ShapeKind.Disc)
        {
            double outer = table[at + Radius], inner = table[at + InnerRadius];
            T square = offset.Plus(distance, direction).Square, lip = ~back & (2 * Tolerance.Lip);
            active &= (square <= (lip + 1.0) * (outer * outer)) & (square >= (1.0 - lip) * (inner * inner));
            if (table[at + Backless] != 0)
                active &= ~back;
        }

        hit.Offer(active, distance, face * normal, direction, back, surface);
    }

    /// <summary>A cylinder, or a sphere, whose axis is zero.</summary>
    [MethodImpl(Hot.Stage)]
    public static void Round(TTable table, int surface, in Vec3<T> origin, in Vec3<T> direction, T active, ref Hit<T> hit)
    {
        int at = Record(surface);
        double radius = table[at + Radius];
        Vec3<T> axis = Vec3<T>.Read(table, at + Axis), offset = origin - Vec3<T>.Read(table, at + Origin);
        T height = axis.Dot(offset), climb = axis.Dot(direction);
        Vec3<T> across = direction.Plus(-climb, axis);
        offset = offset.Plus(-height, axis);

        // Measured from the point of closest approach, the roots keep their digits however far away the ray starts.
        T inverse = 1.0 / (across.Square + Tiny);
        T middle = -offset.Dot(across) * inverse;
        Vec3<T> closest = offset.Plus(middle, across);
        T depth = radius * radius - closest.Square;
        active &= depth > 0.0;
        if (T.Signs(active) == 0)
            return;

        T half = T.Sqrt(T.Abs(depth) * inverse), entry = middle - half;
        T enters = (entry > 0.0) & BetweenEnds(table, at, T.MultiplyAdd(entry, climb, height), 1.0);
        T face = T.Select(enters, 1.0, -1.0), past = -face * half, distance = middle + past;
        active &= BetweenEnds(table, at, T.MultiplyAdd(distance, climb, height), face);
        Vec3<T> normal = face * (1 / radius) * closest.Plus(past, across);
        hit.Offer(active, distance, normal, direction, face * table[at + GasSign] < 0.0, surface);
    }

    [MethodImpl(Hot.Stage)]
    public static void Box(TTable table, int surface, in Vec3<T> origin, in Vec3<T> direction, T active, ref Hit<T> hit)
    {
        int at = Record(surface);
        Slab(table, at, origin.X, direction.X, out T entryX, out T exitX);
        Slab(table, at + 1, origin.Y, direction.Y, out T entryY, out T exitY);
        Slab(table, at + 2, origin.Z, direction.Z, out T entryZ, out T exitZ);
        T entry = T.Max(entryX, T.Max(entryY, entryZ)), exit = T.Min(exitX, T.Min(exitY, exitZ));
        T enters = entry > 0.0;
        T onX = T.Select(enters, entryX >= entry, exitX <= exit);
        T onY = T.Select(enters, entryY >= entry, exitY <= exit) & ~onX;
        Vec3<T> normal = new(onX & Opposing(direction.X), onY & Opposing(direction.Y), ~(onX | onY) & Opposing(direction.Z));
        T back = T.Select(enters, 1.0, -1.0) * table[at + GasSign] < 0.0;
        hit.Offer(active & (entry <= exit), T.Select(enters, entry, exit), normal, direction, back, surface);
    }

    [MethodImpl(Hot.Inline)]
    public static T NonZero(T rate) => T.Select(T.Abs(rate) < Tiny, Tiny, rate);

    [MethodImpl(Hot.Inline)]
    private static T Opposing(T rate) => T.Select(rate < 0.0, 1.0, -1.0);

    [MethodImpl(Hot.Inline)]
    private static T BetweenEnds(TTable table, int at, T height, T face)
    {
        T lip = (face * table[at + GasSign] >= 0.0) & (Tolerance.Lip * table[at + Radius]);
        return (height >= -lip) & (height <= lip + table[at + Height]);
    }

    [MethodImpl(Hot.Inline)]
    private static void Slab(TTable table, int at, T start, T rate, out T entry, out T exit)
    {
        T inverse = 1.0 / NonZero(rate);
        T low = (table[at + Origin] - start) * inverse, high = (table[at + Corner] - start) * inverse;
        entry = T.Min(low, high);
        exit = T.Max(low, high);
    }
}
