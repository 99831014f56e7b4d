using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// What a stage's first runs say of one probe: the widest rung whose bias is small enough, and the noise and bias there.
/// </summary>
internal sealed class ProbeTrial
{
    /// <summary>
    /// The shares of the error asked for that all biases aim at, and the aperture's. The rest is room for their noise.
    /// </summary>
    private const double AllBiases = 0.55, BiasShare = 0.25;

    /// <summary>A mean is told from zero at this many of its errors.</summary>
    private const double Significant = 3;

    /// <summary>Levels converge if each difference between them is at least this many times the next finer one.</summary>
    private const double LeastRatio = 1.4;

    private readonly Gauge gauge;
    private readonly Realization[] runs;
    private readonly int probe;
    private readonly Linearization?[] linears;
    private readonly double[][] means;
    private readonly double precision, fineness, safeFineness;
    private readonly Resolution resolution;

    /// <summary>
    /// For each rung, how many times those runs' particles and time it would take to reach the error that is enough.
    /// </summary>
    private double[] shortfalls;

    /// <summary>
    /// The difference between the two finest levels with its noise taken out, over that error. Cells are not refined for a bias
    /// that may be noise: the verdict measures it again, and better.
    /// </summary>
    private double step;

    /// <summary>
    /// The difference between the next two levels over that between the finest two: at least, and as it likely is.
    /// </summary>
    private readonly double leastRatio, ratio = 4;

    public ProbeTrial(
        Gauge gauge, int probe, Realization[] runs, Design design, double fineness, (double Precision, double SafeFineness) aim)
    {
        (this.gauge, this.probe, this.runs, (precision, safeFineness)) = (gauge, probe, runs, aim);
        means = [.. runs[0].Fine[0][probe].Select((_, i) => runs.Average(run => run.Fine[0][probe][i])).Chunk(GasFeature.Size)];
        (resolution, this.fineness, shortfalls) = (design.Resolution, fineness, new double[means.Length]);
        linears = [.. means.Select((mean, rung) =>
            IsSeen(rung) && new Linearization(gauge.Formula, mean) is { IsFinite: true } one ? one : null)];
        Rung = gauge.HasWidth ? Enumerable.Range(0, Gauge.TopRung).LastOrDefault(IsNarrowEnough) : 0;

        // With nothing seen there is nothing to go by, and a wide rung is the best chance of seeing something.
        int seen = Array.FindIndex(linears, Rung, linear => linear is not null);
        if (seen < 0) (Rung, Point) = (gauge.HasWidth ? Gauge.TopRung - 3 : 0, Usable(gauge.Formula, means[^1]));
        else Point = means[seen];
        if (seen < 0) return;

        // The noise grows at least as the root of each halving.
        var (target, isResolved) = Target(Rung);
        int compared = Array.FindLastIndex(linears, Math.Min(linears.Length - 1, seen + 1), linear => linear is not null);
        (IsResolved, IsSeenAtAll) = (isResolved, true);
        if (target == 0) return;
        for (int rung = linears.Length - 1; rung >= 0; rung--)
        {
            shortfalls[rung] = linears[rung] is null ? 4 * shortfalls.ElementAtOrDefault(rung + 1)
                : Math.Pow(Values(rung).Max(value => value.StandardError) / target, 2);
        }
        if (gauge.Settings.Direct != 0)
        {
            // The few particles that a direct meter leaves may all have been missed so far. Their noise is that of a count.
            double each = RareParticle.Largest(gauge, Rung, linears[seen]!, design) / design.Rows / design.SurveyedRuns / target;
            double left = gauge.LeftShare * Values(seen).Max(value => Math.Abs(value.Mean)) / target;
            shortfalls = [.. shortfalls.Select(shortfall => Math.Max(shortfall, each * Math.Max(left, 3)))];
        }

        Estimate[] steps = [.. Components.Select(i => Over(run => run.Coarsening(linears[compared]!, i, 0, probe, compared)))];
        int main = Components.MaxBy(i => Math.Abs(steps[i].Mean) + steps[i].StandardError);
        (step, IsCellBiasSeen) = (Likely(steps[main]) / target, steps.Any(one => IsClear(one, 0)));
        Remembers = design.IsSteady
            && Components.Any(i => IsClear(Over(run => run.Memory(linears[compared]!, i, 0, probe, compared)), target));
        if (runs[0].Coarsest is null) return;

        var before = Over(run => run.NextCoarsening(linears[compared]!, main, 0, probe, compared));
        leastRatio = (Math.Abs(before.Mean) - before.StandardError) / (Math.Abs(steps[main].Mean) + steps[main].StandardError);
        Converges = IsClear(before, 0) && leastRatio > LeastRatio;
        ratio = before.Mean / steps[main].Mean is > 0 and var both && IsCellBiasSeen ? Math.Clamp(both, 2, 4) : 4;
    }

