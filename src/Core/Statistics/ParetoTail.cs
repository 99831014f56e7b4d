using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Statistics;

/// <summary>A generalized Pareto law fitted to one side's outermost scores (Zhang and Stephens 2009).</summary>
/// <param name="Shape">k: below 0 the scores are bounded, and from 1/2 their variance is infinite.</param>
/// <param name="Count">How many scores were fitted.</param>
internal readonly record struct ParetoTail(double Shape, int Count)
{
    private const int FewestScores = 20, GridPoints = 24;

    /// <summary>Scores that end at a bound, or take too few values to have a tail.</summary>
    public static ParetoTail Bounded => new(-1, 0);

    /// <summary>The standard error of <see cref="Shape"/>.</summary>
    public double Spread => Count == 0 ? 0 : (1 + Math.Max(Shape, 0)) / Math.Sqrt(Count);

    /// <param name="outermost">One side's extremes, from the outside in.</param>
    /// <param name="realizations">How many scores they were picked from.</param>
    /// <param name="rounding">Scores closer than this are the same.</param>
    public static ParetoTail Fit(ReadOnlySpan<double> outermost, long realizations, double rounding)
    {
        int count = (int)Math.Min(outermost.Length - 1, Math.Min(3 * Math.Sqrt(realizations), realizations / 5));
        if (count < FewestScores) return Bounded;

        // Ties at the threshold are an atom of the law, such as the zero of a score that is mostly zero, and no part of its tail.
        double threshold = outermost[count], largest = Math.Abs(outermost[0] - threshold);
        while (count > 0 && Math.Abs(outermost[count - 1] - threshold) <= rounding) count--;
        if (count < FewestScores || !double.IsFinite(largest)) return Bounded;

        Span<double> excesses = stackalloc double[count];
        for (int i = 0; i < count; i++) excesses[i] = Math.Abs(outermost[i] - threshold) / largest;
        return new(MeanLog(excesses, PosteriorRate(excesses)), count);
    }

    /// <summary>The mean of θ = −k/σ under the profile likelihood, on the authors' grid. The largest excess is 1.</summary>
    private static double PosteriorRate(ReadOnlySpan<double> excesses)
    {
        double quartile = Math.Max(excesses[excesses.Length * 3 / 4], 1e-30), best = double.NegativeInfinity;
        Span<double> rates = stackalloc double[GridPoints], likelihoods = stackalloc double[GridPoints];
        for (int j = 0; j < GridPoints; j++)
        {
            rates[j] = 1 + (1 - Math.Sqrt(GridPoints / (j + 0.5))) / (3 * quartile);
            double shape = MeanLog(excesses, rates[j]);
            likelihoods[j] = shape == 0 ? double.NegativeInfinity : excesses.Length * (Math.Log(-rates[j] / shape) - shape - 1);
            best = Math.Max(best, likelihoods[j]);
        }

        double sum = 0, weights = 0;
        for (int j = 0; j < GridPoints; j++)
        {
            double weight = Math.Exp(likelihoods[j] - best);
            sum += weight * rates[j];
            weights += weight;
        }
        return sum / weights;
    }

    /// <summary>The mean of log(1 − θx), with one logarithm for eight factors; each is below 1e31.</summary>
    [MethodImpl(Hot.Stage)]
    private static double MeanLog(ReadOnlySpan<double> excesses, double rate)
    {
        double sum = 0, product = 1;
        for (int i = 0; i < excesses.Length; i++)
        {
            product *= 1 - rate * excesses[i];
            if (i % 8 == 7) (sum, product) = (sum + Math.Log(product), 1);
        }
        return (sum + Math.Log(product)) / excesses.Length;
    }
}
