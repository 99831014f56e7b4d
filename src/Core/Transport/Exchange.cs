using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Transport;

/// <summary>What one arriving molecule of unit mass gives a surface, on average over how it leaves.</summary>
internal static class Exchange<T> where T : unmanaged, ILane<T>
{
    /// <param name="wall">The surface's law; its velocity must lie along it.</param>
    /// <param name="normal">Into the gas.</param>
    /// <param name="velocity">The molecule's.</param>
    /// <param name="rebound">Its speed across the wall if it is scattered, or the mean of that.</param>
    /// <param name="momentum">The momentum given.</param>
    /// <param name="heat">The energy given, in the wall's frame.</param>
    [MethodImpl(Hot.Inline)]
    public static void Of(
        in WallLaw<T> wall, in Vec3<T> normal, in Vec3<T> velocity, in T rebound, out Vec3<T> momentum, out T heat)
    {
        var relative = velocity - wall.Velocity;
        T approach = -relative.Dot(normal);
        var along = relative.Plus(approach, normal);
        Momentum(wall, normal, along, approach, rebound, out momentum);
        heat = Heat(wall, along.Square, approach * approach);
    }

    /// <summary>From the velocity along the wall, in its frame, and the speeds across it before and after scattering.</summary>
    [MethodImpl(Hot.Stage)]
    public static void Momentum(
        in WallLaw<T> wall, in Vec3<T> normal, in Vec3<T> along, in T approach, in T rebound, out Vec3<T> momentum)
    {
        T scattered = wall.Returns * wall.Scatters, mirrored = wall.Returns - scattered;
        momentum = ((1 - wall.Returns) * wall.Velocity).Plus(1 - mirrored - scattered * wall.TangentMemory, along)
            .Plus(-((1 + mirrored) * approach + scattered * rebound), normal);
    }

    /// <summary>From the squared speeds along and across the wall, in its frame.</summary>
    [MethodImpl(Hot.Stage)]
    public static T Heat(in WallLaw<T> wall, in T along, in T across)
    {
        T scattered = wall.Returns * wall.Scatters, mirrored = wall.Returns - scattered;
        T remembered = wall.TangentMemory * wall.TangentMemory * along + wall.NormalMemory * wall.NormalMemory * across;
        return 0.5 * ((1 - mirrored) * (along + across) - scattered * remembered)
            - scattered * (wall.NormalVariance + wall.TangentVariance);
    }

    /// <summary>The rotational energy given, which is not per unit of mass.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Rotation(in WallLaw<T> wall, T freedom, T energy)
    {
        T accommodated = wall.Returns * wall.Scatters * (1 - wall.RotationMemory);
        return (1 - wall.Returns + accommodated) * energy - 0.5 * accommodated * freedom * wall.Temperature;
    }
}
