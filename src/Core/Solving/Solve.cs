using System.Diagnostics;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving.Checkpoints;
using BranchingBoltzmann.Solving.Ranks;

namespace BranchingBoltzmann.Solving;

/// <summary>One solve, from questions to results, with its clock, its progress reports and its checkpoint.</summary>
internal sealed class Solve : IDisposable
{
    private const double ProgressSeconds = 0.1;

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly SolveOptions options;
    private readonly SolveContext context;
    private readonly RunLimits limits;
    private readonly Agenda agenda;
    private readonly CheckpointKeeper? keeper;
    private string? lastSaveFailure;

    /// <summary>Refuses what is wrong or beyond reach, before any long work.</summary>
    public Solve(
        IReadOnlyList<Question> questions, SolveOptions options, SolveContext context, CancellationToken cancellation = default)
    {
        OptionsCheck.Validate(options);
        (this.options, this.context, limits) = (options, context, RunLimits.Of(options));
        if (context.Shard != Shard.Whole && !limits.OnlyCountStops)
        {
            throw new ProblemException("--shard cuts a fixed count into parts: give --realizations, and no --precision.");
        }

        Request = PlanRequest.Of(options) with { Warn = context.Warn };
        if (questions.Any(question => question.Planner is null))
        {
            OptionsCheck.RequireTrees(options);
            Request = Request with { Method = MethodKind.Trees };
        }
        agenda = new(questions, Request, limits, context.Shard) { KeepsTallies = options.Checkpoint is not null };
        agenda.CheckReach(() => !cancellation.IsCancellationRequested && !(clock.Elapsed >= limits.MaxTime));
        keeper = options.Checkpoint is null ? null : new(options.Checkpoint, agenda, Request, context.Shard);
    }

    public PlanRequest Request { get; }

    /// <summary>When cancelled, it returns what there is. The checkpoint is saved however it ends.</summary>
    public Solution Run(IPilots pilots, IBackend local, CancellationToken cancellation)
    {
        using var ranks = context.Cluster is { } cluster
            ? new ClusterBackend(cluster, local, agenda.Questions, options, context.Interrupt)
            : null;
        var backend = ranks ?? local;
        try
        {
            Work(pilots, backend, cancellation);
        }
        catch when (agenda.Runs.Any(run => run.Realizations > 0))
        {
            SaveOrWarn(backend);
            throw;
        }

        var refusals = Refusals();
        ReportProgress(backend);
        var otherwise = cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.MaxTime;
        return new()
        {
            CheckpointFailure = keeper?.Save(backend, Seconds(backend), otherwise),
            Results = Report(otherwise, SecondsPerStep(backend)),
            Refusals = refusals,
            SharedRuns =
                [.. agenda.Runs.Where(run => run.Plan is { Parts.Count: > 0, Paired.Count: 0 } && (options.Map || options.Field))
                .Select(run => (run.Questions, run.Snapshot()!.Finest))
                .Select(run => new SharedRun(run.Questions, run.Finest.Plan, BlockTree.Total(run.Finest.Subtrees)))],
            Backend = backend.Name,
            Device = backend.Device,
            Seed = options.Seed,
            Seconds = Seconds(backend),
        };
    }

    public void Dispose() => keeper?.Dispose();

    private double Seconds(IBackend backend) => Math.Max(0, (clock.Elapsed - backend.CompileTime).TotalSeconds);

    /// <summary>As it has been so far. Until some blocks have ended, the time has gone to pilots, and says nothing.</summary>
    private double SecondsPerStep(IBackend backend) =>
        agenda.Runs.Sum(run => (double)run.NewSteps) is > 0 and var steps ? Seconds(backend) / steps : double.NaN;

    private void Work(IPilots pilots, IBackend backend, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        double SecondsLeft() => (limits.MaxTime?.TotalSeconds ?? double.PositiveInfinity) - Seconds(backend);
        void StopIfDue()
        {
            if (SecondsLeft() <= 0) stop.Cancel();
        }

        // The time limit leaves out kernel compilation, so the deadline can move.
        using var timer = limits.MaxTime is null ? null : new Ticker(SecondsLeft, StopIfDue, stop);
        using var reporter = context.Progress is null
            ? null
            : new Ticker(() => ProgressSeconds, () => ReportProgress(backend), stop);
        using var saver = keeper is null
            ? null
            : new Ticker(() => context.CheckpointInterval.TotalSeconds, () => SaveOrWarn(backend), stop);
        void Remember() => context.History?.Record(agenda, Seconds(backend));
        using var historian = context.History is null
            ? null
            : new Ticker(() => EstimateHistory.Pause(Seconds(backend)), Remember, stop);
        new Scheduler(agenda, pilots, backend, context.Cluster?.Size ?? 1, () => Seconds(backend), SecondsLeft).Run(stop.Token);
        reporter?.Finish();
        saver?.Finish();
        historian?.Finish();
        Remember();
    }

