using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>Where the probes need more particles than the collisions do.</summary>
/// <param name="ThinGas">Whether one is at a point, or on a surface that only a small share of the gas comes near.</param>
/// <param name="Outflow">Whether one counts what a pump or a vacuum takes.</param>
/// <param name="Points">Those of the probes that have one.</param>
internal sealed record Needs(bool ThinGas, bool Outflow, IReadOnlyList<Vector3D> Points)
{
    private const double SmallShare = 1e-3;

    /// <summary>One in so many of a surface's patches is looked at.</summary>
    private const int Stride = 7;

    public static Needs None { get; } = new(false, false, []);

    public static Needs Of(Sketch sketch, IReadOnlyList<Gauge> gauges)
    {
        var (arena, walls) = (sketch.Domain.Arena, sketch.Domain.Arena.Model.Walls);
        bool IsSink(int surface) => walls[surface] is { Absorbs: true, IsEmitter: false };
        bool IsOutflow(Gauge gauge) => gauge is { Surface: >= 0, Place: null } && gauge.Probe.Surfaces.All(IsSink);
        bool IsFinite(int surface) => double.IsFinite(arena.Scene!.Area(surface));
        double Flux(int surface) => Stride * arena.Scene!.Quadrature(surface).Where((_, i) => i % Stride == 0).Sum(patch =>
            patch.Area * (sketch.Gas[sketch.CellOf(patch.Point)] is var gas ? gas.Density * (gas.MeanSpeed / 4 + gas.Speed) : 0));
        var given = new Lazy<double>(() => Inlet.All(sketch.Domain, Drive.Of(arena.Model)).Sum(inlet => inlet.Rate));
        var taken = new Lazy<double>(() => Enumerable.Range(0, walls.Count).Where(IsSink).Where(IsFinite).Sum(Flux));
        bool IsInThinGas(Gauge gauge) => gauge.Place is not null
            || (gauge.Surface >= 0 && sketch.Gradients is not null && gauge.Probe.Surfaces.All(IsFinite)
                && gauge.Probe.Surfaces.Sum(Flux) <= SmallShare * (IsOutflow(gauge) ? taken : given).Value);
        return new(gauges.Any(IsInThinGas), gauges.Any(IsOutflow),
            [.. gauges.Where(one => one is { HasWidth: true, Place: not null }).Select(one => one.Place!.Value.Point)]);
    }
}
