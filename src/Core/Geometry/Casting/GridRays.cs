using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using static BranchingBoltzmann.Geometry.SceneLayout;

namespace BranchingBoltzmann.Geometry;

/// <summary>Rays, made ready to be tested against the boxes of a <see cref="Bvh"/>.</summary>
internal readonly struct GridRays<T, TTable> where T : unmanaged, ILane<T> where TTable : struct, ITable
{
    // Along each axis, a ray reaches cell number k after the distance k × step + start.
    private readonly Vec3<T> step, start;

    // The bits of a corner that belong to the axes along which the ray descends.
    private readonly T descending;

    [MethodImpl(Hot.Stage)]
    public GridRays(TTable table, int record, in Vec3<T> origin, in Vec3<T> direction)
    {
        Vec3<T> inverse = new(Inverse(direction.X), Inverse(direction.Y), Inverse(direction.Z));
        step = (T)(1 / table[record + CellsPerUnit]) * inverse;
        start = (Vec3<T>.Read(table, record + Origin) - origin) * inverse;
        descending = ((inverse.X < 0.0) & T.Bits(Bvh.CellMask))
            | ((inverse.Y < 0.0) & T.Bits(Bvh.CellMask << Bvh.CellBits))
            | ((inverse.Z < 0.0) & T.Bits(Bvh.CellMask << 2 * Bvh.CellBits));
    }

    /// <summary>A bit for each child of a node whose box one lane's ray meets before <paramref name="limit"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public int BoxesMet(TTable table, int node, int lane, double limit)
    {
        T stepX = T.Get(step.X, lane), stepY = T.Get(step.Y, lane), stepZ = T.Get(step.Z, lane);
        T startX = T.Get(start.X, lane), startY = T.Get(start.Y, lane), startZ = T.Get(start.Z, lane);
        T swapped = T.Get(descending, lane);
        int met = 0;
        for (int child = 0; child < Bvh.Fan; child += T.Width)
        {
            T low = table.Read<T>(node + child), high = table.Read<T>(node + Bvh.Fan + child);
            T swap = (low ^ high) & swapped, near = low ^ swap, far = high ^ swap;
            T entry = T.Max(
                T.Max(Reach(near, 0, stepX, startX), Reach(near, 1, stepY, startY)), T.Max(Reach(near, 2, stepZ, startZ), 0.0));
            T exit = T.Min(
                T.Min(Reach(far, 0, stepX, startX), Reach(far, 1, stepY, startY)), T.Min(Reach(far, 2, stepZ, startZ), limit));
            met |= T.Signs(entry <= exit) << child;
        }

        return met;
    }

    [MethodImpl(Hot.Inline)]
    private static T Inverse(T rate) => 1.0 / ShapeCrossing<T, TTable>.NonZero(rate);

    [MethodImpl(Hot.Inline)]
    private static T Reach(T corner, int axis, T step, T start) =>
        T.MultiplyAdd(Lanes<T>.Number(T.ShiftRight(corner, Bvh.CellBits * axis) & T.Bits(Bvh.CellMask)), step, start);
}