    public int Rung { get; }

    /// <summary>The features at which to make the formula linear.</summary>
    public double[] Point { get; }

    /// <summary>
    /// Whether the error that is enough is known: a tolerance, or the precision of a value that is told from zero.
    /// </summary>
    public bool IsResolved { get; }

    /// <summary>How many times those runs' particles and time it would take to reach that error.</summary>
    public double Shortfall => ShortfallAt(Rung);

    /// <summary>Whether three levels have shown that the result draws towards a limit as the cells shrink.</summary>
    public bool Converges { get; }

    /// <summary>Whether the difference between the two finest levels stood out from the noise.</summary>
    public bool IsCellBiasSeen { get; }

    /// <summary>Whether the two starts still gave different values.</summary>
    public bool Remembers { get; }

    /// <summary>Whether most runs had some particle in its rung, or in a wider one.</summary>
    public bool IsSeenAtAll { get; }

    private IEnumerable<int> Components => Enumerable.Range(0, gauge.Formula.Components.Count);

    /// <summary>Some features, or where the formula has no value there, others at which it has.</summary>
    public static double[] Usable(Formula formula, double[] features) =>
        new Linearization(formula, features).IsFinite ? features : [.. Enumerable.Repeat(1.0, GasFeature.Size)];

    /// <summary>How many times a correction would multiply the variance of runs of some fineness.</summary>
    public double NoiseGain(double other) =>
        Correction.NoiseGain(Correction.Share * BiasFactor(resolution with { Fineness = other }));

    /// <summary>
    /// How many times those runs' particles and time the next stage needs: to reach the error that is enough, or else to measure
    /// its own bias, which is about half of theirs, to a quarter.
    /// </summary>
    public double NextShortfall => Shortfall / Math.Max(0.3, Math.Pow(step / 8, 2));

    public double ShortfallAt(int rung) => shortfalls[Math.Min(rung, shortfalls.Length - 1)];

    /// <summary>The same trial, for a variance that must be so many times smaller.</summary>
    public ProbeTrial Times(double tighter)
    {
        var trial = (ProbeTrial)MemberwiseClone();
        (trial.shortfalls, trial.step) = ([.. shortfalls.Select(one => one * tighter)], step * Math.Sqrt(tighter));
        return trial;
    }

    /// <summary>The fineness at which the bias is so many times its share of the error that is enough.</summary>
    public double Wanted(double allowance)
    {
        double safe = safeFineness * Math.Sqrt(allowance);
        double bias = BiasFactor(resolution) * step / (allowance * (AllBiases - (gauge.HasWidth ? BiasShare : 0)));
        double order = fineness <= Resolution.Resolved ? 2 : Converges ? Math.Log2(ratio) : 1;
        bool isKnown = IsResolved && (IsCellBiasSeen || gauge.Probe.Measure.Tolerance > 0);
        double wanted = Math.Max(fineness * Math.Pow(bias, -1 / order), isKnown ? safe / 3 : safe);

        // Cells that are far wider than a free path say nothing of those that resolve it.
        return fineness > Resolution.Blurred ? Math.Max(wanted, Resolution.Resolved) : wanted;
    }

