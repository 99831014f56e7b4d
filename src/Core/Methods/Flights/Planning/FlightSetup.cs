using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Model;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Transport;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>The flights of probes that share a run, but for what a pilot chooses. All are steady, or none is.</summary>
internal sealed class FlightSetup
{
    /// <summary>
    /// A point's core, as a share of the free path or of its distance from the walls, whichever is less. About that share of its
    /// result is from collisions in the core.
    /// </summary>
    public const double CoreShare = 0.02;

    private const int MostLayers = 64;

    /// <summary>What is smaller than this, in radius, is worth aiming at.</summary>
    private const double Small = 0.05;

    /// <summary>A duct is long from this many radii on.</summary>
    private const double Slender = 4;

    private readonly SourceList list;

    /// <param name="probes">What is asked.</param>
    /// <param name="reach">What is known of the problem.</param>
    /// <param name="field">The gas to fly through, if particles have found it.</param>
    public FlightSetup(IReadOnlyList<ProbeSpec> probes, FlightReach reach, ICarrier? field = null)
    {
        (Probes, Model, Survey, Carrier) = (probes, probes[0].Model, reach.Survey, field ?? reach.Carrier(probes[0]));
        Measurements = [.. probes.Select(Measure)];
        Columns = new(Model, Measurements);
        Horizon = Columns.Scores.Max(score => score.Gate.Time);
        list = new(Model, Survey, [.. Columns.Detectors], collides: Carrier is not null);
        Sources = list.Timed(
            list.Of([.. probes.SelectMany(probe => probe.CountedSpecies).Distinct().Order()], IsSteady),
            [.. Columns.Scores.Select(score => score.Gate.Time).Distinct().Order()]);
        if (Births.Span > 0) Sources = [.. Sources.Select(one => one with { LargestFactor = Births.Weight * one.LargestFactor })];
    }

    public IReadOnlyList<ProbeSpec> Probes { get; }

    public GasModel Model { get; }

    public SceneSurvey Survey { get; }

    public IReadOnlyList<FlightMeasurement> Measurements { get; }

    public ScoreColumns Columns { get; }

    public IReadOnlyList<Source> Sources { get; }

    /// <summary>Null if flights do not collide.</summary>
    public ICarrier? Carrier { get; private set; }

    /// <summary>Whether most legs end on walls, and not in the gas.</summary>
    public bool IsThin => Carrier?.IsThin ?? true;

    /// <summary>Its span is 0 unless the carrier changes with time.</summary>
    public BirthWindow Births => (Carrier as ThinField)?.Births ?? default;

    public double Horizon { get; }

    public bool IsSteady => Horizon >= FlightConstants.Forever;

    /// <summary>The work of one leg with its connections, in the steps that methods are compared by.</summary>
    public double LegCost => LegWork(1, new([]));

    /// <summary>
    /// The way from the strongest source to the furthest detector, where it is long and flights are plain enough.
    /// </summary>
    public DuctControl? Duct
    {
        get
        {
            if (!IsPlain || Model.Walls.Any(Moves) || Sources.MaxBy(source => source.Weight) is not { } strongest) return null;
            var (inlet, radius) = Model.Scene!.Bounds(strongest.Emitter);
            var way = Columns.Detectors.Select(detector => Ball(detector).Center - inlet).MaxBy(to => to.Square);
            return way.Length > Slender * radius ? new(Columns.Scores.Count, way.Unit, way.Length / radius) : null;
        }
    }

    /// <summary>
    /// Whether no way to a detector can hide: every last leg can be an aimed one, or the scene has no features.
    /// </summary>
    public bool IsCovered(Detector detector, FlightTuning tuning) =>
        Survey.SlabNormal is not null || (SmallDetectors.Take(tuning.Cones).Contains(detector) && AimsFromEverywhere);

    /// <summary>Whether guided flights are aimed at every small opening, from wherever they leave.</summary>
    public bool AimsAtAllOpenings(FlightTuning tuning) =>
        AimsFromEverywhere && SmallOpenings.Count() is > 0 and var count && count <= tuning.Cones;

    /// <summary>Whether every wall sends back by the cosine law, if at all.</summary>
    public bool IsDiffuse => Model.Walls.All(wall => !wall.Reflects || CanAimFrom(wall));

