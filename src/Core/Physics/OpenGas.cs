using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Physics;

/// <summary>The constants of a problem without walls.</summary>
/// <param name="Initial">The initial state.</param>
/// <param name="Equilibrium">The state at t = 0 that would stay Maxwellian, with the same mass, momentum and energy.</param>
/// <param name="Envelope">What collisions are sampled from.</param>
/// <param name="Densest">The bound on ν̂ at t = 0.</param>
/// <param name="Fall">The acceleration along the axes that have no trap.</param>
/// <param name="Sag">The bottom of the potential along those that have.</param>
/// <param name="Expansion">On each axis, the peak density falls at least as (1 + Expansion·t²)^(−1/2).</param>
/// <param name="ExpansionTime">How long it takes to begin falling; very long if it never does.</param>
/// <param name="Relaxation">The guide's rate, λ.</param>
/// <param name="Carleman">See <see cref="Collider{T, TTable}"/>.</param>
internal readonly record struct OpenGasConstants(
    PartSum Initial, PartSum Equilibrium, Envelope Envelope, RateBound Densest,
    Vector3D Fall, Vector3D Sag, Vector3D Expansion, double ExpansionTime, double Relaxation, double Carleman);

/// <summary>Any gas without walls: its initial state, its forces and its collisions are all data.</summary>
internal struct OpenGas<T, TTable,
TOwn>(TTable table, OpenGasConstants constants, InitialState<T, TTable, TOwn> initial) : IGuidedGas<T>
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
    where TOwn : unmanaged, IInitialDistribution
{
    private readonly Collider<T, TTable> collider =
        new(table, constants.Envelope, constants.Densest.CrossSection, constants.Carleman);
    private readonly TTable table = table;
    private readonly Envelope envelope = constants.Envelope;
    private readonly Motion motion = constants.Envelope.Motion;
    private readonly PartSum equilibrium = constants.Equilibrium;
    private readonly RateBound densest = constants.Densest;
    private readonly Vector3D fall = constants.Fall, sag = constants.Sag, expansion = constants.Expansion;
    private readonly double expansionTime = constants.ExpansionTime, relaxation = constants.Relaxation;

    public static bool RateIsExact => false;

    [MethodImpl(Hot.Stage)]
    public readonly void Fly(ref Phase<T> phase, in T duration)
    {
        motion.Over(duration, out var swing);
        motion.Back(swing, phase.Position, phase.Velocity, out phase.Position, out phase.Velocity);
        phase.Time -= duration;
    }

    // An expanding cloud was denser earlier. Bounding half of its past at a time keeps the null events few.
    [MethodImpl(Hot.Stage)]
    public readonly T Bound(in Phase<T> phase, out T reach)
    {
        reach = phase.Time;
        if (envelope.Shaped == 0) return T.Max(UniformRate(phase), 1e-200);

        reach = T.Min(phase.Time, T.MultiplyAdd(0.5, phase.Time, expansionTime));
        T earliest = phase.Time - reach;
        var growth = earliest * earliest * Vec3<T>.All(expansion);
        var offset = phase.Position - Vec3<T>.All(sag);
        T rate =
            densest.At(phase.Velocity.Plus(-phase.Time, Vec3<T>.All(fall)), (offset * offset).Dot(Vec3<T>.All(motion.Stiffness)));
        return T.Max(rate / T.Sqrt((1 + growth.X) * (1 + growth.Y) * (1 + growth.Z)), 1e-200);
    }

    [MethodImpl(Hot.Inline)]
    public readonly T Rate(in Phase<T> phase) => envelope.Shaped == 0 ? UniformRate(phase) : CloudRate(phase);

    [MethodImpl(Hot.Inline)]
    public T Initial(in Vec3<T> position, in Vec3<T> velocity) => initial.At(position, velocity);

    [MethodImpl(Hot.Inline)]
    public readonly void Collide(in Phase<T> phase, in Draws<T> draws, out Collision<T> collision) =>
        collider.Collide(phase, draws, out collision);

    [MethodImpl(Hot.Stage)]
    public T Guide(in Phase<T> phase, in Vec3<T> velocity)
    {
        motion.Over(phase.Time, out var age);
        return Blend(age, Relaxed(phase.Time), phase.Position, velocity);
    }

    [MethodImpl(Hot.Stage)]
    public void Guide(in Phase<T> phase, in Collision<T> collision, out CollisionValues<T> guide)
    {
        motion.Over(phase.Time, out var age);
        T relaxed = Relaxed(phase.Time);
        guide.Own = Blend(age, relaxed, phase.Position, phase.Velocity);
        guide.Partner = Blend(age, relaxed, phase.Position, collision.Partner);
        guide.First = Blend(age, relaxed, phase.Position, collision.First);
        guide.Second = Blend(age, relaxed, phase.Position, collision.Second);
    }

    /// <summary>The equilibrium's share of the guide. Collisions die away once a cloud has expanded.</summary>
    [MethodImpl(Hot.Inline)]
    private readonly T Relaxed(in T time) => Elementary.OneLessExp(relaxation * time / T.MultiplyAdd(time, 1 / expansionTime, 1));

    [MethodImpl(Hot.Stage)]
    private T Blend(in Swing<T> age, in T relaxed, in Vec3<T> position, in Vec3<T> velocity)
    {
        motion.Back(age, position, velocity, out var from, out var with);
        T free = initial.At(from, with);
        return T.MultiplyAdd(relaxed, equilibrium.At(table, from, with) - free, free);
    }

    [MethodImpl(Hot.Stage)]
    private readonly T UniformRate(in Phase<T> phase) => densest.At(phase.Velocity.Plus(-phase.Time, Vec3<T>.All(fall)), 0.0);

    [MethodImpl(Hot.Stage)]
    private readonly T CloudRate(in Phase<T> phase)
    {
        motion.Over(phase.Time, out var age);
        T rate = 0;
        for (int part = envelope.Start; part < envelope.End; part += Envelope.Size)
        {
            envelope.Local(table, part, age, phase.Position, out var local);
            T spread = 3 * RateBound.SpreadPerVariance / (local.Precision.X + local.Precision.Y + local.Precision.Z);
            T square = (phase.Velocity - local.Mean).Square + spread;
            rate += table[part + Envelope.RateDensity] * local.Profile * densest.CrossSection.Rate(square);
        }
        return rate;
    }
}
