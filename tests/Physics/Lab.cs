using BranchingBoltzmann.Statistics;
using MathNet.Numerics;

namespace BranchingBoltzmann.Tests.Physics;

/// <summary>One kind of molecule, and a way to hold a solve to known values.</summary>
internal static class Lab
{
    public const double Mass = 6.63e-26, Boltzmann = 1.380649e-23, Kappa = 2e-16;

    public static readonly Vector3D X = new(1, 0, 0), Y = new(0, 1, 0), Z = new(0, 0, 1), Origin = new(0, 0, 0);

    public static Gas Free { get; } = Gas.Collisionless(Mass);

    public static Gas MaxwellGas { get; } = Gas.Maxwell(Mass, Kappa);

    public static Gas HardSpheres { get; } = Gas.HardSphere(Mass, 3.66e-10);

    public static Gas GasNamed(string model) => model switch
    {
        "maxwell" => MaxwellGas,
        "hard-sphere" => HardSpheres,
        "vhs" => Gas.Vhs(Mass, 4.17e-10, 0.81, 273),
        "vss" => Gas.Argon,
        _ => Free,
    };

    /// <summary>kT/m: the variance of one component of the velocity.</summary>
    public static double Variance(double temperature) => Boltzmann * temperature / Mass;

    public static double Gauss(double x, double variance) => Math.Exp(-x * x / (2 * variance)) / Math.Sqrt(Math.Tau * variance);

    /// <summary>The share of a centred normal law that lies above x.</summary>
    public static double Above(double x, double variance) => SpecialFunctions.Erfc(x / Math.Sqrt(2 * variance)) / 2;

    /// <summary>The share of a normal law in this many dimensions whose squared length exceeds so many variances.</summary>
    public static double Beyond(double square, int dimensions = 3) =>
        SpecialFunctions.GammaUpperRegularized(dimensions / 2.0, square / 2);

    public static double Maxwellian(Vector3D velocity, double temperature) =>
        Gauss(velocity.Length, Variance(temperature)) / (Math.Tau * Variance(temperature));

    public static InitialPart Part(double density, double temperature, Vector3D velocity = default) =>
        new() { Density = density, Temperature = Vector3D.All(temperature), Velocity = velocity };

    /// <summary>The gas between two values of x.</summary>
    public static Region Slab(double from, double to) => new(
        Vector3D.All(double.NegativeInfinity) with { X = from }, Vector3D.All(double.PositiveInfinity) with { X = to });

    public static Problem Open(Gas gas, params InitialPart[] parts) => new() { Gas = gas, Initial = parts, Measures = [] };

    public static Problem Walled(Gas gas, params Surface[] surfaces) => new() { Gas = gas, Surfaces = surfaces, Measures = [] };

    /// <summary>Planes named left and right, at x = 0 and 1 cm.</summary>
    public static Problem Plates(Gas gas, Boundary left, Boundary right) =>
        Walled(gas, new("left", Shape.Plane(Origin, X), left), new("right", Shape.Plane(0.01 * X, -1 * X), right));

    /// <summary>A tube along x, of radius 1 cm and length 2 cm: inlet, wall and outlet.</summary>
    public static Problem Tube(Gas gas, Boundary inlet, Boundary wall, Boundary outlet) => Walled(
        gas,
        new("inlet", Shape.Disc(Origin, X, 0.01), inlet),
        new("wall", Shape.Cylinder(Origin, 0.02 * X, 0.01, GasSide.Inside), wall),
        new("outlet", Shape.Disc(0.02 * X, -1 * X, 0.01), outlet));

    /// <summary>A measure in the gas. With no time it is steady.</summary>
    public static Measure At(Quantity quantity, double? time, Vector3D? position = null, params string[] components) =>
        new(quantity.ToString(), quantity)
        {
            Times = time is { } t ? [t] : [],
            Positions = position is { } r ? [r] : [],
            Components = components,
        };

    public static Measure On(string surface, Quantity quantity, double? time = null) =>
        At(quantity, time) with { Surface = surface };

    public static IReadOnlyList<Result> Solve(this Problem problem, Measure measure, SolveOptions options) =>
        Solver.Solve(problem with { Measures = [measure] }, options with { Backend = BackendKind.Cpu, Method = MethodKind.Trees })
        .Results;

    /// <summary>Holds trees to some values. The cap on their <see cref="Allowance"/> is a share of the largest.</summary>
    public static void Expect(this Problem problem, Measure measure, double cap, params double[] expected) =>
        problem.Expect(measure, cap, new SolveOptions(), [.. expected.Select(value => new Estimate(value, 0))]);

    public static void Expect(
        this Problem problem, Measure measure, double cap, SolveOptions options, params Estimate[] expected) =>
        problem.Expect(measure, new Allowance(cap), options, expected);

    /// <summary>The same with the cap as a share of what collisions have changed.</summary>
    public static void ExpectChange(this Problem problem, Measure measure, double cap, double from, double to) =>
        problem.Expect(measure, new Allowance(cap) { Of = Math.Abs(to - from) }, new(), new Estimate(to, 0));

    public static void Expect(
        this Problem problem, Measure measure, Allowance allowance, SolveOptions options, params Estimate[] expected)
    {
        allowance = allowance with { Of = allowance.Of ?? expected.Max(one => Math.Abs(one.Mean)) };
        var results = problem.Solve(
            measure with { Tolerance = allowance.Precision * allowance.Of },
            options with { Precision = 1e-9, Realizations = options.Realizations ?? 4_000_000 });
        Assert.Equal(expected.Length, results.Count);
        foreach (var (known, result) in expected.Zip(results)) allowance.Hold(result, known.Mean, known.StandardError);
    }
}
