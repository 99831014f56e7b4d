namespace BranchingBoltzmann.Model;

/// <summary>
/// Every boundary as one law, in the solver's units. A share <see cref="Returns"/> of the arriving molecules leaves again; of
/// those, a share <see cref="Scatters"/> goes through Cercignani and Lampis's kernel, and the rest is mirrored. With no memory
/// that kernel is the diffuse wall. A reservoir returns nothing, and emits a Maxwellian.
/// </summary>
/// <remarks>
/// Where it varies, <see cref="Emits"/> and <see cref="Temperature"/> are the largest, and <see cref="Returns"/> and
/// <see cref="Opacity"/> are in the middle of their range. <see cref="At"/> gives the wall at one point and time.
/// </remarks>
internal sealed record Wall
{
    /// <summary>With no accommodation at all the kernel is singular. This much changes no digit that can be seen.</summary>
    private const double LeastAccommodation = 1e-12;

    public required string Name { get; init; }

    /// <summary>By species: 1 less the opacity times the sticking.</summary>
    public required IReadOnlyList<double> Returns { get; init; }

    /// <summary>
    /// By species: the density of the Maxwellian that it emits. That of an outgassing wall is the one whose flux is the
    /// outgassing.
    /// </summary>
    public required IReadOnlyList<double> Emits { get; init; }

    public bool IsReservoir { get; init; }

    /// <summary>Of the molecules that meet it and leave again.</summary>
    public double Scatters { get; init; }

    /// <summary>The share of the arriving molecules that meet it. The others pass.</summary>
    public double Opacity { get; init; } = 1;

    /// <summary>Where those that pass come back in; null if that is behind it.</summary>
    public PeriodicMap? Periodic { get; init; }

    /// <summary>For a transparent surface, which way counts as forwards.</summary>
    public Heading Heading { get; init; }

    public double CosinePower { get; init; } = 1;

    /// <summary>By species; null where it sends a molecule back at once.</summary>
    public required IReadOnlyList<Sojourn?> Sojourns { get; init; }

    /// <summary>By species: the molecules on a unit of area at t = 0.</summary>
    public required IReadOnlyList<double> Adsorbed { get; init; }

    /// <summary>Null if it is the same everywhere and always.</summary>
    public WallCurves? Curves { get; init; }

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
    public bool Remembers => Passes || RemembersMeeting;

    /// <summary>The same for the molecules that meet it.</summary>
    public bool RemembersMeeting =>
        Reflects && Opacity > 0 && (Scatters < 1 || NormalMemory > 0 || TangentMemory != 0 || RotationMemory > 0);

    public bool Passes => Opacity < 1;

    public bool IsBeamed => IsEmitter && CosinePower != 1;

    /// <summary>Whether it has a sojourn.</summary>
    public bool Holds => Sojourns.Any(sojourn => sojourn is not null);

    /// <summary>Whether a sojourn's rate changes while a molecule waits.</summary>
    public bool IsBaked => Holds && Curves is not null && WallCurves.ChangesInTime(Curves.Temperature);

    /// <summary>Whether what it does to a molecule depends on when that arrives.</summary>
    public bool LawVariesInTime => Curves?.OfLaw.Any(WallCurves.ChangesInTime) ?? false;

    public bool VariesInTime => LawVariesInTime || (Curves?.OfEmission.Any(WallCurves.ChangesInTime) ?? false);

    public bool VariesInSpace => Curves?.OfLaw.Concat(Curves.OfEmission).Any(curve => !curve.IsInTime) ?? false;

    /// <summary>Whether it emits <see cref="Maxwellian"/>, and scatters at its temperature, everywhere and always.</summary>
    public bool IsMaxwellian => Curves is null && !IsBeamed;

    /// <summary>The lowest and the highest.</summary>
    public IEnumerable<double> Temperatures => new[] { Curves?.Temperature.Smallest ?? Temperature, Temperature }.Distinct();

    /// <summary>Its <see cref="Maxwellian"/> at each of its <see cref="Temperatures"/>.</summary>
    public IEnumerable<Part> Maxwellians => Temperatures.Select(one => Maxwellian with { Temperature = Vector3D.All(one) });

    /// <summary>What it emits, without its spin.</summary>
    public Part Maxwellian => new Part(0, Velocity, Vector3D.All(Temperature)).WithDensities(Emits);

