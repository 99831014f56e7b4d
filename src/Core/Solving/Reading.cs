using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving;

/// <summary>One component's numbers in the result's unit, as a plan reads them from a tally.</summary>
/// <param name="Mean">The estimate.</param>
/// <param name="StandardError">Its error; NaN from one realization.</param>
/// <param name="Truncation">The size of all biases together; null if there is none.</param>
/// <param name="LeastTruncation">What would be left of that if its noise were all to fall in its favour.</param>
/// <param name="DivisorError">The largest relative error of a moment that the quantity divides by, or 0.</param>
internal readonly record struct Reading(
    double Mean, double StandardError, Truncation? Truncation, double LeastTruncation, double DivisorError)
{
    private const double LastDigits = 1e-15;

    /// <summary>The largest of the component's own biases, unless the limit on generations leaves a larger.</summary>
    public Bias? LargestBias { get; init; }

    /// <summary>The standard error of those biases that are measured.</summary>
    public double BiasError { get; init; }

    /// <summary>The estimate over the moment that it divides by, in the solver's units; NaN if there is none.</summary>
    public double OverDivisor { get; init; }

    /// <summary>Of a derivative: what its precision is a share of, which is more than its estimate.</summary>
    public double Size { get; init; }

    /// <summary>Of a derivative: the bias of its step that stands out from the noise.</summary>
    public double LeastStepBias { get; init; }

    /// <summary>Of a derivative: the second one, if that is measured.</summary>
    public Estimate? Curvature { get; init; }

    public static Reading Of(Plan plan, Tally tally, int component)
    {
        var reading = plan.Components[component];
        var (estimate, divisor, divisorError) = reading.Terms.Count == 0
            ? (tally.Channel(component) with { Mean = reading.Offset + tally.Channel(component).Mean }, double.NaN, 0)
            : FromMoments(plan, tally, reading.Terms);

        // Scores that differ by rounding alone would claim more digits than their mean has.
        double error = estimate.StandardError * (plan.IsBatched ? Batches.Widening(tally, component, plan.BlockSize) : 1);
        if (error > 0) error = Math.Max(error, LastDigits * Math.Abs(estimate.Mean));
        var read = new Reading(reading.Scale * estimate.Mean, reading.Scale * error, null, 0, divisorError)
        {
            OverDivisor = estimate.Mean / divisor,
        };
        if (plan.Generations is { } generations) read = read.WithGenerations(generations, plan, tally, component);
        read = read.WithBiases(reading, tally);
        return reading.Derivative is { } derivative ? DerivativeRules.Complete(read, derivative, plan, tally) : read;
    }

    private Reading WithGenerations(int generations, Plan plan, Tally tally, int component)
    {
        double scale = plan.Components[component].Scale;
        Estimate Step(int which) =>
            new(scale * tally.Step(component, which).Mean, scale * tally.Step(component, which).StandardError);
        Estimate last = Step(0), previous = Step(1), least = new(Math.Max(0, Math.Abs(last.Mean) - 2 * last.StandardError), 0);
        return this with
        {
            Truncation = Statistics.Truncation.From(generations, last, previous, plan.Contraction),
            LeastTruncation = Statistics.Truncation.From(generations, least, previous, plan.Contraction).Size,
        };
    }

    private Reading WithBiases(ComponentReading component, Tally tally)
    {
        var (sum, largest) = (this, Truncation?.Size ?? -1);
        double estimate = double.IsFinite(Mean) ? Math.Abs(Mean) : 0;
        foreach (var bias in component.Biases)
        {
            var measured = bias.Extra is { } extra ? tally.Channel(tally.Layout.FirstExtra + extra) : default;
            double noise = tally.Count > 1 ? measured.StandardError : 0;
            double factor = Math.Abs(bias.Factor) * component.Scale / (bias.Dwindles ? Math.Sqrt(Math.Max(tally.Count, 1)) : 1);
            double Size(double errors) => Math.Abs(bias.Size) + bias.Share * estimate
                + factor * Math.Max(0, Math.Abs(measured.Mean) + errors * noise);
            double size = Size(bias.Errors);
            sum = sum with
            {
                Truncation = new((sum.Truncation?.Size ?? 0) + size, sum.Truncation?.Diverges ?? false),
                LeastTruncation = sum.LeastTruncation + Size(Math.Min(bias.Errors, -2)),
                BiasError = bias.Errors < 0 ? sum.BiasError : double.Hypot(sum.BiasError, factor * noise),
                LargestBias = size <= largest ? sum.LargestBias : bias,
            };
            largest = Math.Max(largest, size);
        }
        return sum;
    }

    /// <summary>The delta method: the variance is gradient · covariance · gradient.</summary>
    public static (Estimate Estimate, double Divisor, double DivisorError) FromMoments(
        Plan plan, Tally tally, IReadOnlyList<MomentTerm> terms)
    {
        double[] moments = new double[plan.Layout.Moments];
        double divisor = double.NaN, divisorError = 0, variance = 0;
        for (int i = 0; i < moments.Length; i++)
        {
            var channel = tally.Channel(plan.Layout.Components + i);
            moments[i] = channel.Mean + plan.MomentOffsets.ElementAtOrDefault(i);
            if (terms.Any(term => term.Powers[i] < 0))
            {
                divisor = moments[i];
                divisorError = Math.Max(
                    divisorError, moments[i] == 0 ? double.PositiveInfinity : channel.StandardError / Math.Abs(moments[i]));
            }
        }

        double[] gradient = MomentTerm.Gradient(terms, moments);
        for (int i = 0; i < moments.Length; i++)
        {
            for (int j = 0; j < moments.Length; j++) variance += gradient[i] * tally.Covariance(i, j) * gradient[j];
        }
        return (new(MomentTerm.Sum(terms, moments), Math.Sqrt(Math.Max(variance, 0))), divisor, divisorError);
    }
}
