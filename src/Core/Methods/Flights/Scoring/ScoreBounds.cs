using System.Collections.Concurrent;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Model;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// About the most that one leg of a flight of unit weight can score. It bounds what a way that was never taken can add.
/// </summary>
internal sealed class ScoreBounds(GasModel model)
{
    /// <summary>A fast molecule has this many spreads more than its drift.</summary>
    private const double Fast = 3;

    private const int Rays = 128;

    private readonly Scene scene = model.Scene!;
    private readonly ConcurrentDictionary<Detector, double[]> views = [];

    private readonly double[] temperatures =
    [
        .. model.Walls.Where(wall => wall.IsThermal).SelectMany(wall => wall.Temperatures),
        .. model.Initial.SelectMany(part => new[] { part.Temperature.Smallest, part.Temperature.Largest }),
    ];

    private readonly double drift = model.Walls.Select(wall => wall.Velocity.Length + wall.Spin.Length)
        .Concat(model.Initial.Select(part => part.Drift.Length)).Max();

    /// <summary>The distance over which a detector's score changes.</summary>
    public double Size(Detector detector) => Math.Min(
        1,
        detector.Point is null
            ? scene.Bounds(detector.Surface).Radius
            : 1 / Math.Sqrt(Math.PI * View(detector, surface => model.Walls[surface].IsThermal)));

    /// <param name="score">The score.</param>
    /// <param name="species">The flight's.</param>
    /// <param name="emitter">Its source; −1 for the initial state, whose weights count molecules and not their rate.</param>
    public double Largest(Score score, int species, int emitter)
    {
        double view = View(score.Detector, surface => surface == emitter || model.Walls[surface].Returns[species] > 0);
        if (emitter < 0)
        {
            // Early on, only the gas within a flight of the detector reaches it.
            double spread = Math.Sqrt(temperatures.Max() / model.Masses[species]);
            double size = Math.Min(Size(score.Detector), spread * score.Gate.Time);
            view = (score.Detector.Point is null ? 1 : 1 / (Math.PI * size * size)) * spread / size;
            if (score.Gate.Window > 0) view = 1 / score.Gate.Window;
        }
        else if (score.Detector.Point is not null) view *= Math.Max(1, (model.Walls[emitter].CosinePower + 1) / 2);
        return Carried(score, species) * view;
    }

    /// <summary>The thermal spread of a mass at the lowest temperature.</summary>
    public double LeastSpread(double mass) => Math.Sqrt(temperatures.Min() / mass);

    /// <summary>What a fast molecule counts for that reaches a surface, or crosses a unit of area at a point.</summary>
    public double Carried(Score score, int species)
    {
        double mass = model.Masses[species], hottest = temperatures.Max(), spread = Math.Sqrt(hottest / mass);
        double least = Math.Sqrt(score.Gate.LeastSquare + 2 * score.Gate.LeastEnergy / mass);
        double slow = LeastSpread(mass), fast = drift + Fast * spread;
        double rotation = model.Mixture[species].RotationalDof * hottest / 2;
        var (center, radius) = score.Detector.Point is { } point ? (point.Point, 0) : scene.Bounds(score.Detector.Surface);
        double lever = (score.First + score.Second.Cross(center)).Length + score.Second.Length * Math.Min(radius, 1);
        double carried = score.Kind switch
        {
            ColumnKind.Momentum => fast * lever,
            ColumnKind.Heat => mass * fast * fast / 2 + rotation,
            ColumnKind.Density => 1 / slow,
            ColumnKind.Rotation => rotation / slow,
            ColumnKind.RotationFlux => rotation,
            ColumnKind.SecondMoment or ColumnKind.NormalMomentum => fast,
            ColumnKind.ThirdMoment => fast * fast,
            _ => 1,
        };

        var law = new SpeedLaw<Scalar> { Mean = drift / spread, IsFlux = Scalar.Bits(-1) };
        double passes = least > 0 ? law.Above(least / spread).Value / law.Total().Value : 1;
        return score.Factor(model, species) * carried * passes;
    }

    /// <summary>
    /// For a point, the largest cos θ cos θ′ / (π r²) over some surfaces: the share of what leaves one place of them that crosses
    /// a unit of area at the point. It is never taken to be less than that from across the scene.
    /// </summary>
    private double View(Detector detector, Func<int, bool> counts) => detector.Point is { } point
        ? views.GetOrAdd(detector, _ => Look(point)).Where((_, surface) => counts(surface)).Append(1 / (3 * Math.PI)).Max()
        : 1;

    private double[] Look(Patch point)
    {
        var caster = new RayCaster<Scalar, HostTable>(new HostTable(scene.Table));
        var spiral = Enumerable.Range(0, Rays).Select(step =>
        {
            double z = (2 * step + 1.0) / Rays - 1, turn = step * Math.PI * (3 - Math.Sqrt(5));
            return new Vector3D(Math.Sqrt(1 - z * z) * Math.Cos(turn), Math.Sqrt(1 - z * z) * Math.Sin(turn), z);
        });
        var nearest = scene.Figures.Select(figure => figure.NearestTo(point.Point).Point - point.Point);

        double[] largest = new double[model.Walls.Count];
        foreach (var direction in spiral.Concat(nearest.Where(way => way.Square > 0).Select(way => way.Unit)))
        {
            double facing = point.Normal == default ? 1 : direction.Dot(point.Normal);
            caster.Cast(Vec3<Scalar>.All(point.Point), Vec3<Scalar>.All(direction), Scalar.Bits(-1), out var hit);
            var (surface, distance) = ((int)hit.Surface.Value, hit.Distance.Value);
            if (surface < 0 || facing <= 0) continue;
            double view = -facing * direction.Dot(hit.Normal.Plain()) / (Math.PI * distance * distance);
            largest[surface] = Math.Max(largest[surface], view);
        }
        return largest;
    }
}
