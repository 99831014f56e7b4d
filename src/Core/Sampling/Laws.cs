using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Sampling;

/// <summary>Turns random words into the elementary laws. None rejects, so every lane takes the same path.</summary>
internal static class Laws
{
    /// <summary>(2π)^(−3/2): the peak of the unit normal law in three dimensions.</summary>
    public const double GaussPeak = 0.06349363593424097;

    /// <summary>(word + ½) / 2³², which is never 0 or 1.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Uniform<T>(T word) where T : unmanaged, ILane<T> =>
        ((word & T.Bits(0xFFFFFFFF)) | 1048576.0) - (1048576 - 1.0 / (1L << 33));

    /// <summary>The unit exponential law.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Exponential<T>(T uniform) where T : unmanaged, ILane<T> => -Elementary.Log(uniform);

    /// <summary>The length of a pair of unit normals: density x·exp(−x²/2).</summary>
    [MethodImpl(Hot.Inline)]
    public static T Rayleigh<T>(T word) where T : unmanaged, ILane<T> => T.Sqrt(-2 * Elementary.Log(Uniform(word)));

    /// <summary>Two unit normals, by Box and Muller's method.</summary>
    [MethodImpl(Hot.Stage)]
    public static void Normals<T>(in T radiusWord, in T angleWord, out T first, out T second) where T : unmanaged, ILane<T>
    {
        T radius = Rayleigh(radiusWord);
        Elementary.Turn(Uniform(angleWord), out T sine, out T cosine);
        first = radius * cosine;
        second = radius * sine;
    }

    /// <summary>Three unit normals.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Normal<T>(in Words<T> words, out Vec3<T> normal) where T : unmanaged, ILane<T>
    {
        Normals(words.A, words.B, out normal.X, out normal.Y);
        Normals(words.C, words.D, out normal.Z, out _);
    }

    /// <summary>The first of <see cref="Normals"/> alone, the same to rounding.</summary>
    [MethodImpl(Hot.Stage)]
    public static void FirstNormal<T>(in T radiusWord, in T angleWord, out T normal) where T : unmanaged, ILane<T> =>
        normal = Rayleigh(radiusWord) * Elementary.CosineOfTurn(Uniform(angleWord));

    /// <summary>Six unit normals, from all but the last two words.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Normal<T>(in Draws<T> draws, out Vec3<T> first, out Vec3<T> second) where T : unmanaged, ILane<T>
    {
        Normals(draws.First.A, draws.First.B, out first.X, out first.Y);
        Normals(draws.First.C, draws.First.D, out first.Z, out second.X);
        Normals(draws.Second.A, draws.Second.B, out second.Y, out second.Z);
    }

    /// <summary>An isotropic unit vector.</summary>
    [MethodImpl(Hot.Stage)]
    public static void Direction<T>(in T heightWord, in T angleWord, out Vec3<T> direction) where T : unmanaged, ILane<T>
    {
        T height = T.MultiplyAdd(Uniform(heightWord), 2, -1), across = T.Sqrt((1 - height) * (1 + height));
        Elementary.Turn(Uniform(angleWord), out T sine, out T cosine);
        direction.X = across * cosine;
        direction.Y = across * sine;
        direction.Z = height;
    }
}
