using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Transport;

/// <summary>The random numbers that draw one velocity at a wall.</summary>
internal struct WallNoise<T> where T : unmanaged, ILane<T>
{
    /// <summary>Two unit normals for the motion across the wall.</summary>
    public T First, Second;

    /// <summary>Two more, as a vector along the wall.</summary>
    public Vec3<T> Along;

    [MethodImpl(Hot.Stage)]
    public static void Draw(in Words<T> words, in Vec3<T> normal, out WallNoise<T> noise)
    {
        Laws.Normals(words.A, words.B, out noise.First, out noise.Second);
        Laws.Normals(words.C, words.D, out T u, out T v);
        noise.Along = normal.Frame(u, v, 0);
    }
}

/// <summary>A <see cref="Model.Wall"/> at one point, as one species meets it. Normals point into the gas.</summary>
internal struct WallLaw<T> where T : unmanaged, ILane<T>
{
    public T Emits, Returns, Scatters, Temperature, NormalMemory, TangentMemory, RotationMemory;

    /// <summary>The temperature over the species' mass.</summary>
    public T Variance;

    public Vec3<T> Velocity;

    /// <summary>The variance that the kernel adds across the wall.</summary>
    public readonly T NormalVariance { [MethodImpl(Hot.Inline)] get => Variance * (1 - NormalMemory * NormalMemory); }

    /// <summary>The variance that it adds on each axis along the wall.</summary>
    public readonly T TangentVariance { [MethodImpl(Hot.Inline)] get => Variance * (1 - TangentMemory * TangentMemory); }

    /// <summary>
    /// Its Maxwellian with unit density, without the rotation's factor. <see cref="Emits"/> times this is emitted.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public readonly T Maxwellian(in Vec3<T> velocity)
    {
        T precision = 1 / Variance;
        return Laws.GaussPeak * precision * T.Sqrt(precision) * Elementary.Exp(-0.5 * precision * (velocity - Velocity).Square);
    }

    /// <summary>The speed across the wall that the kernel gives a molecule that had <paramref name="across"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly T Across(T across, T firstNormal, T secondNormal)
    {
        T width = T.Sqrt(NormalVariance), x = T.MultiplyAdd(width, firstNormal, NormalMemory * across), y = width * secondNormal;
        return T.Sqrt(T.MultiplyAdd(x, x, y * y));
    }

    /// <summary>
    /// Draws from the kernel: the leaving velocity from the arriving one. By reciprocity, a reversed normal makes it draw an
    /// arriving velocity from the leaving one.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public readonly void Scatter(in Vec3<T> normal, in Vec3<T> from, in WallNoise<T> noise, out Vec3<T> to)
    {
        var relative = from - Velocity;
        T approach = -relative.Dot(normal);
        to = Velocity.Plus(TangentMemory, relative).Plus(T.Sqrt(TangentVariance), noise.Along)
            .Plus(T.MultiplyAdd(TangentMemory, approach, Across(approach, noise.First, noise.Second)), normal);
    }

    /// <summary>
    /// The density of <see cref="Scatter"/> in velocity space, over the drawn velocity's speed across the wall.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public readonly T Kernel(in Vec3<T> normal, in Vec3<T> from, in Vec3<T> to)
    {
        var change = (to - Velocity).Plus(-TangentMemory, from - Velocity);
        T along = change.Plus(-change.Dot(normal), normal).Square, precision = 1 / NormalVariance, sideways = 1 / TangentVariance;
        T remembered = NormalMemory * T.Abs(from.Dot(normal)), speed = T.Abs(to.Dot(normal)), across = speed - remembered;
        T density =
            precision * sideways * (0.5 / Math.PI) * Elementary.Exp(-0.5 * (across * across * precision + along * sideways));
        return T.Signs(NormalMemory > 0) == 0 ? density : density * Bessel.ScaledI0(remembered * speed * precision);
    }

    [MethodImpl(Hot.Inline)]
    public static Vec3<T> Mirror(in Vec3<T> normal, in Vec3<T> velocity) => velocity.Plus(-2 * velocity.Dot(normal), normal);
}
