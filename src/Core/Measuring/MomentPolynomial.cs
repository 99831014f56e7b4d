using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Measuring;

/// <summary>A sum of products of the integrals of <see cref="GasRoot{T, TTable}"/>'s features: a quantity of the gas.</summary>
internal sealed record MomentPolynomial(IReadOnlyList<MomentTerm> Terms)
{
    private static readonly MomentPolynomial PerMolecule = Moment(Channels.One, -1);

    /// <summary>Whether it is one moment times a number, and so linear in f.</summary>
    public bool IsLinear => Terms is [var term] && term.Powers.Sum(Math.Abs) == 1 && term.Powers.Sum() == 1;

    public bool Uses(int feature) => Terms.Any(term => term.Powers[feature] != 0);

    public static MomentPolynomial operator +(MomentPolynomial a, MomentPolynomial b) => new([.. a.Terms, .. b.Terms]);

    public static MomentPolynomial operator *(double factor, MomentPolynomial a) =>
        new([.. a.Terms.Select(term => term with { Coefficient = factor * term.Coefficient })]);

    public static MomentPolynomial operator *(MomentPolynomial a, MomentPolynomial b) => new(
    [
        .. from x in a.Terms
           from y in b.Terms
           select new MomentTerm(x.Coefficient * y.Coefficient, [.. x.Powers.Zip(y.Powers, (p, q) => p + q)]),
    ]);

    public static MomentPolynomial Moment(int feature, int power = 1) =>
        new([new(1, [.. Channels.Unit(feature).Select(unit => (int)unit * power)])]);

    /// <summary>
    /// A component of a quantity, for molecules of unit mass whose velocities are counted from <paramref name="origin"/>.
    /// </summary>
    public static MomentPolynomial Of(Quantity quantity, string? component, Vector3D origin)
    {
        int first = component is null ? 0 : component[0] - 'x', last = component is null ? 0 : component[^1] - 'x';
        return quantity switch
        {
            Quantity.Velocity => Flow(first) + origin[first] * Moment(Channels.One, 0),
            Quantity.Stress => Stress(first, last),
            Quantity.Pressure => 1.0 / 3 * Sum(axis => Stress(axis, axis)),
            Quantity.Temperature => 1.0 / 3 * Sum(axis => Stress(axis, axis)) * PerMolecule,
            Quantity.HeatFlux => 0.5 * Moment(Channels.D + first) + -1 * Sum(axis => Flow(axis) * Second(first, axis))
                + Flow(first) * Sum(axis => Flow(axis) * Moment(Channels.A + axis) + -0.5 * Second(axis, axis)),
            Quantity.Fraction => Moment(Channels.Last) * PerMolecule,
            _ => Moment(Channels.One),
        };
    }

    /// <summary>The integrals of the features over a uniform part, but for the threshold's.</summary>
    public static double[] MomentsOf(Physics.Part part, Vector3D origin)
    {
        Vector3D u = part.Drift - origin, variance = part.Variance;
        double energy = u.Square + 3 * part.MeanVariance;
        double[] moments =
        [
            1, u.X, u.Y, u.Z, u.X * u.X + variance.X, u.Y * u.Y + variance.Y, u.Z * u.Z + variance.Z,
            u.X * u.Y, u.X * u.Z, u.Y * u.Z,
            u.X * (energy + 2 * variance.X), u.Y * (energy + 2 * variance.Y), u.Z * (energy + 2 * variance.Z), 0,
        ];
        return [.. moments.Select(moment => part.Density * moment)];
    }

    private static MomentPolynomial Flow(int axis) => Moment(Channels.A + axis) * PerMolecule;

    private static MomentPolynomial Second(int i, int j) => Moment(i == j ? Channels.B + i : Channels.C + i + j - 1);

    private static MomentPolynomial Stress(int i, int j) => Second(i, j) + -1 * Flow(i) * Moment(Channels.A + j);

    private static MomentPolynomial Sum(Func<int, MomentPolynomial> term) => term(0) + term(1) + term(2);
}