    /// <summary>How many layers of cells its windows have: one for each surface, unless flights stop in the gas.</summary>
    public int Layers => IsThin && Model.Walls.Count <= MostLayers ? Model.Walls.Count : 1;

    /// <summary>How many control variates its flights can sum. None is worth losing the walkers that carry their sums.</summary>
    public int Controls
    {
        get
        {
            int count = (Duct is null ? 0 : DuctControl.Count) + (HasPumps ? Model.Mixture.Count : 0);
            int scores = Columns.Scores.Count;
            return scores <= FlightJob.MostCarried && scores + count > FlightJob.MostCarried ? 0 : count;
        }
    }

    private bool HasPumps =>
        IsSteady && Model.Walls.Any(wall => Sources.Any(source => wall.Returns[source.Species] is > 0 and < 1));

    private bool HasLegs => Sources.Any(source => source.IsInitial) || Columns.Scores.Any(score => score.Gate.HasThreshold);

    /// <summary>Whether a flight's way does not depend on its speeds.</summary>
    private bool IsPlain => IsSteady && !HasLegs && Carrier is null
        && !Model.Walls.Any(wall => wall.Reflects && (wall.RemembersMeeting || Moves(wall)));

    private bool HasSpeeds => !IsPlain || Columns.Scores.Any(score => score.Exchanges);

    private bool AimsFromEverywhere => IsThin
        && Model.Walls.All(wall => wall is { Reflects: false, IsEmitter: false } || (CanAimFrom(wall) && !wall.Remembers));

    private IEnumerable<Opening> SmallOpenings =>
        Model.Scene!.Openings.Where(hole => hole.Radius < Small).OrderBy(hole => hole.Radius);

    private IEnumerable<Detector> SmallDetectors =>
        Columns.Detectors.Where(detector => Survey.Bounds.Size(detector) < Small).OrderBy(Survey.Bounds.Size);

    public static FlightMeasurement Measure(ProbeSpec probe) => FlightMeasurement.Of(probe);

    /// <summary><see cref="LegCost"/> under a tuning, in flights of so many legs.</summary>
    public double LegWork(double legs, FlightTuning tuning)
    {
        double ray = CountedWork.OfRay(Model), made = new FaintConnections(this, tuning).Made(legs);
        double sight = Columns.Points > 0 ? CountedWork.OfRay(Model, surface => !Survey.IsOuter[surface]) : 0;
        double connection = sight + (Carrier is null ? 2 : IsThin ? 8 + sight : 30);
        double scoring = made * (Columns.Points * connection + (IsSteady ? 0.1 : 0.3) * Columns.Scores.Count);
        return (HasSpeeds ? 4 : 1.5) + ray + (Carrier is null ? 0 : 6) + scoring;
    }

    /// <summary>The same flights through another field.</summary>
    public FlightSetup Through(ICarrier field)
    {
        var copy = (FlightSetup)MemberwiseClone();
        copy.Carrier = field;
        return copy;
    }

    /// <summary>The generator for a seed. It follows what is scored, so that runs of other probes are independent.</summary>
    public Philox Random(ulong seed, string purpose)
    {
        var label = Probes[0].Label;
        var (x, y, z) = label.Position ?? default;
        return Philox.For(seed, FormattableString.Invariant(
            $"{purpose}|{label.Quantity}|{label.Time:R}|{x:R},{y:R},{z:R}|{label.Surface}|{Probes[0].Species}"));
    }

    /// <summary>The share of the flights that are of one species, and of the initial state or not.</summary>
    public double Share(FlightTuning tuning, int species, bool isInitial) =>
        Sources.Zip(tuning.Shares).Where(row => row.First.Species == species && row.First.IsInitial == isInitial)
            .Sum(row => row.Second);

