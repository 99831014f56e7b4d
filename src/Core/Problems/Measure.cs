namespace BranchingBoltzmann;

/// <summary>What a measure computes.</summary>
public enum Quantity
{
    /// <summary>The distribution function at a position and a velocity, in s³/m⁶.</summary>
    F,

    /// <summary>Molecules per m³.</summary>
    Density,

    /// <summary>The mean velocity, in m/s.</summary>
    Velocity,

    /// <summary>K.</summary>
    Temperature,

    /// <summary>A third of the stress's trace, in Pa.</summary>
    Pressure,

    /// <summary>The pressure tensor about the mean velocity, in Pa.</summary>
    Stress,

    /// <summary>W/m².</summary>
    HeatFlux,

    /// <summary>The share of molecules above a speed, an energy or a radius.</summary>
    Fraction,

    /// <summary>Molecules arriving at a surface, per m² and second.</summary>
    IncidentFlux,

    /// <summary>Those arriving less those leaving, per m² and second.</summary>
    NetFlux,

    /// <summary>The gas's force on a surface, per m².</summary>
    Traction,

    /// <summary>The heat into a surface, in W/m².</summary>
    HeatTransfer,

    /// <summary>The gas's force on a surface, in N.</summary>
    Force,

    /// <summary>The gas's torque on a surface, in N·m.</summary>
    Torque,

    /// <summary>Net molecules into a surface, per second.</summary>
    Flow,

    /// <summary>Molecules arriving at one surface for each that another emits.</summary>
    Transmission,

    /// <summary>The flow between two reservoirs over their difference in density, in m³/s.</summary>
    Conductance,
}

/// <summary>A quantity to compute, at every combination of its times, thresholds, positions and velocities.</summary>
/// <param name="Name">What the results call it.</param>
/// <param name="Quantity">What it is.</param>
public sealed record Measure(string Name, Quantity Quantity)
{
    /// <summary>Seconds; none for the steady state.</summary>
    public IReadOnlyList<double> Times { get; init; } = [];

    /// <summary>Metres; none for the origin of a uniform gas, a whole cloud, or a whole surface.</summary>
    public IReadOnlyList<Vector3D> Positions { get; init; } = [];

    /// <summary>The velocities at which to take f, in m/s.</summary>
    public IReadOnlyList<Vector3D> Velocities { get; init; } = [];

    /// <summary>Of a vector, "x", "y" or "z"; of the stress, "xx", "xy" and so on; none for all.</summary>
    public IReadOnlyList<string> Components { get; init; } = [];

    /// <summary>A fraction's thresholds of speed, in m/s.</summary>
    public IReadOnlyList<double> SpeedAbove { get; init; } = [];

    /// <summary>A fraction's thresholds of kinetic plus potential energy, in J.</summary>
    public IReadOnlyList<double> EnergyAbove { get; init; } = [];

    /// <summary>A fraction's thresholds of distance from the origin, in m.</summary>
    public IReadOnlyList<double> RadiusAbove { get; init; } = [];

    /// <summary>The name of the surface that a surface quantity is taken on.</summary>
    public string? Surface { get; init; }

    /// <summary>The point that a torque is taken about, in m.</summary>
    public Vector3D About { get; init; }

    /// <summary>The name of the reservoir that a transmission or a conductance starts from.</summary>
    public string? From { get; init; }

    /// <summary>The name of the surface where it ends.</summary>
    public string? To { get; init; }

    /// <summary>An absolute standard error that is enough, in the quantity's unit.</summary>
    public double? Tolerance { get; init; }

    /// <summary>How many combinations it asks for. A double cannot overflow.</summary>
    internal double ProbeCount =>
        new[] { Times.Count, Positions.Count, Velocities.Count, SpeedAbove.Count + EnergyAbove.Count + RadiusAbove.Count }
            .Aggregate(1.0, (product, count) => product * Math.Max(count, 1));
}
