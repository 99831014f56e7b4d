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
    internal Gas() { }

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
    internal double ReferenceTemperature { get; init; } = 273.15;

    /// <summary>The VSS scattering exponent; 1 is isotropic.</summary>
    internal double Alpha { get; init; } = 1;
}
