using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving;

/// <summary>Reports a question's tally, a result for each component.</summary>
internal static class Results
{
    private const string StalledAtZero =
        "the mean cannot be told from zero, so no relative precision is in reach; set a tolerance, --realizations or --max-time";

    /// <param name="label">What was asked.</param>
    /// <param name="components">Their names, for when there is no plan.</param>
    /// <param name="plan">Null if the pilot did not finish.</param>
    /// <param name="tally">Null if no block was finished.</param>
    /// <param name="precision">The precision asked for, if any.</param>
    /// <param name="stoppedBy">What ended the work.</param>
    public static IEnumerable<Result> Of(
        ResultLabel label, IReadOnlyList<string?> components, Plan? plan, Tally? tally, double? precision, StopReason stoppedBy)
    {
        var judged = plan is null || tally is null ? null : new Judge(label, plan, tally, precision).Components;
        for (int i = 0; i < (plan?.Components.Count ?? components.Count); i++)
        {
            var one = judged?[i];
            yield return new()
            {
                Label = label,
                Component = plan is null ? components[i] : plan.Components[i].Name,
                Exact = plan?.Components[i].Exact,
                Estimator = plan?.Estimator ?? EstimatorKind.Auto,
                Generations = plan?.Generations,
                Realizations = tally?.Count ?? 0,
                MeanEdges = tally is null ? double.NaN : (double)tally.Edges / tally.Count,
                Overflowed = tally?.Overflowed ?? 0,
                Mean = one?.Reading.Mean ?? double.NaN,
                StandardError = one?.Reading.StandardError ?? double.NaN,
                Truncation = one?.Reading.Truncation?.Size,
                Verdict = one?.Verdict ?? Verdict.Inconclusive,
                Reason = one is null
                    ? Nothing(plan, stoppedBy)
                    : one.Reason ?? (stoppedBy == StopReason.Stalled ? StalledAtZero : null),
                StoppedBy = stoppedBy,
            };
        }
    }

    private static string Nothing(Plan? plan, StopReason stoppedBy) =>
        plan is null ? "the run ended before this result's pilot did; run longer"
        : stoppedBy == StopReason.Realizations ? "this shard holds none of this result's blocks; merge it with the others"
        : "the run ended before a block of realizations was finished; run longer";
}
