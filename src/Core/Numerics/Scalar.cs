using System.Runtime.CompilerServices;

namespace BranchingBoltzmann.Numerics;

/// <summary>The lane type of one double, for the reference walker and the GPU kernels.</summary>
internal readonly struct Scalar(double value) : ILane<Scalar>
{
    public readonly double Value = value;

    public static int Width => 1;

    public static bool IsPair => false;

    private long Pattern { [MethodImpl(Hot.Inline)] get => BitConverter.DoubleToInt64Bits(Value); }

    [MethodImpl(Hot.Inline)] public static implicit operator Scalar(double value) => new(value);

    [MethodImpl(Hot.Inline)] public static Scalar operator +(Scalar a, Scalar b) => new(a.Value + b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator -(Scalar a, Scalar b) => new(a.Value - b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator *(Scalar a, Scalar b) => new(a.Value * b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator /(Scalar a, Scalar b) => new(a.Value / b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator -(Scalar a) => new(-a.Value);

    [MethodImpl(Hot.Inline)] public static Scalar operator <(Scalar a, Scalar b) => Mask(a.Value < b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator >(Scalar a, Scalar b) => Mask(a.Value > b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator <=(Scalar a, Scalar b) => Mask(a.Value <= b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar operator >=(Scalar a, Scalar b) => Mask(a.Value >= b.Value);

    [MethodImpl(Hot.Inline)] public static Scalar operator &(Scalar a, Scalar b) => Bits(a.Pattern & b.Pattern);
    [MethodImpl(Hot.Inline)] public static Scalar operator |(Scalar a, Scalar b) => Bits(a.Pattern | b.Pattern);
    [MethodImpl(Hot.Inline)] public static Scalar operator ^(Scalar a, Scalar b) => Bits(a.Pattern ^ b.Pattern);
    [MethodImpl(Hot.Inline)] public static Scalar operator ~(Scalar a) => Bits(~a.Pattern);

    [MethodImpl(Hot.Inline)] public static Scalar MultiplyAdd(Scalar a, Scalar b, Scalar c) => new(a.Value * b.Value + c.Value);

    [MethodImpl(Hot.Inline)]
    public static Scalar Horner(Scalar p, Scalar x, double c3, double c2, double c1, double c0) =>
        new((((p.Value * x.Value + c3) * x.Value + c2) * x.Value + c1) * x.Value + c0);

    [MethodImpl(Hot.Inline)] public static Scalar Sqrt(Scalar a) => new(Math.Sqrt(a.Value));
    [MethodImpl(Hot.Inline)] public static Scalar Abs(Scalar a) => new(Math.Abs(a.Value));
    [MethodImpl(Hot.Inline)] public static Scalar Floor(Scalar a) => new(Math.Floor(a.Value));
    [MethodImpl(Hot.Inline)] public static Scalar Min(Scalar a, Scalar b) => new(a.Value < b.Value ? a.Value : b.Value);
    [MethodImpl(Hot.Inline)] public static Scalar Max(Scalar a, Scalar b) => new(a.Value > b.Value ? a.Value : b.Value);

    [MethodImpl(Hot.Inline)]
    public static Scalar Select(Scalar mask, Scalar whereSet, Scalar whereClear) =>
        new(mask.Pattern < 0 ? whereSet.Value : whereClear.Value);

    [MethodImpl(Hot.Inline)] public static int Signs(Scalar mask) => mask.Pattern < 0 ? 1 : 0;
    [MethodImpl(Hot.Inline)] public static Scalar Bits(long pattern) => new(BitConverter.Int64BitsToDouble(pattern));
    [MethodImpl(Hot.Inline)] public static Scalar Xor(Scalar a, Scalar b, Scalar c) => a ^ b ^ c;
    [MethodImpl(Hot.Inline)] public static Scalar AddBits(Scalar a, long addend) => Bits(a.Pattern + addend);
    [MethodImpl(Hot.Inline)] public static Scalar ShiftLeft(Scalar a, int count) => Bits(a.Pattern << count);
    [MethodImpl(Hot.Inline)] public static Scalar ShiftRight(Scalar a, int count) => Bits(a.Pattern >>> count);

    // "checked" cannot throw here. It stops ILGPU from multiplying in signed arithmetic, where OpenCL leaves overflow undefined.
    [MethodImpl(Hot.Inline)]
    public static Scalar MultiplyWord(Scalar a, uint factor)
    {
        ulong word = (ulong)(a.Pattern & 0xFFFFFFFFL);
        ulong product = checked(word * factor);
        return Bits((long)product);
    }

    [MethodImpl(Hot.Inline)]
    public static Scalar Pick<TTable>(TTable table, int start, int count, Scalar index) where TTable : struct, ITable =>
        new(table[start + (int)((index >= 0) & (index < count) & index).Value]);

    [MethodImpl(Hot.Inline)]
    public static void PickFour<TTable>(
        TTable table, int start, int count, in Scalar index, out Vec3<Scalar> first, out Scalar last)
        where TTable : struct, ITable
    {
        int entry = start + (int)((index >= 0) & (index < count) & index).Value;
        first = Vec3<Scalar>.Read(table, entry);
        last = table[entry + 3];
    }

    [MethodImpl(Hot.Inline)] public static double Get(Scalar a, int lane) => a.Value;
    [MethodImpl(Hot.Inline)] public static Scalar With(Scalar a, int lane, double value) => new(value);

    [MethodImpl(Hot.Inline)] private static Scalar Mask(bool condition) => Bits(condition ? -1L : 0L);
}
