namespace BranchingBoltzmann.Statistics;

/// <summary>A mean and its standard error.</summary>
internal readonly record struct Estimate(double Mean, double StandardError);

/// <summary>The size of the bias that a limit on generations leaves: an indication, not a bound.</summary>
/// <param name="Size">In the unit of the steps that it came from.</param>
/// <param name="Diverges">The steps clearly do not shrink.</param>
internal readonly record struct Truncation(double Size, bool Diverges)
{
    private const double LargestRatio = 0.9;

    /// <summary>
    /// A step may vanish by a change of sign. So it counts as no less than this, times the ratio, of the one before.
    /// </summary>
    private const double LeastShare = 0.1;

    /// <summary>Sums the steps beyond the limit, as a geometric series.</summary>
    /// <param name="generations">The limit.</param>
    /// <param name="last">The step up to the limit; at a limit of 0, the step from there to 1.</param>
    /// <param name="previous">The step before that. It is ignored below a limit of 2.</param>
    /// <param name="contraction">The least ratio of one step to the one before.</param>
    public static Truncation From(int generations, Estimate last, Estimate previous, double contraction)
    {
        double step = Math.Abs(last.Mean) + last.StandardError, ratio = contraction;
        bool diverges = false;
        if (generations >= 2)
        {
            // Only what stands out from the noise says that the steps shrink slowly.
            double before = Math.Abs(previous.Mean) + 2 * previous.StandardError;
            if (before > 0)
            {
                ratio = Math.Max(ratio, Math.Min((Math.Abs(last.Mean) - 2 * last.StandardError) / before, LargestRatio));
            }
            step = Math.Max(step, LeastShare * contraction * Math.Abs(previous.Mean));
            diverges = Math.Abs(last.Mean) - 4 * last.StandardError > Math.Abs(previous.Mean) + 4 * previous.StandardError;
        }
        return new((generations == 0 ? 1 : ratio) * step / (1 - ratio), diverges);
    }
}
