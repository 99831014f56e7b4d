using BranchingBoltzmann.Model;
using BranchingBoltzmann.Problems;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// A chain of steady states, for a gas that crosses its vessel far sooner than anything changes, as in a pump-down of hours. Rays
/// give the view factors among zones of the walls, and the zones' balance is then followed in time. See docs/pump-down.md.
/// </summary>
internal sealed class ChainMethod(GasModel model) : IMethod
{
    private const string Chain = "a chain of steady states";

    private const int MostSurfaces = 300;

    /// <summary>A probe comes at least so many crossings of the scene after the start.</summary>
    private const double Crossings = 30;

    /// <summary>
    /// Up to so many crossings, flights do well on windows, and other methods among walls that stay as they are.
    /// </summary>
    private const double LongTime = 1000;

    /// <summary>The same for the hits of a molecule in a steady state.</summary>
    private const double ManyHits = 300;

    private readonly bool isLong = model.Problem.Measures.SelectMany(measure => measure.Times)
        .Any(time => time / model.Units.Time > LongTime * Math.Sqrt(model.Masses.Min()));

    private readonly bool changes = model.Walls.Any(wall => wall.Holds || wall.VariesInTime);

    private bool? isSlow;

    /// <summary>Why it cannot take the problem's scene, or an empty text.</summary>
    private string SceneFault => field ??= WhyNotInScene() ?? "";

    private int[] Surfaces => field ??= ZoneRays.Surfaces(model);

    /// <summary>Whether the steady state is one of long flights, each from a source to a sink.</summary>
    private bool IsSlow => isSlow ??= model.Initial.Count == 0 && model.Problem.Measures.Any(measure => measure.Times.Count == 0)
        && Lifetime.In(model).Hits is > ManyHits and < double.PositiveInfinity;

    public bool SolvesEquations => true;

    public bool Suits(GasModel model) => model.Scene is not null && (isLong || changes || IsSlow || model.Initial.Count > 0);

    /// <summary>
    /// An initial gas may be dense at first, or trapped behind a narrow channel, which makes even a short time dear to the others.
    /// </summary>
    public bool Volunteers(ProbeSpec probe) => model.Scene is not null && (probe.Time is null ? IsSlow
        : IsMeantFor(probe) || (model.Initial.Count > 0 && model.Scene.IsSealed && !IsEarly(probe) && Fault(probe) is null));

    public string? WhyNot(ProbeSpec probe) => Volunteers(probe)
        ? Fault(probe)
        : $"{Chain} is for long flights, and for instants among walls that hold gas or change";

    public IRunner Enter(IReadOnlyList<ProbeSpec> probes, PlanRequest request) => new ChainRunner(probes, request, IsMeantFor);

    public IJob CreateJob(IReadOnlyList<ProbeSpec> probes, Plan plan, ulong seed) =>
        new ChainJob(probes, new((int)plan.Settings["cuts"], plan.Settings["change"], (int)plan.Settings["rays"]), "chain", seed);

    /// <summary>Whether the other methods are known to do badly.</summary>
    private bool IsMeantFor(ProbeSpec probe) => probe.Time is not null && (isLong || (changes && probe.Window == 0));

    private bool IsEarly(ProbeSpec probe) => probe.Time < Crossings * Math.Sqrt(
        probe.CountedSpecies.Max(species => model.Masses[species])
        / model.Walls.Where(ZoneRays.Forgets).SelectMany(wall => wall.Temperatures).DefaultIfEmpty().Min());

    private string? Fault(ProbeSpec probe)
    {
        if (SceneFault != "") return $"{Chain} {SceneFault}";

        bool isGiven = probe.Measure.Quantity.IsInGas()
            ? probe is { Measure.Quantity: Quantity.Density or Quantity.Pressure, Position: not null }
            : probe.Definition is WallQuantity quantity && (probe.Time is null || !quantity.IsOverEmission)
                && quantity.Sum is WallSum.Arrivals or WallSum.Net or WallSum.KeptMass or WallSum.NormalMomentum
                && (probe.Label.SpeedAbove ?? probe.Label.EnergyAbove) is null && probe.Surfaces.All(Surfaces.Contains);
        if (!isGiven) return $"{Chain} gives densities, pressures, and the molecules that reach diffuse walls";
        if (probe.Surfaces.Select(surface => model.Walls[surface])
            .Any(wall => wall.Passes && (wall.IsEmitter || probe.Position is not null)))
        {
            return $"{Chain} measures a screen only as a whole, and if it emits nothing";
        }
        return IsEarly(probe) ? $"this time is too early for {Chain}" : null;
    }

