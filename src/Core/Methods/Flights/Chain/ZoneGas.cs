using BranchingBoltzmann.Model;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// One species among zones, as a chain of steady states. Each zone has a layer for each binding energy, and its share of the gas
/// in flight. A step is implicit, by the backward differences of second order, so it may be far longer than a sojourn.
/// </summary>
/// <remarks>A zone's slopes obey the same equations as its mean, so here each term of the view factors is a zone.</remarks>
internal sealed class ZoneGas
{
    /// <summary>A flux that has fallen to this share of its peak is no longer followed closely.</summary>
    public const double Gone = 1e-18;

    /// <summary>A zone that returns less is an opening.</summary>
    private const double LeastReturn = 1e-30;

    /// <summary>A step grows by at most so many times the change, so that a finer change gives finer steps everywhere.</summary>
    private const double Growth = 6;

    private readonly ViewFactors views;
    private readonly ZoneBalance balance;
    private readonly Wall[] walls;

    /// <summary>By surface.</summary>
    private readonly Curve[] sticking;

    private readonly int species, count;
    private readonly double mass, change, leastStep;
    private readonly double[] knots, sink, returned, capacities, escapes;
    private readonly (double Energy, double Share)[][] energies;

    /// <summary>By zone: the rates at which its layers leave. Zones of one temperature share them.</summary>
    private readonly double[][] rates;

    /// <summary>The terms that are the means of each panel's zones.</summary>
    private readonly int[][] panels;

    private State before, now, next;
    private (double[], double[])? fluxAndRoot;
    private double time, step, lastStep, peak, layerWork;
    private int knot;
    private bool isRestart = true;

    /// <param name="model">The problem.</param>
    /// <param name="views">The zones.</param>
    /// <param name="species">The species.</param>
    /// <param name="change">By about this share a panel's flux may change in a step.</param>
    public ZoneGas(GasModel model, ViewFactors views, int species, double change)
    {
        (this.views, this.species, this.change, count, balance) = (views, species, change, views.Count, new(views));
        (walls, mass) = ([.. views.Surfaces.Select(surface => model.Walls[surface])], model.Masses[species]);
        sticking = [.. model.Walls.Select(wall => (wall.Curves ?? WallCurves.Fixed(wall)).Sticking[species])];
        panels = [.. views.Spaces.SelectMany(zones => zones.GroupBy(zone => views.Panels[zone], (_, own) => own.ToArray()))];
        balance.Open(views.Screens.At(0));
        double coldest = walls.SelectMany(wall => wall.Temperatures).Min();
        step = leastStep = change * TransitAt(_ => coldest);
        knots =
        [
            .. model.Walls.Where(wall => wall.Curves is not null)
                .SelectMany(wall => wall.Curves!.OfLaw.Append(wall.Curves.Supply[species]))
                .Where(WallCurves.ChangesInTime).SelectMany(curve => curve.Knots).Append(double.PositiveInfinity).Distinct()
                    .Order(),
        ];
        energies =
        [
            .. walls.Select(wall =>
                wall.Sojourns[species] is { } sojourn ? Desorption.Energies(sojourn, wall.Temperatures.Min()) : []),
        ];
        rates = new double[count][];
        for (int zone = 0; zone < count; zone++)
        {
            int first = walls[zone].VariesInSpace ? zone : Array.IndexOf(views.Surfaces, views.Surfaces[zone]);
            rates[zone] = rates[first] ?? new double[energies[zone].Length];
        }
        (sink, returned, capacities, escapes) = (new double[count], new double[count], new double[count], new double[count]);
        (before, now, next) = (new(energies), new(energies), new(energies));
        for (int zone = 0; zone < count; zone++)
        {
            double adsorbed = views.Level[zone] * views.Area[zone] * walls[zone].Adsorbed[species];
            now.Flying[zone] = views.Initial[species * count + zone];
            now.Temperature[zone] = walls[zone].Temperature;
            now.Flux[zone] = now.Flying[zone] / (views.Volume[zone] + 1e-300) * MeanSpeed(walls[zone].Temperature) / 4;
            now.Layers[zone] = [.. energies[zone].Select(node => node.Share * adsorbed)];
        }
        InitialMolecules = views.Total(now.Flying);
    }

    public int Species => species;

    public double Time => time;

    /// <summary>When the walls were last read: just before <see cref="Time"/>.</summary>
    public double Moment => Math.BitDecrement(time);

    public double LastStep => lastStep;

    /// <summary>Whether that step began at a row of a table.</summary>
    public bool HasRestarted { get; private set; }

    public double InitialMolecules { get; }

    /// <summary>The mean time of a flight among the walls as they are now.</summary>
    public double Transit => TransitAt(zone => now.Temperature[zone]);

    /// <summary>By zone: what leaves a unit of area in a unit of time; of a screen, a unit of the area that is met.</summary>
    public double[] Flux => now.Flux;

    /// <summary>By zone: its share of the molecules in flight.</summary>
    public double[] Flying => now.Flying;

    public double[] Temperature => now.Temperature;

    /// <summary>By surface.</summary>
    public double[] Opacities => balance.Opacities;