    public static Wall Of(Problem problem, int number, IReadOnlyList<double> masses, Units units)
    {
        var surface = ResolvedSurface.Of(problem)[number];
        var boundary = surface.Boundary;
        double temperature = boundary.Temperature > 0 ? boundary.Temperature / units.Temperature : 1;
        bool isCll = boundary.Kind == BoundaryKind.Cll;
        var wall = new Wall
        {
            Name = surface.Surface.Name,
            Returns = [.. surface.Sticking.Select(sticking => 1 - boundary.Opacity * sticking)],
            Emits =
            [
                .. masses.Select((mass, i) => surface.Density[i] / units.Density
                    + surface.Outgassing[i] / units.Flux * Math.Sqrt(Math.Tau * mass / temperature)),
            ],
            IsReservoir = boundary.Kind == BoundaryKind.Reservoir,
            Scatters = boundary.Kind switch
            {
                BoundaryKind.Specular or BoundaryKind.Periodic or BoundaryKind.Transparent => 0,
                BoundaryKind.Maxwell => boundary.Accommodation,
                _ => 1,
            },
            Temperature = temperature,
            NormalMemory = isCll ? Math.Sqrt(1 - Math.Max(boundary.NormalAccommodation, LeastAccommodation)) : 0,
            TangentMemory = isCll
                ? 1 - Math.Clamp(boundary.TangentialAccommodation, LeastAccommodation, 2 - LeastAccommodation)
                : 0,
            RotationMemory = 1 - (boundary.RotationalAccommodation ?? 1),
            Velocity = units.Velocity(surface.VelocityAt(units.Origin)),
            Spin = units.Time * surface.AngularVelocity,
            Opacity = boundary.IsOpen ? 0 : boundary.Opacity,
            Periodic = PeriodicMap.Of(problem, number),
            Heading = boundary.Kind == BoundaryKind.Transparent
                ? Heading.Of(Geometry.Scene.For(problem).Figures[number])
                : default,
            CosinePower = boundary.CosinePower,
            Sojourns =
            [
                .. surface.Sojourns.Select(one => one is null
                    ? null
                    : new Sojourn(one.Period / units.Time, one.LeastEnergy / units.Energy, one.MostEnergy / units.Energy)),
            ],
            Adsorbed = [.. surface.Adsorbed.Select(coverage => coverage / (units.Density * units.Length))],
        };
        return WallCurves.Apply(wall, surface, masses, units);
    }

    public double TemperatureAt(Vector3D point, double time) => Curves?.Temperature.At(point, time) ?? Temperature;

    /// <summary>The wall that would be everywhere and always as this one is at a point and a time.</summary>
    public Wall At(Vector3D point, double time)
    {
        if (Curves is not { } curves) return this;
        double temperature = TemperatureAt(point, time), opacity = curves.Opacity.At(time);
        double expansion = Math.Pow(Temperature / temperature, curves.Expansion);
        return this with
        {
            Curves = null,
            Temperature = temperature,
            Opacity = opacity,
            Returns = [.. curves.Sticking.Select(sticking => 1 - opacity * sticking.At(time))],
            Emits = [.. Emits.Select((most, i) =>
                most * expansion * (curves.Supply[i].At(point, time) + curves.Desorbed[i].At(time)))],
        };
    }

    /// <summary>The time in which it would emit as much of a species at its strongest as it does up to a time.</summary>
    public double FullTime(int species, double end) => Curves is { } curves && curves.Supply[species].IsInTime
        ? curves.Supply[species].Integral(end) + curves.Desorbed[species].Integral(end)
        : end;

    /// <summary>Whether it emits none of a species for the whole of a span of time.</summary>
    public bool IsOff(int species, double from, double to) => Curves is { } curves && curves.Desorbed[species].Largest == 0
        && curves.Supply[species] is { IsInTime: true } supply && supply.At(from) == 0 && supply.Range(from, to) == 0;

    /// <summary>The same wall with each of its temperatures put through a map.</summary>
    public Wall Reheated(Func<double, double> map) => Curves?.Temperature.Map(map) is { } curve
        ? this with { Temperature = curve.Largest, Curves = Curves with { Temperature = curve } }
        : this with { Temperature = map(Temperature) };

    public Vector3D VelocityAt(Vector3D position) => Velocity + Spin.Cross(position);
}
