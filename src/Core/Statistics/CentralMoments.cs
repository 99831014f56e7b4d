namespace BranchingBoltzmann.Statistics;

/// <summary>The mean of some scores, and the sums of their deviations from it to the powers 2, 3 and 4.</summary>
/// <param name="Mean">In the scores' own unit.</param>
/// <param name="Unit">
/// The power of two that deviations are divided by, or 0 if there are none. Without it, a far tail's scores of 1e-170 would
/// square to a variance of zero.
/// </param>
/// <param name="M2">Σ ((x − mean) / unit)².</param>
/// <param name="M3">The same for the third power.</param>
/// <param name="M4">The same for the fourth.</param>
internal readonly record struct CentralMoments(double Mean, double Unit, double M2, double M3, double M4)
{
    /// <summary>A unit for deviations of about this size; its reciprocal is finite.</summary>
    public static double UnitFor(double size) => size > 0 ? Math.ScaleB(1, Math.Clamp(Math.ILogB(size), -1022, 1022)) : 0;

    /// <summary>The pairwise update of Chan, Golub and LeVeque, and of Pébay for the higher powers.</summary>
    public static CentralMoments Merge(CentralMoments a, double countA, CentralMoments b, double countB)
    {
        double count = countA + countB, shareA = countA / count, shareB = countB / count, gap = b.Mean - a.Mean;
        double mean = a.Mean + gap * shareB, unit = Math.Max(Math.Max(a.Unit, b.Unit), UnitFor(Math.Abs(gap)));
        if (unit == 0) return new(mean, 0, 0, 0, 0);

        (a, b) = (a.In(unit), b.In(unit));
        double d = gap / unit, between = d * d * countA * shareB;
        return new(
            mean,
            unit,
            a.M2 + b.M2 + between,
            a.M3 + b.M3 + between * d * (shareA - shareB) + 3 * d * (shareA * b.M2 - shareB * a.M2),
            a.M4 + b.M4 + between * d * d * (1 - 3 * shareA * shareB)
                + 6 * d * d * (shareA * shareA * b.M2 + shareB * shareB * a.M2) + 4 * d * (shareA * b.M3 - shareB * a.M3));
    }

    public Estimate Estimate(double count) => new(Mean, count < 2 ? double.NaN : Unit * Math.Sqrt(M2 / (count * (count - 1))));

    /// <summary>
    /// The squared relative error of the sample variance. It nears 1 when one score carries the whole variance.
    /// </summary>
    public double VarianceOfVariance(double count) => M2 == 0 ? 0 : M4 / (M2 * M2) - 1 / count;

    /// <summary>
    /// The skewness of the mean. Where it is large, a mean that falls short also has an error bar that is too small.
    /// </summary>
    public double SkewnessOfMean() => M2 == 0 ? 0 : M3 / (M2 * Math.Sqrt(M2));

    private CentralMoments In(double unit)
    {
        double ratio = Unit / unit, square = ratio * ratio;
        return new(Mean, unit, M2 * square, M3 * square * ratio, M4 * square * square);
    }
}
