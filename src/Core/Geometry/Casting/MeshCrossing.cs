using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using static BranchingBoltzmann.Geometry.SceneLayout;

namespace BranchingBoltzmann.Geometry;

/// <summary>Where rays first cross a mesh, one lane after another.</summary>
internal static class MeshCrossing<T, TTable> where T : unmanaged, ILane<T> where TTable : struct, ITable
{
    [MethodImpl(Hot.Stage)]
    public static void Offer(TTable table, int surface, in Vec3<T> origin, in Vec3<T> direction, T active, ref Hit<T> hit)
    {
        Hit<T> own = default;
        int lanes = T.Signs(active);
        for (int lane = 0; lane < T.Width; lane++)
        {
            if ((lanes >> lane & 1) == 0)
                continue;
            Walk(table, surface, Lane(origin, lane), Lane(direction, lane), T.Get(hit.Distance, lane), out Hit<Scalar> one);
            own.Distance = T.With(own.Distance, lane, one.Distance.Value);
            own.Back = T.With(own.Back, lane, one.Back.Value);
            own.Normal.X = T.With(own.Normal.X, lane, one.Normal.X.Value);
            own.Normal.Y = T.With(own.Normal.Y, lane, one.Normal.Y.Value);
            own.Normal.Z = T.With(own.Normal.Z, lane, one.Normal.Z.Value);
        }

        hit.Offer(active, own.Distance, own.Normal, direction, own.Back, surface);
    }

    [MethodImpl(Hot.Inline)]
    private static Vec3<Scalar> Lane(in Vec3<T> v, int lane) => new(T.Get(v.X, lane), T.Get(v.Y, lane), T.Get(v.Z, lane));

    // The walk needs no stack: for each level above it, a bit says whether the farther child still waits, and another which it is.
    [MethodImpl(Hot.Stage)]
    private static void Walk(TTable table, int surface, in Vec3<Scalar> origin, in Vec3<Scalar> direction, double limit, out Hit<Scalar> hit)
    {
        hit = default;
        hit.Distance = Hit<Scalar>.Never;
        int at = Record(surface), nodes = (int)table[at + Nodes], triangles = (int)table[at + Triangles];
        Scalar cells = table[at + CellsPerUnit];
        var ray = new GridRay(cells * (origin - Vec3<Scalar>.Read(table, at + Origin)), cells * direction);
        long waiting = 0, sides = 0;
        int link = 0, parent = 0;
        bool done = false;
        while (!done)
        {
            bool descends = false;
            if (link >= 0)
            {
                int node = nodes + link;
                double first = ray.Entry(Word(table, node), Word(table, node + 1), limit);
                double second = ray.Entry(Word(table, node + 2), Word(table, node + 3), limit);
                descends = Math.Min(first, second) < Hit<Scalar>.Never;
                if (descends)
                {
                    int side = second < first ? 1 : 0;
                    waiting = waiting << 1 | (Math.Max(first, second) < Hit<Scalar>.Never ? 1L : 0L);
                    sides = sides << 1 | (side == 0 ? 1L : 0L);
                    parent = node;
                    link = Bvh.Child(Word(table, node + Bvh.Children), side);
                }
            }
            else
            {
                int start = triangles + TriangleSize * Bvh.LeafStart(link), end = start + TriangleSize * Bvh.LeafCount(link);
                TriangleCrossing<TTable>.Offer(table, start, end, table[at + GasSign], origin, direction, ref hit);
                limit = Math.Min(limit, hit.Distance.Value);
            }

            if (descends)
                continue;
            done = waiting == 0;
            if (!done)
            {
                for (; (waiting & 1) == 0; waiting >>= 1, sides >>= 1)
                    parent = nodes + (int)Word(table, parent + Bvh.Parent);
                waiting--;
                link = Bvh.Child(Word(table, parent + Bvh.Children), (int)(sides & 1));
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private static long Word(TTable table, int index) => BitConverter.DoubleToInt64Bits(table[index]);

    private readonly struct GridRay
    {
        private readonly double inverseX, inverseY, inverseZ, startX, startY, startZ;
        private readonly long descending;

        [MethodImpl(Hot.Inline)]
        public GridRay(Vec3<Scalar> origin, Vec3<Scalar> direction)
        {
            inverseX = 1 / ShapeCrossing<Scalar, TTable>.NonZero(direction.X).Value;
            inverseY = 1 / ShapeCrossing<Scalar, TTable>.NonZero(direction.Y).Value;
            inverseZ = 1 / ShapeCrossing<Scalar, TTable>.NonZero(direction.Z).Value;
            startX = origin.X.Value * inverseX;
            startY = origin.Y.Value * inverseY;
            startZ = origin.Z.Value * inverseZ;
            descending = (inverseX < 0 ? Bvh.CellMask : 0) | (inverseY < 0 ? Bvh.CellMask << Bvh.CellBits : 0)
                | (inverseZ < 0 ? Bvh.CellMask << 2 * Bvh.CellBits : 0);
        }

        [MethodImpl(Hot.Inline)]
        public double Entry(long low, long high, double limit)
        {
            long swap = (low ^ high) & descending, near = low ^ swap, far = high ^ swap;
            double entry = Math.Max(Math.Max(Bvh.Cell(near, 0) * inverseX - startX, Bvh.Cell(near, 1) * inverseY - startY), Bvh.Cell(near, 2) * inverseZ - startZ);
            double exit = Math.Min(Math.Min(Bvh.Cell(far, 0) * inverseX - startX, Bvh.Cell(far, 1) * inverseY - startY), Bvh.Cell(far, 2) * inverseZ - startZ);
            return entry <= exit & exit >= 0 & entry <= limit ? entry : Hit<Scalar>.Never;
        }
    }
}
