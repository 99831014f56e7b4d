using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace BranchingBoltzmann.Numerics;

/// <summary>Eight lanes, with AVX-512.</summary>
internal readonly unsafe struct Lane512 : IVectorLane<Lane512>
{
    private readonly V v;

    [MethodImpl(Hot.Inline)] private Lane512(V value) => v = value;

    public static int Width => 8;

    public static bool IsPair => false;

    [MethodImpl(Hot.Inline)]
    public static Lane512 Count(long first) => new((Vector512<long>.Indices + Vector512.Create(first)).AsDouble());

    [MethodImpl(Hot.Inline)] public static implicit operator Lane512(double value) => new(Vector512.Create(value));

    [MethodImpl(Hot.Inline)] public static Lane512 operator +(Lane512 a, Lane512 b) => new(a.v + b.v);
    [MethodImpl(Hot.Inline)] public static Lane512 operator -(Lane512 a, Lane512 b) => new(a.v - b.v);
    [MethodImpl(Hot.Inline)] public static Lane512 operator *(Lane512 a, Lane512 b) => new(a.v * b.v);
    [MethodImpl(Hot.Inline)] public static Lane512 operator /(Lane512 a, Lane512 b) => new(a.v / b.v);
    [MethodImpl(Hot.Inline)] public static Lane512 operator -(Lane512 a) => new(-a.v);

    [MethodImpl(Hot.Inline)] public static Lane512 operator <(Lane512 a, Lane512 b) => new(Vector512.LessThan(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static Lane512 operator >(Lane512 a, Lane512 b) => new(Vector512.GreaterThan(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static Lane512 operator <=(Lane512 a, Lane512 b) => new(Vector512.LessThanOrEqual(a.v, b.v));
    [MethodImpl(Hot.Inline)]
    public static Lane512 operator >=(Lane512 a, Lane512 b) =>
        new(Vector512.GreaterThanOrEqual(a.v, b.v));

    [MethodImpl(Hot.Inline)] public static Lane512 operator &(Lane512 a, Lane512 b) => new(a.v & b.v);
    [MethodImpl(Hot.Inline)] public static Lane512 operator |(Lane512 a, Lane512 b) => new(a.v | b.v);
    [MethodImpl(Hot.Inline)] public static Lane512 operator ^(Lane512 a, Lane512 b) => new(a.v ^ b.v);
    [MethodImpl(Hot.Inline)] public static Lane512 operator ~(Lane512 a) => new(~a.v);

    [MethodImpl(Hot.Inline)] public static Lane512 Sqrt(Lane512 a) => new(Vector512.Sqrt(a.v));
    [MethodImpl(Hot.Inline)] public static Lane512 Abs(Lane512 a) => new(Vector512.Abs(a.v));
    [MethodImpl(Hot.Inline)] public static Lane512 Floor(Lane512 a) => new(Vector512.Floor(a.v));
    [MethodImpl(Hot.Inline)] public static Lane512 Min(Lane512 a, Lane512 b) => new(Vector512.MinNative(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static Lane512 Max(Lane512 a, Lane512 b) => new(Vector512.MaxNative(a.v, b.v));
    [MethodImpl(Hot.Inline)] public static int Signs(Lane512 mask) => (int)mask.v.ExtractMostSignificantBits();
    [MethodImpl(Hot.Inline)] public static Lane512 Bits(long pattern) => new(Vector512.Create(pattern).AsDouble());
    [MethodImpl(Hot.Inline)] public static Lane512 ShiftLeft(Lane512 a, int count) => new((a.v.AsUInt64() << count).AsDouble());
    [MethodImpl(Hot.Inline)] public static Lane512 ShiftRight(Lane512 a, int count) => new((a.v.AsUInt64() >>> count).AsDouble());
    [MethodImpl(Hot.Inline)] public static double Get(Lane512 a, int lane) => a.v.GetElement(lane);
    [MethodImpl(Hot.Inline)] public static Lane512 With(Lane512 a, int lane, double value) => new(a.v.WithElement(lane, value));

    [MethodImpl(Hot.Inline)]
    public static Lane512 Xor(Lane512 a, Lane512 b, Lane512 c) =>
        new(Avx512F.TernaryLogic(a.v.AsInt64(), b.v.AsInt64(), c.v.AsInt64(), 0x96).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lane512 AddBits(Lane512 a, long addend) => new((a.v.AsInt64() + Vector512.Create(addend)).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lane512 MultiplyAdd(Lane512 a, Lane512 b, Lane512 c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(Hot.Inline)]
    public static Lane512 Horner(Lane512 p, Lane512 x, double c3, double c2, double c1, double c0)
    {
        V high = Vector512.MultiplyAddEstimate(x.v, Vector512.Create(c3), Vector512.Create(c2));
        V low = Vector512.MultiplyAddEstimate(x.v, Vector512.Create(c1), Vector512.Create(c0)), square = x.v * x.v;
        return new(Vector512.MultiplyAddEstimate(Vector512.MultiplyAddEstimate(p.v, square, high), square, low));
    }

    [MethodImpl(Hot.Inline)]
    public static Lane512 Select(Lane512 mask, Lane512 whereSet, Lane512 whereClear) =>
        new(Vector512.ConditionalSelect(mask.v, whereSet.v, whereClear.v));

    [MethodImpl(Hot.Inline)]
    public static Lane512 MultiplyWord(Lane512 a, uint factor) =>
        new(Avx512F.Multiply(a.v.AsUInt32(), Vector512.Create((ulong)factor).AsUInt32()).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static Lane512 Mask(int lanes) =>
        new(Vector512.Equals(
            Vector512.Create((long)~lanes) & Vector512.Create(1L, 2, 4, 8, 16, 32, 64, 128), default).AsDouble());

    [MethodImpl(Hot.Inline)]
    public static int Holds(Lane512 a, long pattern) =>
        (int)Vector512.Equals(a.v.AsInt64(), Vector512.Create(pattern)).ExtractMostSignificantBits();

    [MethodImpl(Hot.Inline)]
    public static Lane512 Pick<TTable>(TTable table, int start, int count, Lane512 index) where TTable : struct, ITable =>
        count <= Width
            ? Permute(table.Read<Lane512>(start), index + Elementary.WholeNumberBias)
            : Gathering.Of(table, start, count, index);

    [MethodImpl(Hot.Inline)]
    public static void PickFour<TTable>(
        TTable table, int start, int count, in Lane512 index, out Vec3<Lane512> first, out Lane512 last)
        where TTable : struct, ITable =>
        Gathering.Four(table, start, count, index, out first, out last);

    [MethodImpl(Hot.Inline)]
    public static void Pack(Lane512 a, Lane512 packing, uint lanes, double* to) => Permute(a, packing).v.Store(to);

    public static Lane512 Packing(int lanes)
    {
        var sources = Vector512.Create(Source(0));
        for (int i = 0; lanes != 0; lanes &= lanes - 1) sources = sources.WithElement(i++, Source(int.TrailingZeroCount(lanes)));
        return new(sources.AsDouble());
    }

    [MethodImpl(Hot.Inline)]
    private static Lane512 Permute(Lane512 a, Lane512 sources) =>
        new(Avx512F.PermuteVar8x64(a.v.AsInt64(), sources.v.AsInt64()).AsDouble());

    /// <summary>The bit pattern that makes <see cref="Permute"/> take a lane from <paramref name="lane"/>.</summary>
    private static long Source(int lane) => lane;
}
