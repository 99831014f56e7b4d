using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Model;
using BranchingBoltzmann.Problems;
using BranchingBoltzmann.Scoring;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>Turns the zones' fluxes into one probe's value, in SI.</summary>
internal sealed class ChainReading
{
    private static readonly Patch Upright = new(default, new(0, 0, 1));

    private readonly GasModel model;
    private readonly WallIntegral? integral;
    private readonly int[] surfaces;

    /// <summary>The number of its point; −1 for whole surfaces.</summary>
    private readonly int point = -1;

    private readonly double unit;

    /// <param name="probe">What is asked.</param>
    /// <param name="points">Those that rays are drawn to. Its own is added, if it is new.</param>
    public ChainReading(ProbeSpec probe, List<Patch> points)
    {
        (Probe, model, surfaces) = (probe, probe.Model, [.. probe.Surfaces]);
        integral = probe.Measure.Quantity.IsInGas() ? null : probe.WallIntegrals()[0];
        if (probe.Label.Position is { } position)
        {
            var place = integral is null
                ? new(model.Scene!.IntoGas(probe.Position!.Value), default)
                : model.Scene!.Locate(surfaces[0], position)!.Value;
            if (!points.Contains(place)) points.Add(place);
            point = points.IndexOf(place);
        }

        double area = point < 0 ? surfaces.Sum(model.Scene!.Area) : 1;
        unit = integral is null ? probe.GasUnit : integral.UnitWithEmission / (probe.Measure.Quantity.IsPerArea() ? area : 1);
        Response = Math.Abs(unit) * (integral is null || integral.Sum == WallSum.NormalMomentum
            ? area * Math.Sqrt(Math.Tau * probe.CountedSpecies.Max(species => model.Masses[species]))
            : area);
        Emitted = unit * surfaces.Where(surface => model.Walls[surface].IsEmitter).Sum(surface =>
            (point < 0 ? WallPatches.Of(model, surface) : [points[point] with { Area = 1 }])
            .Sum(patch => patch.Area * integral!.Recoil(model.Walls[surface], patch)));
    }

    public ProbeSpec Probe { get; }

    /// <summary>About what a unit of flux on all walls gives it.</summary>
    public double Response { get; }

    /// <summary>What its surfaces' own emission adds.</summary>
    public double Emitted { get; }

    /// <summary>What some species give it, as they are now.</summary>
    public double Of(ViewFactors views, IEnumerable<ZoneGas> gases) =>
        unit * (integral is null ? InGas(views, gases) : gases.Sum(gas => surfaces.Sum(surface => OnWall(views, gas, surface))));

    /// <summary>Each zone fills its solid angle with the Maxwellian that has its flux.</summary>
    private double InGas(ViewFactors views, IEnumerable<ZoneGas> gases)
    {
        var (density, energy, mass, momentum) = (0.0, 0.0, 0.0, default(Vector3D));
        foreach (var gas in gases)
        {
            double own = model.Masses[gas.Species], scale = Math.Sqrt(Math.Tau * own);
            double part = scale * Mean(views, gas, Seen.Angle, gas.FluxAndRoot.Over);
            (density, mass) = (density + part, mass + part * own);
            energy += scale * Mean(views, gas, Seen.Angle, gas.FluxAndRoot.Times);
            momentum += own / Math.PI * Vector3D.ByAxis(axis => views.From(point, Seen.X + axis, gas.Opacities, gas.Flux));
        }
        return Probe.Measure.Quantity == Quantity.Density ? density : mass > 0 ? energy - momentum.Square / (3 * mass) : 0;
    }

    private double Mean(ViewFactors views, ZoneGas gas, Seen weight, double[] values) =>
        views.From(point, weight, gas.Opacities, values) / views.From(point, weight, gas.Opacities, views.Level);

    private double OnWall(ViewFactors views, ZoneGas gas, int surface)
    {
        var (wall, opacity, sticking) = (model.Walls[surface], gas.Opacities[surface], gas.Sticking(surface));

        // By the cosine law a molecule has the mean normal momentum √(π m T / 2), and the mean cosine 2/3.
        double thrust = Math.Sqrt(Math.PI / 2 * model.Masses[gas.Species]), sum = 0;
        double[]? pushing = integral!.Sum == WallSum.NormalMomentum ? gas.FluxAndRoot.Times : null;
        void Add(double met, double pushed, double temperature, double kept) => sum += integral.Brought(
            new(met / opacity, -thrust * (pushed + (1 - sticking) * met * Math.Sqrt(temperature)) * Upright.Normal, 0),
            kept, gas.Species, Upright);

        if (point >= 0)
        {
            double pushed = pushing is null ? 0 : Mean(views, gas, Seen.Y, pushing);
            Add(Mean(views, gas, Seen.X, gas.Flux), pushed, wall.TemperatureAt(Probe.Position!.Value, gas.Moment), sticking);
            return sum;
        }
        if (pushing is not null) Add(0, 1.5 * views.Push(surface, gas.Opacities, pushing), 0, 0);
        for (int zone = 0; zone < views.Count; zone++)
        {
            if (views.Surfaces[zone] != surface || views.Level[zone] == 0) continue;

            // Only a transparent surface has a heading, which is that of its outward normal.
            double kept = wall.Heading != default && integral.Sum == WallSum.Net ? -views.Panels[zone].Side : opacity * sticking;
            Add(gas.Arrivals(zone), opacity * views.Area[zone] * pushing?[zone] ?? 0, gas.Temperature[zone], kept);
        }
        return sum;
    }
}
