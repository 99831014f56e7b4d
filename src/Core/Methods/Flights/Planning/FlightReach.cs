using BranchingBoltzmann.Model;
using BranchingBoltzmann.Scoring;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>Which probes forward flights can answer with a finite variance, and which of those they fly as a trace.</summary>
internal sealed class FlightReach(GasModel model)
{
    /// <summary>
    /// A point must be further than this from what sends molecules to it. Its variance grows as 1 over the square.
    /// </summary>
    private const double Nearest = 1e-4;

    /// <summary>
    /// Chances of a collision on a leg: below the first, a vessel's are not worth following; above the second, they must be.
    /// </summary>
    private const double Rare = 1e-4, Common = 0.1;

    /// <summary>That chance is estimated from above. Past this it is not worth a trial to see whether the gas is thin.</summary>
    private const double Dense = 10;

    /// <summary>A shutter is still if it changes by less than this share in so many crossings of the scene.</summary>
    private const double Steady = 2e-3, Crossings = 3;

    private readonly Lazy<ICarrier?>?[] carriers = new Lazy<ICarrier?>?[model.Mixture.Count];

    private bool? isPuff;

    public SceneSurvey Survey { get; } = new(model);

    /// <summary>Why no flight can start from the initial state, or an empty text.</summary>
    private string InitialFault => field ??=
        model.HasOwnDistribution || model.Initial.Any(part => part.Bkw) ? "forward flights start from Maxwellians only"
        : double.IsFinite(Survey.Gas.Volume) || model.Initial.All(Survey.CanDraw) ? ""
        : "the initial gas has no end, so its molecules cannot be drawn";

    /// <summary>In the steady state, and in time.</summary>
    private double[] Depths => field ??= [Survey.Rarefaction.Depth(isSteady: true), Survey.Rarefaction.Depth(isSteady: false)];

    /// <summary>
    /// Whether a vessel's gas collides only where it starts. Particles are then slow to find it anywhere else, and free flights
    /// give a first number, which their bias keeps from being trusted.
    /// </summary>
    private bool IsPuff => isPuff ??= Depths[1] <= Dense && model.Scene!.IsSealed && !Survey.Rarefaction.IsOpenFlow
        && Survey.Rarefaction.SpreadDepth() <= Common;

    /// <summary>Null if they can; otherwise the end of a sentence.</summary>
    public string? WhyNot(ProbeSpec probe)
    {
        if (WhyNotAtAll(probe) is { } never) return never;

        bool isTrace = Carrier(probe) is not null;
        if (model.Collides && !isTrace && Depths[probe.Time is null ? 0 : 1] > Common && (probe.Time is null || !IsPuff))
        {
            return "the gas collides, and forward flights follow only a steady trace's collisions, with no threshold";
        }
        if (probe.Time is not null && InitialFault != "") return InitialFault;

        if (probe.Time is { } time && WhyNotThen(probe, time) is { } why) return why;

        var detector = DetectorOf(probe);
        return WhyNotSources(probe, detector, isTrace) ?? WhyNotAt(probe, detector);
    }

    /// <summary>The same for flights through a field.</summary>
    public string? WhyNotInField(ProbeSpec probe) => model.HasForce || !MayFlyInField(probe)
        ? "flights through the particles' field score surfaces and densities in a steady state, with no threshold and no force"
        : WhyNotSources(probe, DetectorOf(probe), isTrace: true) ?? WhyNotAt(probe, DetectorOf(probe));

    /// <summary>The same for flights through the gas that earlier flights have found.</summary>
    public string? WhyNotInThinGas(ProbeSpec probe)
    {
        const string Flights = "flights through a thin gas";
        if ((WhyNotAtAll(probe) ?? probe.WhyNotAtInstant) is { } never) return never;
        if ((probe.Label.SpeedAbove ?? probe.Label.EnergyAbove) is not null) return $"{Flights} take no threshold";
        if (!double.IsFinite(Survey.Gas.Volume) || model.Scene!.EndlessAlong is not null || Survey.Rarefaction.IsOpenFlow)
        {
            return $"{Flights} need a vessel, and not an endless gas or bodies in an open flow";
        }
        if (probe.Time is not null && (model.Initial.Any(part => part.Density > 0)
            || model.Walls.Any(wall => wall.VariesInTime || wall.Adsorbed.Any(coverage => coverage > 0))))
        {
            return $"in time, {Flights} need a vessel that starts empty, with walls and sources that stay as they are";
        }

        // What walls outgas may be far from its steady density at the time asked for.
        bool isBuildingUp = probe.Time is not null && model.Walls.Any(wall => wall is { IsEmitter: true, IsReservoir: false });
        if (!isBuildingUp && Depths[0] > Dense) return "the gas is too dense for flights";
        var detector = DetectorOf(probe);
        return WhyNotSources(probe with { Species = -1 }, detector, isTrace: true)
            ?? WhyNotSources(probe, detector, isTrace: true) ?? WhyNotAt(probe, detector);
    }

    /// <summary>Whether the gas is surely thin enough for those flights to answer a probe.</summary>
    public bool IsThinGas(ProbeSpec probe) => Depths[0] <= Common && WhyNotInThinGas(probe) is null;

    /// <summary>Whether a probe's collisions may be worth following.</summary>
    public bool FeelsCollisions(ProbeSpec probe) => Depths[probe.Time is null ? 0 : 1] >= Rare;

