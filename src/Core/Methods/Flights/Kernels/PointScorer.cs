using System.Runtime.CompilerServices;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Transport;
using static BranchingBoltzmann.Methods.Flights.DetectorTable;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// No flight passes through a given point. So wherever a molecule is emitted or scattered, this scores the chance that it would
/// have, if nothing is in the way (Kalos's point detector). The integral over the speeds is in closed form.
/// </summary>
internal struct PointScorer<T, TTable, TLedger, TSums>(
    Philox random, TTable table, TTable scene, FlightConstants job, TLedger ledger)
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
    where TLedger : struct, ILedger<T, TSums>
    where TSums : unmanaged
{
    /// <summary>
    /// Long before a gate's time, the time bears only on the slowest molecules. Below this speed, in units of the spread, that
    /// part is scored with a chance that falls as their number does.
    /// </summary>
    private const double Slow = 0.3;

    private readonly RayCaster<T, TTable> caster = new(scene);
    private readonly Bounces<T, TTable> bounces = new(random, table, job);
    private SurfaceScorer<T, TTable, TLedger, TSums> surfaces = new(random, table, job, ledger);

    /// <param name="flight">It is about to leave.</param>
    /// <param name="leaves">The mask of the lanes to score.</param>
    /// <param name="uniform">A random number. It may serve again for what comes later.</param>
    /// <param name="sums">The flight's.</param>
    [MethodImpl(Hot.Stage)]
    public void Score(in Flight<T> flight, in T leaves, in T uniform, ref TSums sums)
    {
        Path path = default;
        Departure<T> departure = default;
        T inGas = leaves & flight.Is(Stages.Initial), lightness = flight.Lightness;
        int isReady = 0;
        T least = 0.999 * uniform;
        for (int at = job.Detectors.FirstPoint, end = job.Detectors.End;
            (at = Next(at, end, flight, leaves, inGas, least, least * lightness)) < end; at += DetectorSize)
        {
            Aim(at, flight, leaves, inGas, uniform, T.MultiplyAdd(lightness, table[at + Faint], table[at + FaintView]), ref path);
            if (T.Signs(path.Weight > 0) == 0) continue;
            if (isReady++ == 0) Prepare(flight, inGas, ref path, out departure);
            departure.Towards(flight.Normal, path.Direction, path.Turn, out path.Beam, job.Walls.HasFeatures<TTable>());
            if (T.Signs(inGas) != 0) StartInGas(flight, inGas, ref path);
            ledger.Connect(path.Length);
            Connect(at, flight, ref path, ref sums);
        }
    }

    /// <summary>Scores steady flights of one speed that reach a point. Their weights are per unit of area there.</summary>
    [MethodImpl(Hot.Stage)]
    public void Deposit(int detector, in Flight<T> flight, in T speed, ref TSums sums)
    {
        Path path = default;
        path.Direction = 1 / speed * flight.Velocity;
        path.Weight = flight.Weight;
        path.Inner = flight.Inner;
        SpeedMoments<T> moments = new() { Slowness = 1 / speed, Count = 1, Speed = speed, Square = speed * speed };
        int gate = (int)table[detector + FirstGate];
        if (table[detector + DetectorTable.Surface] >= 0) ScoreOnSurface(detector, gate, flight, path, moments, ref sums);
        else ScoreInGas(gate, path, moments, ref sums);
    }

    /// <summary>What the connections to all points share.</summary>
    [MethodImpl(Hot.Stage)]
    private readonly void Prepare(in Flight<T> flight, in T inGas, ref Path path, out Departure<T> departure)
    {
        bounces.Read(flight, out var wall);
        Departure<T>.Of(wall, flight.Normal, flight.Velocity, out departure);
        path.Inner = Inner<T>.Select(inGas, flight.Inner, bounces.MeanInner(wall, flight.Inner));
        path.Turn = 1;
        if (job.HasSpeeds != 0) Roll(flight, ref path);
    }

    [MethodImpl(Hot.Stage)]
    private readonly void Roll(in Flight<T> flight, ref Path path)
    {
        random.Draw(flight.Id, FlightDraws.Connection, out Words<T> words);
        Elementary.Turn(Laws.Uniform(words.A), out _, out T cosine);
        path.Turn = T.Select(flight.Stage < Stages.Emitted, cosine, 1);
        path.Luck = Slow * Slow * Slow * Laws.Uniform(words.B);
        path.Side = T.Select(Laws.Uniform(words.C) < 0.5, 1, -1);
    }

    /// <summary>
    /// The first point from one on that passes a wider test than <see cref="Aim"/>'s, with no root and no division. Most faint
    /// connections fail it.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private readonly int Next(int at, int end, in Flight<T> flight, in T leaves, in T inGas, in T uniform, in T light)
    {
        if (T.Signs(inGas) != 0) return at;
        var own = table;
        for (; at < end; at += DetectorSize)
        {
            T x = own[at + Point] - flight.Position.X, y = own[at + Point + 1] - flight.Position.Y;
            T z = own[at + Point + 2] - flight.Position.Z, square = x * x + y * y + z * z;
            T height = x * flight.Normal.X + y * flight.Normal.Y + z * flight.Normal.Z;
            T least = (own[at + Faint] * light + own[at + FaintView] * uniform) * square;
            if (T.Signs(leaves & (height * T.Abs(height) >= least * least * square)) != 0) break;
        }
        return at;
    }

    [MethodImpl(Hot.Stage)]
    private readonly void Aim(int detector, in Flight<T> flight, in T leaves, in T inGas, in T uniform, in T faint, ref Path path)
    {
        var way = Vec3<T>.Read(table, detector + Point) - flight.Position;
        path.Length = T.Sqrt(way.Square + 1e-100);
        T nearness = 1 / path.Length, facing = 1;
        path.Direction = nearness * way;
        if (table[detector + DetectorTable.Surface] >= 0) facing = -path.Direction.Dot(Vec3<T>.Read(table, detector + Normal));
        T cosine = T.Select(inGas, 1, path.Direction.Dot(flight.Normal)), view = facing * nearness * nearness;
        T counts = leaves & (facing > 0) & (cosine * view > uniform * faint);
        path.Weight = counts & (flight.Weight * T.Max(view, faint / T.Max(cosine, 1e-100)));
    }

    [MethodImpl(Hot.Stage)]
    private readonly void StartInGas(in Flight<T> flight, in T inGas, ref Path path)
    {
        job.Sources.ReadVelocities(table, flight.Source, out var drift, out var sharpness);
        Beam<T>.OfGas(drift, sharpness, path.Direction, out var beam);
        path.Beam.Replace(inGas, beam);
    }

    [MethodImpl(Hot.Stage)]
    private void Connect(int detector, in Flight<T> flight, ref Path path, ref TSums sums)
    {
        T counts = path.Weight > 0, initial = counts & job.Sources.IsInitial(flight.Source), emitted = counts & ~initial;
        SpeedMoments<T> all = default;
        if (job.IsStill != 0) SpeedLaw<T>.IntegrateAtRest(path.Beam.Unit, out all);
        else if (T.Signs(emitted) != 0) path.Beam.Law.Integrate(0, path.Beam.Unit, out all);

        int isCast = 0;
        T weight = path.Weight * path.Beam.Scale;
        for (int gate = (int)table[detector + FirstGate]; gate < (int)table[detector + EndGate]; gate += GateSize)
        {
            if (T.Signs(Pass(gate, flight, path, initial, emitted, all, out var moments)) == 0) continue;
            if (isCast == 0
                || (job.Walls.Feature(table, WallTable.Opacities) != 0 && job.Walls.Feature(table, WallTable.TimeVaries) != 0))
            {
                isCast = 1;
                T share = job.Walls.Transmittance(
                    table, caster, job.OuterWalls, flight.Position, path.Direction, path.Length, table[gate + Time], counts);
                path.Weight = (share > 0) & (share * weight);
            }
            if (table[detector + DetectorTable.Surface] >= 0) ScoreOnSurface(detector, gate, flight, path, moments, ref sums);
            else ScoreInGas(gate, path, moments, ref sums);
        }
    }

    /// <summary>The moments of the speeds that pass a gate, and the mask of the lanes that have any.</summary>
    [MethodImpl(Hot.Stage)]
    private readonly T Pass(
        int gate, in Flight<T> flight, in Path path, in T initial, in T emitted, in SpeedMoments<T> all,
        out SpeedMoments<T> moments)
    {
        moments = default;
        T left = table[gate + Time] - flight.Age, x = path.Length / (path.Beam.Unit * T.Max(left, 1e-30));
        T inTime = x < path.Beam.Law.Fastest, cube = x * x * x, played = inTime & (path.Luck < cube);
        T boost = played & T.Max(1, Slow * Slow * Slow / T.Max(cube, 1e-100)), least = 0;
        if (surfaces.HasThreshold(gate))
        {
            least = surfaces.LeastSpeed(gate, flight.Inner) / path.Beam.Unit;
            AddAbove(path, T.Max(x, least), emitted & inTime & 1.0, ref moments);
        }
        else
        {
            moments.Add(emitted & inTime & (1 - boost), all);
            if (T.Signs(emitted & played) != 0) AddAbove(path, x, emitted & boost, ref moments);
        }

        T pulses = initial & played & (x > least);
        if (T.Signs(pulses) != 0) AddPulse(path, T.Select(pulses, x, 1), pulses & (boost / left), ref moments);
        return pulses | (emitted & inTime);
    }

    [MethodImpl(Hot.Stage)]
    private static void AddAbove(in Path path, in T cut, in T factor, ref SpeedMoments<T> moments)
    {
        path.Beam.Law.Integrate(cut, path.Beam.Unit, out var above);
        moments.Add(factor, above);
    }

    /// <summary>A molecule of the initial state is there at the gate's time if it has just the speed x.</summary>
    [MethodImpl(Hot.Stage)]
    private static void AddPulse(in Path path, in T x, in T rate, ref SpeedMoments<T> moments)
    {
        T speed = x * path.Beam.Unit;
        moments.Add(
            rate * x * path.Beam.Law.At(x), new() { Slowness = 1 / speed, Count = 1, Speed = speed, Square = speed * speed });
    }

    [MethodImpl(Hot.Stage)]
    private void ScoreInGas(int gate, in Path path, in SpeedMoments<T> moments, ref TSums sums)
    {
        int species = job.Walls.Species.Count;
        for (int column = (int)table[gate + GateFirstColumn]; column < (int)table[gate + GateEndColumn]; column++)
        {
            int at = job.Detectors.Column(column, species), kind = (int)table[at + Kind];
            T moment = moments.Slowness;
            if (kind == (int)ColumnKind.Rotation) moment *= path.Inner.Rotation;
            if (kind == (int)ColumnKind.RotationFlux) moment = moments.Count * path.Inner.Rotation;
            if (kind == (int)ColumnKind.FirstMoment) moment = moments.Count;
            if (kind == (int)ColumnKind.SecondMoment) moment = moments.Speed;
            if (kind == (int)ColumnKind.ThirdMoment) moment = moments.Square;
            T shape = (path.Direction.Dot(Vec3<T>.Read(table, at + First)) + table[at + FirstConstant])
                * (path.Direction.Dot(Vec3<T>.Read(table, at + Second)) + table[at + SecondConstant]);
            T score = path.Weight * moment * shape * T.Pick(table, at + Factors, species, path.Inner.Species);
            ledger.Add(ref sums, column, (T.Abs(path.Weight) > 0) & score);
        }
    }

    /// <summary>
    /// What a wall is given is at most quadratic in the speed, so the mean speed ± its deviation stands for all.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private void ScoreOnSurface(
        int detector, int gate, in Flight<T> flight, in Path path, in SpeedMoments<T> moments, ref TSums sums)
    {
        T each = 1 / T.Max(moments.Count, 1e-300), mean = each * moments.Speed;
        T speed = T.MultiplyAdd(path.Side, T.Sqrt(T.Max(each * moments.Square - mean * mean, 0)), mean);
        Arrival<T> arrival;
        arrival.Count = path.Weight * moments.Count;
        arrival.Position = Vec3<T>.Read(table, detector + Point);
        arrival.Normal = Vec3<T>.Read(table, detector + Normal);
        arrival.Velocity = speed * path.Direction;
        arrival.Inner = path.Inner;
        surfaces.Deposit(detector, gate, arrival, table[gate + Time], flight.Id, ref sums);
    }

    /// <summary>The straight way from a flight to one point.</summary>
    private struct Path
    {
        public Vec3<T> Direction;
        public T Length, Weight;
        public Beam<T> Beam;
        public Inner<T> Inner;

        /// <summary>
        /// Random: the turn of <see cref="Departure{T}.Towards"/>, a cubed speed below which none is played, and ±1.
        /// </summary>
        public T Turn, Luck, Side;
    }
}
