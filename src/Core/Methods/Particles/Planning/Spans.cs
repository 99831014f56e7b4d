using BranchingBoltzmann.Scoring;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// The widest that a probe's average may be, in space and in time. Two wide averages can agree while both miss a thin layer, so
/// none may be wider than the thinnest layer that can lie there: at a wall, at the edge of an initial region, or in a shock, a
/// sound wave or a jet. <see cref="Shadows"/> then looks for the beams and shadows of a thin gas.
/// </summary>
internal static class Spans
{
    /// <summary>
    /// A gas is supersonic about a probe if this share of it is, by volume. The survey's noise gives a few percent.
    /// </summary>
    private const double Supersonic = 0.15;

    /// <summary>
    /// After molecules have crossed a vessel this many times, the fronts that the start sent out have died away.
    /// </summary>
    private const double Crossings = 4;

    /// <param name="sketch">The flow.</param>
    /// <param name="probe">What is asked.</param>
    /// <param name="jump">The strength of the strongest shock that can lie there; see <see cref="Jumps"/>.</param>
    public static GaugeSettings Of(Sketch sketch, ProbeSpec probe, double jump = 1)
    {
        var (domain, arena) = (sketch.Domain, sketch.Domain.Arena);
        if (arena.Symmetry.Dimensions == 0) return new(1);
        int surface = probe.Model.SurfaceNumber(probe.Label.Surface);
        var place = Gauge.PlaceOf(arena, probe);
        Vector3D point = (place ?? (surface < 0 ? default : arena.Scene!.Quadrature(surface).FirstOrDefault())).Point;
        double span = surface < 0 ? InGas(sketch, probe, point) : Math.Min(sketch.Feature(point) / 2, domain.Margin);

        // Along a wall, the layer that the wall slows smears a shock out.
        double front = Front(sketch, probe, point, span, surface < 0 ? jump : 0);
        double duration = probe.Time is not { } time ? 0
            : !IsEarly(domain, probe) ? LateDuration(sketch, probe, point, time)
            : surface < 0 ? 0 : EarlyDuration(sketch, probe, point, span, time);
        return new(place is null ? 1 : Math.Min(span, front), surface < 0 ? 0 : Escape(sketch, surface, point), duration);
    }

    /// <summary>
    /// Whether cells are so wide that a front in the gas is as thick as they are. A value at a point is then averaged over some
    /// of them, or it would count no particle, and is only a first estimate.
    /// </summary>
    public static bool IsBlurred(Gauge gauge, Resolution resolution) =>
        gauge is { Surface: < 0, Place: not null, Arena.Symmetry.Dimensions: > 0 }
        && resolution.Fineness > Resolution.Blurred;

    /// <summary>The same gauge, or a wider one if it <see cref="IsBlurred"/>.</summary>
    public static Gauge For(Resolution resolution, Gauge gauge)
    {
        if (!IsBlurred(gauge, resolution)) return gauge;
        var (grid, symmetry) = (resolution.Grid(0), gauge.Arena.Symmetry);
        var (low, high) = grid.Box(grid.Nearest(symmetry.Coordinates(gauge.Place!.Value.Point)));
        double span = 2 * symmetry.Active.Min(axis => high[axis] - low[axis]);
        return span > gauge.Settings.Span ? new(gauge.Arena, gauge.Probe, new(span, 0, gauge.Settings.Duration)) : gauge;
    }

    private static double InGas(Sketch sketch, ProbeSpec probe, Vector3D point)
    {
        var (domain, arena) = (sketch.Domain, sketch.Domain.Arena);
        double spread = domain.ThermalSpeed * probe.Time ?? 0;
        double feature = sketch.Feature(point) + (domain.IsBounded ? 0 : spread / 4);
        double span = Math.Min(Math.Max(sketch.Length(point), Math.Min(arena.Clearance(point), feature)), domain.Margin);

        // A force bends beams and shadows away from where straight rays would find them.
        if (arena.Scene is not null && arena.Model.HasForce) span *= Math.Min(1, 2 * Divergence(domain));

        // Early on, what an edge or a wall has changed is no thicker than molecules have flown.
        return probe.Time is null ? span : Math.Min(span, Math.Max(Edge(arena, point) + spread, span / 64));
    }

    /// <summary>How far the nearest surface is, or the nearest edge of an initial region.</summary>
    private static double Edge(Arena arena, Vector3D point) => (
        from part in arena.Model.Initial
        where part.Region is not null
        from axis in Enumerable.Range(0, 3)
        from bound in new[] { part.Region!.Min[axis], part.Region.Max[axis] }
        select Math.Abs(point[axis] - bound)).Append(arena.Clearance(point)).Min();

