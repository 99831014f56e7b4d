using MathNet.Numerics;

namespace BranchingBoltzmann.Tests.Forward;

/// <summary>A problem with the true value of each of its results, in their order.</summary>
/// <param name="Text">The problem file.</param>
/// <param name="Cap">Of its <see cref="Allowance"/>.</param>
/// <param name="Truths">In the results' units.</param>
internal sealed record FlightCase(string Text, double Cap, params double[] Truths)
{
    public const double Boltzmann = 1.380649e-23, Mass = 4.65e-26;

    /// <summary>A molecule that rotates, and does not collide.</summary>
    public const string Diatomic = """gas = { mass = 4.65e-26, model = "none", rotational_dof = 2 }""" + "\n";

    public Problem Problem => field ??= Problem.Parse(Text);

    /// <summary>√(kT/m).</summary>
    public static double Spread(double temperature, double mass = Mass) => Math.Sqrt(Boltzmann * temperature / mass);

    /// <summary>What a gas at rest brings to a unit of area.</summary>
    public static double Flux(double density, double temperature, double mass = Mass) =>
        density * Spread(temperature, mass) / Math.Sqrt(Math.Tau);

    /// <summary>The share of the integral of s^power exp(−s²/2) that lies above a speed, in spreads.</summary>
    public static double Faster(double speed, int power = 2) =>
        SpecialFunctions.GammaUpperRegularized((power + 1) / 2.0, speed * speed / 2);
}
