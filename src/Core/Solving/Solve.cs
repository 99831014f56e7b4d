using System.Diagnostics;

namespace BranchingBoltzmann.Solving;

/// <summary>One solve, from questions to results, with its clock, its progress reports and its checkpoint.</summary>
internal sealed class Solve : IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.1), LongestTimer = TimeSpan.FromDays(40);

    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly SolveOptions options;
    private readonly SolveContext context;
    private readonly Limits limits;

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
        Runs = [.. questions.Select(question => new QuestionRun(question, options.Seed, limits, context.Shard))];
    }

    public PlanRequest Request { get; }

    public IReadOnlyList<QuestionRun> Runs { get; }

    public Solution Run(IPilots pilots, IBackend backend, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (limits.MaxTime is { } maxTime && maxTime < LongestTimer)
        {
            stop.CancelAfter(maxTime > clock.Elapsed ? maxTime - clock.Elapsed : TimeSpan.Zero);
        }

        double Seconds() => Math.Max(0, (clock.Elapsed - backend.CompileTime).TotalSeconds);
        using (var reporter = context.Progress is null ? null : new Ticker(ProgressInterval, ReportProgress, stop))
        {
            new Scheduler(Runs, pilots, backend, clock, limits.MaxTime).Run(stop.Token);
            reporter?.Finish();
        }
        ReportProgress();

        var otherwise = cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.MaxTime;
        return new()
        {
            Results = [.. Runs.SelectMany(run => run.Report(otherwise))],
            Backend = backend.Name,
            Device = backend.Device,
            Seed = options.Seed,
            Seconds = Seconds(),
        };
    }

    public void Dispose() { }

    private void ReportProgress() => context.Progress?.Report(new()
    {
        Fraction = Math.Min(1, Math.Max(Runs.Sum(run => run.Fraction) / Math.Max(1, Runs.Count), clock.Elapsed / limits.MaxTime ?? 0)),
        Seconds = clock.Elapsed.TotalSeconds,
        Realizations = Runs.Sum(run => run.Realizations),
        Probes = Runs.Count,
        FinishedProbes = Runs.Count(run => !run.IsOpen),
    });
}
