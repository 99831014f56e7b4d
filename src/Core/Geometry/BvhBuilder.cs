using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Geometry;

/// <summary>Builds a <see cref="Bvh"/> from the top down, cutting where the surface-area heuristic is least.</summary>
internal sealed class BvhBuilder
{
    private const int Bins = 16, LeafSize = 3;

    // One for each triangle, whose index rides in the fourth element of Min.
    private readonly Box[] boxes;
    private readonly List<long> words = [];

    private BvhBuilder(Box[] boxes) => this.boxes = boxes;

    public static Bvh Build(TriangleMesh mesh)
    {
        // Every box is a cell wider all round than its triangles, which is far more than the rounding of a ray's test against it.
        Extent extent = Extent.Of(mesh.Vertices);
        double cells = (Bvh.CellMask - 8) / extent.Sides.Largest;
        Vector3D origin = extent.Min - Vector3D.All(3 / cells);
        var boxes = new Box[mesh.Count];
        for (int index = 0; index < boxes.Length; index++)
        {
            Extent own = mesh[index].Extent;
            Vector3D min = cells * (own.Min - origin), max = cells * (own.Max - origin);
            boxes[index] = new(
                Vector128.Create((int)min.X - 1, (int)min.Y - 1, (int)min.Z - 1, index),
                Vector128.Create((int)max.X + 2, (int)max.Y + 2, (int)max.Z + 2, 0));
        }

        var builder = new BvhBuilder(boxes);
        builder.AddNode(builder.RunOf(0, boxes.Length), level: 0);
        return new Bvh([.. builder.words], Array.ConvertAll(boxes, box => box.Min[3]), origin, cells);
    }

    /// <summary>Appends a node and all below it, and returns its number.</summary>
    [MethodImpl(Hot.Stage)]
    private int AddNode(Run all, int level)
    {
        // Near the deepest level that a walk can remember, cuts halve the count, whatever that costs.
        bool balanced = all.Count > Math.Pow(Bvh.Fan, Bvh.MostLevels - 1 - level) * LeafSize;

        // The largest box is cut next. Children that are left over go to parting the leaves.
        double Urgency(Run run) =>
            run.Count < 2 ? 0 : balanced ? run.Count : run.Count > LeafSize ? run.Box.HalfArea : 0.1 * run.Count;

        Span<Run> children = stackalloc Run[Bvh.Fan];
        children.Fill(new(0, 0, Box.Empty));
        children[0] = all;
        for (int used = 1; used < Math.Min(Bvh.Fan, all.Count); used++)
        {
            int next = 0;
            for (int child = 1; child < used; child++)
                next = Urgency(children[child]) > Urgency(children[next]) ? child : next;
            (int start, int count, _) = children[next];
            int cut = balanced || count == 2 ? count / 2 : Partition(boxes.AsSpan(start, count));
            (children[next], children[used]) = (RunOf(start, cut), RunOf(start + cut, count - cut));
        }

        int at = words.Count;
        words.AddRange(Enumerable.Repeat(0L, Bvh.NodeSize));
        for (int child = 0; child < Bvh.Fan; child++)
        {
            Run run = children[child];
            int link = run.Count <= LeafSize ? Bvh.Leaf(run.Start, run.Count) : AddNode(run, level + 1);
            (words[at + child], words[at + Bvh.Fan + child]) = (Pack(run.Box.Min), Pack(run.Box.Max));
            words[at + Bvh.Links + child / 2] |= (long)(uint)link << 32 * (child % 2);
        }

        return at / Bvh.NodeSize;
    }

    [MethodImpl(Hot.Stage)]
    private Run RunOf(int start, int count)
    {
        Box all = Box.Empty;
        foreach (Box box in boxes.AsSpan(start, count))
            all = all.Including(box);
        return new(start, count, all);
    }

    private static long Pack(Vector128<int> cell) =>
        (long)cell[2] << 2 * Bvh.CellBits | (long)cell[1] << Bvh.CellBits | (uint)cell[0];

    /// <summary>Moves the first child's boxes to the front, and counts them.</summary>
    [MethodImpl(Hot.Stage)]
    private static int Partition(Span<Box> boxes)
    {
        Box centers = Box.Empty;
        foreach (Box box in boxes)
            centers = centers.Including(new(box.Center, box.Center));
        Vector128<int> spread = centers.Max - centers.Min;
        int axis = spread[0] >= spread[1] && spread[0] >= spread[2] ? 0 : spread[1] >= spread[2] ? 1 : 2;
        if (spread[axis] == 0)
            return boxes.Length / 2;

        int least = centers.Min[axis];
        double scale = (Bins - 0.5) / spread[axis];
        int Bin(in Box box) => (int)((box.Center[axis] - least) * scale);

        Span<Box> bins = stackalloc Box[Bins];
        Span<int> counts = stackalloc int[Bins];
        bins.Fill(Box.Empty);
        counts.Clear();
        foreach (ref Box box in boxes)
        {
            int bin = Bin(box);
            bins[bin] = bins[bin].Including(box);
            counts[bin]++;
        }

        int firstAbove = CheapestCut(bins, counts), cut = 0;
        foreach (ref Box box in boxes)
        {
            if (Bin(box) >= firstAbove)
                continue;
            (boxes[cut], box) = (box, boxes[cut]);
            cut++;
        }

        return cut;
    }

    // The first and the last bin are never empty, so neither side of a cut is.
    [MethodImpl(Hot.Stage)]
    private static int CheapestCut(Span<Box> bins, Span<int> counts)
    {
        Span<double> costs = stackalloc double[Bins];
        costs.Clear();
        (Box below, Box above) = (Box.Empty, Box.Empty);
        for (int cut = 1, countBelow = 0, countAbove = 0; cut < Bins; cut++)
        {
            (below, above) = (below.Including(bins[cut - 1]), above.Including(bins[Bins - cut]));
            costs[cut] += below.HalfArea * (countBelow += counts[cut - 1]);
            costs[Bins - cut] += above.HalfArea * (countAbove += counts[Bins - cut]);
        }

        int best = 1;
        for (int cut = 2; cut < Bins; cut++)
            best = costs[cut] < costs[best] ? cut : best;
        return best;
    }

    /// <summary>Consecutive boxes, and the box around them.</summary>
    private readonly record struct Run(int Start, int Count, Box Box);

    private readonly record struct Box(Vector128<int> Min, Vector128<int> Max)
    {
        public static Box Empty => new(Vector128.Create((int)Bvh.CellMask), Vector128<int>.Zero);

        public Vector128<int> Center { [MethodImpl(Hot.Inline)] get => (Min + Max) >> 1; }

        public double HalfArea
        {
            [MethodImpl(Hot.Inline)]
            get
            {
                Vector128<int> side = Max - Min;
                return (double)side[0] * side[1] + (double)side[2] * (side[0] + side[1]);
            }
        }

        [MethodImpl(Hot.Inline)]
        public Box Including(Box other) => new(Vector128.Min(Min, other.Min), Vector128.Max(Max, other.Max));
    }
}
