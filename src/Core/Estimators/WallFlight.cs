using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Estimators;

/// <summary>How deep a tree among walls goes.</summary>
/// <param name="Generations">Flights this many partners away from the root have no collisions.</param>
/// <param name="Boost">Raises ν̂ on the root's own path, and by its root on its partners'.
/// Rare collisions would weigh too much.</param>
/// <param name="Closure">The flights without collisions relax towards the equilibrium, at this share of ν̂.</param>
/// <param name="Enclosed">1 if a flight that meets no surface is lost.</param>
internal readonly record struct WallLimits(double Generations, double Boost, double Closure, int Enclosed)
{
    /// <summary>The time of a steady state: longer than any flight, and shorter than a miss.</summary>
    public const double Steady = 1e200;
}

/// <summary>
/// f with three limits on generations at once (X: the tree's own; Y: one less; Z: two less), and any lost flight.
/// </summary>
internal struct WallValue<T> where T : unmanaged, ILane<T>
{
    public Vec3<T> F;

    /// <summary>0, or a code for <see cref="LostFlightMap"/>.</summary>
    public T Lost;
}

internal struct WallFrame<T> where T : unmanaged, ILane<T>
{
    public Phase<T> Phase;
    public NodeId<T> Id;

    /// <summary>ν̂ at the last event; the generations left; the product of the walls' weights so far, and their count.</summary>
    public T Rate, Generations, Weight, Bounces;

    /// <summary>
    /// For each limit: the product of 1 − w f₂ over the events so far, and the sums of the gains and of the losses.
    /// </summary>
    public Vec3<T> Survival, Gain, Loss;

    public T Lost;
}

