using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using MathNet.Numerics;

namespace BranchingBoltzmann.Physics;

/// <summary>
/// The variable soft sphere, of which the other collision models are special cases: gσ = Coefficient × g^(2 − 2ω), and the
/// deflection χ has cos²(χ/2) = U^(1/α) for a uniform U. Hard spheres have ω = ½, Maxwell molecules ω = 1, and both α = 1.
/// </summary>
internal readonly record struct CrossSection(double Coefficient, double Omega, double Alpha)
{
    /// <summary>A gas's cross-section in SI units.</summary>
    public static CrossSection Of(Gas gas)
    {
        if (gas.Model == CollisionModel.None) return new(0, 1, 1);
        if (gas.Model == CollisionModel.Maxwell) return new(gas.RateCoefficient, 1, 1);

        // σ = π d² (2kT_ref / (m_r g²))^(ω − ½) / Γ(5/2 − ω), with the reduced mass m_r = m/2.
        double reference = 4 * PhysicalConstants.Boltzmann * gas.ReferenceTemperature / gas.Mass;
        double area = Math.PI * gas.Diameter * gas.Diameter;
        if (gas.Model == CollisionModel.HardSphere) return new(area, 0.5, 1);
        return new(area * Math.Pow(reference, gas.Omega - 0.5) / SpecialFunctions.Gamma(2.5 - gas.Omega), gas.Omega, gas.Alpha);
    }

    /// <summary>gσ, from the squared relative speed.</summary>
    [MethodImpl(Hot.Inline)]
    public T Rate<T>(in T square) where T : unmanaged, ILane<T> =>
        Omega == 1 ? Coefficient : Coefficient * (Omega == 0.5 ? T.Sqrt(square) : Elementary.Pow(square, 1 - Omega));

    /// <summary>
    /// The differential cross-section over the isotropic one, averaged over χ and π − χ, which identical molecules cannot tell
    /// apart. It stays within 40 % of 1, so directions are drawn isotropically and weighted by it.
    /// </summary>
    /// <param name="sineSquare">sin²(χ/2).</param>
    [MethodImpl(Hot.Inline)]
    public T Anisotropy<T>(in T sineSquare) where T : unmanaged, ILane<T> =>
        Alpha == 1 ? 1 : 0.5 * Alpha * (Elementary.Pow(sineSquare, Alpha - 1) + Elementary.Pow(1 - sineSquare, Alpha - 1));

    /// <summary>The mean of gσ over a Maxwellian gas whose velocities have this variance on each axis.</summary>
    public double MeanRate(double variance) =>
        Coefficient * Math.Pow(4 * variance, 1 - Omega) * SpecialFunctions.Gamma(2.5 - Omega) * 2 / Math.Sqrt(Math.PI);
}
