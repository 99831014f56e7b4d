using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving;

/// <summary>
/// The work on one question, or on several that share a job: the plan, the blocks scored so far, and whether they are enough. It
/// is thread-safe.
/// </summary>
internal sealed class QuestionRun(IReadOnlyList<Question> questions, ulong seed, RunLimits limits, Shard shard) : IBlockSink
{
    private readonly Lock gate = new();
    private BlockQueue? queue;
    private RunReader? reader;
    private IJob? job;
    private long first, end;
    private double fraction;
    private volatile bool isOpen = true;

    /// <summary>The question that last wanted more work; it most likely still does.</summary>
    private int slowest;

    public QuestionRun(Question question, ulong seed, RunLimits limits, Shard shard) : this([question], seed, limits, shard) { }

    public IReadOnlyList<Question> Questions => questions;

    /// <summary>The questions' places in the solve's list.</summary>
    public IReadOnlyList<int> Indices { get; init; } = [0];

    /// <summary>Makes the plan, where a planner has assigned the questions. Null for a question that plans for itself.</summary>
    public Func<ITrialRunner, Plan>? Pilot { get; init; }

    /// <summary>False if nothing will read its tallies once it has ended, as a checkpoint does.</summary>
    public bool KeepsTallies { get; init; } = true;

    /// <summary>The results of a lone question that has ended and let go of its tallies, which are thirty times as large.</summary>
    public IReadOnlyList<Result>? Results { get; private set; }

    /// <summary>Null until the pilot is done.</summary>
    public Plan? Plan => reader?.Plan;

    /// <summary>Why the pilot refused a point of a sweep.</summary>
    public string? Refusal { get; private set; }

    public bool IsOpen => isOpen;

    public Extremes[]? Earlier => queue?.Earlier;

    public long Realizations => queue?.Realizations ?? 0;

    public long Steps => queue?.Steps ?? 0;

    /// <summary>An estimate of the share that is done.</summary>
    public double Fraction => isOpen ? Math.Max(fraction, (queue?.Next - first ?? 0) / Math.Max(1.0, end - first)) : 1;

    /// <summary>The mean work of a block: the pilot's until some are scored.</summary>
    public double StepsPerBlock =>
        Plan!.BlockSize * Math.Max(1, Realizations > 0 ? (double)Steps / Realizations : Plan.StepsPerTree);

    public IJob Job => job ??= Question.CreateJob(questions, Plan!, seed);

    private long Count => limits.Realizations ?? long.MaxValue;

    /// <summary>Runs the pilot, and begins with its plan.</summary>
    /// <exception cref="ProblemException">It refused a question that is no part of a sweep.</exception>
    public void Start(PlanRequest request, ITrialRunner trials)
    {
        try
        {
            var plan = Pilot is null ? questions[0].Plan(request, trials) : Pilot(trials);
            if (Math.Max(1, plan.Parts.Count) != questions.Count) throw new InvalidOperationException("A plan lacks a part.");
            bool isOfRelease1 = plan is { Parts.Count: 0, Advice: null } && questions[0].SamplingVersion == 1;
            plan = isOfRelease1 ? Stored.Release1Wording.AddTo(plan, questions[0].Label) : plan;
            Start(WithTolerances(plan, (question, part) => question.Tolerance ?? part.Tolerance), []);
        }
        catch (ProblemException refusal) when (questions[0].Sweep is not null)
        {
            (Refusal, isOpen) = (refusal.Message, false);
        }
    }

    /// <summary>Goes on from what a checkpoint kept, to today's tolerances.</summary>
    public void Resume(Plan plan, IReadOnlyList<Subtree> kept) => Start(WithTolerances(plan, (one, _) => one.Tolerance), kept);

    /// <summary>The next blocks, up to so many.</summary>
    public BlockRange Take(long blocks) =>
        new(Job, Plan!, queue!.Next, queue.Next + Math.Min(blocks, end - queue.Next), Count, this);

    public void Add(Subtree subtree)
    {
        lock (gate)
        {
            if (!isOpen) return;
            queue!.Hold(subtree);
            while (isOpen && queue.Advance()) Check();
        }
    }

    /// <summary>Lets go of the job, which the next <see cref="Take"/> makes anew.</summary>
    public void Rest() => job = null;

    /// <summary>Lets go of the tallies too, once they are reported, to make room for the results.</summary>
    public void Forget() => (job, queue, reader) = (null, null, null);

    /// <summary>The run as it stands; null if it has no plan.</summary>
    public RunState? Snapshot()
    {
        lock (gate) return reader is null ? null : new(reader, [.. queue!.Tree.Parts], limits, queue.Next >= end, isOpen);
    }

    private Plan WithTolerances(Plan plan, Func<Question, Plan, double?> tolerance) => plan.Parts.Count == 0
        ? plan with { Tolerance = tolerance(questions[0], plan) }
        : plan with { Parts = [.. questions.Zip(plan.Parts, (one, part) => part with { Tolerance = tolerance(one, part) })] };

    private void Start(Plan plan, IReadOnlyList<Subtree> kept)
    {
        lock (gate)
        {
            (first, end) = shard.Blocks(Count, plan.BlockSize);
            (queue, reader) = (new(first, new()), new(plan));
            foreach (var subtree in kept)
            {
                long scored = subtree.First * plan.BlockSize + subtree.Tally.Count;
                bool wasCutShort = subtree.Tally.Count < plan.BlockSize && scored < Count;
                if (wasCutShort) break;
                queue.Hold(subtree);
                queue.Advance();
            }
            Check();
        }
    }

    private void Check()
    {
        isOpen = queue!.Next < end && (limits.OnlyCountStops || !BlockTree.IsCheck(queue.Next) || !HasEnough());
        if (isOpen) return;
        job = null;
        if (KeepsTallies || Plan!.Parts.Count > 0) return;
        Results = [.. Snapshot()!.Report(0, questions[0].FullLabel, StopReason.Precision)];
        queue.Empty();
    }

    /// <summary>All questions must have enough at the same count, so that the stop follows from the tally alone.</summary>
    private bool HasEnough()
    {
        if (queue!.Tree.Total(withByProducts: false) is not { } total) return false;
        for (int asked = 0; asked < questions.Count; asked++, slowest = (slowest + 1) % questions.Count)
        {
            var judge = reader!.Judge(slowest, total, limits.Precision);
            if (StopRule.Decide(judge, limits) is not null) continue;
            fraction = StopRule.Fraction(judge);
            return false;
        }
        return Plan!.Layout.ByProducts == 0
            || questions[0].Planner!.HasEnough(questions, Plan, queue.Tree.Total()!, limits.Precision);
    }
}
