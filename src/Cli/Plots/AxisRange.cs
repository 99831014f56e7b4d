namespace BranchingBoltzmann.Cli.Plots;

/// <summary>The stretch of an axis that shows some values, with a margin.</summary>
internal sealed record AxisRange(double Least, double Most)
{
    private const double Margin = 0.05;

    // Beyond these, the arithmetic that places ticks and points overflows.
    private const double Smallest = 1e-290, Largest = 1e290;

    public static AxisRange Of(IEnumerable<double> values, bool logarithmic)
    {
        double[] shown = [.. values.Where(value => Shows(value, logarithmic))];
        if (shown.Length == 0) return logarithmic ? new(0.1, 10) : new(-1, 1);
        double least = shown.Min(), most = shown.Max();
        if (logarithmic)
        {
            // At least one decade, so that a power of ten is labelled.
            double factor = Math.Max(Math.Pow(most, Margin) / Math.Pow(least, Margin), Math.Sqrt(10 * least / most));
            return new(Math.Max(least / factor, Smallest), Math.Min(most * factor, Largest));
        }

        // Values that differ by rounding alone are drawn as one level.
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        double margin = size < Smallest ? 1 : most - least <= 1e-10 * size ? 0.1 * size : Margin * (most - least);
        return new(least - margin, most + margin);
    }

    public static bool Shows(double value, bool logarithmic) => Math.Abs(value) <= Largest && (!logarithmic || value >= Smallest);

    public double Clamp(double value) => Math.Clamp(value, Least, Most);
}
