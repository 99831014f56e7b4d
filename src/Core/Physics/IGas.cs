using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Physics;

/// <summary>A point of phase space and time.</summary>
internal struct Phase<T> where T : unmanaged, ILane<T>
{
    public Vec3<T> Position, Velocity;
    public T Time;

    /// <summary>Field by field, since the JIT copies a struct this large through a library call.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Create(in Vec3<T> position, in Vec3<T> velocity, in T time, out Phase<T> phase)
    {
        phase.Position = position;
        phase.Velocity = velocity;
        phase.Time = time;
    }

    [MethodImpl(Hot.Inline)]
    public readonly void CopyTo(out Phase<T> copy) => Create(Position, Velocity, Time, out copy);
}

/// <summary>What the estimators need to know of a gas without walls: its flights, its collisions and its initial state.</summary>
internal interface IGas<T> where T : unmanaged, ILane<T>
{
    /// <summary>Follows the ballistic trajectory backwards for <paramref name="duration"/>.</summary>
    void Fly(ref Phase<T> phase, in T duration);

    /// <summary>A positive bound on <see cref="Rate"/> along the next stretch of the backward flight.</summary>
    /// <param name="phase">Where the stretch starts.</param>
    /// <param name="reach">Its duration, at most the phase's time.</param>
    T Bound(in Phase<T> phase, out T reach);

    /// <summary>
    /// The raised collision frequency, ν̂. Any positive value is unbiased; a little above the true one is best.
    /// </summary>
    T Rate(in Phase<T> phase);

    /// <summary>f at t = 0.</summary>
    T Initial(in Vec3<T> position, in Vec3<T> velocity);

    void Collide(in Phase<T> phase, in Draws<T> draws, out Collision<T> collision);
}

/// <summary>A gas with a guide: a cheap guess at f, made from the initial state and the conservation laws alone.</summary>
internal interface IGuidedGas<T> : IGas<T> where T : unmanaged, ILane<T>
{
    /// <summary>
    /// Whether <see cref="IGas{T}.Rate"/> is the true collision frequency, so that the loss term needs no partner.
    /// </summary>
    static abstract bool RateIsExact { get; }

    /// <summary>The guide at a place and time, for any velocity.</summary>
    T Guide(in Phase<T> phase, in Vec3<T> velocity);

    /// <summary>The guide at the four velocities of a collision. With an exact rate, the first two must be 0.</summary>
    void Guide(in Phase<T> phase, in Collision<T> collision, out CollisionValues<T> guide);
}

/// <summary>f at the four velocities of a collision: the paper's f₁ to f₄.</summary>
internal struct CollisionValues<T> where T : unmanaged, ILane<T>
{
    public T Own, Partner, First, Second;
}
