using BranchingBoltzmann.Physics;

namespace BranchingBoltzmann.Planning;

/// <summary>A problem's scales, in SI units. Without collisions the first three are infinite.</summary>
/// <param name="MeanFreePath">The mean thermal speed times the collision time.</param>
/// <param name="CollisionTime">The mean time between a molecule's collisions, in the equilibrium that the gas tends to.</param>
/// <param name="Viscosity">At that temperature, in the first Chapman–Enskog approximation.</param>
/// <param name="Temperature">That equilibrium's.</param>
/// <param name="Knudsen">The mean free path over the size of the geometry or of the cloud; null for an endless gas.</param>
/// <param name="Horizon">The time within reach; null where the limit is the Knudsen number, or where there is none.</param>
internal sealed record ProblemScales(
    double MeanFreePath, double CollisionTime, double Viscosity, double Temperature, double? Knudsen, double? Horizon)
{
    private const double Forever = 1e9;

    public static ProblemScales Of(Problem problem)
    {
        var setting = new Setting(problem);
        var units = setting.Units;
        double variance, rate;
        double? size = 1, horizon = null;
        if (setting.Scene is { } scene)
        {
            var model = new WalledModel(setting, scene, setting.Parts.Count == 0);
            (variance, rate) = (model.Equilibrium.MeanVariance, model.CollisionRate);
        }
        else
        {
            var model = new OpenModel(setting, null, 0);
            (variance, rate) = (model.Equilibrium.MeanVariance, model.CollisionRate);
            size = Vector3D.ByAxis(model.Equilibrium.Extent).Smallest is var extent and < double.PositiveInfinity ? extent : null;
            bool thinsOut = rate == 0 || new OpenModel(setting, null, Forever / rate).CollisionTimes < OpenQuestion.Horizon;
            horizon = thinsOut ? null : OpenQuestion.Horizon / rate * units.Time;
        }

        double path = Math.Sqrt(RateBound.SpreadPerVariance * variance) / rate,
            squareSpeed = variance * units.Speed * units.Speed;
        var (omega, alpha) = (setting.CrossSection.Omega, setting.CrossSection.Alpha);
        double viscosity = 5 * (alpha + 1) * (alpha + 2) * setting.Mass * squareSpeed
            / (alpha * (5 - 2 * omega) * (7 - 2 * omega) * CrossSection.Of(problem.Gas).MeanRate(squareSpeed));
        return new(path * units.Length, units.Time / rate, viscosity, setting.Mass * squareSpeed / PhysicalConstants.Boltzmann,
            path / size, horizon);
    }
}
