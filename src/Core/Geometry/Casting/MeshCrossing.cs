using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using static BranchingBoltzmann.Geometry.SceneLayout;

namespace BranchingBoltzmann.Geometry;

/// <summary>Where rays first cross a mesh.</summary>
/// <remarks>
/// Each ray walks the <see cref="Bvh"/> by itself, and at a node the lanes serve to test its eight boxes together. The rays take
/// their steps in turn, so that one ray's wait for memory overlaps the others'.
/// </remarks>
internal static class MeshCrossing<T, TTable> where T : unmanaged, ILane<T> where TTable : struct, ITable
{
    [MethodImpl(Hot.Stage)]
    public static void Offer(TTable table, int surface, in Vec3<T> origin, in Vec3<T> direction, T active, ref Hit<T> hit)
    {
        int at = Record(surface), nodes = (int)table[at + Nodes], triangles = (int)table[at + Triangles];
        var grid = new GridRays<T, TTable>(table, at, origin, direction);
        var rays = new TriangleRays<T, TTable>(origin, direction);
        Trail<T> trail = default;
        T links = default;
        for (int walking = T.Signs(active); walking != 0;)
        {
            T met = default;
            int atLeaf = T.Signs(links);
            for (int turn = walking & ~atLeaf; turn != 0; turn &= turn - 1)
            {
                int lane = Lanes<T>.First(turn), node = nodes + Bvh.NodeSize * Lanes<T>.Whole(links, lane);
                met |= Lanes<T>.Only(lane) & T.Bits(grid.BoxesMet(table, node, lane, T.Get(hit.Distance, lane)));
            }

            for (int turn = atLeaf; turn != 0; turn &= turn - 1)
            {
                int lane = Lanes<T>.First(turn), leaf = Lanes<T>.Whole(links, lane);
                rays.Offer(table, surface, triangles + TriangleSize * Bvh.LeafStart(leaf), Bvh.LeafCount(leaf), lane, ref hit);
            }

            walking = trail.Advance(links, met, out T children);
            links = default;
            for (int turn = walking; turn != 0; turn &= turn - 1)
            {
                int lane = Lanes<T>.First(turn), child = Lanes<T>.Whole(children, lane);
                double pair = table[nodes + Bvh.NodeSize * (child >> 3) + Bvh.Links + (child >> 1 & 3)];
                int link = Bvh.Link(BitConverter.DoubleToInt64Bits(pair), child);
                links |= Lanes<T>.Only(lane) & T.Bits(link);

                // A branch here could not be predicted.
                int leaf = triangles + TriangleSize * Bvh.LeafStart(link), node = nodes + Bvh.NodeSize * link;
                table.Prefetch(node + ((leaf - node) & link >> 31));
            }
        }
    }
}
