using System.Numerics;
using System.Runtime.CompilerServices;
using BranchingBoltzmann.Estimators;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Cpu;

/// <summary>The vectorized walker. It advances nodes of many trees side by side, and regroups them after every step.</summary>
/// <remarks>
/// Nodes wait in one queue to advance and in another to branch, so each stage runs on full vectors. A vector of nodes that has
/// branched stays whole, as a <i>family</i>, until the last of its children has delivered a value; then it resumes. The queues
/// are stacks, so the walk is depth-first over waves, and memory follows the trees' depth, not their size. No node's arithmetic
/// depends on its neighbours, so neither does any result.
/// </remarks>
internal sealed unsafe class Wavefront<T, TRoot, TEstimator, TFrame, TFork, TValue>(TRoot root, TEstimator estimator) : IBlockWalker
    where T : unmanaged, IVectorLane<T>
    where TRoot : struct, IRootLaw<T>
    where TEstimator : struct, IEstimator<T, TFrame, TFork, TValue>
    where TFrame : unmanaged
    where TFork : unmanaged
    where TValue : unmanaged
{
    /// <summary>Nodes advanced between regroupings: enough to amortize the loops, few enough to stay in the first cache.</summary>
    private const int Wave = 128;

    /// <summary>A slot is a family's number, shifted by this, plus the index of a double in its brood.</summary>
    private const int SlotShift = 8;

    private LaneQueue<T, Node> advancing, branching;
    private LaneQueue<T, Delivery> deliveries;
    private Pool<Family> families = new();
    private int[] ready = [];
    private long edges, steps;

    private static int ValueColumns { [MethodImpl(Hot.Inline)] get => sizeof(TValue) / sizeof(T); }

    [MethodImpl(Hot.Stage)]
    public bool Walk(long first, int count, ScoreSheet sheet, long maxSteps, CancellationToken cancellation)
    {
        families.Clear();
        edges = steps = advancing.Count = branching.Count = deliveries.Count = 0;
        for (int planted = 0; planted < count || advancing.Count + branching.Count + deliveries.Count > 0;)
        {
            for (; planted < count && advancing.Count < Wave; planted += T.Width) Plant(sheet, first, planted, count - planted);
            Advance();
            Branch(evenPartly: planted >= count && advancing.Count < T.Width);
            Resume(sheet, Deliver());
            if (steps > maxSteps || cancellation.IsCancellationRequested) return false;
        }
        (sheet.Rows, sheet.Edges, sheet.Steps) = (count, edges, steps);
        return true;
    }

    [MethodImpl(Hot.Inline)]
    private static int LaneBits(int count) => (1 << Math.Min(count, T.Width)) - 1;

    /// <summary>The patterns 0, 1, 2… plus <paramref name="start"/>, which must be a multiple of the width.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Slots(long start) => T.Bits(start) | T.LaneNumbers;

    /// <summary>Starts a vector of trees. They deliver to a family with no parents, which only knows its rows of the sheet.</summary>
    [MethodImpl(Hot.Stage)]
    private void Plant(ScoreSheet sheet, long first, int firstRow, int left)
    {
        int number = families.Take(), count = Math.Min(left, T.Width);
        families[number]->FirstRow = firstRow;
        families[number]->Pending = count;

        T realizations = default;
        for (int lane = 0; lane < T.Width; lane++) ((long*)&realizations)[lane] = first + firstRow + lane;
        var row = new SheetRow<T>(sheet, firstRow);
        root.Draw(realizations, ref row, out var probe);

        Node node;
        estimator.Start(probe, out node.Frame);
        node.Slot = Slots((long)number << SlotShift);
        advancing.Reserve(T.Width);
        advancing.Push(&node, LaneBits(count));
        edges += count;
    }

    [MethodImpl(Hot.Stage)]
    private void Advance()
    {
        int end = advancing.Count, count = end < T.Width ? end : Math.Min(Wave, end / T.Width * T.Width);
        branching.Reserve(count);
        deliveries.Reserve(count);
        steps += count;

        // Nodes that go on are pushed back behind the reader, over slots that it has passed.
        advancing.Count -= count;
        for (int index = end - count; index < end; index += T.Width)
        {
            Node node;
            Delivery delivery;
            advancing.Read(index, &node);
            var outcome = estimator.Advance(ref node.Frame, out delivery.Value);
            int lanes = LaneBits(end - index), done = lanes & outcome.Done, branch = lanes & ~done & outcome.Branch;
            edges += BitOperations.PopCount((uint)(lanes & outcome.Bounced));
            delivery.Slot = node.Slot;
            deliveries.Push(&delivery, done);
            branching.Push(&node, branch);
            if (lanes != (done | branch)) advancing.Push(&node, lanes & ~(done | branch));
        }
    }

    [MethodImpl(Hot.Stage)]
    private void Branch(bool evenPartly)
    {
        advancing.Reserve(TEstimator.Children * (branching.Count + T.Width));
        while (branching.Count >= (evenPartly ? 1 : T.Width))
        {
            int number = families.Take(), count = Math.Min(branching.Count, T.Width);
            var family = families[number];
            branching.Count -= count;
            branching.Read(branching.Count, &family->Parents);
            family->FirstRow = -1;
            family->Lanes = LaneBits(count);
            family->Pending = TEstimator.Children * count;
            edges += family->Pending;

            estimator.Branch(ref family->Parents.Frame, out family->Fork);
            Spawn(family, number, 0);
            Spawn(family, number, 1);
            if (TEstimator.Children > 2) Spawn(family, number, 2);
            if (TEstimator.Children > 3) Spawn(family, number, 3);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Spawn(Family* family, long number, int index)
    {
        Node child;
        estimator.Child(family->Parents.Frame, family->Fork, index, out child.Frame);
        child.Slot = Slots((number << SlotShift) + index * ValueColumns * T.Width);
        advancing.Push(&child, family->Lanes);
    }

    /// <summary>Hands each finished node's value to its family. Returns how many families that completes.</summary>
    [MethodImpl(Hot.Stage)]
    private int Deliver()
    {
        if (ready.Length <= deliveries.Count) ready = new int[2 * deliveries.Count + 1];
        long* slots = (long*)deliveries.Column(ValueColumns);
        double* values = deliveries.Column(0);
        nint stride = (nint)(deliveries.Column(1) - values), count = deliveries.Count;
        var all = families[0];
        deliveries.Count = 0;
        fixed (int* completed = ready)
        {
            int* next = completed;
            for (nint i = 0; i < count; i++)
            {
                long slot = slots[i], number = slot >> SlotShift;
                var family = all + number;
                double* to = (double*)&family->Brood + (byte)slot;
                for (int column = 0; column < ValueColumns; column++) to[column * T.Width] = values[i + column * stride];

                // No branch: which delivery is a family's last cannot be predicted.
                *next = (int)number;
                next += --family->Pending == 0 ? 1 : 0;
            }
            return (int)(next - completed);
        }
    }

    [MethodImpl(Hot.Stage)]
    private void Resume(ScoreSheet sheet, int count)
    {
        advancing.Reserve(count * T.Width);
        deliveries.Reserve(count * T.Width);
        foreach (int number in ready.AsSpan(0, count))
        {
            var family = families[number];
            families.Give(number);
            if (family->FirstRow >= 0)
            {
                var row = new SheetRow<T>(sheet, family->FirstRow);
                estimator.Record(family->Brood.First, ref row);
                continue;
            }

            Delivery delivery;
            int done = family->Lanes & estimator.Resume(ref family->Parents.Frame, family->Fork, family->Brood, out delivery.Value);
            delivery.Slot = family->Parents.Slot;
            deliveries.Push(&delivery, done);
            if (done != family->Lanes) advancing.Push(&family->Parents, family->Lanes & ~done);
        }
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

    private struct Family
    {
        /// <summary>How many children have yet to deliver, which lanes hold parents, and for roots their first row, else −1.</summary>
        public int Pending, Lanes, FirstRow;

        public Brood<TValue> Brood;
        public Node Parents;
        public TFork Fork;
    }
}
