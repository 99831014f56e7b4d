using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Model;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>How finely a chain is solved.</summary>
/// <param name="Cuts">Of the <see cref="Zones"/>.</param>
/// <param name="Change">Of the flux in a step.</param>
/// <param name="Rays">In each half of a sample of the view factors.</param>
internal readonly record struct ChainSettings(int Cuts, double Change, int Rays);

/// <summary>What a chain leaves out. Each has a channel for every probe, which measures it.</summary>
internal enum ChainBias
{
    Zones,
    Steps,
    Rays,
    Walks,
    Lag,
    Collisions,
    Remnant,
    Lost,
}

/// <summary>
/// A realization draws the view factors, and solves the whole history with them. It solves it again with coarser zones, with
/// longer steps, with half of the rays and with feigned collisions, to measure what each leaves out. Scores are in SI.
/// </summary>
internal sealed class ChainJob(IReadOnlyList<ProbeSpec> probes, ChainSettings settings, string stream, ulong seed) : CpuJob
{
    public static readonly ScoreLayout PartLayout = new(1) { Extras = Enum.GetValues<ChainBias>().Length };

    /// <summary>The work of a ray and of its sums, in steps of 20 ns.</summary>
    private const double RayWork = 45;

    private readonly GasModel model = probes[0].Model;
    private readonly Lazy<Zones> zones = new(() => new(probes[0].Model, settings.Cuts));

    public override ScoreLayout Layout { get; } = ScoreLayout.Join([.. probes.Select(_ => PartLayout)]) with { IsBatched = true };

    public override bool Run(
        long first, int count, ScoreSheet sheet, Func<TreeJob, IBlockWalker> createWalker, CancellationToken cancellation)
    {
        List<Patch> points = [];
        ChainReading[] readings = [.. probes.Select(probe => new ChainReading(probe, points))];
        var extras = probes.Any(probe => probe.Measure.Quantity == Quantity.WallPressure) ? ViewSums.Push : ViewSums.None;
        for (int row = 0; row < count; row++)
        {
            var rays = new ZoneRays(model, Philox.For(seed, FormattableString.Invariant($"{stream} {first + row}")));
            RaySample[] halves =
                [.. Enumerable.Range(0, 2).Select(_ => new RaySample(model, zones.Value, points, rays, settings.Rays))];
            var fine = new ViewFactors(model, zones.Value, false, extras, halves);
            var coarse = new ViewFactors(model, zones.Value, true, extras | (model.Collides ? ViewSums.Crowding : 0), halves);
            ChainHistory best = Solve(fine, 1), fewZones = Solve(coarse, 1), fewSteps = Solve(coarse, 2);
            ChainHistory[] fewRays = [.. halves.Select(half => Solve(new(model, zones.Value, true, extras, half), 2))];
            var feigned = model.Collides ? Solve(coarse, 2, feignsCollisions: true) : null;
            double mismatch = WalkMismatch(fine, rays);
            if (cancellation.IsCancellationRequested) return false;

            for (int i = 0; i < probes.Count; i++)
            {
                double Of(ChainHistory run) => (best.Remnants[i] > 0 ? best : run).Values[i];

                // The bias from the rays' noise grows with the number of terms that they must fix.
                double noise = (Of(fewSteps) - fewRays.Average(Of)) * fine.Count / coarse.Count;
                double[] biases =
                [
                    Of(best) - Of(fewZones), Of(fewZones) - Of(fewSteps), noise, Of(best) * mismatch,
                    best.Lags[i], Math.Max(best.Depths[i], Math.Abs(Of(feigned ?? fewSteps) - Of(fewSteps))),
                    best.Remnants[i], Of(best) * halves.Average(half => (double)half.Lost / half.Starts.Count),
                ];
                sheet.Column(i)[row] = Of(best);
                foreach (var (kind, bias) in biases.Index()) sheet.Column(probes.Count + i * biases.Length + kind)[row] = bias;
            }
            sheet.Edges += rays.Casts;
            ChainHistory?[] all = [best, fewZones, fewSteps, .. fewRays, feigned];
            sheet.Steps += (long)(RayWork * rays.Casts + all.Sum(run => run?.Work ?? 0));
        }
        return true;

        ChainHistory Solve(ViewFactors views, int coarseness, bool feignsCollisions = false) =>
            new ChainHistory(views, readings, coarseness * settings.Change).Follow(feignsCollisions, cancellation);
    }

    /// <summary>
    /// A zone that lies on both sides of a partition would let gas through it, however few its cuts. So true random walks, from
    /// all over the walls, count the hits before a molecule is taken. Returns their mean over the zones' own, less 1.
    /// </summary>
    private double WalkMismatch(ViewFactors views, ZoneRays rays)
    {
        // Each wall takes a few more, so that a budget of rays holds some tens of walks.
        double floor = 30.0 / settings.Rays;
        int species = probes[0].CountedSpecies.First();
        double[] opacities = views.Screens.Usual;
        double[] returns =
        [
            .. model.Walls.Select((wall, i) => Math.Max((1 - floor) * (1 - (1 - wall.Returns[species]) / opacities[i]), 1e-30)),
        ];
        var balance = new ZoneBalance(views);
        balance.Open(opacities);
        double[] areas = [.. Enumerable.Range(0, views.Count).Select(balance.MetArea)];
        double[] flux = [.. areas.Select((area, zone) => area / returns[views.Surfaces[zone]])];
        double[] sinks = [.. flux.Select((source, zone) => (source + 1e-30) * (1 - returns[views.Surfaces[zone]]))];
        flux = [.. flux.Zip(views.Level, (source, level) => source * level)];
        balance.Solve(sinks, flux);
        double expected = views.Total(flux.Zip(areas, (one, area) => one * area)) / views.Total(areas);

        var all = model.Scene!.Panels.All;
        int[] panels = ZoneRays.Panels(model);
        double Met(int panel) => all[panel].Area * opacities[all[panel].Surface];
        double area = panels.Sum(Met), hits = 0;
        int walks = 1 + (int)(settings.Rays / 2 / expected);
        for (int walk = 0; walk < walks; walk++)
        {
            double left = rays.Uniform() * area;
            int panel = panels.FirstOrDefault(one => (left -= Met(one)) < 0, panels[^1]);
            var place = all[panel].At(rays.Uniform(), rays.Uniform(), out _);
            do
            {
                var end = rays.Leave(place);
                while (end.Panel >= 0 && rays.WallOf(end.Panel).Passes && rays.Uniform() >= opacities[all[end.Panel].Surface])
                {
                    end = rays.Pass(end);
                }

                // A lost ray comes back to its start, as it does among the zones.
                if (end.Panel >= 0) (panel, place) = (end.Panel, end.Place);
                hits++;
            }
            while (rays.Uniform() < returns[all[panel].Surface]);
        }
        return hits / walks / expected - 1;
    }
}