    private string? WhyNotInScene()
    {
        if (model.Walls.FirstOrDefault(wall => !ZoneRays.Forgets(wall) && !ZoneRays.OnlyTurns(wall)) is { } other)
        {
            return $"needs diffuse walls at rest, or plain mirrors, and {Wording.Quote(other.Name)} is neither";
        }
        if (model.HasForce || !model.Scene!.IsSealed || model.Scene.EndlessAlong is not null || Surfaces.Length > MostSurfaces
            || !double.IsFinite(Surfaces.Sum(model.Scene.Area)))
        {
            return $"needs a closed vessel, no force, and at most {MostSurfaces} surfaces";
        }
        if (model.HasOwnDistribution) return "starts from Maxwellians";
        if (model.Walls.Count(Screens.IsValve) > Screens.MostValves) return $"takes at most {Screens.MostValves} valves";

        var panels = ZoneRays.Panels(model).Select(number => model.Scene.Panels.All[number]).ToList();
        if (Surfaces.Except(panels.Select(panel => panel.Surface)).Any()) return "needs surfaces that are more than slivers";
        static bool Shuts(Wall wall) => wall.Passes && wall.Curves?.Opacity.Largest == 1;
        return panels.TrueForAll(panel => model.Walls[panel.Surface].Passes)
            || panels.GroupBy(panel => panel.Space).Any(space => space.All(panel => Shuts(model.Walls[panel.Surface])))
            ? "needs a diffuse wall in each space that its gas can be shut in"
            : null;
    }
}

