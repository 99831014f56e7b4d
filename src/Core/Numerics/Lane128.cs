using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector128<double>;

namespace BranchingBoltzmann.Numerics;

/// <summary>Two lanes, on any processor.</summary>
internal readonly unsafe struct Lane128 : IVectorLane<Lane128>
{
    private readonly V v;

    [MethodImpl(Hot.Inline)] private Lane128(V value) => v = value;

    public static int Width => 2;

    public static bool IsPair => false;

    [MethodImpl(Hot.Inline)]
    public static Lane128 Count(long first) => new((Vector128<long>.Indices + Vector128.Create(first)).AsDouble());

    [MethodImpl(Hot.Inline)] public static implicit operator Lane128(double value) => new(Vector128.Create(value));

    [MethodImpl(Hot.Inline)] public static Lane128 operator +(Lane128 a, Lane128 b) => new(a.v + b.v);
    [MethodImpl(Hot.Inline)] public static Lane128 operator -(Lane128 a, Lane128 b) => new(a.v - b.v);
    [MethodImpl(Hot.Inline)] public static Lane128 operator *(Lane128 a, Lane128 b) => new(a.v * b.v);
    [MethodImpl(Hot.Inline)] public static Lane128 operator /(Lane128 a, Lane128 b) => new(a.v / b.v);
    [MethodImpl(Hot.Inline)] public static Lane128 operator -(Lane128 a) => new(-a.v);

    [MethodImpl(Hot.Inline)] public static Lane128 operator <(Lane128 a, Lane128 b) => new(Vector128.LessThan(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static Lane128 operator >(Lane128 a, Lane128 b) => new(Vector128.GreaterThan(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static Lane128 operator <=(Lane128 a, Lane128 b) => new(Vector128.LessThanOrEqual(a.v, b.v));
    [MethodImpl(Hot.Inline)]
    public static Lane128 operator >=(Lane128 a, Lane128 b) =>
        new(Vector128.GreaterThanOrEqual(a.v, b.v));

    [MethodImpl(Hot.Inline)] public static Lane128 operator &(Lane128 a, Lane128 b) => new(a.v & b.v);
    [MethodImpl(Hot.Inline)] public static Lane128 operator |(Lane128 a, Lane128 b) => new(a.v | b.v);
    [MethodImpl(Hot.Inline)] public static Lane128 operator ^(Lane128 a, Lane128 b) => new(a.v ^ b.v);
    [MethodImpl(Hot.Inline)] public static Lane128 operator ~(Lane128 a) => new(~a.v);

    [MethodImpl(Hot.Inline)] public static Lane128 Sqrt(Lane128 a) => new(Vector128.Sqrt(a.v));
    [MethodImpl(Hot.Inline)] public static Lane128 Abs(Lane128 a) => new(Vector128.Abs(a.v));
    [MethodImpl(Hot.Inline)] public static Lane128 Floor(Lane128 a) => new(Vector128.Floor(a.v));
    [MethodImpl(Hot.Inline)] public static Lane128 Min(Lane128 a, Lane128 b) => new(Vector128.MinNative(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static Lane128 Max(Lane128 a, Lane128 b) => new(Vector128.MaxNative(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static int Signs(Lane128 mask) => (int)mask.v.ExtractMostSignificantBits();
    [MethodImpl(Hot.Inline)] public static Lane128 Bits(long pattern) => new(Vector128.Create(pattern).AsDouble());
    [MethodImpl(Hot.Inline)] public static Lane128 ShiftLeft(Lane128 a, int count) => new((a.v.AsUInt64() << count).AsDouble());
    [MethodImpl(Hot.Inline)] public static Lane128 ShiftRight(Lane128 a, int count) => new((a.v.AsUInt64() >>> count).AsDouble());
    [MethodImpl(Hot.Inline)] public static double Get(Lane128 a, int lane) => a.v.GetElement(lane);
    [MethodImpl(Hot.Inline)] public static Lane128 With(Lane128 a, int lane, double value) => new(a.v.WithElement(lane, value));

    [MethodImpl(Hot.Inline)]
    public static Lane128 Xor(Lane128 a, Lane128 b, Lane128 c) => new(a.v ^ b.v ^ c.v);

    [MethodImpl(Hot.Inline)]
    public static Lane128 AddBits(Lane128 a, long addend) => new((a.v.AsInt64() + Vector128.Create(addend)).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lane128 MultiplyAdd(Lane128 a, Lane128 b, Lane128 c) => new(Vector128.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Hot.Inline)]
    public static Lane128 Horner(Lane128 p, Lane128 x, double c3, double c2, double c1, double c0)
    {
        V high = Vector128.MultiplyAddEstimate(x.v, Vector128.Create(c3), Vector128.Create(c2));
        V low = Vector128.MultiplyAddEstimate(x.v, Vector128.Create(c1), Vector128.Create(c0)), square = x.v * x.v;
        return new(Vector128.MultiplyAddEstimate(Vector128.MultiplyAddEstimate(p.v, square, high), square, low));
    }

    [MethodImpl(Hot.Inline)]
    public static Lane128 Select(Lane128 mask, Lane128 whereSet, Lane128 whereClear) =>
        new(Vector128.ConditionalSelect(mask.v, whereSet.v, whereClear.v));

    [MethodImpl(Hot.Inline)]
    public static Lane128 MultiplyWord(Lane128 a, uint factor)
    {
        if (Sse2.IsSupported) return new(Sse2.Multiply(a.v.AsUInt32(), Vector128.Create(factor)).AsDouble());
        if (!AdvSimd.IsSupported) return new(((a.v.AsUInt64() & Vector128.Create(0xFFFFFFFFUL)) * factor).AsDouble());
        return new(
            AdvSimd.MultiplyWideningLower(AdvSimd.ExtractNarrowingLower(a.v.AsUInt64()), Vector64.Create(factor)).AsDouble());
    }

    [MethodImpl(Hot.Inline)]
    public static Lane128 Mask(int lanes) =>
        new(Vector128.Equals(Vector128.Create((long)~lanes) & Vector128.Create(1L, 2), default).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static int Holds(Lane128 a, long pattern) =>
        (int)Vector128.Equals(a.v.AsInt64(), Vector128.Create(pattern)).ExtractMostSignificantBits();

    [MethodImpl(Hot.Inline)]
    public static Lane128 Pick<TTable>(TTable table, int start, int count, Lane128 index) where TTable : struct, ITable =>
        Gathering.Of(table, start, count, index);

    [MethodImpl(Hot.Inline)]
    public static void PickFour<TTable>(
        TTable table, int start, int count, in Lane128 index, out Vec3<Lane128> first, out Lane128 last)
        where TTable : struct, ITable =>
        Gathering.Four(table, start, count, index, out first, out last);

    [MethodImpl(Hot.Inline)]
    public static void Pack(Lane128 a, Lane128 packing, uint lanes, double* to) => Permute(a, packing).v.Store(to);

    public static Lane128 Packing(int lanes)
    {
        var sources = Vector128.Create(Source(0));
        for (int i = 0; lanes != 0; lanes &= lanes - 1) sources = sources.WithElement(i++, Source(int.TrailingZeroCount(lanes)));
        return new(sources.AsDouble());
    }

    [MethodImpl(Hot.Inline)]
    private static Lane128 Permute(Lane128 a, Lane128 sources) =>
        new(Vector128.ShuffleNative(a.v.AsByte(), sources.v.AsByte()).AsDouble());

    /// <summary>The bit pattern that makes <see cref="Permute"/> take a lane from <paramref name="lane"/>.</summary>
    private static long Source(int lane) => 0x0706_0504_0302_0100 + 0x0808_0808_0808_0808 * lane;
}
