namespace BranchingBoltzmann.Gpu.Proving;

/// <summary>
/// A distribution written as a user would write one: Maxwell molecules that start hotter along x. Their stress relaxes as
/// exp(−nκt/2), whatever the start.
/// </summary>
internal readonly struct HotAxis(double along, double across) : IInitialDistribution
{
    private const double Boltzmann = 1.380649e-23, Mass = 6.63e-26, Molecules = 1e20, RateCoefficient = 2e-16, Time = 3e-5;
    private const double Hot = 400, Cool = 300, Mean = (Hot + 2 * Cool) / 3;

    public static Problem Problem => Problem.Parse(FormattableString.Invariant($$"""
        gas = { model = "maxwell", mass = {{Mass}}, rate_coefficient = {{RateCoefficient}} }
        initial = [{ density = {{Molecules}}, temperature = {{Hot}} }]
        measure = [{ name = "stress", quantity = "stress", time = {{Time}} }]
        """)).WithInitialDistribution(new HotAxis(Boltzmann * Hot / Mass, Boltzmann * Cool / Mass));

    /// <summary>The problem's xx component, in Pa.</summary>
    public static double Stress =>
        Molecules * Boltzmann * (Mean + (Hot - Mean) * Math.Exp(-Molecules * RateCoefficient * Time / 2));

    public double Density(Vector3D position, Vector3D velocity) =>
        Molecules * Math.Pow(2 * Math.PI * Math.Cbrt(along * across * across), -1.5)
        * Math.Exp(-0.5 * (velocity.X * velocity.X / along + (velocity.Y * velocity.Y + velocity.Z * velocity.Z) / across));
}
