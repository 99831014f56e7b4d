namespace BranchingBoltzmann;

internal enum BoundaryKind
{
    Vacuum,
    Reservoir,
    Diffuse,
    Specular,
    Maxwell,
    Cll,
}

/// <summary>What a surface does to the molecules that reach it, and what it emits.</summary>
public sealed record Boundary
{
    internal Boundary() { }

    internal BoundaryKind Kind { get; init; }

    /// <summary>A reservoir's, in m⁻³; it may be 0.</summary>
    internal double Density { get; init; }

    /// <summary>K; unused by a vacuum and a specular wall.</summary>
    internal double Temperature { get; init; }

    /// <summary>A reservoir's drift, or a wall's sliding velocity, in m/s.</summary>
    internal Vector3D Velocity { get; init; }

    /// <summary>The share of molecules that Maxwell's wall scatters diffusely.</summary>
    internal double Accommodation { get; init; }

    /// <summary>Cercignani and Lampis's accommodation of the normal kinetic energy.</summary>
    internal double NormalAccommodation { get; init; }

    /// <summary>Cercignani and Lampis's accommodation of the tangential momentum.</summary>
    internal double TangentialAccommodation { get; init; }

    /// <summary>The share of arriving molecules that a wall keeps.</summary>
    internal double Sticking { get; init; }
}
