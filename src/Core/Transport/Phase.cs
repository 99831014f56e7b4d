using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Transport;

/// <summary>A point of phase space and time.</summary>
internal struct Phase<T> where T : unmanaged, ILane<T>
{
    public Vec3<T> Position, Velocity;
    public T Time;
    public Inner<T> Inner;

    /// <summary>Field by field, since the JIT copies a struct this large through a library call.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Create(in Vec3<T> position, in Vec3<T> velocity, in T time, in Inner<T> inner, out Phase<T> phase)
    {
        position.CopyTo(out phase.Position);
        velocity.CopyTo(out phase.Velocity);
        phase.Time = time;
        phase.Inner = inner;
    }

    [MethodImpl(Hot.Inline)]
    public readonly void CopyTo(out Phase<T> copy) => Create(Position, Velocity, Time, Inner, out copy);

    /// <summary>Another molecule at the same place and time.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void With(in Molecule<T> molecule, out Phase<T> other) =>
        Create(Position, molecule.Velocity, Time, molecule.Inner, out other);
}