/// <summary>
/// Algorithm 4 as a loop along one path, through its wall bounces to a reservoir or to t = 0. With F_free the path's value
/// without collisions, W its wall weights and T = Π (1 − w f₂), a node is F_free + Σ T w (W f₃f₄ − f₂ F_free). Every term of the
/// sum is zero at equilibrium, so roulette on T drops only corrections, and the noise of a slow flow shrinks with the flow.
/// </summary>
internal struct WallFlight<T, TTable, TOwn>(Philox random, WalledGas<T, TTable, TOwn> gas, WallLimits limits)
    : IEstimator<T, WallFrame<T>, Collision<T>, WallValue<T>>
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
    where TOwn : unmanaged, IInitialDistribution
{
    /// <summary>Below this survival a path's later events are dropped half of the time.</summary>
    private const double RouletteBelow = 0.25;

    private const double MostBounces = 1e7;

    public static int Children => 3;

    [MethodImpl(Hot.Inline)]
    public readonly void Start(in Probe<T> probe, out WallFrame<T> frame) =>
        Begin(probe.Position, probe.Velocity, probe.Time, probe.Id, (probe.Weight > 0) & limits.Generations, out frame);

    [MethodImpl(Hot.Stage)]
    public Outcome Advance(ref WallFrame<T> frame, out WallValue<T> value)
    {
        random.Draw(frame.Id, Philox.FirstDraw, out Words<T> words);
        frame.Id = words.ChildId(0);
        gas.Caster.Cast(frame.Phase.Position, -frame.Phase.Velocity, T.Bits(-1), out var hit);
        T stops = Fly(ref frame, hit, words.D, out T events), meets = ~stops & (hit.Distance < frame.Phase.Time);
        T starts = ~stops & ~meets, lost = meets & hit.Back, free = 0;
        if (limits.Enclosed != 0) lost |= hit.Surface < 0;

        if (T.Signs(starts & ~lost) != 0) free = starts & Initial(frame);
        T bounces = T.Signs(meets) == 0 ? 0 : Bounce(ref frame, hit, meets & ~lost, ref free);
        lost |= frame.Bounces > MostBounces;
        if (T.Signs(lost) != 0) frame.Lost = T.Max(frame.Lost, lost & LostCode(frame, hit));

        free = ~lost & (frame.Weight * free);
        value.F = frame.Gain.Plus(-free, frame.Loss) + new Vec3<T>(free, free, free);
        value.Lost = frame.Lost;
        return new(T.Signs(lost | ~(stops | bounces)), T.Signs(events), T.Signs(bounces));
    }

    [MethodImpl(Hot.Stage)]
    public readonly void Branch(ref WallFrame<T> frame, out Collision<T> fork)
    {
        random.Draw(frame.Id, Philox.FirstDraw + 1, out Draws<T> draws);
        Phase<T>.Create(frame.Phase.Position, frame.Phase.Velocity, 0, out var place);
        gas.Collider.Collide(place, draws, out fork);
        fork.Weight /= frame.Rate;
    }

    [MethodImpl(Hot.Inline)]
    public readonly void Child(in WallFrame<T> frame, in Collision<T> fork, int index, out WallFrame<T> child) =>
        Begin(
            frame.Phase.Position, fork.Velocity(index), frame.Phase.Time,
            frame.Id.Sibling(index + 1), frame.Generations - 1, out child);

    [MethodImpl(Hot.Stage)]
    public readonly int Resume(ref WallFrame<T> frame, in Collision<T> fork, in Brood<WallValue<T>> brood, out WallValue<T> value)
    {
        var share = fork.Weight * frame.Survival;
        var loss = share * brood.First.F;
        frame.Gain = frame.Gain.Plus(frame.Weight, share * brood.Second.F * brood.Third.F);
        frame.Loss += loss;
        frame.Survival -= loss;
        frame.Lost = T.Max(T.Max(frame.Lost, brood.First.Lost), T.Max(brood.Second.Lost, brood.Third.Lost));

        random.Draw(frame.Id, Philox.FirstDraw + 3, out Words<T> words);
        T faint = T.Max(T.Abs(frame.Survival.X), T.Max(T.Abs(frame.Survival.Y), T.Abs(frame.Survival.Z))) < RouletteBelow;
        frame.Survival = T.Select(faint, (Laws.Uniform(words.A) < 0.5) & 2.0, 1) * frame.Survival;
        value = default;
        return 0;
    }

    [MethodImpl(Hot.Inline)]
    public readonly void Record<TRow>(in WallValue<T> value, ref TRow row) where TRow : struct, IRow<T>
    {
        row.SetValue(0, value.F.X);
        row.SetValue(1, value.F.Y);
        row.SetValue(2, value.F.Z);
        row.SetValue(ScoreLayout.LostValue, value.Lost);
    }

    [MethodImpl(Hot.Inline)]
    private static void Begin(
        in Vec3<T> position, in Vec3<T> velocity, in T time, in NodeId<T> id, in T generations, out WallFrame<T> frame)
    {
        Phase<T>.Create(position, velocity, time, out frame.Phase);
        frame.Id = id;
        frame.Generations = generations;
        frame.Weight = 1;
        frame.Rate = frame.Bounces = frame.Lost = 0;
        frame.Survival = new((generations > 0) & 1.0, (generations > 1) & 1.0, (generations > 2) & 1.0);
        frame.Gain = frame.Loss = default;
    }

    /// <summary>The code of the place where a flight met a back, left the geometry's bounding cube, or was given up.</summary>
    [MethodImpl(Hot.Stage)]
    private static T LostCode(in WallFrame<T> frame, in Hit<T> hit)
    {
        T Exit(T position, T velocity) =>
            (T.Select(velocity < 0, 0.5, -0.5) - position) / T.Select(velocity < 0, -velocity, -velocity - 1e-300);
        T Cell(T x) => T.Floor(T.Min(T.Max((0.5 * x + 0.5) * LostFlightMap.Cells, 0), LostFlightMap.Cells - 1));

        Vec3<T> from = frame.Phase.Position, velocity = frame.Phase.Velocity;
        T escaped = hit.Surface < 0,
            exit = T.Min(Exit(from.X, velocity.X), T.Min(Exit(from.Y, velocity.Y), Exit(from.Z, velocity.Z)));
        var place = Vec3<T>.Select(escaped, from.Plus(-exit, velocity), hit.Point);
        T kind = T.Select(escaped, LostFlightMap.Escaped, T.Select(hit.Back, LostFlightMap.MetBack, LostFlightMap.Trapped));
        T cells = LostFlightMap.Cells;
        return ((kind * cells + Cell(place.X)) * cells + Cell(place.Y)) * cells + Cell(place.Z);
    }

    /// <summary>Moves the lanes that have a tentative event before their surface or t = 0, and returns their mask.</summary>
    [MethodImpl(Hot.Stage)]
    private readonly T Fly(ref WallFrame<T> frame, in Hit<T> hit, in T acceptWord, out T events)
    {
        T collides = frame.Survival.Square > 0, span = T.Min(hit.Distance, frame.Phase.Time);
        events = 0;
        if (limits.Closure == 0 && T.Signs(collides) == 0) return 0;

        T bound = gas.Rate.Bound(frame.Phase.Velocity, out T halo), depth = limits.Generations - frame.Generations;
        T boost = T.Select(depth < 1, limits.Boost, T.Select(depth < 2, Math.Sqrt(limits.Boost), 1));
        T flight = Laws.Exponential(frame.Id.Uniform) / (boost * bound);
        T stops = collides & (flight < span);
        flight &= stops;
        if (limits.Closure > 0) Relax(ref frame, limits.Closure * bound * T.Select(stops, flight, span));
        frame.Phase.Position = frame.Phase.Position.Plus(-flight, frame.Phase.Velocity);
        frame.Phase.Time -= flight;
        T rate = gas.Rate.At(frame.Phase.Position, bound, halo);
        frame.Rate = boost * rate;
        events = stops & (Laws.Uniform(acceptWord) * bound < rate);
        return stops;
    }

    /// <summary>The closure: for each limit that allows this flight no collision, BGK relaxation over an optical depth.</summary>
    [MethodImpl(Hot.Stage)]
    private readonly void Relax(ref WallFrame<T> frame, in T depth)
    {
        T chance = Elementary.OneLessExp(depth), left = frame.Generations;
        var share =
            new Vec3<T>((left < 1) & (1 - frame.Loss.X), (left < 2) & (1 - frame.Loss.Y), (left < 3) & (1 - frame.Loss.Z));
        frame.Gain = frame.Gain.Plus(chance * frame.Weight * gas.Equilibrium(frame.Phase.Velocity), share);
        frame.Loss = frame.Loss.Plus(chance, share);
    }

    [MethodImpl(Hot.Stage)]
    private T Initial(in WallFrame<T> frame) =>
        gas.Initial.At(frame.Phase.Position.Plus(-frame.Phase.Time, frame.Phase.Velocity), frame.Phase.Velocity);

    /// <summary>
    /// Ends the lanes that meet a reservoir, with its value, and reflects the others. Returns the mask of those.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private readonly T Bounce(ref WallFrame<T> frame, in Hit<T> hit, in T meets, ref T free)
    {
        gas.Wall(hit.Surface, out var wall);
        free = T.Select(meets, wall.Emission(frame.Phase.Velocity), free);
        T reflects = meets & (wall.Keeps > 0);
        if (T.Signs(reflects) == 0) return reflects;

        random.Draw(frame.Id, Philox.FirstDraw + 1, out Draws<T> draws);
        T weight = gas.Reflector.Reflect(wall, hit.Normal, frame.Phase.Velocity, draws, out var arriving);
        frame.Weight *= T.Select(reflects, weight, 1);
        frame.Bounces += reflects & 1.0;
        frame.Phase.Position = Vec3<T>.Select(reflects, hit.Point, frame.Phase.Position);
        frame.Phase.Velocity = Vec3<T>.Select(reflects, arriving, frame.Phase.Velocity);
        frame.Phase.Time -= reflects & hit.Distance;
        return reflects & (frame.Weight > 0);
    }
}
