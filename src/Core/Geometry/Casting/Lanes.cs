using System.Numerics;
using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Geometry;

/// <summary>Work on one lane at a time, which a mesh needs because every ray reads another part of it.</summary>
internal static class Lanes<T> where T : unmanaged, ILane<T>
{
    /// <summary>2⁵², whose last bits count ones.</summary>
    private const double Ones = 4503599627370496;

    /// <summary>The lowest of a set of lanes, given as bits.</summary>
    [MethodImpl(Hot.Inline)]
    public static int First(int lanes) => T.Width == 1 ? 0 : BitOperations.TrailingZeroCount(lanes);

    /// <summary>The mask of one lane. Merging by it is quicker than <c>T.With</c>, which goes through memory.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Only(int lane)
    {
        if (T.Width == 1) return T.Bits(-1);

        // The compiler folds this to a constant.
        T numbers = T.With(default, 1, 1);
        if (T.Width > 2) numbers = T.With(T.With(numbers, 2, 2), 3, 3);
        if (T.Width > 4) numbers = T.With(T.With(T.With(T.With(numbers, 4, 4), 5, 5), 6, 6), 7, 7);
        return T.Abs(numbers - lane) < 0.5;
    }

    /// <summary>The low 32 bits of a lane's pattern.</summary>
    [MethodImpl(Hot.Inline)]
    public static int Whole(T patterns, int lane) => (int)BitConverter.DoubleToInt64Bits(T.Get(patterns, lane));

    /// <summary>The number that a pattern of at most 52 bits spells.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Number(T pattern) => (pattern | Ones) - Ones;

    /// <summary>The inverse of <see cref="Number"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static T Pattern(T number) => (number + Ones) ^ Ones;
}
