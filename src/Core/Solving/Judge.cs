using BranchingBoltzmann.Statistics;
using static System.FormattableString;

namespace BranchingBoltzmann.Solving;

/// <summary>What a verdict rests on, as far as the stopping rule cares.</summary>
internal enum Finding
{
    Healthy,

    /// <summary>Trusted: the problem makes every score the same.</summary>
    Exact,

    /// <summary>Inconclusive: too few scores, or signs that may yet settle.</summary>
    Unsettled,

    /// <summary>Inconclusive: the scores are all equal, perhaps by luck.</summary>
    EqualScores,

    /// <summary>Inconclusive: the error bar is sound, but the limit on generations leaves too large a bias.</summary>
    Truncated,

    /// <summary>Unreliable.</summary>
    Hopeless,
}

/// <summary>A component's numbers and the verdict on them.</summary>
internal sealed record Judgement(Reading Reading, Finding Finding, string? Reason)
{
    public Verdict Verdict => Finding switch
    {
        Finding.Healthy or Finding.Exact => Verdict.Trusted,
        Finding.Hopeless => Verdict.Unreliable,
        _ => Verdict.Inconclusive,
    };
}

/// <summary>Decides whether a tally's error bars can be believed. The thresholds are set by the calibration benchmark.</summary>
internal sealed class Judge
{
    public const int FewestRealizations = 200;
    private const int FewestUnusual = 100;
    private const double LargestVarianceOfVariance = 0.05, LargestDivisorError = 0.05;

    /// <summary>The Pareto shape from which the variance is infinite.</summary>
    private const double CriticalShape = 0.5;

    /// <summary>Below this, so many scores share the variance that a steep stretch among the largest cannot bend the error bar.</summary>
    private const double SettledVarianceOfVariance = 0.002;

    /// <summary>A sample this small may show a heavy tail that is only the flank of a rare, bounded event.</summary>
    private const int FewestToCondemn = 10_000;

    private const double LargestLostShare = 1e-5;
    private const int FewestLostToCondemn = 3;

    private readonly Plan plan;
    private readonly Tally tally;
    private readonly ResultLabel label;

    public Judge(ResultLabel label, Plan plan, Tally tally, double? precision)
    {
        (this.label, this.plan, this.tally) = (label, plan, tally);
        var readings = new Reading[plan.Components.Count];
        for (int i = 0; i < readings.Length; i++)
        {
            readings[i] = Reading.Of(plan, tally, i);
            if (double.IsFinite(readings[i].Mean)) Target = Math.Max(Target, Math.Abs(readings[i].Mean) * (precision ?? 0));
        }
        Target = Math.Max(Target, plan.Tolerance ?? 0);
        Components = new Judgement[readings.Length];
        for (int i = 0; i < readings.Length; i++) Components[i] = Weigh(i, readings[i]);
    }

    /// <summary>The standard error that is enough: the precision of the largest component, or the tolerance; 0 if none is set.</summary>
    public double Target { get; }

    public Judgement[] Components { get; }

    private string Advice => (plan.Layout.Walls, label.Time, plan.Estimator) switch
    {
        (true, null, _) => "try fewer --generations or a thinner gas; DSMC suits denser flows",
        (false, _, EstimatorKind.Paper) when label.Name == "toy" => "try a larger --majorant, or a shorter time",
        (false, _, EstimatorKind.Paper) => "try --estimator guided, or a shorter time",
        _ => "try a shorter time; DSMC suits longer ones",
    };

    private Judgement Weigh(int component, Reading reading)
    {
        var (finding, reason) = Condemn(reading) ?? Signs(component, reading);
        if (finding is Finding.Healthy or Finding.Exact && Bias(component, reading) is { } bias)
        {
            (finding, reason) = (Finding.Truncated, bias);
        }
        if (tally.LostTrees == 0) return new(reading, finding, reason);

        string where = plan.LostFlights?.Describe(tally.LostCode) ?? "was lost";
        string lost = Invariant($"in {tally.LostTrees} of {tally.Count} trees a flight was lost; one {where}");
        if (tally.LostTrees > LargestLostShare * tally.Count)
        {
            lost += "; close the geometry there, and check which side the gas is on";
            if (tally.LostTrees >= FewestLostToCondemn) finding = Finding.Hopeless;
            else if (finding != Finding.Hopeless) finding = Finding.Unsettled;
        }
        return new(reading, finding, reason is null ? lost : $"{lost}; also, {reason}");
    }