    /// <summary>The largest that the mean flux of any space has been.</summary>
    public double Peak => peak;

    /// <summary>The fastest relative rate of change in the last step, among the zones that have any flux.</summary>
    public double Pace => views.Spaces.Max(zones => MeanFlux(now, zones) is var mean && mean > Gone * peak
        ? zones.Max(zone => now.Flux[zone] > 1e-9 * mean ? Math.Abs(before.Flux[zone] / now.Flux[zone] - 1) : 0) / lastStep
        : 0);

    /// <summary>In steps of 20 ns.</summary>
    public double Work => balance.Work / 30 + layerWork / 5;

    public double Arrivals(int zone) => balance.Arrivals(zone, now.Flux);

    /// <summary>Of the molecules that meet a surface.</summary>
    public double Sticking(int surface) => Math.Min(1, sticking[surface].At(Moment));

    /// <summary>By zone: the flux times the root of the temperature, and over it. They are kept until the next step.</summary>
    public (double[] Times, double[] Over) FluxAndRoot => fluxAndRoot ??= (
        [.. now.Flux.Zip(now.Temperature, (flux, temperature) => flux * Math.Sqrt(temperature))],
        [.. now.Flux.Zip(now.Temperature, (flux, temperature) => flux / Math.Sqrt(temperature))]);

    /// <summary>How far a space's gas is from one Maxwellian: the relative spread of the flux and of the temperature.</summary>
    public double Unevenness(int[] zones) => Spread(now.Flux, zones) + Spread(now.Temperature, zones);

    public double MeanSpeed(double temperature) => Math.Sqrt(8 / Math.PI * temperature / mass);

    /// <summary>Takes one step, towards a time.</summary>
    /// <param name="end">That time.</param>
    /// <param name="collisions">Those on a unit of length whose effect is feigned.</param>
    public void Step(double end, double collisions)
    {
        // At a row of a table the past is no guide, so the chain starts again with a short step of first order.
        for (; knots[knot] <= time; knot++) (isRestart, step) = (true, Math.Max(step, leastStep));
        while (true)
        {
            double allowed = isRestart ? change / 8 : 2 * change;
            double stop = Math.Min(end, knots[knot]), steps = Math.Ceiling((stop - time) / step);
            double then = steps <= 1 ? stop : Math.Max(time + (stop - time) / steps, Math.BitIncrement(time)), span = then - time;
            balance.Open(views.Screens.At(Math.BitDecrement(then)), collisions);
            double changed = Try(then);
            if (changed > allowed && span > 2 * leastStep && span > 1e-13 * time)
            {
                step = Math.Max(span / 4, leastStep);
                continue;
            }

            (before, now, next, time, lastStep, HasRestarted, isRestart) = (now, next, before, then, span, isRestart, false);
            fluxAndRoot = null;
            foreach (int[] zones in views.Spaces) peak = Math.Max(peak, MeanFlux(now, zones));
            step = Math.Min((1 + Growth * change) * span, Math.Max(span * change / changed, Math.Max(leastStep, 1e-13 * time)));
            return;
        }
    }

    /// <summary>Goes to the steady state, in which a sojourn changes nothing.</summary>
    /// <param name="collisions">Those on a unit of length whose effect is feigned.</param>
    public void Settle(double collisions)
    {
        (time, lastStep, fluxAndRoot) = (double.PositiveInfinity, double.PositiveInfinity, null);
        balance.Open(views.Screens.Usual, collisions);
        for (int zone = 0; zone < count; zone++)
        {
            double kept = Sticking(views.Surfaces[zone]), back = Math.Max(1 - kept, LeastReturn);
            now.Temperature[zone] = walls[zone].TemperatureAt(views.Center[zone], 0);
            (sink[zone], now.Flux[zone]) = (Math.Max(balance.MetArea(zone), 1e-30) * kept / back, Supply(zone, 0) / back);
        }
        balance.Solve(sink, now.Flux);
        for (int zone = 0; zone < count; zone++) now.Flying[zone] = Capacity(zone, now.Temperature[zone]) * now.Flux[zone];
        peak = views.Spaces.Max(zones => MeanFlux(now, zones));
    }

    private double TransitAt(Func<int, double> temperature) =>
        views.Spaces.Sum(zones => zones.Sum(zone => Capacity(zone, temperature(zone))))
        / views.Spaces.Sum(zones => zones.Sum(balance.MetArea));

    /// <summary>The molecules that a zone has in flight, for a unit of its flux.</summary>
    private double Capacity(int zone, double temperature) => 4 * views.Volume[zone] / MeanSpeed(temperature);

    /// <summary>The flux has slopes too, whose terms follow their zone's mean.</summary>
    private double Spread(double[] values, int[] zones)
    {
        double area = zones.Sum(balance.MetArea), mean = zones.Sum(zone => values[zone] * balance.MetArea(zone)) / area, sum = 0;
        if (!(mean > 0)) return 0;
        foreach (int zone in zones)
        {
            sum += Math.Pow(values[zone] / mean - 1, 2) * balance.MetArea(zone);
            for (int slope = zone + 1; values == now.Flux && slope < count && views.Level[slope] == 0; slope++)
            {
                sum += Math.Pow(values[slope] / mean, 2) * balance.MetArea(zone);
            }
        }
        return Math.Sqrt(sum / area);
    }

