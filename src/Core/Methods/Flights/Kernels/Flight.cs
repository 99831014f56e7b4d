using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Transport;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>A molecule that is followed forwards, between two of its straight legs.</summary>
internal struct Flight<T> where T : unmanaged, ILane<T>
{
    public Vec3<T> Position;

    /// <summary>Into the gas, where it is on a surface.</summary>
    public Vec3<T> Normal;

    /// <summary>Of the last leg. Where no score needs a speed, only its direction means anything.</summary>
    public Vec3<T> Velocity;

    public NodeId<T> Id;

    /// <summary>Its species, and the mean rotational energy that its last wall or its source gave it.</summary>
    public Inner<T> Inner;

    /// <summary>
    /// The molecules that it stands for: per unit of time if a surface emitted it, and in all if it was there at t = 0. Only a
    /// <see cref="Carrier{T, TTable}"/> can make it negative.
    /// </summary>
    public T Weight;

    /// <summary>The surface that it is on, or −1.</summary>
    public T Surface;

    /// <summary>One of <see cref="Stages"/>.</summary>
    public T Stage;

    /// <summary>The row of the <see cref="SourceTable"/> that it was born from.</summary>
    public T Source;

    /// <summary>The time since then; in a steady state, the number of legs.</summary>
    public T Age;

    public Leg<T> Leg;

    /// <summary>0, or a code for <see cref="LostFlightMap"/>.</summary>
    public T Lost;

    /// <summary>The time, for a flight that has a <see cref="BirthWindow"/>. It has no other use for its leg's start.</summary>
    public readonly T Clock { [MethodImpl(Hot.Inline)] get => Leg.Start + Age; }

    public readonly T IsAlive { [MethodImpl(Hot.Inline)] get => T.Abs(Weight) > 0; }

    /// <summary>
    /// 1 over its weight, for the roulette of faint connections. It is 0 at a birth: a source may be far brighter than a wall.
    /// </summary>
    public readonly T Lightness { [MethodImpl(Hot.Inline)] get => ~Is(Stages.Emitted) & (1 / (T.Abs(Weight) + 1e-200)); }

    [MethodImpl(Hot.Inline)]
    public readonly T Is(double stage) => T.Abs(Stage - stage) < 0.5;
}

/// <summary>What a flight does next.</summary>
internal static class Stages
{
    /// <summary>It has reached a wall, and leaves it again.</summary>
    public const double Wall = 0;

    /// <summary>It is a copy made at a wall, which leaves into one of the <see cref="Cones{T, TTable}"/>.</summary>
    public const double Aimed = 1;

    /// <summary>It is emitted by the surface that it is on.</summary>
    public const double Emitted = 2;

    /// <summary>It is no molecule yet, but a chord through the gas, on which one is placed.</summary>
    public const double Chord = 3;

    /// <summary>It arrives at a small surface, and looks back to see whether it came from its reservoir.</summary>
    public const double Arriving = 4;

    /// <summary>It is in the gas at t = 0.</summary>
    public const double Initial = 5;

    /// <summary>It is in the gas, and keeps its velocity.</summary>
    public const double Flying = 6;

    /// <summary>It has been split, and stays where it is until its weight has been looked at again.</summary>
    public const double Split = 7;
}

/// <summary>
/// The speeds that a molecule could have had on the way that it took since it was last scattered. A path's shape does not depend
/// on that speed, so a threshold or a time is scored by an integral over it, and not by the one speed that was drawn.
/// </summary>
internal struct Leg<T> where T : unmanaged, ILane<T>
{
    /// <summary>The flight's age when it was scattered.</summary>
    public T Start;

    /// <summary>The speed that was drawn, in the units of <see cref="Law"/>.</summary>
    public T Speed;

    public SpeedLaw<T> Law;
}