    public FlightJob Job(FlightTuning tuning, Philox random)
    {
        var table = new TableBuilder();
        var pairs = PairTable.Write(table, Model);
        bool isControlled = tuning.Controls.Length > 0;
        int ranks = table.Next;
        table.AddColumn(list.ByArea.Index().OrderBy(entry => entry.Item), entry => entry.Index);
        if (Columns.Points > 0) table.AddColumn(Survey.IsOuter, isOuter => isOuter ? 1 : 0);
        var carrier = Carrier?.Write(table, pairs) ?? default;
        var faint = new FaintConnections(this, tuning);
        var constants = new FlightConstants
        {
            Walls = WallTable.Write(table, Model.Walls, pairs.Species, IsSteady),
            Sources = Source.Write(table, Model, Sources, tuning.Shares),
            Detectors = Columns.Write(
                table, tuning.Means, tuning.Controls, detector => [.. faint.Limits(detector), CoreRadius(detector)]),
            Windows = WriteWindows(table, tuning),
            Cones = tuning.IsGuided && IsThin ? WriteCones(table, tuning.Cones) : default,
            HasCarrier = carrier.Count > 0 ? 1 : 0,
            IsThin = Carrier is { IsThin: true } ? 1 : 0,
            Control = isControlled ? Duct ?? default : default,
            Survival = isControlled && HasPumps ? Columns.Scores.Count + Controls - Model.Mixture.Count : 0,
            Ranks = ranks,
            Horizon = Horizon,
            IsEnclosed = IsSteady || Model.Scene!.Encloses ? 1 : 0,
            HasSpeeds = HasSpeeds ? 1 : 0,
            HasLegs = HasLegs ? 1 : 0,
            IsStill = Model.Walls.Any(wall => wall.RemembersMeeting || Moves(wall)) ? 0 : 1,
        };
        carrier = carrier with
        {
            Cones = constants.Cones,
            Births = tuning.Births is [double time, double variance] ? Births.Favouring(time, variance) : Births,
        };
        return new(constants, carrier, table.ToArray(), Model.Scene!.Table, Columns.Layout, random);
    }

    public double CoreRadius(Detector detector) => detector.Point is not null && Carrier is not null
        ? CoreShare * Math.Min(Survey.Rarefaction.FreePath, Survey.Bounds.Size(detector))
        : 0;

    /// <summary>
    /// About the most that the collisions of one leg send through a unit of area at a point: the leg crosses the core, and a
    /// heavy trace keeps its direction to within the root of the ratio of the masses.
    /// </summary>
    public double CollidedView(Detector detector, int species) => CoreRadius(detector) is > 0 and var core
        ? Model.Masses[species] / Model.Masses.Min() / (4 * core * Survey.Rarefaction.FreePath)
        : 0;

    private static bool Moves(Wall wall) => wall.Velocity != default || wall.Spin != default;

    private static bool CanAimFrom(Wall wall) =>
        !Moves(wall) && wall is { Scatters: > 0, NormalMemory: 0, TangentMemory: 0, IsBeamed: false };

    private (Vector3D Center, double Radius) Ball(Detector detector) =>
        detector.Point is { } point ? (point.Point, Survey.Bounds.Size(detector)) : Model.Scene!.Bounds(detector.Surface);

    private WeightWindows WriteWindows(TableBuilder table, FlightTuning tuning)
    {
        int count = Model.Mixture.Count, cells = tuning.ByPlace.Length / count, times = tuning.ByTime.Length / count;
        if (cells + times == 0) return default;

        void Add(double[] weights, int each, int species, bool isInitial)
        {
            double share = Share(tuning, species, isInitial);
            table.AddColumn(weights.Skip(species * each).Take(each).DefaultIfEmpty(), weight => share > 0 ? weight / share : 0);
        }

        int start = table.Next;
        foreach (int species in Model.Mixture.Numbers)
        {
            Add(tuning.ByPlace, cells, species, isInitial: false);
            Add(tuning.ByTime, times, species, isInitial: true);
        }
        var grid = cells > 0 ? Survey.Grid : new() { Counts = Vector3D.All(1) };
        int layer = cells > grid.Cells ? grid.Cells : 0;
        return new(
            start, grid, Math.Max(cells, 1), layer, Math.Max(times, 1), 1 / tuning.TimeStep, count, tuning.SplitsOnce ? 1 : 0);
    }

    private ConeTable WriteCones(TableBuilder table, int most)
    {
        (Vector3D Center, double Radius)[] targets =
        [
            .. SmallDetectors.Take(most).Select(Ball),
            .. SmallOpenings.Take(most).Select(hole => (hole.Center, hole.Radius)),
        ];
        var cones = new ConeTable(table.Next, Model.Walls.Count, targets.Length);
        table.AddColumn(Model.Walls, wall => CanAimFrom(wall) ? 1 : 0);
        foreach (var (center, radius) in targets) table.Add(center.X, center.Y, center.Z, radius);
        return cones;
    }
}
