using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Planning;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Measuring;

/// <summary>What is known of the gas at a probe before any tree is walked.</summary>
/// <param name="Position">The probe.</param>
/// <param name="Time">Its time.</param>
/// <param name="Cover">Gaussians that together cover f there, or over the whole cloud, with their shares.</param>
/// <param name="Guess">A uniform Maxwellian close to the gas there.</param>
/// <param name="References">Sums of uniform parts that may be taken off f. The first is empty.</param>
/// <param name="Molecules">What a fraction is of, where conservation fixes that.</param>
internal sealed record Surroundings(
    Vector3D Position, double Time, IReadOnlyList<(PhaseGaussian Law, double Share)> Cover, Part Guess,
    IReadOnlyList<IReadOnlyList<Part>> References, double? Molecules)
{
    /// <summary>The gas is at equilibrium, so that a tree costs little and adds no noise.</summary>
    public bool IsMaxwellian { get; init; }

    /// <summary>The pressure, where the conservation of energy fixes it.</summary>
    public double? Pressure { get; init; }

    /// <summary>A uniform part as a law of the velocity at a position.</summary>
    public static PhaseGaussian LawAt(Vector3D position, Part part) =>
        PhaseGaussian.ByAxis(axis => new(position[axis], 0, part.Drift[axis], 0, part.Variance[axis]));
}

/// <summary>f, a moment or a fraction.</summary>
internal sealed class GasMeasurement : Measurement
{
    /// <summary>Roots for moments are drawn a little wider than the gas, since the features grow with the speed.</summary>
    private const double Widening = 1.3;

    private const int Candidates = 16;

    private readonly Setting setting;
    private readonly Quantity quantity;
    private readonly Surroundings around;
    private readonly Vector3D origin;
    private readonly MomentPolynomial[] polynomials;
    private readonly (PhaseGaussian Law, double Share)[] mixture;

    /// <summary>The features that a non-linear quantity is made of; none for a linear one.</summary>
    private readonly int[] used;

    public GasMeasurement(Setting setting, Measure measure, ResultLabel label, Surroundings around) : base(measure)
    {
        (this.setting, quantity, this.around) = (setting, measure.Quantity, around);
        origin = label.Velocity is { } velocity ? setting.Velocity(velocity) : around.Guess.Drift;
        Threshold = ThresholdOf(setting, label);
        polynomials = quantity == Quantity.Fraction && around.Molecules is { } all
            ? [1 / all * MomentPolynomial.Moment(Channels.Last)]
            : [.. Names.Select(name => Polynomial(name))];
        used = polynomials[0].IsLinear
            ? []
            : [.. Enumerable.Range(0, Channels.Features).Where(i => polynomials.Any(polynomial => polynomial.Uses(i)))];

        var bulk = around.Cover.Select(one => (one.Law.Widened(quantity == Quantity.Density ? 1 : Widening), one.Share));
        var tail = around.Cover.Select(one => (one.Law.Widened(1.05).TiltedTo(Threshold), one.Share));
        mixture = quantity switch
        {
            Quantity.F => [],
            Quantity.Fraction => IsTailOnly ? [.. tail] : [.. tail, .. bulk],
            _ => [.. bulk],
        };
    }

    public override ScoreLayout Layout => new(Names.Count, used.Length);

    public Threshold Threshold { get; }

    public bool IsLinear => used.Length == 0;

    private bool IsTailOnly => quantity == Quantity.Fraction && IsLinear;

    public GasRootConstants Write(TableBuilder table, Tuning tuning) => new(
        around.Time, around.Position, origin, RootMixture.Write(table, mixture), Threshold,
        RootMixture.Write(table, IsTailOnly ? around.Cover : []),
        IsTailOnly && setting.Collides && !around.IsMaxwellian ? Candidates : 1,
        PartSum.Write(table, around.References[tuning.Reference]),
        Channels.Write(table, [.. polynomials.Select(p => Gradient(p, tuning)), .. used.Select(Channels.Unit)], Names.Count));

