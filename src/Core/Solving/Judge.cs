using BranchingBoltzmann.Statistics;
using static System.FormattableString;

namespace BranchingBoltzmann.Solving;

/// <summary>Decides whether a tally's error bars can be believed.</summary>
internal sealed class Judge
{
    public const int FewestRealizations = 200;
    private const int FewestUnusual = 100;
    private const double LargestDivisorError = 0.05, LargestRelativeError = 0.1;
    private const double LargestLostShare = 1e-5;
    private const int FewestLostToCondemn = 3;

    private readonly Plan plan;
    private readonly Tally tally;
    private readonly ResultLabel label;

    public Judge(ResultLabel label, Plan plan, Tally tally, double? precision)
    {
        (this.label, this.plan, this.tally) = (label, plan, tally);
        double largestMean = 0;
        var readings = new Reading[plan.Components.Count];
        for (int i = 0; i < readings.Length; i++)
        {
            readings[i] = Reading.Of(plan, tally, i);
            if (double.IsFinite(readings[i].Mean)) largestMean = Math.Max(largestMean, Math.Abs(readings[i].Mean));
        }
        Target = Math.Max(largestMean * (precision ?? 0), plan.Tolerance ?? 0);
        Components = new Judgement[readings.Length];
        for (int i = 0; i < readings.Length; i++) Components[i] = Weigh(i, readings[i]);
    }

    /// <summary>
    /// The standard error that is enough: the precision of the largest component, or the tolerance; 0 if none is set.
    /// </summary>
    public double Target { get; }

    public Judgement[] Components { get; }

    private bool IsPositive => label.Quantity
        is "f" or "density" or "fraction" or "temperature" or "pressure" or "incident-flux" or "transmission" or "conductance";

    // Only the toy model has an f without a velocity.
    private string Advice => (plan.Layout.Walls, label.Time, plan.Estimator) switch
    {
        (true, null, _) => "try fewer --generations or a thinner gas; DSMC suits denser flows",
        (false, _, EstimatorKind.Paper) when label is { Quantity: "f", Velocity: null } =>
            "try a larger --majorant, or a shorter time",
        (false, _, EstimatorKind.Paper) => "try --estimator guided, or a shorter time",
        _ => "try a shorter time; DSMC suits longer ones",
    };

    private Judgement Weigh(int component, Reading reading)
    {
        var (finding, reason) = Condemn(component, reading) ?? Signs(component, reading);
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

    private (Finding, string?)? Condemn(int component, Reading reading)
    {
        if (tally.Series.Any(series => !double.IsFinite(series.Mean + series.M2)))
        {
            return (Finding.Hopeless, $"some scores are not finite numbers; {Advice}");
        }
        if (plan.KnownUnreliable is { } known) return (Finding.Hopeless, known);
        if (reading.Truncation is { Diverges: true } && tally.Count >= FewestRealizations && !IsRounding(component, reading))
        {
            return (Finding.Hopeless,
                "each generation changes the result more than the one before: the gas is too dense; try DSMC");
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
                "this is a ratio, and its divisor is not yet told from zero; run longer, or probe where there is gas");
        }
        if (unusual == 0 && tally.Count > 1 && (plan.ScoresAreExact || HasNoWeight(component))) return (Finding.Exact, null);
        if (tally.Count < FewestRealizations)
        {
            return (Finding.Unsettled, Invariant($"an error bar needs at least {FewestRealizations} realizations; run longer"));
        }
        if (tally.Count < plan.FewestRealizations)
        {
            string needed = Invariant($"about {(double)plan.FewestRealizations:0.#e0} realizations");
            return (Finding.Unsettled, plan.Layout.Walls
                ? $"a small reservoir takes {needed} to find; run longer"
                : $"collisions are so rare that {needed} are needed to see them; run longer, or try --estimator guided");
        }
        if (unusual == 0)
        {
            return (Finding.EqualScores,
                Invariant($"all {tally.Count} scores are equal, so a rare event may have been missed; run longer"));
        }
        if (unusual < FewestUnusual)
        {
            return (Finding.Unsettled,
                Invariant($"only {unusual} scores differ from the rest, and {FewestUnusual} are needed; run longer"));
        }
        var (finding, sign) = TailSigns.Read(tally, component, magnitude);
        bool isVague = reading.StandardError > Math.Max(LargestRelativeError * reading.Mean, plan.Tolerance ?? 0);
        if (sign is null && IsPositive && isVague)
        {
            (finding, sign) = (Finding.Unsettled, "this quantity cannot be negative, and its error is over 10 % of the estimate");
        }
        return (finding, sign is null ? null : $"{sign}; {(finding == Finding.Hopeless ? "" : "run longer, or ")}{Advice}");
    }

    private string? Bias(int component, Reading reading)
    {
        double allowed = Math.Max(Target, reading.StandardError);
        if (reading.Truncation is not { Size: var size } || size <= allowed || IsRounding(component, reading)) return null;
        string bound = Target > reading.StandardError ? "the precision asked for" : "the standard error";
        return Invariant($"stopping at generation {plan.Generations} leaves a bias of about {size:G2}, more than {bound}; ")
            + "try more --generations, or a --precision that allows it";
    }

    private bool IsRounding(int component, Reading reading) => reading.Truncation?.Size
        <= Tally.Rounding * Math.Max(Math.Abs(reading.Mean), Magnitude(plan.Components[component]));

    private static double Magnitude(ComponentReading component) => component.Scale * component.Magnitude;

    /// <summary>
    /// All components score the same trees. One that stays at zero while another varies has a coefficient of zero, as the
    /// shear on a specular plane has.
    /// </summary>
    private bool HasNoWeight(int component) =>
        tally.Channel(component) is { Mean: 0, StandardError: 0 }
        && Enumerable.Range(0, plan.Components.Count)
            .Any(other => tally.Unusual(other, plan.Components[other].Magnitude) >= FewestUnusual);
}