    /// <summary>What a probe's flights collide with; null if they fly free.</summary>
    public ICarrier? Carrier(ProbeSpec probe)
    {
        if (probe.Species < 0 || !IsSteadyBulk(probe)) return null;
        if (Depths[0] < Rare && !Survey.Rarefaction.IsOpenFlow) return null;
        ICarrier? Find() => new CarrierModel(model, Survey, probe.Species) is { Applies: true } known ? known
            : Depths[0] > Common ? MixedGas.Of(model, Survey, probe.Species)
            : null;
        return (carriers[probe.Species] ??= new(Find)).Value;
    }

    /// <summary>Flights through the particles' field give only what is linear in their scores.</summary>
    public bool MayFlyInField(ProbeSpec probe) => IsSteadyBulk(probe)
        && (!probe.Measure.Quantity.IsInGas() || probe is { Measure.Quantity: Quantity.Density, Position: not null });

    private string? WhyNotAtAll(ProbeSpec probe)
    {
        if (model.HasForce) return "forward flights are straight, and take no force";
        if (probe.Measure.Quantity == Quantity.F) return "no forward flight has just one velocity, as f needs";
        if (probe.Measure.Quantity.IsInGas() && probe.Position is null) return "forward flights need a position in the gas";
        if (probe.Label.RadiusAbove is not null) return "forward flights do not score a radius";
        return probe.Time == 0 ? "at t = 0 no molecule has flown yet" : null;
    }

    private Detector DetectorOf(ProbeSpec probe) => probe.Measure.Quantity.IsInGas()
        ? new(-1, new(model.Scene!.IntoGas(probe.Position!.Value), default))
        : WallMeasurement.DetectorOf(model, probe.Label);

    /// <summary>Flights that collide cannot integrate over a leg's speed, as a time or a threshold needs.</summary>
    private bool IsSteadyBulk(ProbeSpec probe) =>
        model.Collides && probe is { Time: null, Label: { SpeedAbove: null, EnergyAbove: null } };

    /// <summary>
    /// A score is an integral over the speed of a flight's last straight or mirrored way, which must then be as open at any
    /// speed.
    /// </summary>
    private string? WhyNotThen(ProbeSpec probe, double time)
    {
        double coldest = model.Walls.Where(wall => wall.IsThermal).SelectMany(wall => wall.Temperatures).DefaultIfEmpty(1).Min();
        double lag = Crossings * Math.Sqrt(probe.CountedSpecies.Max(species => model.Masses[species]) / coldest);
        bool Shifts(Curve curve) => curve.Range(time - lag, time + lag) > Steady * curve.At(time);
        return model.Walls.FirstOrDefault(wall => wall.Curves is { } curves
            && (Shifts(curves.Opacity) || (wall.Scatters < 1 && curves.Sticking.Any(Shifts)))) is { } shutter
            ? $"the opacity of {Problems.Wording.Quote(shutter.Name)}, or its sticking as a mirror, changes too near this time for forward flights"
            : null;
    }

    private string? WhyNotSources(ProbeSpec probe, Detector detector, bool isTrace)
    {
        bool IsEmitted(int species) => Survey.Surfaces.Any(surface => model.Walls[surface].Emits[species] > 0);
        bool IsInitial(int species) => probe.Time is not null && model.Initial.Any(part => part.DensityOf(species) > 0);
        bool IsKept(int species) => Survey.Surfaces.Any(surface => model.Walls[surface].Returns[species] < 1);
        if (probe.Time is null && !probe.CountedSpecies.All(IsKept)) return "a closed gas has no source to start flights from";
        if (!probe.CountedSpecies.Any(species => IsEmitted(species) || IsInitial(species))) return "nothing emits what it counts";

        if (Survey.Surfaces.All(surface => !model.Walls[surface].IsEmitter || double.IsFinite(Survey.Area(surface)))) return null;
        var sources = new SourceList(model, Survey, [detector], isTrace).Of([.. probe.CountedSpecies], isSteady: true);
        return sources.Count > 0 && sources.All(source => double.IsFinite(source.Weight))
            ? null
            : "an endless plane emits endlessly many molecules";
    }

    private string? WhyNotAt(ProbeSpec probe, Detector detector)
    {
        if (detector.Point is null) return null;
        if (Survey.SlabNormal is not null) return "between endless planes, forward flights score the planes only";
        if (model.Scene!.EndlessAlong is not null) return "in a problem without end, forward flights score whole surfaces only";
        if (model.Walls.Any(wall =>
            wall.Periodic is not null)) return "forward flights cannot connect a point through periodic faces";
        if (detector.Surface >= 0 && model.Walls[detector.Surface].Heading != default
            && probe.Measure.Quantity == Quantity.NetFlux)
        {
            return "forward flights do not give the net flux through an endless plane";
        }
        if (model.Walls.Any(wall => wall is { Scatters: < 1, Opacity: > 0 }
            && probe.CountedSpecies.Any(species => wall.Returns[species] > 0)))
        {
            return "forward flights cannot connect a point to what mirrors send it";
        }
        if (probe.Definition is WallQuantity { Sum: WallSum.Momentum or WallSum.NormalMomentum }
            && probe.Measure.Quantity.IsPerArea() && model.Walls[detector.Surface].NormalMemory > 0)
        {
            return "forward flights do not give the traction at a point of a cll wall";
        }
        return Survey.Bounds.Size(detector) < Nearest ? "the point is too close to a wall for forward flights to find it" : null;
    }
}