    public override IReadOnlyList<ComponentReading> Readings(Tuning tuning) =>
    [
        .. polynomials.Zip(Names, (polynomial, name) => new ComponentReading
        {
            Name = name,
            Scale = Unit(),
            Offset = IsLinear ? MomentTerm.Sum(polynomial.Terms, Known(around.References[tuning.Reference])) : 0,
            Terms = IsLinear
                ? []
                : [.. polynomial.Terms.Select(term => term with { Powers = [.. used.Select(i => term.Powers[i])] })],
            Magnitude =
                10 * around.References[tuning.Reference].Sum(part => part.Density) * Gradient(polynomial, tuning).Sum(Math.Abs),
        }),
    ];

    public override IReadOnlyList<double> MomentOffsets(Tuning tuning) =>
        [.. used.Select(i => Known(around.References[tuning.Reference])[i])];

    public override Tuning Refine(Trial trial) => trial.Tuning with
    {
        Moments = Moments(trial) is [> 1e-100, ..] moments && moments.All(double.IsFinite) ? moments : Point(trial.Tuning),
    };

    private static Threshold ThresholdOf(Setting setting, ResultLabel label)
    {
        var units = setting.Units;
        if (label.SpeedAbove is { } speed) return new(1, default, default, Math.Pow(speed / units.Speed, 2));
        if (label.RadiusAbove is { } radius) return new(0, Vector3D.All(1), default, Math.Pow(radius / units.Length, 2));
        double level = (label.EnergyAbove ?? 0) / (setting.Mass * units.Speed * units.Speed);
        return new(0.5, 0.5 * setting.Motion.Stiffness, -1 * setting.Motion.Acceleration, level);
    }

    /// <summary>
    /// Where the pressure is known, a normal stress is measured as its difference from that, with half the variance.
    /// </summary>
    private MomentPolynomial Polynomial(string? name) =>
        quantity == Quantity.Stress && name is ("xx" or "yy" or "zz") && around.Pressure is { } pressure
            ? MomentPolynomial.Of(quantity, name, origin) + -1 * MomentPolynomial.Of(Quantity.Pressure, null, origin)
                + pressure * MomentPolynomial.Moment(Channels.One, 0)
            : MomentPolynomial.Of(quantity, name, origin);

    /// <summary>From the solver's units to SI.</summary>
    private double Unit()
    {
        double speed = setting.Units.Speed, energy = setting.Mass * speed * speed, pressure = setting.Units.Density * energy;
        return quantity switch
        {
            Quantity.F => setting.Units.Distribution,
            Quantity.Density => setting.Units.Density,
            Quantity.Velocity => speed,
            Quantity.Temperature => energy / PhysicalConstants.Boltzmann,
            Quantity.Pressure or Quantity.Stress => pressure,
            Quantity.HeatFlux => pressure * speed,
            _ => 1,
        };
    }

    private double[] Known(IEnumerable<Part> parts) => parts.Select(part => MomentPolynomial.MomentsOf(part, origin))
        .Aggregate(new double[Channels.Features], (sum, moments) => [.. sum.Zip(moments, (a, b) => a + b)]);

    /// <summary>The used moments at which the quantity is linearized: the pilot's, or before that a guess.</summary>
    private IReadOnlyList<double> Point(Tuning tuning) => tuning.Moments.Count > 0
        ? tuning.Moments
        : [.. used.Select(i => Known([around.Guess with { Density = Math.Max(around.Guess.Density, 1e-100) }])[i])];

    private double[] Gradient(MomentPolynomial polynomial, Tuning tuning)
    {
        double[] moments = [.. Enumerable.Repeat(1.0, Channels.Features)];
        foreach (var (feature, value) in used.Zip(Point(tuning))) moments[feature] = value;
        return MomentTerm.Gradient(polynomial.Terms, moments);
    }
}