    private (Finding, string?)? Condemn(Reading reading)
    {
        if (tally.Series.Any(series => !double.IsFinite(series.Mean + series.M2)))
        {
            return (Finding.Hopeless, $"some scores are not finite numbers; {Advice}");
        }
        if (plan.KnownUnreliable is { } known) return (Finding.Hopeless, known);
        if (reading.Truncation is { Diverges: true } && tally.Count >= FewestRealizations && !IsRounding(reading))
        {
            return (Finding.Hopeless, "each generation changes the result more than the one before: the gas is too dense; try DSMC");
        }
        return null;
    }

    private (Finding, string?) Signs(int component, Reading reading)
    {
        double magnitude = plan.Components[component].Magnitude;
        long unusual = tally.Unusual(component, magnitude);
        if (reading.DivisorError > LargestDivisorError)
        {
            return (unusual == 0 ? Finding.EqualScores : Finding.Unsettled,
                "this is a ratio, and the density that it divides by is not yet told from zero; run longer, or probe where there is gas");
        }
        if (unusual == 0 && tally.Count > 1 && (plan.ScoresAreExact || HasNoWeight(component))) return (Finding.Exact, null);
        if (tally.Count < FewestRealizations)
        {
            return (Finding.Unsettled, Invariant($"an error bar needs at least {FewestRealizations} realizations; run longer"));
        }
        if (unusual == 0)
        {
            return (Finding.EqualScores, Invariant($"all {tally.Count} scores are equal, so a rare event may have been missed; run longer"));
        }
        if (unusual < FewestUnusual)
        {
            return (Finding.Unsettled, Invariant($"only {unusual} scores differ from the rest, and {FewestUnusual} are needed; run longer"));
        }
        return Tails(tally.Tail(component, magnitude), tally.VarianceOfVariance(component));
    }

    private (Finding, string?) Tails(ParetoTail tail, double varianceOfVariance)
    {
        bool isSteady = varianceOfVariance < LargestVarianceOfVariance;
        if (varianceOfVariance < SettledVarianceOfVariance || (isSteady && tail.Shape < CriticalShape)) return (Finding.Healthy, null);
        if (!isSteady && tally.Count >= FewestToCondemn && tail.Shape - 3 * tail.Spread > CriticalShape)
        {
            return (Finding.Hopeless,
                Invariant($"the scores' tail is too heavy for a finite variance (Pareto shape {tail.Shape:F2}, limit 0.5); {Advice}"));
        }
        string sign = isSteady
            ? Invariant($"the scores' tail may be too heavy for a finite variance (Pareto shape {tail.Shape:F2}, limit 0.5)")
            : Invariant($"a few scores carry the error bar (variance of the variance {varianceOfVariance:G2}, limit {LargestVarianceOfVariance})");
        return (Finding.Unsettled, $"{sign}; run longer, or {Advice}");
    }

    private string? Bias(int component, Reading reading)
    {
        var scaling = plan.Components[component];
        double allowed = Math.Max(Math.Max(Target, reading.StandardError), Tally.Rounding * scaling.Scale * scaling.Magnitude);
        if (reading.Truncation is not { Size: var size } || size <= allowed || IsRounding(reading)) return null;
        string bound = Target > reading.StandardError ? "the precision asked for" : "the standard error";
        return Invariant($"stopping at generation {plan.Generations} leaves a bias of about {size:G2}, more than {bound}; ")
            + "try more --generations, or a --precision that allows it";
    }

    private static bool IsRounding(Reading reading) => reading.Truncation?.Size <= Tally.Rounding * Math.Abs(reading.Mean);

    /// <summary>
    /// All components score the same trees. One that stays at zero while another varies has a coefficient of zero, as the
    /// shear on a specular plane has.
    /// </summary>
    private bool HasNoWeight(int component) =>
        tally.Channel(component) is { Mean: 0, StandardError: 0 }
        && Enumerable.Range(0, plan.Components.Count).Any(other => tally.Unusual(other, plan.Components[other].Magnitude) >= FewestUnusual);
}
