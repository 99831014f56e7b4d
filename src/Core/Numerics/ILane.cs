namespace BranchingBoltzmann.Numerics;

/// <summary>
/// One double, or a hardware vector of them. The physics is generic over this type, so that one text runs on every walker.
/// </summary>
/// <remarks>
/// A <i>mask</i> is a lane value whose bits are all set where a condition holds and all clear elsewhere; comparisons return
/// one. Lanes also carry raw 64-bit patterns (node ids, indices), which only the bit operations may touch.
/// </remarks>
internal interface ILane<T> where T : unmanaged, ILane<T>
{
    static abstract int Width { get; }

    /// <summary>Whether a value fills two registers, which leaves room for half as many values.</summary>
    static abstract bool IsPair { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);
    static abstract T operator -(T a, T b);
    static abstract T operator *(T a, T b);
    static abstract T operator /(T a, T b);
    static abstract T operator -(T a);

    static abstract T operator <(T a, T b);
    static abstract T operator >(T a, T b);
    static abstract T operator <=(T a, T b);
    static abstract T operator >=(T a, T b);

    static abstract T operator &(T a, T b);
    static abstract T operator |(T a, T b);
    static abstract T operator ^(T a, T b);
    static abstract T operator ~(T a);

    /// <summary>a·b + c, fused where the hardware does so.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>p·x⁴ + c3·x³ + c2·x² + c1·x + c0: four steps of Horner's rule, in whichever order is fastest.</summary>
    static abstract T Horner(T p, T x, double c3, double c2, double c1, double c0);

    static abstract T Sqrt(T a);
    static abstract T Abs(T a);
    static abstract T Floor(T a);

    /// <summary>The lesser of two numbers, neither of which may be NaN.</summary>
    static abstract T Min(T a, T b);

    /// <summary>The greater of two numbers, neither of which may be NaN.</summary>
    static abstract T Max(T a, T b);

    static abstract T Select(T mask, T whereSet, T whereClear);

    /// <summary>Bit i of the result is lane i of the mask.</summary>
    static abstract int Signs(T mask);

    /// <summary>The same 64-bit pattern in every lane.</summary>
    static abstract T Bits(long pattern);

    /// <summary>a ^ b ^ c, which is one instruction where the hardware has it.</summary>
    static abstract T Xor(T a, T b, T c);

    /// <summary>Adds to a pattern that is the same in every lane. The sum must not overflow.</summary>
    static abstract T AddBits(T a, long addend);

    static abstract T ShiftLeft(T a, int count);

    /// <summary>Shifts each lane's pattern right, bringing in zeros.</summary>
    static abstract T ShiftRight(T a, int count);

    /// <summary>The 64-bit product of each lane's low 32 bits and <paramref name="factor"/>.</summary>
    static abstract T MultiplyWord(T a, uint factor);

    /// <summary>
    /// Entry number <paramref name="index"/>, in each lane, of the <paramref name="count"/> that begin at
    /// <paramref name="start"/>. An index out of range gives some entry of the table.
    /// </summary>
    static abstract T Pick<TTable>(TTable table, int start, int count, T index) where TTable : struct, ITable;

    /// <summary>The entry that <see cref="Pick"/> would give, and the three after it.</summary>
    static abstract void PickFour<TTable>(TTable table, int start, int count, in T index, out Vec3<T> first, out T last)
        where TTable : struct, ITable;

    static abstract double Get(T a, int lane);
    static abstract T With(T a, int lane, double value);
}
