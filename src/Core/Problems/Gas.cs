namespace BranchingBoltzmann;

internal enum CollisionModel
{
    None,
    Maxwell,
    HardSphere,
    Vhs,
    Vss,
}

/// <summary>A monatomic gas: its molecular mass and its collision model.</summary>
public sealed record Gas
{
    // The temperature of the usual room-temperature VSS fits, in K.
    private const double TableTemperature = 273.15;

    internal Gas() { }

    /// <summary>Helium, as variable soft spheres fitted near room temperature.</summary>
    public static Gas Helium { get; } = Vss(6.65e-27, 2.30e-10, 0.66, TableTemperature, 1.26);

    /// <summary>Neon, as variable soft spheres fitted near room temperature.</summary>
    public static Gas Neon { get; } = Vss(3.35e-26, 2.72e-10, 0.66, TableTemperature, 1.31);

    /// <summary>Argon, as variable soft spheres fitted near room temperature.</summary>
    public static Gas Argon { get; } = Vss(6.63e-26, 4.11e-10, 0.81, TableTemperature, 1.40);

    /// <summary>Krypton, as variable soft spheres fitted near room temperature.</summary>
    public static Gas Krypton { get; } = Vss(1.391e-25, 4.70e-10, 0.80, TableTemperature, 1.32);

    /// <summary>Xenon, as variable soft spheres fitted near room temperature.</summary>
    public static Gas Xenon { get; } = Vss(2.18e-25, 5.65e-10, 0.85, TableTemperature, 1.44);

    /// <summary>kg.</summary>
    internal double Mass { get; init; }

    internal CollisionModel Model { get; init; }

    /// <summary>Maxwell molecules' relative speed times cross-section, in m³/s.</summary>
    internal double RateCoefficient { get; init; }

    /// <summary>m, at the reference temperature.</summary>
    internal double Diameter { get; init; }

    /// <summary>The viscosity's power of the temperature.</summary>
    internal double Omega { get; init; } = 0.5;

    /// <summary>K.</summary>
    internal double ReferenceTemperature { get; init; } = TableTemperature;

    /// <summary>The VSS scattering exponent; 1 is isotropic.</summary>
    internal double Alpha { get; init; } = 1;

    /// <summary>Molecules that never collide.</summary>
    /// <param name="mass">Of one molecule, in kg.</param>
    public static Gas Collisionless(double mass) => new() { Mass = mass, Model = CollisionModel.None };

    /// <summary>Maxwell molecules: isotropic scattering, at a rate that does not depend on the relative speed.</summary>
    /// <param name="mass">Of one molecule, in kg.</param>
    /// <param name="rateCoefficient">The relative speed times the cross-section, in m³/s.</param>
    public static Gas Maxwell(double mass, double rateCoefficient) =>
        new() { Mass = mass, Model = CollisionModel.Maxwell, RateCoefficient = rateCoefficient };

    /// <summary>Hard spheres.</summary>
    /// <param name="mass">Of one molecule, in kg.</param>
    /// <param name="diameter">In m.</param>
    public static Gas HardSphere(double mass, double diameter) =>
        new() { Mass = mass, Model = CollisionModel.HardSphere, Diameter = diameter };

    /// <summary>Variable hard spheres.</summary>
    /// <param name="mass">Of one molecule, in kg.</param>
    /// <param name="diameter">At the reference temperature, in m.</param>
    /// <param name="omega">The viscosity's power of the temperature, from 0.5 to 1.</param>
    /// <param name="referenceTemperature">In K.</param>
    public static Gas Vhs(double mass, double diameter, double omega, double referenceTemperature) =>
        HardSphere(mass, diameter) with
        {
            Model = CollisionModel.Vhs,
            Omega = omega,
            ReferenceTemperature = referenceTemperature,
        };

    /// <summary>Variable soft spheres.</summary>
    /// <param name="mass">Of one molecule, in kg.</param>
    /// <param name="diameter">At the reference temperature, in m.</param>
    /// <param name="omega">The viscosity's power of the temperature, from 0.5 to 1.</param>
    /// <param name="referenceTemperature">In K.</param>
    /// <param name="alpha">The scattering exponent; 1 is isotropic.</param>
    public static Gas Vss(double mass, double diameter, double omega, double referenceTemperature, double alpha) =>
        Vhs(mass, diameter, omega, referenceTemperature) with { Model = CollisionModel.Vss, Alpha = alpha };
}
