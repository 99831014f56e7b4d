using System.Runtime.CompilerServices;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Methods.Trees;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Transport;

namespace BranchingBoltzmann.Methods.Flights;

internal struct FlightFrame<T, TSums> where T : unmanaged, ILane<T> where TSums : unmanaged
{
    public Flight<T> Flight;
    public TSums Sums;
}

internal struct FlightValue<T, TSums> where T : unmanaged, ILane<T> where TSums : unmanaged
{
    public T Lost;
    public TSums Sums;
}

/// <summary>
/// One molecule, followed from its source until it is absorbed or the last time has passed. A step is one straight leg. Where a
/// flight branches, it goes on itself after two copies of it have flown: its other thirds, or two that are aimed.
/// </summary>
internal struct ForwardFlight<T, TTable, TKind, TLedger, TSums>(
    Philox random, TTable table, TTable scene, FlightConstants job, CarrierTable gas, TLedger ledger)
    : IEstimator<T, FlightFrame<T, TSums>, T, FlightValue<T, TSums>>
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
    where TKind : struct, IFlightKind
    where TLedger : struct, ILedger<T, TSums>
    where TSums : unmanaged
{
    /// <summary>In a steady state, a flight of more legs than this has no way out.</summary>
    private const double MostLegs = 1e8;

    private readonly RayCaster<T, TTable> caster = new(scene);
    private readonly Births<T, TTable> births = new(random, table, scene, job);
    private readonly Cones<T, TTable> cones = new(random, table, job.Cones);
    private readonly Bounces<T, TTable> bounces = new(random, table, job);
    private readonly Carrier<T, TTable> carrier = new(random, table, scene, job.Walls, gas);
    private SurfaceScorer<T, TTable, TLedger, TSums> surfaces = new(random, table, job, ledger);
    private PointScorer<T, TTable, TLedger, TSums> points = new(random, table, scene, job, ledger);

    public static int Children => 2;

    [MethodImpl(Hot.Inline)]
    public void Start(in Probe<T> probe, out FlightFrame<T, TSums> frame)
    {
        births.Start(probe, out frame.Flight);
        if (TKind.IsInField && carrier.Births.Span > 0) carrier.Births.Draw(random, ref frame.Flight);
        ledger.Open(probe.Id.Low, frame.Flight.Source, out frame.Sums);
    }

    [MethodImpl(Hot.Stage)]
    public Outcome Advance(ref FlightFrame<T, TSums> frame, out FlightValue<T, TSums> value)
    {
        ref var flight = ref frame.Flight;
        random.Draw(flight.Id, FlightDraws.Step, out Words<T> words);
        flight.Id = words.ChildId(0);
        Leave(ref frame, words);

        T moves = flight.IsAlive & (flight.Stage < Stages.Split);
        caster.Cast(flight.Position, flight.Velocity, moves, out var hit);
        T stops, met = TKind.IsInField || (TKind.Connects && TKind.Collides)
            ? ArriveThroughGas(ref frame, ref hit, moves, words, out stops)
            : Arrive(ref flight, ref hit, moves, words, out stops);
        ledger.Note(ref frame.Sums, flight, hit, met | stops);
        if (TKind.IsInField && carrier.Births.Span > 0) ScoreInTime(met, ref frame);
        else surfaces.Score(flight, met, ref frame.Sums);

        bool isTrace = TKind.Collides && !TKind.IsInField;
        T branches = bounces.Survive(met, stops, words.C, ref flight, out T luck, isSteady: isTrace);
        if (job.Survival > 0 && T.Signs(T.Abs(luck) > 0) != 0) AddLuck(flight, luck, ref frame.Sums);
        if (job.Walls.HasFeatures<TTable>() && T.Signs(met) != 0) bounces.PassOrWait(met, ref flight, isTrace);
        if (job.Cones.Count > 0) branches |= Aims(flight, words.D);
        value.Lost = flight.Lost;
        value.Sums = frame.Sums;
        return new(T.Signs(~flight.IsAlive), T.Signs(branches), T.Signs(flight.IsAlive & moves));
    }

    [MethodImpl(Hot.Inline)]
    public readonly void Branch(ref FlightFrame<T, TSums> frame, out T fork) =>
        fork = T.Select(frame.Flight.Stage < Stages.Split, Stages.Aimed, Stages.Split);

    [MethodImpl(Hot.Inline)]
    public void Child(in FlightFrame<T, TSums> frame, in T fork, int index, out FlightFrame<T, TSums> child)
    {
        child.Flight = frame.Flight;
        child.Flight.Stage = fork;
        child.Flight.Id = frame.Flight.Id.Sibling(index + 1);
        ledger.Share(frame.Sums, out child.Sums);
    }

    [MethodImpl(Hot.Stage)]
    public int Resume(
        ref FlightFrame<T, TSums> frame, in T fork, in Brood<FlightValue<T, TSums>> brood, out FlightValue<T, TSums> value)
    {
        ledger.Merge(ref frame.Sums, brood.First.Sums);
        ledger.Merge(ref frame.Sums, brood.Second.Sums);
        frame.Flight.Lost = T.Max(frame.Flight.Lost, T.Max(brood.First.Lost, brood.Second.Lost));
        value = default;
        return 0;
    }

    [MethodImpl(Hot.Stage)]
    public void Record<TRow>(in FlightValue<T, TSums> value, ref TRow row) where TRow : struct, IRow<T>
    {
        for (int channel = 0, at = job.Detectors.Readout; channel < job.Detectors.Channels; channel++)
        {
            T score = 0;
            int end = at + 1 + 2 * (int)table[at];
            for (at++; at < end; at += 2) score += table[at + 1] * ledger.Read(value.Sums, (int)table[at]);
            row.SetValue(channel, score);
        }
        row.SetValue(job.Detectors.Channels, (value.Lost > 0) & value.Lost);
    }

    /// <summary>Scores the points, and draws the next leg's velocity.</summary>
    [MethodImpl(Hot.Stage)]
    private void Leave(ref FlightFrame<T, TSums> frame, in Words<T> words)
    {
        ref var flight = ref frame.Flight;
        T scattered = flight.Stage < Stages.Chord;
        if (TKind.Connects && TKind.Collides)
        {
            T leaves = flight.IsAlive & scattered & ~flight.Is(Stages.Aimed);
            Trace().FromWall(flight, leaves, Laws.Uniform(words.D), ref frame.Sums);
        }
        else if (TKind.Connects)
        {
            T leaves = flight.IsAlive & ((scattered & ~flight.Is(Stages.Aimed)) | flight.Is(Stages.Initial));
            points.Score(flight, leaves, Laws.Uniform(words.D), ref frame.Sums);
        }

        if (job.HasSpeeds != 0) scattered = bounces.Scatter(words.A, ref flight);
        else Bounces<T, TTable>.Diffuse(words, ref flight);
        if (job.Control.Column > 0) Control(flight, ref frame.Sums);

        bool isPlain = job.Walls.Moves == 0 && job.Walls.Feature(table, WallTable.CosinePowers) == 0;
        T launched = (flight.Stage > (isPlain ? Stages.Emitted : Stages.Aimed)) & (flight.Stage < Stages.Flying);
        if (T.Signs(launched) != 0) births.Launch(launched, ref flight);
        if (job.Cones.Count > 0) cones.Steer(scattered, Laws.Uniform(T.ShiftLeft(words.D, 16)), ref flight);
    }

    [MethodImpl(Hot.Stage)]
    private void ScoreInTime(in T met, ref FlightFrame<T, TSums> frame)
    {
        T weight = frame.Flight.Weight;
        frame.Flight.Weight *= carrier.Births.Worth<T>(frame.Flight, 0);
        surfaces.Score(frame.Flight, met & frame.Flight.IsAlive, ref frame.Sums);
        frame.Flight.Weight = weight & (frame.Flight.Clock < carrier.Births.Closes);
    }

    [MethodImpl(Hot.Inline)]
    private void Control(in Flight<T> flight, ref TSums sums)
    {
        T returned = (flight.Stage < Stages.Aimed) & flight.Weight, born = flight.Is(Stages.Emitted);
        ledger.Add(ref sums, job.Control.Column, returned * job.Control.AtWall(flight.Normal, flight.Velocity));
        if (T.Signs(born) == 0) return;
        ledger.Add(
            ref sums, job.Control.Column + 1, born & (flight.Weight * job.Control.AtBirth(flight.Normal, flight.Velocity)));
    }

    [MethodImpl(Hot.Stage)]
    private void AddLuck(in Flight<T> flight, in T luck, ref TSums sums)
    {
        for (int species = 0; species < job.Walls.Species.Count; species++)
        {
            ledger.Add(ref sums, job.Survival + species, (T.Abs(flight.Inner.Species - species) < 0.5) & luck);
        }
    }

    /// <summary>
    /// Moves the flights to the ends of their legs. Returns the mask of those on a surface; others stop in the gas.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private readonly T Arrive(ref Flight<T> flight, ref Hit<T> hit, in T moves, in Words<T> words, out T stops)
    {
        stops = 0;
        if (TKind.Collides) stops = carrier.Collide<TKind>(moves, ref flight, ref hit);
        T met = moves & ~stops & (hit.Surface >= 0) & ~hit.Back, stays = ~moves | stops, ends = ~met & ~stays;
        T isFirst = (flight.Stage > Stages.Aimed) & (flight.Stage < Stages.Flying), isTrapped = 0;
        if (job.Horizon >= FlightConstants.Forever) isTrapped = moves & (flight.Age > MostLegs);
        if (T.Signs(ends | isTrapped | isFirst) != 0)
        {
            met = EndOddly(ref flight, ref hit, met, ends | isTrapped, words, ref stays);
        }

        flight.Weight &= met | stays;
        flight.Position = Vec3<T>.Select(met, hit.Point, flight.Position);
        flight.Normal = Vec3<T>.Select(met, hit.Normal, flight.Normal);
        flight.Surface = T.Select(met, hit.Surface, flight.Surface);
        flight.Age += (met | stops) & (job.Horizon < FlightConstants.Forever ? hit.Distance : 1);
        return met;
    }

    /// <summary>
    /// The same where a whole leg matters: to a field that is being collected, or to points, by its collisions.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private readonly T ArriveThroughGas(
        ref FlightFrame<T, TSums> frame, ref Hit<T> hit, in T moves, in Words<T> words, out T stops)
    {
        var start = frame.Flight;
        T met = Arrive(ref frame.Flight, ref hit, moves, words, out stops);
        if (TKind.IsInField) ledger.Fly(start, frame.Flight, hit.Distance, met | stops);
        if (TKind.Connects) Trace().FromLeg(start, hit.Distance, met | stops, Laws.Uniform(words.D), ref frame.Sums);
        return met;
    }

    /// <summary>It is made where it is needed, so that no GPU's kernel carries its copies of the constants.</summary>
    [MethodImpl(Hot.Inline)]
    private readonly TraceScorer<T, TTable, TKind, TLedger, TSums> Trace() =>
        new(random, table, scene, job, carrier.Cover, ledger);

    /// <summary>Sees to first legs, and to flights that leave the problem or are lost.</summary>
    [MethodImpl(Hot.Stage)]
    private readonly T EndOddly(ref Flight<T> flight, ref Hit<T> hit, in T met, in T ends, in Words<T> words, ref T stays)
    {
        // A cloud or a region may reach into a solid, and what starts there is no gas.
        T chord = flight.Is(Stages.Chord), lost = ends & ~flight.Is(Stages.Initial);
        if (job.IsEnclosed == 0) lost &= hit.Back | chord;
        T code = 0;
        if (T.Signs(lost) != 0) code = lost & LostFlight.Code(flight.Position, flight.Velocity, hit);
        T goesOn = births.Land(ref flight, ref hit, met & ~ends & ~chord);
        flight.Lost = T.Max(flight.Lost, code);
        if (T.Signs(chord & met) != 0) births.PlaceOnChord(chord & met, hit, Laws.Uniform(words.C), ref flight);
        stays |= chord & met;
        return goesOn;
    }

    [MethodImpl(Hot.Stage)]
    private readonly T Aims(in Flight<T> flight, in T word) =>
        (flight.Stage < Stages.Aimed) & (Laws.Uniform(word) < ConeTable.AtWalls) & cones.CanAimFrom(flight.Surface);
}
