namespace BranchingBoltzmann.Solving;

/// <summary>Runs pilots, perhaps several at once.</summary>
internal interface IPilots
{
    /// <summary>
    /// Starts each run with its plan, about in order, while <paramref name="mayBegin"/> holds and nothing cancels.
    /// </summary>
    void Plan(IReadOnlyList<QuestionRun> runs, Func<bool> mayBegin, CancellationToken cancellation);
}

/// <summary>
/// Shares the time among the questions that still need it, in rounds that give each the same work. The clock decides only how
/// long a round is, and no result depends on that.
/// </summary>
internal sealed class Scheduler(
    IReadOnlyList<QuestionRun> runs, IPilots pilots, IBackend backend, Func<double> secondsSpent, Func<double> secondsLeft)
{
    private const double FirstRoundSteps = 1 << 21, LargestGrowth = 8, ShortestRound = 0.05, UsualRound = 1, LongestRound = 600;

    private double roundSteps = FirstRoundSteps;

    public void Run(CancellationToken cancellation)
    {
        while (!cancellation.IsCancellationRequested && secondsLeft() > 0 && runs.Any(run => run.IsOpen))
        {
            // Pilots may take half of the time that is left, so that a long list of questions still gets some answers.
            double pause = secondsLeft() / 2;
            var unplanned = runs.Where(run => run.Plan is null).ToList();
            if (unplanned.Count > 0)
            {
                pilots.Plan(unplanned, () => double.IsInfinity(pause) || secondsLeft() > pause, cancellation);
            }

            var ready = runs.Where(run => run is { IsOpen: true, Plan: not null }).ToList();
            if (ready.Count == 0 || cancellation.IsCancellationRequested) continue;
            if (runs.Any(run => run.Plan is null)) Walk([.. ready.Where(run => run.Steps == 0)], steps: 0, cancellation);
            else if (ready.Count == 1) backend.Run([ready[0].Take(long.MaxValue)], cancellation);
            else Round(ready, cancellation);
        }
    }

    /// <summary>
    /// Gives each run a share of the steps, and at least a block. Those with nothing go first, in case time ends.
    /// </summary>
    private void Walk(List<QuestionRun> ready, double steps, CancellationToken cancellation)
    {
        BlockRange Share(QuestionRun run) =>
            run.Take((long)Math.Ceiling(Math.Clamp(steps / ready.Count / run.StepsPerBlock, 1, 1e12)));
        if (ready.Count > 0) backend.Run([.. ready.OrderBy(run => run.Steps > 0).Select(Share)], cancellation);
    }

    private void Round(List<QuestionRun> ready, CancellationToken cancellation)
    {
        double start = secondsSpent(), before = ready.Sum(run => (double)run.Steps);
        Walk(ready, roundSteps, cancellation);
        double seconds = Math.Max(secondsSpent() - start, 1e-6), steps = ready.Sum(run => (double)run.Steps) - before;

        // Threads idle at the end of a round, so rounds grow with the run; near a time limit they shrink, to stay fair.
        double wanted = Math.Min(Math.Clamp(secondsSpent() / 4, UsualRound, LongestRound), secondsLeft() / 3);
        roundSteps = steps * Math.Min(Math.Max(wanted, ShortestRound) / seconds, LargestGrowth);
    }
}
