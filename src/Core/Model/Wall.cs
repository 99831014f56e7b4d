namespace BranchingBoltzmann.Model;

/// <summary>
/// Every boundary as one law, in the solver's units. A share <see cref="Returns"/> of the arriving molecules leaves again; of
/// those, a share <see cref="Scatters"/> goes through Cercignani and Lampis's kernel, and the rest is mirrored. With no memory
/// that kernel is the diffuse wall. A reservoir returns nothing, and emits a Maxwellian.
/// </summary>
internal sealed record Wall
{
    /// <summary>With no accommodation at all the kernel is singular. This much changes no digit that can be seen.</summary>
    private const double LeastAccommodation = 1e-12;

    public required string Name { get; init; }

    /// <summary>By species: 1 less the sticking.</summary>
    public required IReadOnlyList<double> Returns { get; init; }

    /// <summary>
    /// By species: the density of the Maxwellian that it emits. That of an outgassing wall is the one whose flux is the
    /// outgassing.
    /// </summary>
    public required IReadOnlyList<double> Emits { get; init; }

    public bool IsReservoir { get; init; }

    public double Scatters { get; init; }

    /// <summary>1 where the surface has none.</summary>
    public double Temperature { get; init; }

    /// <summary>√(1 − α_n): how much of its velocity across the wall a molecule remembers.</summary>
    public double NormalMemory { get; init; }

    /// <summary>1 − α_t: the same along the wall.</summary>
    public double TangentMemory { get; init; }

    /// <summary>1 − α_r: the share of scattered molecules that keep their rotational energy.</summary>
    public double RotationMemory { get; init; }

    /// <summary>A reservoir's drift, or the velocity that the wall would have at the origin.</summary>
    public Vector3D Velocity { get; init; }

    /// <summary>The wall's angular velocity.</summary>
    public Vector3D Spin { get; init; }

    public bool IsEmitter => Emits.Any(density => density > 0);

    public bool Reflects => Returns.Any(share => share > 0);

    public bool Absorbs => Returns.Any(share => share < 1);

    /// <summary>Whether it sends out molecules at a temperature of its own.</summary>
    public bool IsThermal => IsEmitter || (Reflects && Scatters > 0);

    /// <summary>Whether how a molecule leaves depends on how it arrived.</summary>
    public bool Remembers => Reflects && (Scatters < 1 || NormalMemory > 0 || TangentMemory != 0 || RotationMemory > 0);

    /// <summary>What it emits, without its spin.</summary>
    public Part Maxwellian => new Part(0, Velocity, Vector3D.All(Temperature)).WithDensities(Emits);

    public static Wall Of(ResolvedSurface surface, IReadOnlyList<double> masses, Units units)
    {
        var boundary = surface.Boundary;
        double temperature = boundary.Temperature > 0 ? boundary.Temperature / units.Temperature : 1;
        bool isCll = boundary.Kind == BoundaryKind.Cll;
        return new()
        {
            Name = surface.Surface.Name,
            Returns = [.. surface.Sticking.Select(sticking => 1 - sticking)],
            Emits =
            [
                .. masses.Select((mass, i) => surface.Density[i] / units.Density
                    + surface.Outgassing[i] / units.Flux * Math.Sqrt(Math.Tau * mass / temperature)),
            ],
            IsReservoir = boundary.Kind == BoundaryKind.Reservoir,
            Scatters = boundary.Kind switch
            {
                BoundaryKind.Specular => 0,
                BoundaryKind.Maxwell => boundary.Accommodation,
                _ =>
                1
            },
            Temperature = temperature,
            NormalMemory = isCll ? Math.Sqrt(1 - Math.Max(boundary.NormalAccommodation, LeastAccommodation)) : 0,
            TangentMemory = isCll
                ? 1 - Math.Clamp(boundary.TangentialAccommodation, LeastAccommodation, 2 - LeastAccommodation)
                : 0,
            RotationMemory = 1 - (boundary.RotationalAccommodation ?? 1),
            Velocity = units.Velocity(surface.VelocityAt(units.Origin)),
            Spin = units.Time * surface.AngularVelocity,
        };
    }

    public Vector3D VelocityAt(Vector3D position) => Velocity + Spin.Cross(position);
}
