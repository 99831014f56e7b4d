using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Problems;
using MathNet.Numerics;

namespace BranchingBoltzmann.Model;

/// <summary>
/// The variable soft sphere, of which the other collision models are special cases: gσ = Coefficient × g^(2 − 2ω), and the
/// deflection χ has cos²(χ/2) = U^(1/α) for a uniform U. Hard spheres have ω = ½, Maxwell molecules ω = 1, and both α = 1.
/// </summary>
internal readonly record struct CrossSection(double Coefficient, double Omega, double Alpha)
{
    /// <summary>A pair's cross-section in SI units.</summary>
    public static CrossSection Of(CollisionLaw law, double reducedMass)
    {
        if (law.Model == CollisionModel.None) return new(0, 1, 1);
        if (law.Model == CollisionModel.Maxwell) return new(law.RateCoefficient, 1, 1);

        // σ = π d² (2kT_ref / (m_r g²))^(ω − ½) / Γ(5/2 − ω).
        double reference = 2 * PhysicalConstants.Boltzmann * law.ReferenceTemperature / reducedMass;
        double area = Math.PI * law.Diameter * law.Diameter;
        if (law.Model == CollisionModel.HardSphere) return new(area, 0.5, 1);
        return new(area * Math.Pow(reference, law.Omega - 0.5) / SpecialFunctions.Gamma(2.5 - law.Omega), law.Omega, law.Alpha);
    }

    public CrossSection In(Units units) =>
        this with { Coefficient = Coefficient * Math.Pow(units.Speed, 2 - 2 * Omega) * units.Density * units.Time };

    /// <summary>gσ, from the squared relative speed.</summary>
    [MethodImpl(Hot.Inline)]
    public T Rate<T>(T square) where T : unmanaged, ILane<T> =>
        Omega == 1 ? Coefficient : Coefficient * (Omega == 0.5 ? T.Sqrt(square) : Elementary.Pow(square, 1 - Omega));

    /// <summary>The mean of gσ where the relative velocity is Gaussian about zero, with this variance on each axis.</summary>
    public double MeanRate(double relativeVariance) =>
        Coefficient * Math.Pow(2 * relativeVariance, 1 - Omega) * SpecialFunctions.Gamma(2.5 - Omega) * 2 / Math.Sqrt(Math.PI);
}
