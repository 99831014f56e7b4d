using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector256<double>;

namespace BranchingBoltzmann.Numerics;

/// <summary>Four lanes, with AVX2.</summary>
internal readonly unsafe struct Lane256 : IVectorLane<Lane256>
{
    private readonly V v;

    [MethodImpl(Hot.Inline)] private Lane256(V value) => v = value;

    public static int Width => 4;

    public static bool IsPair => false;

    [MethodImpl(Hot.Inline)]
    public static Lane256 Count(long first) => new((Vector256<long>.Indices + Vector256.Create(first)).AsDouble());

    [MethodImpl(Hot.Inline)] public static implicit operator Lane256(double value) => new(Vector256.Create(value));

    [MethodImpl(Hot.Inline)] public static Lane256 operator +(Lane256 a, Lane256 b) => new(a.v + b.v);
    [MethodImpl(Hot.Inline)] public static Lane256 operator -(Lane256 a, Lane256 b) => new(a.v - b.v);
    [MethodImpl(Hot.Inline)] public static Lane256 operator *(Lane256 a, Lane256 b) => new(a.v * b.v);
    [MethodImpl(Hot.Inline)] public static Lane256 operator /(Lane256 a, Lane256 b) => new(a.v / b.v);
    [MethodImpl(Hot.Inline)] public static Lane256 operator -(Lane256 a) => new(-a.v);

    [MethodImpl(Hot.Inline)] public static Lane256 operator <(Lane256 a, Lane256 b) => new(Vector256.LessThan(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static Lane256 operator >(Lane256 a, Lane256 b) => new(Vector256.GreaterThan(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static Lane256 operator <=(Lane256 a, Lane256 b) => new(Vector256.LessThanOrEqual(a.v, b.v));
    [MethodImpl(Hot.Inline)]
    public static Lane256 operator >=(Lane256 a, Lane256 b) =>
        new(Vector256.GreaterThanOrEqual(a.v, b.v));

    [MethodImpl(Hot.Inline)] public static Lane256 operator &(Lane256 a, Lane256 b) => new(a.v & b.v);
    [MethodImpl(Hot.Inline)] public static Lane256 operator |(Lane256 a, Lane256 b) => new(a.v | b.v);
    [MethodImpl(Hot.Inline)] public static Lane256 operator ^(Lane256 a, Lane256 b) => new(a.v ^ b.v);
    [MethodImpl(Hot.Inline)] public static Lane256 operator ~(Lane256 a) => new(~a.v);

    [MethodImpl(Hot.Inline)] public static Lane256 Sqrt(Lane256 a) => new(Vector256.Sqrt(a.v));
    [MethodImpl(Hot.Inline)] public static Lane256 Abs(Lane256 a) => new(Vector256.Abs(a.v));
    [MethodImpl(Hot.Inline)] public static Lane256 Floor(Lane256 a) => new(Vector256.Floor(a.v));
    [MethodImpl(Hot.Inline)] public static Lane256 Min(Lane256 a, Lane256 b) => new(Vector256.MinNative(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static Lane256 Max(Lane256 a, Lane256 b) => new(Vector256.MaxNative(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static int Signs(Lane256 mask) => (int)mask.v.ExtractMostSignificantBits();
    [MethodImpl(Hot.Inline)] public static Lane256 Bits(long pattern) => new(Vector256.Create(pattern).AsDouble());
    [MethodImpl(Hot.Inline)] public static Lane256 ShiftLeft(Lane256 a, int count) => new((a.v.AsUInt64() << count).AsDouble());
    [MethodImpl(Hot.Inline)] public static Lane256 ShiftRight(Lane256 a, int count) => new((a.v.AsUInt64() >>> count).AsDouble());
    [MethodImpl(Hot.Inline)] public static double Get(Lane256 a, int lane) => a.v.GetElement(lane);
    [MethodImpl(Hot.Inline)] public static Lane256 With(Lane256 a, int lane, double value) => new(a.v.WithElement(lane, value));

    [MethodImpl(Hot.Inline)]
    public static Lane256 Xor(Lane256 a, Lane256 b, Lane256 c) => new(a.v ^ b.v ^ c.v);

    [MethodImpl(Hot.Inline)]
    public static Lane256 AddBits(Lane256 a, long addend) => new((a.v.AsInt64() + Vector256.Create(addend)).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lane256 MultiplyAdd(Lane256 a, Lane256 b, Lane256 c) => new(Vector256.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Hot.Inline)]
    public static Lane256 Horner(Lane256 p, Lane256 x, double c3, double c2, double c1, double c0)
    {
        V high = Vector256.MultiplyAddEstimate(x.v, Vector256.Create(c3), Vector256.Create(c2));
        V low = Vector256.MultiplyAddEstimate(x.v, Vector256.Create(c1), Vector256.Create(c0)), square = x.v * x.v;
        return new(Vector256.MultiplyAddEstimate(Vector256.MultiplyAddEstimate(p.v, square, high), square, low));
    }

    [MethodImpl(Hot.Inline)]
    public static Lane256 Select(Lane256 mask, Lane256 whereSet, Lane256 whereClear) =>
        new(Vector256.ConditionalSelect(mask.v, whereSet.v, whereClear.v));

    [MethodImpl(Hot.Inline)]
    public static Lane256 MultiplyWord(Lane256 a, uint factor) =>
        new(Avx2.Multiply(a.v.AsUInt32(), Vector256.Create((ulong)factor).AsUInt32()).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lane256 Mask(int lanes) =>
        new(Vector256.Equals(Vector256.Create((long)~lanes) & Vector256.Create(1L, 2, 4, 8), default).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static int Holds(Lane256 a, long pattern) =>
        (int)Vector256.Equals(a.v.AsInt64(), Vector256.Create(pattern)).ExtractMostSignificantBits();

    [MethodImpl(Hot.Inline)]
    public static Lane256 Pick<TTable>(TTable table, int start, int count, Lane256 index) where TTable : struct, ITable =>
        count <= Width ? PickOfFour(table.Read<Lane256>(start), index) : PickOfMore(table, start, count, index);

    [MethodImpl(Hot.Inline)]
    public static void PickFour<TTable>(
        TTable table, int start, int count, in Lane256 index, out Vec3<Lane256> first, out Lane256 last)
        where TTable : struct, ITable =>
        Gathering.Four(table, start, count, index, out first, out last);

    [MethodImpl(Hot.Inline)]
    public static void Pack(Lane256 a, Lane256 packing, uint lanes, double* to) => Permute(a, packing).v.Store(to);

    public static Lane256 Packing(int lanes)
    {
        var sources = Vector256.Create(Source(0));
        for (int i = 0; lanes != 0; lanes &= lanes - 1) sources = sources.WithElement(i++, Source(int.TrailingZeroCount(lanes)));
        return new(sources.AsDouble());
    }

    [MethodImpl(Hot.Inline)]
    private static Lane256 Permute(Lane256 a, Lane256 sources) =>
        new(Avx2.PermuteVar8x32(a.v.AsInt32(), sources.v.AsInt32()).AsDouble());

    /// <summary>The bit pattern that makes <see cref="Permute"/> take a lane from <paramref name="lane"/>.</summary>
    private static long Source(int lane) => 0x1_0000_0000 + 0x2_0000_0002 * lane;

    [MethodImpl(Hot.Inline)]
    private static Lane256 PickOfFour(Lane256 entries, Lane256 index)
    {
        var number = (index.v + Vector256.Create(Elementary.WholeNumberBias)).AsInt64();
        return new(Avx2.PermuteVar8x32(
            entries.v.AsInt32(), ((number << 1) | (number << 33) | Vector256.Create(1L << 32)).AsInt32()).AsDouble());
    }

    [MethodImpl(Hot.Stage)]
    private static Lane256 PickOfMore<TTable>(TTable table, int start, int count, Lane256 index) where TTable : struct, ITable =>
        count > 2 * Width
            ? Gathering.Of(table, start, count, index)
            : Select(index < Width, PickOfFour(table.Read<Lane256>(start), index),
                PickOfFour(table.Read<Lane256>(start + Width), index));
}