/// <summary>Refines the zones, the steps or the rays, whichever leave too large a bias, until none does.</summary>
internal sealed class ChainRunner(IReadOnlyList<ProbeSpec> probes, PlanRequest request, Func<ProbeSpec, bool> isMeantFor)
    : IRunner
{
    private const int Trials = 2, FewestRealizations = 16;

    /// <summary>The work of the first trial, in steps of 20 ns.</summary>
    private const double LeastWork = 1 << 23;

    /// <summary>
    /// Flights have no bias, and need no zones. So where they may do, the chain is taken to cost at least this, some twenty
    /// seconds, and waits until the others' trials have had a fair part of that.
    /// </summary>
    private const double LeastAsStandby = 1 << 30, StandbyStart = LeastAsStandby / 32;

    /// <summary>A result that is too biased to trust, but by less than this share, is worth more than an hour's wait.</summary>
    private const double RoughBias = 0.25, RoughWork = 1L << 37;

    private static readonly ChainSettings Finest = new(100, 0.005, 1 << 18);

    /// <summary>
    /// Steps are of second order, and their coarse twins twice as long. Zones are of a higher order, but are given less credit,
    /// since they may not yet be small. The walks are noisy, and only guard against a gross fault.
    /// </summary>
    private static readonly Bias[] Biases =
    [
        new("the zones of the walls", MethodAdvice.TryAnother) { Extra = (int)ChainBias.Zones, Factor = 0.5 },
        new("the steps in time", "ask for a coarser --precision") { Extra = (int)ChainBias.Steps, Factor = 1.0 / 3 },
        new("the view factors' noise", "ask for a coarser --precision") { Extra = (int)ChainBias.Rays },
        new("zones that span a partition", "give the walls of each compartment their own surface")
        {
            Extra = (int)ChainBias.Walks,
            Errors = -4,
        },
        new("the lag of the gas behind the walls", "measure later after a sudden change") { Extra = (int)ChainBias.Lag },
        new("the collisions that flights leave out", "try gas.model = \"none\"") { Extra = (int)ChainBias.Collisions },
        new("a gas that is all but gone", "give the measure a tolerance, or the walls a lasting outgassing")
        {
            Extra = (int)ChainBias.Remnant,
        },
        new("rays that are lost", "run check on the problem, and close the gaps that it names") { Extra = (int)ChainBias.Lost },
    ];

    private ChainSettings settings = new(16, 0.05, 1 << 13);
    private ChainSettings? finer;
    private Tally? tally;
    private double spent;

    private double Precision => request.Precision ?? 0.01;

    public void Advance(IReadOnlyList<int> numbers, double work, ITrialRunner trials)
    {
        if (work < StandbyStart && !numbers.Any(probe => isMeantFor(probes[probe]))) return;
        while (tally is null ? Race.RunPerTrial * work >= LeastWork : finer is not null && spent < work)
        {
            settings = finer ?? settings;
            var job = new ChainJob(probes, settings, "chain pilot", request.Seed);
            var tallies = new Tally[Trials];
            trials.ForEach(Trials, i => tallies[i] = trials.Run(job, i, 1, long.MaxValue)!);
            tally = tallies.Aggregate(Tally.Merge);
            spent += tally.Steps;

            bool IsLarge(ChainBias kind) => numbers.Any(i => Size(i, kind) > Target(i) / 3 && IsInReach(i));

            // The rays' noise also sets the fine zones apart from the coarse, and more cuts would add to it.
            bool isNoisy = IsLarge(ChainBias.Rays) && settings.Rays < Finest.Rays;
            ChainSettings next = new(
                IsLarge(ChainBias.Zones) && !isNoisy ? Math.Min(settings.Cuts * 5 / 2, Finest.Cuts) : settings.Cuts,
                IsLarge(ChainBias.Steps) ? Math.Max(settings.Change / 2, Finest.Change) : settings.Change,
                isNoisy || numbers.Any(i => Needed(i) > 4 * FewestRealizations && IsInReach(i))
                    ? Math.Min(4 * settings.Rays, Finest.Rays)
                    : settings.Rays);
            finer = next == settings ? null : next;
        }
    }

    public Forecast Forecast(int probe)
    {
        if (tally is null)
        {
            double least = isMeantFor(probes[probe]) ? FewestRealizations * LeastWork / Trials : LeastAsStandby;
            return Methods.Forecast.Untried(least) with { SharedRun = 0 };
        }

        bool isStuck = !IsInReach(probe) && Size(probe, ChainBias.Remnant) == 0;

        // A count that is meant for flights would take days here.
        double work = Math.Max(Math.Max(FewestRealizations, request.Realizations ?? 0), Needed(probe)) * tally.Steps / Trials;
        var forecast = !isStuck ? Methods.Forecast.Measured(work, work * (finer is null ? 1 : 3))
            : Floor(probe) < RoughBias * Math.Abs(tally.Channel(probe).Mean) ? Methods.Forecast.Measured(RoughWork, RoughWork)
            : Methods.Forecast.Untrusted;
        return forecast with { IsBiased = true, SharedRun = 0 };
    }

    public Rehearsal? Rehearsal(int probe) => tally is null ? null : new(
        "a chain of steady states",
        Part(probe),
        tally.Part(Part(probe).Layout, ScoreLayout.Places([.. probes.Select(_ => ChainJob.PartLayout)])[probe]));

    public IEnumerable<(IReadOnlyList<int> Probes, Func<ITrialRunner, Plan> Plan)> Accept(
        IReadOnlyList<int> numbers, ITrialRunner trials) => [(numbers, runner => Plan(numbers, runner))];

    private Plan Plan(IReadOnlyList<int> numbers, ITrialRunner trials)
    {
        Advance(numbers, double.PositiveInfinity, trials);
        var plan = Solving.Plan.Sharing([.. numbers.Select(Part)]).Batched() with
        {
            Method = MethodKind.Particles,
            StepsPerTree = (double)tally!.Steps / Trials,
        };
        return plan.With("cuts", settings.Cuts).With("change", settings.Change).With("rays", settings.Rays);
    }

    private Plan Part(int probe) => new()
    {
        Method = MethodKind.Particles,
        Layout = ChainJob.PartLayout with { IsBatched = true },
        Components = [new() { Biases = Biases }],
        IsNonNegative = probes[probe].IsNonNegative,

        // What is conserved does not depend on the rays.
        ScoresAreExact = tally!.Channel(probe).Mean != 0 || Size(probe, ChainBias.Remnant) > 0,
    };

    private double Target(int probe) =>
        Math.Max(Precision * Math.Abs(tally!.Channel(probe).Mean), probes[probe].Measure.Tolerance ?? 0);

    private double Needed(int probe) =>
        Target(probe) > 0 ? Trials * Math.Pow(tally!.Channel(probe).StandardError / Target(probe), 2) : 0;

    private double Size(int probe, ChainBias kind) =>
        Biases[(int)kind].Factor * Math.Abs(tally!.Channel(probes.Count + probe * Biases.Length + (int)kind).Mean);

    private bool IsInReach(int probe) => Target(probe) >= Floor(probe);

    /// <summary>The bias that the finest settings leave. It falls as the squares of the numbers of zones and steps.</summary>
    private double Floor(int probe) => Size(probe, ChainBias.Lag) + Size(probe, ChainBias.Collisions)
        + Size(probe, ChainBias.Lost) + Size(probe, ChainBias.Remnant)
        + Size(probe, ChainBias.Zones) * Math.Pow((double)settings.Cuts / Finest.Cuts, 2)
        + Size(probe, ChainBias.Steps) * Math.Pow(Finest.Change / settings.Change, 2);
}