    /// <exception cref="ProblemException">Every question of a sweep was refused.</exception>
    private Refusal[] Refusals()
    {
        Refusal[] all =
        [
            .. from index in Enumerable.Range(0, agenda.Questions.Count)
               let fault = agenda.Refusal(index)
               where fault is not null
               select new Refusal(agenda.Questions[index].Sweep!, fault),
        ];
        Refusal[] distinct = [.. all.Distinct()];
        return all.Length == 0 || all.Length < agenda.Questions.Count
            ? distinct
            : throw new ProblemException([.. distinct.DistinctBy(one => one.Sweep).Select(one => $"{one.Sweep}: {one.Fault}")]);
    }

    private List<Result> Report(StopReason otherwise, double secondsPerStep)
    {
        List<Result> results = new(agenda.Questions.Count);
        Dictionary<QuestionRun, RunState?> shared = [];
        HashSet<string> cautions = [];
        foreach (var (index, question) in agenda.Questions.Index())
        {
            if (agenda.Refusal(index) is not null) continue;
            var (run, part) = agenda.Seat(index);
            var state = run is not { Questions.Count: > 1 }
                ? run?.Snapshot()
                : shared.GetValueOrDefault(run) ?? (shared[run] = run.Snapshot());
            int first = results.Count;
            results.AddRange(run?.Results ?? state?.Report(part, question.FullLabel, otherwise, secondsPerStep)
                ?? Results.Unplanned(question.FullLabel, question.ComponentNames, otherwise));
            if (results[first] is { Realizations: 0, StoppedBy: not StopReason.Realizations }) Preview(results, first, question);
            else if (results.Skip(first).All(IsBlind)) Outshine(results, first, question);
            if (question.Caution(results[first]) is { } caution && cautions.Add(caution)) context.Warn(caution);
            if (run?.Plan is { Parts.Count: 0 }) run.Forget();
        }
        return results;
    }

    /// <summary>
    /// Puts what a question's trials found in the place of its results, which are the last, and have no estimate.
    /// </summary>
    private void Preview(List<Result> results, int first, Question question)
    {
        var stoppedBy = results[first].StoppedBy;
        if (question.Preview() is { } trial)
        {
            results.RemoveRange(first, results.Count - first);
            results.AddRange(Results.Previewed(question.FullLabel, trial, stoppedBy));
            return;
        }
        foreach (var result in results.Skip(first)) result.Reason = Results.NoEstimate(agenda.Questions.Count);
    }

    /// <summary>Whether time ran out before a result could be told from zero.</summary>
    private static bool IsBlind(Result result) => result is { Verdict: Verdict.Inconclusive, StoppedBy: StopReason.MaxTime }
        && !(Math.Abs(result.Mean) > result.StandardError) && (result.Realizations > 1 || !(Math.Abs(result.Mean) > 0));

    /// <summary>Puts a trial in the place of such results, if that has clearly found something.</summary>
    private static void Outshine(List<Result> results, int first, Question question)
    {
        if (question.Preview() is not { } trial) return;
        Result[] found = [.. Results.Previewed(question.FullLabel, trial, StopReason.MaxTime)];
        if (!found.Any(one => Math.Abs(one.Mean) > Opinion.Errors * one.StandardError)) return;
        results.RemoveRange(first, results.Count - first);
        results.AddRange(found);
    }

    /// <summary>A failed save does not end the run: the disk may have room again at the next.</summary>
    private void SaveOrWarn(IBackend backend)
    {
        string? failure = keeper?.Save(backend, Seconds(backend), StopReason.Interrupted);
        if (failure is not null && failure != lastSaveFailure) context.Warn(failure);
        lastSaveFailure = failure;
    }

    private void ReportProgress(IBackend backend)
    {
        if (context.Progress is null) return;
        var (runs, probes) = (agenda.Runs, agenda.Questions.Count);
        double done = runs.Sum(run => run.Fraction * run.Questions.Count) / Math.Max(1, probes);
        context.Progress.Report(new()
        {
            Fraction = Math.Min(1, Math.Max(done, Seconds(backend) / limits.MaxTime?.TotalSeconds ?? 0)),
            Seconds = Seconds(backend),
            Realizations = runs.Sum(run => run.Realizations),
            Probes = probes,
            Estimate = runs.Where(run => run is { IsOpen: true, Plan: not null, Questions: [{ Label.Input: null }, ..] })
                .MinBy(run => run.Fraction)?.Estimate(SecondsPerStep(backend)),
            FinishedProbes = Math.Min(probes, runs.Sum(run => run.IsOpen ? 0 : run.Questions.Count)),
        });
    }
}
