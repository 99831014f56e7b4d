using System.Diagnostics;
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
    private readonly Limits limits;
    private readonly QuestionRun[] runs;
    private readonly CheckpointKeeper? keeper;
    private string? lastSaveFailure;

    /// <summary>Refuses what is wrong or beyond reach, before any long work.</summary>
    public Solve(IReadOnlyList<Question> questions, SolveOptions options, SolveContext context)
    {
        OptionsCheck.Validate(options);
        (this.options, this.context, limits) = (options, context, Limits.Of(options));
        if (context.Shard != Shard.Whole && limits is not { Realizations: not null, Precision: null })
        {
            throw new ProblemException("--shard cuts a fixed count into parts: give --realizations, and no --precision.");
        }

        Request = new(options.Seed, options.Estimator, options.Generations, limits.Precision, limits.Realizations is not null);
        foreach (var question in questions) question.CheckReach(Request);
        foreach (string caution in questions.Select(question => question.Caution).OfType<string>().Distinct()) context.Warn(caution);
        runs = [.. questions.Select(question => new QuestionRun(question, options.Seed, limits, context.Shard))];
        keeper = options.Checkpoint is null ? null : new(runs, options, context);
    }

    public PlanRequest Request { get; }

    /// <summary>When cancelled, it returns what there is. The checkpoint is saved however it ends.</summary>
    public Solution Run(IPilots pilots, IBackend local, CancellationToken cancellation)
    {
        using var ranks = context.Cluster is { } cluster
            ? new ClusterBackend(cluster, local, runs, options, context.Interrupt)
            : null;
        var backend = ranks ?? local;
        try
        {
            Work(pilots, backend, cancellation);
        }
        catch when (runs.Any(run => run.Realizations > 0))
        {
            SaveOrWarn(backend);
            throw;
        }

        ReportProgress(backend);
        var otherwise = cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.MaxTime;
        return new()
        {
            CheckpointFailure = keeper?.Save(backend, Seconds(backend), otherwise),
            Results = [.. runs.SelectMany(run => run.Report(otherwise))],
            Backend = backend.Name,
            Device = backend.Device,
            Seed = options.Seed,
            Seconds = Seconds(backend),
        };
    }

    public void Dispose() => keeper?.Dispose();

    private double Seconds(IBackend backend) => Math.Max(0, (clock.Elapsed - backend.CompileTime).TotalSeconds);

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
        new Scheduler(runs, pilots, backend, () => Seconds(backend), SecondsLeft).Run(stop.Token);
        reporter?.Finish();
        saver?.Finish();
    }

    /// <summary>A failed save does not end the run: the disk may have room again at the next.</summary>
    private void SaveOrWarn(IBackend backend)
    {
        string? failure = keeper?.Save(backend, Seconds(backend), StopReason.Interrupted);
        if (failure is not null && failure != lastSaveFailure) context.Warn(failure);
        lastSaveFailure = failure;
    }

    private void ReportProgress(IBackend backend) => context.Progress?.Report(new()
    {
        Fraction = Math.Min(1, Math.Max(
            runs.Sum(run => run.Fraction) / Math.Max(1, runs.Length), Seconds(backend) / limits.MaxTime?.TotalSeconds ?? 0)),
        Seconds = Seconds(backend),
        Realizations = runs.Sum(run => run.Realizations),
        Probes = runs.Length,
        FinishedProbes = runs.Count(run => !run.IsOpen),
    });
}
