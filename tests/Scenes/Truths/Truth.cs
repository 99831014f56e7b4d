namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>The right answer to a measure.</summary>
/// <param name="Value">In SI.</param>
/// <param name="Error">Its standard error, where a simulation gave it.</param>
/// <param name="Slack">The share of the value that a formula's approximations, or its rounding, may put it off by.</param>
internal readonly record struct Truth(double Value, double Error = 0, double Slack = 1e-6)
{
    public static implicit operator Truth(double value) => new(value);

    /// <summary>The mean of independent scores, drawn until it is known to 0.5 % or the work allowed is done.</summary>
    public static Truth Mean(Func<double> score, Func<bool> isSpent)
    {
        double sum = 0, squares = 0;
        for (int count = 1, scored = 0; ; count++)
        {
            double one = score();
            (sum, squares, scored) = (sum + one, squares + one * one, scored + (one == 0 ? 0 : 1));
            if (count % 4096 != 0) continue;

            // One more score as large as the usual one keeps an error from being 0 where all were alike.
            double mean = sum / count, error = Math.Sqrt(Math.Max(0, squares - sum * mean) + mean * mean) / count;
            if (scored < 200) error = double.PositiveInfinity;
            if (error < 0.005 * Math.Abs(mean) || isSpent()) return new(mean, error);
        }
    }

    public Truth Times(double factor) => new(factor * Value, Math.Abs(factor) * Error, Slack);
}