    /// <summary>
    /// The least angle within which a source's molecules fly: their thermal speed over their drift and their fall.
    /// </summary>
    private static double Divergence(Domain domain)
    {
        var model = domain.Arena.Model;
        double fall = 2 * domain.PotentialRange(model.Acceleration);
        return Drive.Of(model).Maxwellians.Min(gas =>
            Math.Sqrt(gas.Temperature.Smallest / model.Masses.Max() / (gas.Drift.Square + fall)));
    }

    /// <summary>
    /// The half width of the thinnest front that collisions can hold near a point. A shock is a few free paths λ thick, over its
    /// jump. Any other front has diffused to about √(λ d) by when the gas, or sound, has gone a distance d.
    /// </summary>
    private static double Front(Sketch sketch, ProbeSpec probe, Vector3D point, double span, double jump)
    {
        var (domain, model) = (sketch.Domain, probe.Model);
        double path = 1 / sketch.Opacity(sketch.CellOf(point));
        bool isFed = model.Walls.Any(wall => wall.IsEmitter);
        if (!IsEarly(domain, probe))
        {
            if (isFed && jump > 0 && sketch.SupersonicShare(point, span) > Supersonic) return 2 * path;
            return isFed && domain.Symmetry.Dimensions > 1 ? Diffused(path, sketch.Feature(point)) : double.PositiveInfinity;
        }

        // One cloud by itself has no edge for a front to start from, and no front outruns the fastest molecules.
        var drive = Drive.Of(model);
        double time = probe.Time!.Value, drift = drive.Maxwellians.Max(gas => gas.Drift.Length);
        bool hasClouds = model.Initial.Count > 1 && model.Initial.Any(part => part.Sharpness != default);
        if (!hasClouds && Edge(domain.Arena, point) > span + (drift + 4 * domain.ThermalSpeed) * time)
        {
            return double.PositiveInfinity;
        }
        bool isViolent = SlowFlow.Of(domain, isSteady: false, sketch.Response) is null
            && (isFed || model.Initial.Any(part => !part.IsUniform || part.Drift != default));
        return Math.Min(isViolent ? 2 * path / jump : double.PositiveInfinity, Diffused(path, domain.ThermalSpeed * time));
    }

    private static double Diffused(double path, double distance) => 2 * Math.Sqrt(path * Math.Max(path, distance));

    private static bool IsEarly(Domain domain, ProbeSpec probe) =>
        probe.Time is { } time && !(domain.IsBounded && domain.ThermalSpeed * time > Crossings * Longest(domain));

    private static double Longest(Domain domain) => domain.Rulers[..domain.Symmetry.Dimensions].Max(ruler => ruler.Span);

    /// <summary>
    /// Later on the gas is averaged over time too, which gives many looks at it for one. That must not smooth out a swing in a
    /// trap, or sound that still rings in the vessel; nor reach the next time that is asked for.
    /// </summary>
    private static double LateDuration(Sketch sketch, ProbeSpec probe, Vector3D point, double time)
    {
        var (domain, model) = (sketch.Domain, probe.Model);
        double damped = Diffused(1 / sketch.Opacity(sketch.CellOf(point)), domain.ThermalSpeed * time);
        double ringing = damped > 1.5 * Longest(domain) ? double.PositiveInfinity : damped / 4 / domain.ThermalSpeed;
        double steadily = Math.Min(ringing, 0.5 / model.TrapOmega.Largest);
        if (!probe.Measure.Quantity.IsInGas()) return Math.Min(steadily, time / 2);
        double gap = probe.Measure.Times.Select(other => Math.Abs(other / model.Units.Time - time))
            .Where(distance => distance > 1e-9 * time).Append(time / 2).Min();
        return Math.Min(steadily, gap / 2);
    }

    /// <summary>
    /// A surface's rates are averaged for no longer than a front, or the head of a cold stream, takes to arrive.
    /// </summary>
    private static double EarlyDuration(Sketch sketch, ProbeSpec probe, Vector3D point, double span, double time)
    {
        var domain = sketch.Domain;
        double speed = domain.ThermalSpeed + Drive.Of(probe.Model).Maxwellians.Max(gas => gas.Drift.Length);
        return Math.Min(time * Math.Min(0.5, 2 * Divergence(domain)),
            2 * Front(sketch, probe, point, span, jump: 1) / speed);
    }

    /// <summary>
    /// About what share of the momentum and energy that a surface sends out never comes back to it. Between plates a gap H apart
    /// that is near 1 / (1 + H/2λ). A hollow surface gets most of it back.
    /// </summary>
    private static double Escape(Sketch sketch, int surface, Vector3D point) =>
        sketch.Domain.Arena.Problem.Surfaces[surface].Shape.Gas == GasSide.Inside
            ? 0
            : 1 / (1 + sketch.Feature(point) * sketch.Opacity(sketch.CellOf(point)));
}
