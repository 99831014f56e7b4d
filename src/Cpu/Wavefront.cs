using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using BranchingBoltzmann.Estimators;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Cpu;

/// <summary>The vectorized walker. It advances nodes of many trees side by side, and regroups them after every step.</summary>
/// <remarks>
/// <para>
/// Nodes that must branch gather in a queue, so that branching runs on full vectors. A vector that has branched stays whole, as a
/// <i>family</i>, until the last of its children has delivered a value; then it resumes. The nodes that are ready to advance are
/// a stack, so the walk is depth-first over waves, and memory follows the trees' depth, not their size. No node's arithmetic
/// depends on its neighbours, so neither does any result.
/// </para>
/// <para>
/// Arithmetic and regrouping are separate loops. Where a store's address depends on a computed mask, processors that do not
/// speculate past stores (most cloud machines) hold back every later load, and one vector's arithmetic cannot overlap the next's.
/// </para>
/// </remarks>
internal sealed unsafe class Wavefront<T, TRoot, TEstimator, TFrame, TFork, TValue>(TRoot root, TEstimator estimator) : IBlockWalker
    where T : unmanaged, IVectorLane<T>
    where TRoot : struct, IRootLaw<T>
    where TEstimator : struct, IEstimator<T, TFrame, TFork, TValue>
    where TFrame : unmanaged
    where TFork : unmanaged
    where TValue : unmanaged
{
    /// <summary>Vectors advanced between regroupings: enough to amortize the loops, few enough to stay in the first cache.</summary>
    private const int Wave = 16;

    private readonly AlignedBuffer scratch = new(sizeof(Masks) + Wave * (sizeof(Node) + sizeof(Delivery)));

    private LaneQueue<T, Node> advancing, branching;
    private LaneQueue<T, Delivery> deliveries;
    private Pool<Family> families = new();
    private PendingChildren pending = new();
    private long edges, steps;

    [MethodImpl(Hot.Stage)]
    public bool Walk(long first, int count, ScoreSheet sheet, long maxSteps, CancellationToken cancellation)
    {
        var masks = (Masks*)scratch.Start;
        var nodes = (Node*)(masks + 1);
        var values = (Delivery*)(nodes + Wave);
        families.Clear();
        edges = steps = advancing.Count = branching.Count = deliveries.Count = 0;
        for (int planted = 0; planted < count || advancing.Count + branching.Count + deliveries.Count > 0;)
        {
            if (planted < count && advancing.Count < Wave * T.Width) planted += Plant(sheet, first, planted, count - planted, nodes, masks);
            Advance(nodes, values, masks);
            while (branching.Count >= (planted < count || advancing.Count >= T.Width ? T.Width : 1)) Branch(nodes, masks);
            var complete = Deliver();
            for (int i = 0; i < complete.Length; i += Wave) Resume(complete.Slice(i, Math.Min(Wave, complete.Length - i)), sheet, values, masks);
            if (steps > maxSteps || cancellation.IsCancellationRequested) return false;
        }
        (sheet.Rows, sheet.Edges, sheet.Steps) = (count, edges, steps);
        return true;
    }

    [MethodImpl(Hot.Inline)]
    private static byte LaneBits(int count) => (byte)((1 << Math.Min(count, T.Width)) - 1);

    /// <summary>The slots of one child of each lane of a family: its number, and below that the index of a double in the pool.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Slots(long number, int child) =>
        T.Count((number << 32) + ((number * sizeof(Family) + child * sizeof(TValue)) >> 3));

    /// <summary>Starts some trees, and returns how many. They deliver to families that have no parents, only rows of the sheet.</summary>
    [MethodImpl(Hot.Stage)]
    private int Plant(ScoreSheet sheet, long first, int firstRow, int left, Node* nodes, Masks* masks)
    {
        int count = Math.Min(left, Wave / 2 * T.Width), vectors = 0;
        for (int done = 0; done < count; done += T.Width, vectors++)
        {
            int number = families.Take();
            families[number]->FirstRow = firstRow + done;
            pending.Set(number, Math.Min(count - done, T.Width));
            masks->Again[vectors] = LaneBits(count - done);

            var row = new SheetRow<T>(sheet, firstRow + done);
            root.Draw(T.Count(first + firstRow + done), ref row, out var probe);
            estimator.Start(probe, out nodes[vectors].Frame);
            nodes[vectors].Slot = Slots(number, 0);
        }
        advancing.Push(nodes, masks->Again, vectors);
        edges += count;
        return count;
    }

    [MethodImpl(Hot.Stage)]
    private void Advance(Node* nodes, Delivery* values, Masks* masks)
    {
        int count = advancing.Count < T.Width ? advancing.Count : Math.Min(Wave, advancing.Count / T.Width) * T.Width;
        int vectors = (count + T.Width - 1) / T.Width, lanes = LaneBits(count), anyAgain = 0, bounces = 0;
        advancing.Pop(count, nodes);
        for (int i = 0; i < vectors; i++)
        {
            var outcome = estimator.Advance(ref nodes[i].Frame, out values[i].Value);
            int done = lanes & outcome.Done, branch = lanes & ~done & outcome.Branch, again = lanes & ~done & ~branch;
            masks->Done[i] = (byte)done;
            masks->Branch[i] = (byte)branch;
            masks->Again[i] = (byte)again;
            values[i].Slot = nodes[i].Slot;
            anyAgain |= again;
            bounces += BitOperations.PopCount((uint)(lanes & outcome.Bounced));
        }
        deliveries.Push(values, masks->Done, vectors);
        branching.Push(nodes, masks->Branch, vectors);
        if (anyAgain != 0) advancing.Push(nodes, masks->Again, vectors);
        steps += count;
        edges += bounces;
    }

    /// <summary>Makes families of as many waiting vectors as the scratch space has room for the children of.</summary>
    [MethodImpl(Hot.Stage)]
    private void Branch(Node* nodes, Masks* masks)
    {
        int count = Math.Min(branching.Count, T.Width), vectors = Math.Min(branching.Count / count, Wave / TEstimator.Children);
        int* numbers = masks->Numbers;
        for (int i = 0; i < vectors; i++) numbers[i] = families.Take();
        var pool = families[0];
        for (int i = 0; i < vectors; i++)
        {
            var family = pool + numbers[i];
            branching.Pop(count, &family->Parents);
            family->FirstRow = -1;
            family->Lanes = LaneBits(count);
            pending.Set(numbers[i], TEstimator.Children * count);
        }
        for (int i = 0; i < vectors; i++) estimator.Branch(ref pool[numbers[i]].Parents.Frame, out pool[numbers[i]].Fork);
        for (int i = 0; i < vectors; i++)
        {
            var children = nodes + i * TEstimator.Children;
            Spawn(pool + numbers[i], numbers[i], 0, children);
            Spawn(pool + numbers[i], numbers[i], 1, children);
            if (TEstimator.Children > 2) Spawn(pool + numbers[i], numbers[i], 2, children);
            if (TEstimator.Children > 3) Spawn(pool + numbers[i], numbers[i], 3, children);
        }
        Vector128.Create(LaneBits(count)).Store(masks->Again);
        advancing.Push(nodes, masks->Again, vectors * TEstimator.Children);
        edges += vectors * count * TEstimator.Children;
    }

    [MethodImpl(Hot.Inline)]
    private void Spawn(Family* family, int number, int index, Node* children)
    {
        estimator.Child(family->Parents.Frame, family->Fork, index, out children[index].Frame);
        children[index].Slot = Slots(number, index);
    }

    /// <summary>Hands each finished node's value to its family. Returns the families that this completes.</summary>
    [MethodImpl(Hot.Stage)]
    private ReadOnlySpan<int> Deliver()
    {
        int columns = sizeof(TValue) / sizeof(T), count = deliveries.Count;
        long* slots = (long*)deliveries.Column(columns);
        for (int column = 0; column < columns; column++)
        {
            double* from = deliveries.Column(column), to = (double*)families[0] + column * T.Width;
            int i = 0;
            for (; i + 4 <= count; i += 4)
            {
                uint a = (uint)slots[i], b = (uint)slots[i + 1], c = (uint)slots[i + 2], d = (uint)slots[i + 3];
                (to[a], to[b], to[c], to[d]) = (from[i], from[i + 1], from[i + 2], from[i + 3]);
            }
            for (; i < count; i++) to[(uint)slots[i]] = from[i];
        }
        deliveries.Count = 0;
        return pending.Arrive(slots, count);
    }

    [MethodImpl(Hot.Stage)]
    private void Resume(ReadOnlySpan<int> complete, ScoreSheet sheet, Delivery* values, Masks* masks)
    {
        for (int i = 0; i < complete.Length; i++)
        {
            var family = families[complete[i]];
            families.Give(complete[i]);
            if (family->FirstRow >= 0)
            {
                var row = new SheetRow<T>(sheet, family->FirstRow);
                estimator.Record(family->Brood.First, ref row);
                masks->Done[i] = 0;
                continue;
            }

            int done = family->Lanes & estimator.Resume(ref family->Parents.Frame, family->Fork, family->Brood, out values[i].Value);
            values[i].Slot = family->Parents.Slot;
            masks->Done[i] = (byte)done;
            if (done == family->Lanes) continue;
            masks->Again[0] = (byte)(family->Lanes & ~done);
            advancing.Push(&family->Parents, masks->Again, 1);
        }
        deliveries.Push(values, masks->Done, complete.Length);
    }

    /// <summary>For each vector of a wave, a bit for each lane; padded to two cache lines.</summary>
    private struct Masks
    {
        public fixed byte Done[Wave], Branch[Wave], Again[2 * Wave];
        public fixed int Numbers[Wave];
    }

    private struct Node
    {
        public TFrame Frame;

        /// <summary>Where the node's value goes.</summary>
        public T Slot;
    }

    private struct Delivery
    {
        public TValue Value;
        public T Slot;
    }

    [StructLayout(LayoutKind.Sequential)]
    private struct Family
    {
        /// <summary>It comes first, for <see cref="Slots"/>.</summary>
        public Brood<TValue> Brood;

        public Node Parents;
        public TFork Fork;

        /// <summary>Which lanes hold parents; for roots, their first row, and otherwise −1.</summary>
        public int Lanes, FirstRow;
    }
}
