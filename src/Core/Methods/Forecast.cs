using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods;

/// <summary>The counted work, in steps of about 20 ns, that a trusted result is expected to take.</summary>
/// <param name="Least">What it would take at best, with a longer trial or a better tuning.</param>
/// <param name="Likely">What to expect. Where nothing was measured, it only ranks the method.</param>
internal readonly record struct Forecast(double Least, double Likely)
{
    /// <summary>More than any work that is measured.</summary>
    public const double Never = 1e19;

    private const double FewestRealizations = 400, LargestDivisorError = 0.05;

    /// <summary>It gives a number, but one that no work makes trusted.</summary>
    public static Forecast Untrusted { get; } = new(Never, Never);

    /// <summary>It gives no number.</summary>
    public static Forecast Refused { get; } = new(double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>Whether a trial has measured it. Only such a forecast puts other methods out of the race.</summary>
    public bool IsMeasured { get; private init; }

    /// <summary>Whether the result will have a truncation.</summary>
    public bool IsBiased { get; init; }

    /// <summary>
    /// Probes of one runner with the same number share a run, which costs what its dearest does. Null for none.
    /// </summary>
    public int? SharedRun { get; init; }

    /// <summary>From the particles: what their trials have found one run on cells of the usual fineness to take.</summary>
    public double FieldWork { get; init; }

    /// <summary>From the particles: what their noise alone would take, were their cells fine enough already.</summary>
    public double? CountingWork { get; init; }

    /// <summary>From a method that has not been tried: the fewest such runs that it would need.</summary>
    public int Fields { get; init; }

    public static Forecast Measured(double least, double likely) =>
        likely < Never ? new(Math.Min(least, likely), likely) { IsMeasured = true } : Unresolved(least);

    /// <summary>It has had no trial yet, and even its roughest result takes so much.</summary>
    public static Forecast Untried(double least) => new(least, Math.Min(Race.RunPerTrial * least, Never / 2));

    /// <summary>Its trials have found too little to go by. Among such, the one that might be cheapest ranks first.</summary>
    public static Forecast Unresolved(double least) =>
        new(Math.Min(least, Never / 2), Never * (2 + Math.Log(1 + Math.Min(least, Never))));

    /// <summary>The same, but they have scored. It then gives a number, and ranks before one that cannot be trusted.</summary>
    public static Forecast Glimpsed(double least) => new(Math.Min(least, Never / 2), Never / 2);

    /// <summary>From a trial of independent realizations: how many the judge would ask for, were they all like these.</summary>
    /// <param name="plan">One probe's.</param>
    /// <param name="tally">The trial's.</param>
    /// <param name="work">That of one realization.</param>
    /// <param name="precision">The relative error that is enough.</param>
    public static Forecast Of(Plan plan, Tally tally, double work, double precision)
    {
        var judge = new Judge(plan, tally, precision);
        if (judge.Components.Any(one => one.Diagnosis == Diagnosis.Hopeless)) return Untrusted;
        if (judge.Components.All(one => one.Diagnosis == Diagnosis.Exact)) return Measured(work, work * FewestRealizations);

        // A result that the trial cannot tell from zero is taken to be as large as its error.
        double count = tally.Count, target = Math.Max(judge.Target, precision * judge.Components.Max(Error));
        if (!(target > 0)) return Unresolved(work * count / (precision * precision));
        double least = Math.Max(FewestRealizations, plan.FewestRealizations), likely = least;
        foreach (var (i, (reading, diagnosis, _)) in judge.Components.Index())
        {
            double room = target - reading.LeastTruncation;
            double biasNoise = (reading.Truncation?.Size - reading.LeastTruncation) / 2 ?? 0;
            if (room <= 0) return Untrusted;
            double needed = count * Square(
                Math.Max(Math.Max(reading.StandardError / target, biasNoise / room), reading.DivisorError / LargestDivisorError));

            // At best a noisy bias is as small as it could be. But it is likely as large as it seems, and may then never fit.
            double likelyRoom = Math.Max(room - 4.0 / 3 * biasNoise, room / 8);
            likely = Math.Max(likely, count * Square(biasNoise / likelyRoom));
            double unseen = plan.Unseen?.Bound(1) / target ?? 0;

            // While a few scores make up the variance, it is itself uncertain. Nothing then tells when the verdict's tests will
            // pass, so the forecast is kept high enough for the race to go on.
            bool isSettled = diagnosis is not (Diagnosis.Unsettled or Diagnosis.Unseen) || !(reading.StandardError > 0);
            double unrest = isSettled ? 0 : Finite(tally.VarianceOfVariance(i)), spread = 1 + 2 * Math.Sqrt(unrest);
            double toSettle = diagnosis == Diagnosis.Unsettled ? 2 * Race.RunPerTrial * count : 0;
            least = Math.Max(least, Math.Max(needed, unseen) / spread);
            likely = Math.Max(Math.Max(likely, toSettle), Math.Max(needed * spread, unseen));
        }
        return Measured(work * Finite(least), work * likely) with
        {
            IsBiased = judge.Components.Any(one => one.Reading.Truncation?.Size > 0),
        };
    }

    private static double Error(Judgement judged) => judged.Reading.StandardError;

    private static double Square(double x) => x * x;

    private static double Finite(double x) => double.IsFinite(x) ? Math.Abs(x) : 0;
}
