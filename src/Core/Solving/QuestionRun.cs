using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving;

/// <summary>
/// The work on one question: its plan, the blocks scored so far, and whether they are enough. It is thread-safe.
/// </summary>
internal sealed class QuestionRun(Question question, ulong seed, Limits limits, Shard shard) : IBlockSink
{
    private readonly Lock gate = new();
    private readonly long realizations = limits.Realizations ?? long.MaxValue;
    private BlockQueue queue = new(0, new());
    private TreeJob? job;
    private long first, end;
    private double fraction;
    private StopReason? stoppedBy;
    private volatile bool isOpen = true;

    public Question Question => question;

    /// <summary>Null until the pilot is done.</summary>
    public Plan? Plan { get; private set; }

    public bool IsOpen => isOpen;

    public Extremes[]? Earlier => queue.Earlier;

    public long Realizations => queue.Realizations;

    public long Steps => queue.Steps;

    /// <summary>An estimate of the share that is done.</summary>
    public double Fraction => isOpen ? Math.Max(fraction, (queue.Next - first) / Math.Max(1.0, end - first)) : 1;

    /// <summary>The mean work of a block: the pilot's until some are scored.</summary>
    public double StepsPerBlock =>
        Plan!.BlockSize * Math.Max(1, queue.Realizations > 0 ? (double)queue.Steps / queue.Realizations : Plan.StepsPerTree);

    /// <summary>Begins with a plan, and with the subtrees that a checkpoint kept of it.</summary>
    public void Start(Plan plan, IReadOnlyList<Subtree> kept)
    {
        lock (gate)
        {
            (first, end) = shard.Blocks(realizations, plan.BlockSize);
            (Plan, queue) = (plan, new(first, new()));
            foreach (var subtree in kept)
            {
                long scored = subtree.First * plan.BlockSize + subtree.Tally.Count;
                bool wasCutShort = subtree.Tally.Count < plan.BlockSize && scored < realizations;
                if (wasCutShort) break;
                queue.Hold(subtree);
                queue.Advance();
            }
            Check();
        }
    }

    /// <summary>The next blocks, up to so many.</summary>
    public BlockRange Take(long blocks) =>
        new(
            job ??= question.CreateJob(Plan!, seed),
            Plan!,
            queue.Next,
            queue.Next + Math.Min(blocks, end - queue.Next),
            realizations,
            this);

    public void Add(Subtree subtree)
    {
        lock (gate)
        {
            if (!isOpen) return;
            queue.Hold(subtree);
            while (isOpen && queue.Advance()) Check();
        }
    }

    public (Plan? Plan, IReadOnlyList<Subtree> Subtrees, StopReason? StoppedBy) Snapshot()
    {
        lock (gate) return (Plan, [.. queue.Tree.Parts], stoppedBy);
    }

    /// <param name="otherwise">What ended the work if the question itself had not had enough.</param>
    public IEnumerable<Result> Report(StopReason otherwise)
    {
        lock (gate)
        {
            var total = queue.Tree.Total();
            return Results.Of(question.Label, question.ComponentNames, Plan, total, limits.Precision, stoppedBy ?? otherwise);
        }
    }

    private void Check()
    {
        bool onlyCountStops = limits is { Realizations: not null, Precision: null };
        if (queue.Next >= end)
        {
            stoppedBy = StopReason.Realizations;
        }
        else if (!onlyCountStops && BlockTree.IsCheck(queue.Next) && queue.Tree.Total() is { } total)
        {
            var judge = new Judge(question.Label, Plan!, total, limits.Precision);
            (stoppedBy, fraction) = (StopRule.Decide(judge, total, limits), StopRule.Fraction(judge));
        }
        isOpen = stoppedBy is null;
        if (!isOpen) job = null;
    }
}
