using BranchingBoltzmann.Scoring;

namespace BranchingBoltzmann.Solving;

/// <summary>Reports on a question, with a result for each component.</summary>
internal static class Results
{
    private const string StalledAtZero =
        "the mean cannot be told from zero, so no relative precision is in reach; set a tolerance, --realizations or --max-time";

    private const string TooEarly =
        "the run ended before this result's first estimate, which takes up to a few seconds; give it a longer --max-time";

    private const string OnlyATrial = "this is only what a short trial found, before the run itself had an estimate; run longer";

    /// <summary>For a question whose pilot did not finish.</summary>
    public static IEnumerable<Result> Unplanned(ResultLabel label, IEnumerable<string?> components, StopReason stoppedBy) =>
        components.Select(component => new Result
        {
            Label = label,
            Component = component,
            MeanEdges = double.NaN,
            Mean = double.NaN,
            StandardError = double.NaN,
            Reason = "the run ended before this result's pilot did; run longer",
            StoppedBy = stoppedBy,
        });

    /// <summary>What a run tells of a result that it ended without any estimate of. All such results share one string.</summary>
    public static string NoEstimate(int probes) => probes > 1 ? TooEarly + ", or ask for fewer results" : TooEarly;

    /// <summary>For one that has only a trial. The best of several trials is a lucky one, so it is never trusted.</summary>
    public static IEnumerable<Result> Previewed(ResultLabel label, Rehearsal trial, StopReason stoppedBy)
    {
        var judge = new Judge(trial.Plan, trial.Tally, precision: null);
        foreach (var (i, one) in judge.Components.Index())
        {
            judge.Components[i] = new(one.Reading, Diagnosis.Unsettled, OnlyATrial);
        }
        return Of(label, trial.Plan, judge, stoppedBy);
    }

    /// <param name="label">What was asked.</param>
    /// <param name="plan">The question's own plan.</param>
    /// <param name="judge">Null if no block was finished.</param>
    /// <param name="stoppedBy">What ended the work.</param>
    /// <param name="secondsToGoal">About how much longer the precision would take; NaN if that is not known.</param>
    public static IEnumerable<Result> Of(
        ResultLabel label, Plan plan, Judge? judge, StopReason stoppedBy, double secondsToGoal = double.NaN)
    {
        var tally = judge?.Tally;
        for (int i = 0; i < plan.Components.Count; i++)
        {
            var one = judge?.Components[i];
            yield return new()
            {
                Label = label,
                Component = plan.Components[i].Name,
                Exact = plan.Components[i].Exact,
                Method = plan.Method,
                Estimator = plan.Estimator,
                Generations = plan.Generations,
                Realizations = tally?.Count ?? 0,
                MeanEdges = tally is null ? double.NaN : (double)tally.Edges / tally.Count,
                Overflowed = tally?.Overflowed ?? 0,
                Mean = one?.Reading.Mean ?? double.NaN,
                StandardError = one?.Reading.StandardError ?? double.NaN,
                OverDivisor = one?.Reading.OverDivisor ?? double.NaN,
                Curvature = one?.Reading.Curvature,
                Truncation = one?.Reading.Truncation?.Size,
                Verdict = one?.Verdict ?? Verdict.Inconclusive,
                Reason = one is null ? Nothing(stoppedBy) : one.Reason ?? Stalled(judge!, stoppedBy),
                StoppedBy = stoppedBy,
                SecondsToGoal = double.IsFinite(secondsToGoal) ? secondsToGoal : null,
                LostAt = tally?.Faults > 0 ? plan.LostFlights?.Place(tally.FaultCode) : null,
            };
        }
    }

    private static string? Stalled(Judge judge, StopReason stoppedBy) =>
        stoppedBy == StopReason.Stalled && !judge.Components.Any(one => one.Diagnosis == Diagnosis.Unseen) ? StalledAtZero : null;

    private static string Nothing(StopReason stoppedBy) => stoppedBy == StopReason.Realizations
        ? "this shard holds none of this result's blocks; merge it with the others"
        : "the run ended before a block of realizations was finished; run longer";
}