    private double MeanFlux(State state, int[] zones)
    {
        double sum = 0, area = 1e-300;
        foreach (int zone in zones)
        {
            (sum, area) = (sum + balance.MetArea(zone) * Math.Abs(state.Flux[zone]), area + balance.MetArea(zone));
        }
        return sum / area;
    }

    /// <summary>Finds the next state, and returns the relative change of any panel's flux or of a rate of desorption.</summary>
    private double Try(double then)
    {
        // A derivative is (own y − last y′ + earlier y″), with y′ and y″ the two states before.
        double span = then - time, ratio = isRestart ? 0 : span / lastStep, at = Math.BitDecrement(then), changed = 0;
        double own = (1 + 2 * ratio) / (1 + ratio) / span, last = (1 + ratio) / span,
            earlier = ratio * ratio / (1 + ratio) / span;
        for (int zone = 0; zone < count; zone++)
        {
            var wall = walls[zone];
            double size = Math.Max(balance.MetArea(zone), 1e-30);
            double temperature = next.Temperature[zone] = wall.TemperatureAt(views.Center[zone], at);
            double kept = Math.Min(1, sticking[views.Surfaces[zone]].At(at));

            // The source's mean over each step enters as a derivative of its integral, so that a burst keeps its amount.
            next.Supply[zone] = Supply(zone, time + span / 2);
            double source = ((1 + 2 * ratio) * next.Supply[zone] - ratio * now.Supply[zone]) / (1 + ratio);
            double back = 1, held = 0;
            if (wall.Sojourns[species] is { } sojourn)
            {
                (back, held) = (0, 0);
                if (time > 0)
                {
                    changed = Math.Max(changed, Math.Min(sojourn.MostEnergy, 80 * temperature)
                        * Math.Abs(1 / temperature - 1 / now.Temperature[zone]) / 3);
                }
                bool isFirst = Array.IndexOf(rates, rates[zone]) == zone;
                double[] rate = rates[zone], layers = next.Layers[zone], recent = now.Layers[zone], older = before.Layers[zone];
                for (int e = 0; e < rate.Length; e++)
                {
                    var (energy, share) = energies[zone][e];
                    if (isFirst) rate[e] = Math.Exp(-energy / temperature) / sojourn.Period;
                    double stay = 1 / (own + rate[e]);
                    layers[e] = last * recent[e] - earlier * older[e];
                    source += rate[e] * layers[e] * stay;
                    back += share * rate[e] * stay;
                    held += share * own * stay;
                }
                layerWork += rate.Length;
            }

            double capacity = Capacity(zone, temperature);
            returned[zone] = 1 - kept;
            escapes[zone] = Math.Max(returned[zone] * back, LeastReturn);
            sink[zone] = (size * (kept + returned[zone] * held) + own * capacity) / escapes[zone];
            capacities[zone] = capacity;
            next.Flux[zone] = (source + last * now.Flying[zone] - earlier * before.Flying[zone]) / escapes[zone];
        }

        balance.Solve(sink, next.Flux);
        for (int zone = 0; zone < count; zone++)
        {
            next.Flying[zone] = capacities[zone] * next.Flux[zone];
            double[] layers = next.Layers[zone];
            double adsorbed = layers.Length > 0 ? returned[zone] * balance.Arrivals(zone, next.Flux) : 0;
            for (int e = 0; e < layers.Length; e++) layers[e] =
                (layers[e] + energies[zone][e].Share * adsorbed) / (own + rates[zone][e]);
        }
        foreach (int[] zones in panels)
        {
            double moved = 0, size = 1e-300;
            foreach (int zone in zones)
            {
                double from = now.Flux[zone], to = next.Flux[zone];
                moved += views.Area[zone] * Math.Abs(to - from);
                size += views.Area[zone] * (Math.Max(Math.Abs(from), Math.Abs(to)) + Gone / 100 * peak);
            }
            changed = Math.Max(changed, moved / size);
        }
        return changed;
    }

    /// <summary>What a zone emits in a unit of time, but for its layers.</summary>
    private double Supply(int zone, double when)
    {
        var wall = walls[zone];
        double flux = wall.Emits[species] * MeanSpeed(wall.Temperature) / 4 * views.Supplied[species * count + zone];
        if (wall.Curves is not { } curves || flux == 0) return flux;
        return flux * (curves.Supply[species].IsInTime ? curves.Supply[species].At(when) : 1)
            * (wall.IsReservoir ? Math.Pow(wall.Temperature / curves.Temperature.At(when), curves.Expansion - 0.5) : 1);
    }

    /// <summary>By zone. The layers and the gas in flight are numbers of molecules.</summary>
    private sealed class State((double, double)[][] energies)
    {
        public readonly double[] Flux = new double[energies.Length], Flying = new double[energies.Length];
        public readonly double[] Temperature = new double[energies.Length], Supply = new double[energies.Length];
        public readonly double[][] Layers = [.. energies.Select(nodes => new double[nodes.Length])];
    }
}
