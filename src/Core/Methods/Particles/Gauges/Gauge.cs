using System.Collections.Concurrent;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Scoring;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// A probe as particles read it. A value at one place, velocity or instant has to be an average about it; the widths on offer are
/// the <i>rungs</i> of a ladder, each twice the last, and the difference between two of them measures the bias.
/// </summary>
internal sealed class Gauge
{
    public const int TopRung = 8;

    private readonly ConcurrentDictionary<int, Aperture> apertures = [];
    private readonly Patch? place;
    private readonly double slowestSpeed;

    /// <param name="arena">The space.</param>
    /// <param name="probe">What is asked.</param>
    /// <param name="settings">What a pilot chose.</param>
    public Gauge(Arena arena, ProbeSpec probe, GaugeSettings settings)
    {
        var model = arena.Model;
        (Arena, Probe, Settings, place) = (arena, probe, settings, PlaceOf(arena, probe));
        IsDirect = settings.DirectByLineage(arena);
        (Surface, From) = (model.SurfaceNumber(probe.Label.Surface), model.SurfaceNumber(probe.Measure.From));
        IsOn = [.. Enumerable.Range(0, model.Walls.Count).Select(probe.Surfaces.Contains)];
        Counts = [.. model.Mixture.Numbers.Select(probe.CountedSpecies.Contains)];
        Threshold = new(probe);
        double coldest = Drive.Of(model).Maxwellians.Min(part => part.Temperature.Smallest);
        slowestSpeed = Math.Sqrt(coldest / probe.CountedSpecies.Max(species => model.Masses[species]));
    }

    public Arena Arena { get; }

    public ProbeSpec Probe { get; }

    public Quantity Quantity => Probe.Measure.Quantity;

    public Formula Formula => field ??= new(this);

    public GaugeSettings Settings { get; }

    /// <summary>By <see cref="Lineage"/>: whether a <see cref="DirectMeter"/> reads such molecules.</summary>
    public bool[] IsDirect { get; }

    /// <summary>
    /// The relative bias that a beam or a shadow leaves, and that no two widths or levels show. Only a pilot has it.
    /// </summary>
    public double PatternBias { get; init; }

    /// <summary>The share of a beam that a direct meter leaves to the particles. Only a pilot has it.</summary>
    public double LeftShare { get; init; }

    /// <summary>The number of its surface, and of the one that a transmission or conductance starts from; else −1.</summary>
    public int Surface { get; }

    public int From { get; }

    /// <summary>By surface: whether it is summed over that one. <see cref="Surface"/> is only the first of them.</summary>
    public bool[] IsOn { get; }

    /// <summary>By species.</summary>
    public bool[] Counts { get; }

    public Threshold Threshold { get; }

    /// <summary>Where it is taken, unless that is everywhere in the gas or on the surface.</summary>
    public Patch? Place => place;

    /// <summary>Whether it is of the momentum or the energy that a surface gets.</summary>
    public bool IsTransfer => Quantity is Quantity.Force or Quantity.ForceCoefficient or Quantity.Torque
        or Quantity.TorqueCoefficient or Quantity.Traction or Quantity.WallPressure or Quantity.HeatTransfer;

    /// <summary>Whether it averages over anything but what the probe asks for.</summary>
    public bool HasWidth => Quantity == Quantity.F || (Surface >= 0 && Probe.Time is not null)
        || (place is not null && Arena.Symmetry.Dimensions > (Surface < 0 ? 0 : 1));

    public static Patch? PlaceOf(Arena arena, ProbeSpec probe)
    {
        int surface = arena.Model.SurfaceNumber(probe.Label.Surface);
        if (surface < 0) return probe.Position is { } point ? new(arena.Scene?.IntoGas(point) ?? point, default) : null;
        if (probe.Label.Position is { } metres) return arena.Scene!.Locate(surface, metres);
        bool isAtOwnPoint = probe.Measure.Quantity.IsPerArea() && arena.Symmetry.Dimensions > 1;
        return isAtOwnPoint && arena.Scene!.OwnPoint(surface) is { } own ? arena.Scene.Locate(surface, own) : null;
    }

    /// <summary>A rung's widths over the top one's.</summary>
    public static double Share(int rung) => Math.ScaleB(1.0, rung - TopRung);

    public Aperture? ApertureAt(int rung) =>
        place is { } at ? apertures.GetOrAdd(rung, _ => new(Arena, at, Surface, Settings.Span * Share(rung))) : null;

    /// <summary>
    /// How many times larger the next rung's bias is: 4 where the gas is smooth, but only 2 at a wall, where its slope has no
    /// limit. It is less still where a wall begins to cut the aperture, since the bias then turns back and changes its sign.
    /// </summary>
    public double Growth(int rung) =>
        ApertureAt(rung) is { } aperture ? Math.Min(aperture.IsCut ? 2 : 4, aperture.GrowthTo(ApertureAt(rung + 1)!)) : 4;

    /// <summary>Whether a rung differs from the next by about as much as its own bias, or more.</summary>
    public bool ShowsBias(int rung) => Growth(rung) > 1.9;

    /// <summary>The widest rung up to one that shows its bias.</summary>
    public int AtMost(int rung) => rung == 0 || ShowsBias(rung) ? rung : AtMost(rung - 1);

    /// <summary>Half of the time that is averaged over.</summary>
    public double HalfDuration(int rung) => Share(rung) * Settings.Duration;

    /// <summary>Half the side of the cube of velocities that f is averaged over.</summary>
    public double HalfSpeed(int rung) => Share(rung) * slowestSpeed;
}

/// <summary>A probe's threshold of speed, energy or radius. With none, every molecule is above it.</summary>
internal readonly struct Threshold
{
    private readonly double speed, energy, radius;
    private readonly Vector3D origin, pull, stiffness;

    public Threshold(ProbeSpec probe)
    {
        var (model, label) = (probe.Model, probe.Label);
        speed = label.SpeedAbove / model.Units.Speed ?? double.NaN;
        energy = label.EnergyAbove / model.Units.Energy ?? double.NaN;
        radius = label.RadiusAbove / model.Units.Length ?? double.NaN;
        (origin, pull, stiffness) = (model.TrapCenter, model.Acceleration, Transport.Motion.Of(model).Stiffness);
    }

    public bool IsSet => !(double.IsNaN(speed) && double.IsNaN(energy) && double.IsNaN(radius));

    public bool IsPassed(Vector3D point, Vector3D velocity, double mass)
    {
        if (!IsSet) return true;
        if (!double.IsNaN(speed)) return velocity.Square > speed * speed;
        Vector3D x = point - origin;
        double potential = 0.5 * stiffness.Dot(new(x.X * x.X, x.Y * x.Y, x.Z * x.Z)) - pull.Dot(x);
        return double.IsNaN(energy) ? x.Square > radius * radius : mass * (0.5 * velocity.Square + potential) > energy;
    }
}
