using System.Runtime.CompilerServices;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Transport;
using static BranchingBoltzmann.Methods.Flights.DetectorTable;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// Connects a trace that collides to points. A molecule reaches one straight from its last wall, or from its last collision.
/// Either way its speed is drawn, since the chance of getting through the carrier depends on it.
/// </summary>
internal struct TraceScorer<T, TTable, TKind, TLedger, TSums>(
    Philox random, TTable table, TTable scene, FlightConstants job, CarrierTable gas, TLedger ledger)
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
    where TKind : struct, IFlightKind
    where TLedger : struct, ILedger<T, TSums>
    where TSums : unmanaged
{
    /// <summary>A leg through a point's core has up to twice this many collisions drawn, and one far from it has one.</summary>
    private const double NearDraws = 64;

    // Most connections are never made, so these copies of the constants are made only for those that are.
    private readonly Bounces<T, TTable> Bounces { [MethodImpl(Hot.Inline)] get => new(random, table, job); }

    private readonly Carrier<T, TTable> Carrier { [MethodImpl(Hot.Inline)] get => new(random, table, scene, job.Walls, gas); }

    /// <summary>Scores the masked flights, which are about to leave a surface. A random number plays the faint ones.</summary>
    [MethodImpl(Hot.Stage)]
    public void FromWall(in Flight<T> flight, in T leaves, in T uniform, ref TSums sums)
    {
        if (T.Signs(leaves) == 0) return;
        T lightness = flight.Lightness;
        for (int at = job.Detectors.FirstPoint; at < job.Detectors.End; at += DetectorSize)
        {
            T distance = Sight(at, flight.Position, out var direction), cosine = direction.Dot(flight.Normal);
            T faint = table[at + Faint] * lightness * distance * distance;
            T open = View(at, flight.Position, direction, distance, leaves & (cosine > uniform * faint));
            if (T.Signs(open > 0) == 0) continue;
            Connect(at, flight, direction, distance, (open > 0) & (open * T.Max(faint / cosine, 1)), ref sums);
        }
    }

    /// <summary>Scores the collisions that the masked flights are expected to have on a leg.</summary>
    /// <param name="start">The flights as they began the leg.</param>
    /// <param name="duration">Its time.</param>
    /// <param name="flown">The mask.</param>
    /// <param name="uniform">A random number, which plays the faint ones.</param>
    /// <param name="sums">The flights'.</param>
    [MethodImpl(Hot.Stage)]
    public void FromLeg(in Flight<T> start, in T duration, in T flown, in T uniform, ref TSums sums)
    {
        if (T.Signs(flown) == 0) return;
        T lightness = start.Lightness;
        for (int at = job.Detectors.FirstPoint; at < job.Detectors.End; at += DetectorSize)
        {
            Pass(at, start, duration, out var passage);
            T nearness = passage.Span / passage.Miss, faint = table[at + FaintLeg] * lightness;
            T expected = (1 + T.Floor(NearDraws * table[at + CoreRadius] * nearness))
                * T.Select(nearness < faint, nearness / faint, 1);
            T count = flown & -T.Floor(uniform - expected);
            if (T.Signs(count > 0) == 0) continue;

            var copy = start;
            for (int done = 0; T.Signs(count > done) != 0; done++)
            {
                random.Draw(copy.Id, job.Cones.Count > 0 ? FlightDraws.Past : FlightDraws.PaperCollision, out Words<T> words);
                copy.Id = words.ChildId(0);
                copy.Weight = (count > done) & (start.Weight / expected);
                T place = (done + Laws.Uniform(words.A)) / T.Max(count, done + 1);
                FromCollision(at, copy, passage, place, words, ref sums);
            }
        }
    }

    /// <summary>Scores what leaves a wall towards a point, of which a share gets past the other surfaces.</summary>
    [MethodImpl(Hot.Stage)]
    private void Connect(int detector, in Flight<T> flight, in Vec3<T> direction, in T distance, in T share, ref TSums sums)
    {
        random.Draw(flight.Id, FlightDraws.Connection, out Words<T> words);
        var bounces = Bounces;
        bounces.Read(flight, out var wall);
        Departure<T>.Of(wall, flight.Normal, flight.Velocity, out var departure);
        Elementary.Turn(Laws.Uniform(words.A), out _, out T cosine);
        Laws.Normals(words.B, words.C, out T noise, out _);

        var copy = flight;
        copy.Id = words.ChildId(0);
        copy.Inner = bounces.MeanInner(wall, flight.Inner);
        T turn = T.Select(flight.Stage < Stages.Emitted, cosine, 1);
        departure.Towards(flight.Normal, direction, turn, out var beam, job.Walls.HasFeatures<TTable>());
        T weight = DrawSpeed(beam, noise, out T speed) / (distance * distance);
        copy.Velocity = speed * direction;
        copy.Weight = (share > 0) & (share * flight.Weight * weight);
        Deliver(detector, ref copy, distance, Laws.Uniform(words.D), ref sums);
    }

    /// <summary>Scores one collision, at the place on a leg that a uniform number gives. It takes the words B and D.</summary>
    [MethodImpl(Hot.Stage)]
    private void FromCollision(
        int detector, in Flight<T> start, in Passage passage, in T place, in Words<T> words, ref TSums sums)
    {
        var copy = start;
        T time = passage.Move(place, ref copy), distance = Sight(detector, copy.Position, out var direction);
        T open = View(detector, copy.Position, direction, distance, start.IsAlive), core = table[detector + CoreRadius];
        if (T.Signs(open > 0) == 0) return;

        var carrier = Carrier;
        T rate = carrier.CollideOnPaper<TKind>(open > 0, ref copy, out var center);
        T share = rate * carrier.Deflect(start, center, direction, Laws.Uniform(words.D), copy.Velocity, out T speed);
        T nearness = T.Select(distance < core, 3 / (core * core), 1 / (distance * distance));
        copy.Velocity = speed * direction;
        copy.Weight = (open > 0) & (open * start.Weight * time * share * nearness);
        Deliver(detector, ref copy, distance, Laws.Uniform(words.B), ref sums);
    }

    /// <summary>
    /// Draws a speed from a normal law about the beam's commonest, and returns the beam's density over that law's. The beam is
    /// the narrower, so that ratio is bounded.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private static T DrawSpeed(in Beam<T> beam, in T noise, out T speed)
    {
        T x = 0.5 * (beam.Law.Mean + T.Sqrt(beam.Law.Mean * beam.Law.Mean + 12)) + noise;
        speed = beam.Unit * T.Max(x, 1e-30);
        return (x > 0) & (Math.Sqrt(Math.Tau) * beam.Scale * beam.Law.At(x) * Elementary.Exp(0.5 * noise * noise));
    }

    [MethodImpl(Hot.Stage)]
    private readonly T Sight(int detector, in Vec3<T> position, out Vec3<T> direction)
    {
        var way = Vec3<T>.Read(table, detector + Point) - position;
        T distance = T.Sqrt(way.Square + 1e-100);
        direction = 1 / distance * way;
        return distance;
    }

    [MethodImpl(Hot.Stage)]
    private readonly void Pass(int detector, in Flight<T> flight, in T duration, out Passage passage)
    {
        var way = Vec3<T>.Read(table, detector + Point) - flight.Position;
        T speed = T.Sqrt(flight.Velocity.Square + 1e-100), core = table[detector + CoreRadius];
        T first = -way.Dot(flight.Velocity) / speed, last = first + speed * duration;
        T miss = T.Sqrt(T.Max(way.Square - first * first, 0) + core * core), from = first / (miss + T.Abs(first));
        passage = new() { Speed = speed, First = first, Miss = miss, From = from, Span = last / (miss + T.Abs(last)) - from };
    }

    /// <summary>
    /// The share of the masked molecules that no surface stops on their way to a point, times their cosine if that is on a
    /// surface. Most ways in a vessel are blocked, so this comes first.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private readonly T View(int detector, in Vec3<T> position, in Vec3<T> direction, in T distance, in T mask)
    {
        T facing = 1;
        if (table[detector + DetectorTable.Surface] >= 0) facing = -direction.Dot(Vec3<T>.Read(table, detector + Normal));
        T aims = mask & (facing > 0);
        if (T.Signs(aims) == 0) return 0;
        var caster = new RayCaster<T, TTable>(scene);
        return aims & (facing * job.Walls.Transmittance(table, caster, job.OuterWalls, position, direction, distance, 0, aims));
    }

    /// <summary>
    /// Scores what leaves towards a point that it sees, if it is in time and has no collision. The tentative collisions on the
    /// way go as 1 over the speed, whose mean is infinite as it is drawn. So a slow one, which weighs little, plays roulette.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private void Deliver(int detector, ref Flight<T> flight, in T distance, in T uniform, ref TSums sums)
    {
        T speed = T.Sqrt(flight.Velocity.Square + 1e-100), duration = distance / speed;
        T chance = T.Min(speed / table[detector + SlowSpeed], 1);
        flight.Weight = (uniform < chance) & (flight.Weight / chance);
        if (TKind.IsInField && gas.Births.Span > 0)
        {
            flight.Weight *= (flight.Age + duration <= job.Horizon) & gas.Births.Worth(flight, duration);
        }
        if (T.Signs(flight.IsAlive) == 0) return;
        Carrier.Attenuate<TKind>(ref flight, duration);
        if (T.Signs(flight.IsAlive) == 0) return;
        new PointScorer<T, TTable, TLedger, TSums>(random, table, scene, job, ledger).Deposit(detector, flight, speed, ref sums);
    }

    /// <summary>
    /// A leg that misses a point by h. Places on it are drawn evenly in s/(h + |s|), where s is the way past the nearest place.
    /// Their density, 1/(h + |s|)², then nearly cancels the connection's 1/r².
    /// </summary>
    private struct Passage
    {
        /// <summary>The flight's speed; s at its start; h; and the range of s/(h + |s|).</summary>
        public T Speed, First, Miss, From, Span;

        /// <summary>Moves a flight from the leg's start to a place, and returns the time that this stands for.</summary>
        [MethodImpl(Hot.Stage)]
        public readonly T Move(in T uniform, ref Flight<T> flight)
        {
            T drawn = T.MultiplyAdd(uniform, Span, From), stretch = 1 / (1 - T.Abs(drawn));
            T time = (Miss * drawn * stretch - First) / Speed;
            flight.Position = flight.Position.Plus(time, flight.Velocity);
            flight.Age += time;
            return Miss * Span * stretch * stretch / Speed;
        }
    }
}
