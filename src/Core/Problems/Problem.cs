namespace BranchingBoltzmann;

/// <summary>A gas, where it starts, what bounds it, and what to measure. Every value is in SI units.</summary>
public sealed record Problem
{
    /// <summary>The molecules and how they collide.</summary>
    public required Gas Gas { get; init; }

    /// <summary>The parts that add up to the state at t = 0; none for a vacuum or a steady problem.</summary>
    public IReadOnlyList<InitialPart> Initial { get; init; } = [];

    /// <summary>A uniform acceleration, in m/s².</summary>
    public Vector3D Acceleration { get; init; }

    /// <summary>A harmonic trap about the origin: its frequency along each axis, in Hz.</summary>
    public Vector3D TrapFrequency { get; init; }

    /// <summary>Walls, reservoirs and openings.</summary>
    public IReadOnlyList<Surface> Surfaces { get; init; } = [];

    /// <summary>What to compute.</summary>
    public required IReadOnlyList<Measure> Measures { get; init; }
}
