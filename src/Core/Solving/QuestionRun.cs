using System.Collections.Concurrent;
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
    private volatile bool isOpen = true, isDue;
    private IReadOnlyList<ScoredStage> earlier = [];

    /// <summary>The count of blocks at which this stage was last reviewed.</summary>
    private long reviewed;

    /// <summary>The question that last wanted more work; it most likely still does.</summary>
    private int slowest;

    public QuestionRun(Question question, ulong seed, RunLimits limits, Shard shard) : this([question], seed, limits, shard) { }

    public IReadOnlyList<Question> Questions => questions;

    /// <summary>The questions' places in the solve's list.</summary>
    public IReadOnlyList<int> Indices { get; init; } = [0];

    /// <summary>Makes the plan, where a planner has assigned the questions. Null for a question that plans for itself.</summary>
    public Func<ITrialRunner, Plan>? Pilot { get; init; }

    /// <summary>What the reviews of its stages go by.</summary>
    public PlanRequest? Request { get; init; }

    /// <inheritdoc cref="CpuJob.Paused"/>
    public ConcurrentDictionary<long, byte[]> Paused { get; } = [];

    /// <summary>False if nothing will read its tallies once it has ended, as a checkpoint does.</summary>
    public bool KeepsTallies { get; init; } = true;

    /// <summary>
    /// The results of a lone question that has ended and let go of its tallies, which are thirty times as large.
    /// </summary>
    public IReadOnlyList<Result>? Results { get; private set; }

    /// <summary>Null until the pilot is done.</summary>
    public Plan? Plan => reader?.Plan;

    /// <summary>Why the pilot refused a point of a sweep.</summary>
    public string? Refusal { get; private set; }

    /// <summary>Whether it wants more work: blocks, or a review.</summary>
    public bool IsOpen => isOpen || isDue;

    /// <summary>Whether it waits for <see cref="Review"/>.</summary>
    public bool IsDue => isDue;

    bool IBlockSink.IsOpen => isOpen;

    /// <summary>The steps of the blocks that this process has added, in all stages.</summary>
    public long NewSteps { get; private set; }

    public Extremes[]? Earlier => queue?.Earlier;

    public long Realizations => queue?.Realizations ?? 0;

    public long Steps => queue?.Steps ?? 0;

    /// <summary>An estimate of the share that is done.</summary>
    public double Fraction => !IsOpen ? 1
        : Plan?.Stage is { } stage ? Math.Min(0.99, stage.StepsToGoal > 0 ? Steps / stage.StepsToGoal : 0)
        : Math.Max(fraction, (queue?.Next - first ?? 0) / Math.Max(1.0, end - first));

    /// <summary>The mean work of a block: the pilot's until some are scored.</summary>
    public double StepsPerBlock =>
        Plan!.BlockSize * Math.Max(1, Realizations > 0 ? (double)Steps / Realizations : Plan.StepsPerTree);

    public IJob Job => job ??= CreateJob();

    /// <summary>A count is that of the last stage, which is also the only one that shards share out.</summary>
    private long Count => Plan!.Stage is null ? limits.Realizations ?? long.MaxValue : long.MaxValue;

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
            Start(WithTolerances(plan with { Head = [] }, (question, part) => question.Tolerance ?? part.Tolerance), plan.Head);
        }
        catch (ProblemException refusal) when (questions[0].Sweep is not null)
        {
            (Refusal, isOpen) = (refusal.Message, false);
        }
    }

    /// <summary>Goes on from what a checkpoint kept, to today's tolerances.</summary>
    public void Resume(
        Plan plan, IReadOnlyList<Subtree> kept, IReadOnlyList<ScoredStage> stages, IReadOnlyDictionary<long, byte[]> paused)
    {
        earlier = stages;
        foreach (var (block, state) in paused) Paused[block] = state;
        Start(WithTolerances(plan, (one, _) => one.Tolerance), kept);
    }

    /// <summary>Has the planner look at the stage, and goes on with that or with the next. No block may be in flight.</summary>
    public void Review(ITrialRunner trials)
    {
        var (done, next) = questions[0].Planner!.Review(questions, Plan!, queue!.Tree.Total()!, Request!, trials);
        lock (gate)
        {
            IReadOnlyList<Subtree> scored = [.. queue.Tree.Parts];
            Paused.Clear();
            if (next is null)
            {
                var (from, to) = shard.Blocks(limits.Realizations ?? long.MaxValue, done.BlockSize);
                bool isOwn = done.Stage is not null || (from == 0 && queue.Next <= to && Realizations <= limits.Realizations);
                reviewed = queue.Next;
                Start(done, isOwn ? scored : []);
                return;
            }

            // One that passed its checks stays, until a later one has passed too.
            earlier =
            [
                .. earlier.Where(one => one.Plan.HasPassed && !done.HasPassed),
                new(done, [.. scored.Select(one => one with { Tally = one.Tally with { Notes = [] } })]),
            ];
            (job, reviewed) = (null, 0);
            Start(WithTolerances(next, (question, part) => question.Tolerance ?? part.Tolerance), []);
        }
    }

    /// <summary>The best estimate so far of the question that needs the most work; null if it has none.</summary>
    public Result? Estimate(double secondsPerStep)
    {
        lock (gate)
        {
            int part = questions[slowest].Label.Input is null ? slowest : 0;
            return (IsOpen ? Snapshot() : null)?.Report(part, questions[part].FullLabel, StopReason.MaxTime, secondsPerStep)
                .Where(one => double.IsFinite(one.Mean)).MaxBy(one => Math.Abs(one.Mean));
        }
    }

    /// <summary>The next blocks, up to so many.</summary>
    public BlockRange Take(long blocks) =>
        new(Job, Plan!, queue!.Next, queue.Next + Math.Min(blocks, end - queue.Next), Count, this);

    public void Add(Subtree subtree)
    {
        lock (gate)
        {
            if (!isOpen) return;
            queue!.Hold(subtree);
            NewSteps += subtree.Tally.Steps;
            while (isOpen && queue.Advance()) Check();
            foreach (long start in Paused.IsEmpty ? [] : Paused.Keys.Where(start => start < queue.Next * Plan!.BlockSize))
            {
                Paused.TryRemove(start, out _);
            }
        }
    }

    /// <summary>Lets go of the job, which the next <see cref="Take"/> makes anew.</summary>
    public void Rest() => job = null;

    /// <summary>Lets go of the tallies too, once they are reported, to make room for the results.</summary>
    public void Forget() => (job, queue, reader) = (null, null, null);

    /// <summary>The run as it stands; null if it has no plan.</summary>
    public RunState? Snapshot()
    {
        lock (gate)
        {
            if (Plan is not { } plan) return null;
            bool isCounted = plan.Stage is null && queue!.Next >= end;
            return new([.. earlier, new(plan, [.. queue!.Tree.Parts])], limits, isCounted, IsOpen);
        }
    }

    private IJob CreateJob()
    {
        var made = Question.CreateJob(questions, Plan!, seed);
        if (made is CpuJob own) own.Paused = Paused;
        return made;
    }

    private Plan WithTolerances(Plan plan, Func<Question, Plan, double?> tolerance) => plan.Parts.Count == 0
        ? plan with { Tolerance = tolerance(questions[0], plan) }
        : plan with { Parts = [.. questions.Zip(plan.Parts, (one, part) => part with { Tolerance = tolerance(one, part) })] };

    private void Start(Plan plan, IReadOnlyList<Subtree> kept)
    {
        lock (gate)
        {
            reader = new(plan);
            (first, end) = plan.Stage is { } stage ? (0, stage.ReviewAt) : shard.Blocks(Count, plan.BlockSize);
            queue = new(first, new());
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
        bool wantsBlocks = queue!.Next < end && (limits.OnlyCountStops || !BlockTree.IsCheck(queue.Next) || !HasEnough());
        isDue = !wantsBlocks && Plan!.Stage is not null && reviewed < queue.Next;
        isOpen = wantsBlocks;
        if (IsOpen) return;
        job = null;
        if (KeepsTallies || Plan!.Parts.Count > 0) return;
        Results = [.. Snapshot()!.Report(0, questions[0].FullLabel, StopReason.Precision)];
        queue.Empty();
    }

    /// <summary>All questions must have enough at the same count, so that the stop follows from the tally alone.</summary>
    private bool HasEnough()
    {
        if (Plan!.Provisional is not null || queue!.Tree.Total(withByProducts: false) is not { } total) return false;
        for (int asked = 0; asked < questions.Count; asked++, slowest = (slowest + 1) % questions.Count)
        {
            var judge = reader!.Judge(slowest, total, limits.Precision);
            if (StopRule.Decide(judge, limits) is not null) continue;
            fraction = StopRule.Fraction(judge);
            return false;
        }
        return Plan.Layout.ByProducts == 0
            || questions[0].Planner!.HasEnough(questions, Plan, queue.Tree.Total()!, limits.Precision);
    }
}