    /// <summary>
    /// Whether runs of some fineness are better corrected: their bias is too large as it is, or their cells are so wide that it
    /// may well prove to be.
    /// </summary>
    public bool WantsCorrection(double other) => other > Math.Min(Wanted(1), Resolution.Usual);

    /// <summary>
    /// From the difference between two levels to the finer one's bias, at a resolution that is no coarser than this.
    /// </summary>
    public double BiasFactor(Resolution other) =>
        Converges ? Math.Min(other.BiasFactor(gauge), Math.Max(0.5, 1 / (leastRatio - 1))) : other.BiasFactor(gauge);

    private static bool IsClear(Estimate estimate, double beyond, double errors = Significant) =>
        Math.Abs(estimate.Mean) - errors * estimate.StandardError > beyond;

    /// <summary>The size of a mean once its noise is taken out, and no less than half of that noise.</summary>
    private static double Likely(Estimate one) =>
        Math.Sqrt(
            Math.Max(one.Mean * one.Mean - one.StandardError * one.StandardError, one.StandardError * one.StandardError / 4));

    /// <summary>Whether most runs had some particle in a rung.</summary>
    private bool IsSeen(int rung) =>
        2 * runs.Count(run =>
            gauge.Formula.Used.All(i => !gauge.Formula.IsNeeded(i) || Realization.At(run.Fine, 0, probe, rung)[i] != 0)
            && gauge.Formula.Used.Any(i => Realization.At(run.Fine, 0, probe, rung)[i] != 0)) > runs.Length;

    private Estimate Over(Func<Realization, double> score)
    {
        double[] scores = [.. runs.Select(score)];
        double mean = scores.Average();
        return new(mean, Math.Sqrt(scores.Sum(one => (one - mean) * (one - mean)) / (scores.Length * (scores.Length - 1.0))));
    }

    private Estimate[] Values(int rung) =>
        [.. Components.Select(i => Over(run => linears[rung]!.Value(i, Realization.At(run.Fine, 0, probe, rung))))];

    /// <summary>The error that is enough, by the first rung from this one on that tells the value from zero.</summary>
    private (double Error, bool IsResolved) Target(int rung)
    {
        double tolerance = gauge.Probe.Measure.Tolerance / gauge.Formula.Scale ?? 0, noise = 0;
        for (; rung < linears.Length; rung++)
        {
            if (linears[rung] is null) continue;
            var values = Values(rung);
            double size = values.Where(value => IsClear(value, 0)).Select(value => Math.Abs(value.Mean)).DefaultIfEmpty().Max();
            if (size > 0) return (Math.Max(tolerance, precision * size), true);
            noise = values.Max(value => value.StandardError);
        }
        return tolerance > 0 ? (tolerance, true) : (precision * Significant * noise, false);
    }

    /// <summary>
    /// A rung will do if no rung up to it shows a bias that is too large, and if it or some wider one bounds the bias, which
    /// falls at a known rate as the rungs narrow. In a beam or a shadow <see cref="Shadows"/> has bounded it already.
    /// </summary>
    private bool IsNarrowEnough(int rung)
    {
        double allowed = BiasShare * Target(rung).Error, bound = double.PositiveInfinity, fall = 1;
        for (int other = 0; other < Gauge.TopRung; other++)
        {
            if (!gauge.ShowsBias(other))
            {
                if (other == rung) return false;
                if (other > rung) break;
                continue;
            }
            if (other > rung) fall *= gauge.Growth(other - 1);
            if (linears[other] is not { } linear) continue;
            double factor = 1 / (gauge.Growth(other) - 1);
            var biases = Components.Select(i => Over(run => factor * run.Widening(linear, i, 0, probe, other))).ToList();

            // Each of the narrower rungs is one more chance of a false alarm, from ever fewer particles.
            double errors = other < rung ? 2 * Significant : Significant;
            if (other <= rung && biases.Any(bias => IsClear(bias, allowed, errors))) return false;
            if (other >= rung) bound = Math.Min(bound, biases.Max(Likely) / fall);
        }
        return bound <= allowed || gauge.Settings.IsSharp;
    }
}
