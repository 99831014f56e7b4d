using BranchingBoltzmann.Statistics;
using static System.FormattableString;

namespace BranchingBoltzmann.Solving;

/// <summary>
/// What the shape of the scores says of their error bar. The limits come from measured coverage over many seeds.
/// </summary>
internal static class TailSigns
{
    /// <summary>The Pareto shape from which the variance is infinite.</summary>
    private const double CriticalShape = 0.5;

    /// <summary>
    /// Limits on the variance of the variance. Below the first, so many scores share the variance that a steep stretch among the
    /// largest cannot bend the error bar. Below the second the fitted shape must pass; below the third, by its own error.
    /// </summary>
    private const double Settled = 0.002, Steady = 0.02, Passable = 0.05;

    /// <summary>What a hundred rare events of one size give.</summary>
    private const double LargestSkewness = 0.1;

    /// <summary>A smaller sample may show a heavy tail that is only the flank of a rare, bounded event.</summary>
    private const int FewestToCondemn = 10_000;

    /// <returns>The finding, and unless it is healthy, the sign that failed.</returns>
    public static (Finding Finding, string? Sign) Read(Tally tally, int component, double magnitude)
    {
        double unrest = tally.VarianceOfVariance(component), skewness = Math.Abs(tally.Series[component].SkewnessOfMean());
        if (unrest < Settled) return (Finding.Healthy, null);

        var tail = tally.Tail(component, magnitude);
        string Shape(string verb) => $"the scores' tail {verb} too heavy for a finite variance "
            + Invariant($"(Pareto shape {tail.Shape:F2} ± {tail.Spread:F2}, limit {CriticalShape})");
        if (unrest >= Passable)
        {
            bool isHopeless = tally.Count >= FewestToCondemn && tail.Shape - 3 * tail.Spread > CriticalShape;
            string sign = Invariant($"a few scores carry the error bar (variance of the variance {unrest:G2}, limit {Passable})");
            return isHopeless ? (Finding.Hopeless, Shape("is")) : (Finding.Unsettled, sign);
        }
        if (tail.Shape + (unrest < Steady ? 0 : tail.Spread) >= CriticalShape) return (Finding.Unsettled, Shape("may be"));
        if (skewness < LargestSkewness) return (Finding.Healthy, null);
        return (Finding.Unsettled, Invariant($"the mean is still lopsided (skewness {skewness:G2}, limit {LargestSkewness})"));
    }
}
