using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Geometry;

/// <summary>A binary bounding-volume hierarchy over a mesh's triangles, in one flat array.</summary>
/// <remarks>
/// A node is six 64-bit words: the least and the greatest corner of each child's box, the links to both children, and the link
/// to its parent. A corner is three 21-bit cell numbers of a grid over the mesh. A link is a node's offset in the array or,
/// if negative, a leaf: a few consecutive entries of <see cref="Order"/>.
/// </remarks>
/// <param name="Words">The nodes, the root first.</param>
/// <param name="Order">The mesh's triangles in the order of the leaves.</param>
/// <param name="Origin">The least corner of the grid.</param>
/// <param name="CellsPerUnit">The grid's cells in a unit of length.</param>
internal sealed record Bvh(long[] Words, int[] Order, Vector3D Origin, double CellsPerUnit)
{
    public const int NodeSize = 6, Children = 4, Parent = 5;
    public const int CellBits = 21, CountBits = 3;
    public const long CellMask = (1L << CellBits) - 1;

    [MethodImpl(Hot.Inline)] public static int Cell(long corner, int axis) => (int)(corner >> CellBits * axis & CellMask);

    [MethodImpl(Hot.Inline)] public static int Child(long links, int side) => (int)(links >> 32 * side);

    [MethodImpl(Hot.Inline)] public static int LeafStart(int link) => ~link >> CountBits;

    [MethodImpl(Hot.Inline)] public static int LeafCount(int link) => ~link & (1 << CountBits) - 1;

    public static int Leaf(int start, int count) => ~(start << CountBits | count);

    /// <summary>Visits, nearer ones first, the triangles in every box whose distance is below the latest limit.</summary>
    /// <param name="distance">Any measure of a box that is no less for a box inside it; infinity passes it by.</param>
    /// <param name="visit">Takes a triangle's index in the mesh, and returns the new limit.</param>
    public void Search(Func<Extent, double> distance, Func<int, double> visit)
    {
        double limit = double.PositiveInfinity;
        Descend(0);

        void Descend(int link)
        {
            if (link < 0)
            {
                foreach (int triangle in Order.AsSpan(LeafStart(link), LeafCount(link)))
                    limit = visit(triangle);
                return;
            }

            double first = distance(Box(link)), second = distance(Box(link + 2));
            int nearer = second < first ? 1 : 0;
            if (Math.Min(first, second) < limit)
                Descend(Child(Words[link + Children], nearer));
            if (Math.Max(first, second) < limit)
                Descend(Child(Words[link + Children], 1 - nearer));
        }
    }

    private Extent Box(int at) => new(Corner(Words[at]), Corner(Words[at + 1]));

    private Vector3D Corner(long word) => Origin + 1 / CellsPerUnit * new Vector3D(Cell(word, 0), Cell(word, 1), Cell(word, 2));
}
