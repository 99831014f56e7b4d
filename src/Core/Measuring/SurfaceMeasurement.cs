using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Planning;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Measuring;

/// <summary>A flux, a force or a flow on a surface, or between two.</summary>
internal sealed class SurfaceMeasurement : Measurement
{
    private const int NetFeature = Channels.C, HeatFeature = Channels.C + 1;

    /// <summary>A reference that drifts faster than this, in thermal speeds, is too far from its resting twin to serve.</summary>
    private const double SlowDrift = 0.5;

    private readonly Setting setting;
    private readonly Scene scene;
    private readonly WalledModel model;
    private readonly Measure measure;
    private readonly double time;
    private readonly int surface;
    private readonly Patch? point;
    private readonly WallConstants wall;
    private readonly Dictionary<int, double[]> known = [];

    public SurfaceMeasurement(Setting setting, Scene scene, WalledModel model, Measure measure, ResultLabel label, double time)
        : base(measure)
    {
        (this.setting, this.scene, this.model, this.measure, this.time) = (setting, scene, model, measure, time);
        surface = setting.SurfaceNumber(label.Surface);
        point = label.Position is { } position ? scene.Locate(surface, position) : null;

        // A reservoir's drift is its gas's. The surface itself is at rest, and what it emits is known, not scored.
        wall = setting.Walls[surface] is { Keeps: 0, Emits: > 0 } reservoir
            ? reservoir with { Velocity = default }
            : setting.Walls[surface];
        Part? Usable(Part? part) =>
            part is null || model.IsAlong(surface, part.Drift) ? part
            : part.Drift.Square < SlowDrift * SlowDrift * part.MeanVariance ? part with { Drift = default } : null;
        References = [.. model.References.Select(
            part => Usable(part is null ? null : part with { Variance = Vector3D.All(part.MeanVariance) })).Distinct()];
    }

    public override ScoreLayout Layout => new(Names.Count);

    /// <summary>The Maxwellians that may be taken off f; none drifts across the surface. The first is null.</summary>
    public IReadOnlyList<Part?> References { get; }

    private IEnumerable<Patch> Patches => point is { } one ? [one with { Area = 1 }] : scene.Quadrature(surface);

    private Vector3D About => setting.Position(measure.About);

    public SurfaceRootConstants Write(TableBuilder table, Tuning tuning)
    {
        int entry = table.Next;
        wall.Write(table);
        return new(
            time, point is null ? surface : -1, point ?? default, About, entry, ArrivalLaw.Write(table, model.Cover()),
            PartSum.Write(table, References[tuning.Reference] is { } part ? [part] : []),
            Channels.Write(table, [.. Names.Select(name => Channels.Unit(Feature(name)).Select(unit => Sign * unit).ToArray())],
                Names.Count));
    }

    public override IReadOnlyList<ComponentReading> Readings(Tuning tuning)
    {
        double scale = Math.Abs(Scale()), magnitude = 10 * (References[tuning.Reference]?.Density ?? 0);
        return [.. Names.Select(name => new ComponentReading
        {
            Name = name,
            Scale = scale,
            Offset = Sign * Known(tuning.Reference)[Feature(name)],
            Magnitude = magnitude,
        })];
    }

    /// <summary>A conductance is positive whichever way the gas flows.</summary>
    private double Sign => measure.Quantity == Quantity.Conductance ? Math.Sign(DensityDrop) : 1;

    private double DensityDrop => setting.Walls[setting.SurfaceNumber(measure.From)].Emits - wall.Emits;

    private int Feature(string? component) => (component?[0] - 'x' ?? 0) + measure.Quantity switch
    {
        Quantity.IncidentFlux or Quantity.Transmission => Channels.One,
        Quantity.Traction or Quantity.Force => Channels.A,
        Quantity.Torque => Channels.B,
        Quantity.HeatTransfer => HeatFeature,
        _ => NetFeature,
    };

    /// <summary>From a score, which is per unit of area, to SI.</summary>
    private double Scale()
    {
        var units = setting.Units;
        double flux = units.Density * units.Speed, momentum = setting.Mass * units.Speed;
        double area = Patches.Sum(patch => patch.Area), squareMetres = area * units.Length * units.Length;
        int from = setting.SurfaceNumber(measure.From);
        return measure.Quantity switch
        {
            Quantity.Traction => flux * momentum,
            Quantity.HeatTransfer => flux * momentum * units.Speed,
            Quantity.Force => flux * momentum * squareMetres,
            Quantity.Torque => flux * momentum * squareMetres * units.Length,
            Quantity.Flow => flux * squareMetres,
            Quantity.Conductance => units.Speed * squareMetres / DensityDrop,
            Quantity.Transmission => area / scene.Quadrature(from)
                .Sum(patch => patch.Area * HalfFlux.Of(setting.Walls[from].Maxwellian, patch.Normal).Count),
            _ => flux,
        };
    }

    /// <summary>The surface's mean of each feature over what the reference brings, less what a reservoir emits.</summary>
    private double[] Known(int reference)
    {
        lock (known)
        {
            if (known.TryGetValue(reference, out double[]? features)) return features;

            var table = new TableBuilder();
            wall.Write(table);
            WallLaw<Scalar>.Read(new HostTable(table.ToArray()), 0, out var law);
            var (area, arrivals, net, heat, force, torque) = (0.0, 0.0, 0.0, 0.0, default(Vector3D), default(Vector3D));
            foreach (var patch in Patches)
            {
                var emitted = HalfFlux.Of(setting.Walls[surface].Maxwellian, patch.Normal);
                var given = References[reference] is { } part ? HalfFlux.Given(part, law, patch.Normal) : default;
                var push = patch.Area * (given.Momentum - emitted.Momentum);
                area += patch.Area;
                arrivals += patch.Area * given.Count;
                net += patch.Area * ((1 - wall.Keeps) * given.Count - emitted.Count);
                heat += patch.Area * (given.Energy - emitted.Energy);
                force += push;
                torque += (patch.Point - About).Cross(push);
            }
            double[] sums = [arrivals, force.X, force.Y, force.Z, torque.X, torque.Y, torque.Z, net, heat];
            return known[reference] = [.. sums.Select(sum => sum / area)];
        }
    }
}
