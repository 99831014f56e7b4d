using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using P = BranchingBoltzmann.Numerics.Lane256Pair;
using V = System.Runtime.Intrinsics.Vector256<double>;

namespace BranchingBoltzmann.Numerics;

/// <summary>
/// Eight lanes in two AVX2 registers. A logarithm or a Philox draw is one long chain of operations, each waiting for the last,
/// and two such chains side by side take little longer than one.
/// </summary>
/// <remarks>
/// The halves are set as fields, since a constructor's arguments would count against the JIT's limit on inlining.
/// </remarks>
internal unsafe struct Lane256Pair : IVectorLane<P>
{
    private V low, high;

    public static int Width => 8;

    public static bool IsPair => true;

    [MethodImpl(Hot.Inline)]
    public static P Count(long first) => new()
    {
        low = (Vector256.Create(0L, 1, 2, 3) + Vector256.Create(first)).AsDouble(),
        high = (Vector256.Create(4L, 5, 6, 7) + Vector256.Create(first)).AsDouble(),
    };

    [MethodImpl(Hot.Inline)]
    public static implicit operator P(double value)
    {
        P both;
        both.low = Vector256.Create(value);
        both.high = both.low;
        return both;
    }

    [MethodImpl(Hot.Inline)]
    public static P Bits(long pattern)
    {
        P both;
        both.low = Vector256.Create(pattern).AsDouble();
        both.high = both.low;
        return both;
    }

    [MethodImpl(Hot.Inline)]
    public static P AddBits(P a, long addend)
    {
        P both;
        both.low = (a.low.AsInt64() + Vector256.Create(addend)).AsDouble();
        both.high = both.low;
        return both;
    }

    [MethodImpl(Hot.Inline)] public static P operator +(P a, P b) => new() { low = a.low + b.low, high = a.high + b.high };
    [MethodImpl(Hot.Inline)] public static P operator -(P a, P b) => new() { low = a.low - b.low, high = a.high - b.high };
    [MethodImpl(Hot.Inline)] public static P operator *(P a, P b) => new() { low = a.low * b.low, high = a.high * b.high };
    [MethodImpl(Hot.Inline)] public static P operator /(P a, P b) => new() { low = a.low / b.low, high = a.high / b.high };
    [MethodImpl(Hot.Inline)] public static P operator &(P a, P b) => new() { low = a.low & b.low, high = a.high & b.high };
    [MethodImpl(Hot.Inline)] public static P operator |(P a, P b) => new() { low = a.low | b.low, high = a.high | b.high };
    [MethodImpl(Hot.Inline)] public static P operator ^(P a, P b) => new() { low = a.low ^ b.low, high = a.high ^ b.high };
    [MethodImpl(Hot.Inline)] public static P operator -(P a) => new() { low = -a.low, high = -a.high };
    [MethodImpl(Hot.Inline)] public static P operator ~(P a) => new() { low = ~a.low, high = ~a.high };

    [MethodImpl(Hot.Inline)]
    public static P operator <(P a, P b) =>
        new() { low = Vector256.LessThan(a.low, b.low), high = Vector256.LessThan(a.high, b.high) };

    [MethodImpl(Hot.Inline)]
    public static P operator >(P a, P b) =>
        new() { low = Vector256.GreaterThan(a.low, b.low), high = Vector256.GreaterThan(a.high, b.high) };

    [MethodImpl(Hot.Inline)]
    public static P operator <=(P a, P b) =>
        new() { low = Vector256.LessThanOrEqual(a.low, b.low), high = Vector256.LessThanOrEqual(a.high, b.high) };

    [MethodImpl(Hot.Inline)]
    public static P operator >=(P a, P b) =>
        new() { low = Vector256.GreaterThanOrEqual(a.low, b.low), high = Vector256.GreaterThanOrEqual(a.high, b.high) };

    [MethodImpl(Hot.Inline)] public static P Sqrt(P a) => new() { low = Vector256.Sqrt(a.low), high = Vector256.Sqrt(a.high) };
    [MethodImpl(Hot.Inline)] public static P Abs(P a) => new() { low = Vector256.Abs(a.low), high = Vector256.Abs(a.high) };
    [MethodImpl(Hot.Inline)] public static P Floor(P a) => new() { low = Vector256.Floor(a.low), high = Vector256.Floor(a.high) };

    [MethodImpl(Hot.Inline)]
    public static P Min(P a, P b) =>
        new() { low = Vector256.MinNative(a.low, b.low), high = Vector256.MinNative(a.high, b.high) };

    [MethodImpl(Hot.Inline)]
    public static P Max(P a, P b) =>
        new() { low = Vector256.MaxNative(a.low, b.low), high = Vector256.MaxNative(a.high, b.high) };

    [MethodImpl(Hot.Inline)]
    public static P ShiftLeft(P a, int count) =>
        new() { low = (a.low.AsUInt64() << count).AsDouble(), high = (a.high.AsUInt64() << count).AsDouble() };

    [MethodImpl(Hot.Inline)]
    public static P ShiftRight(P a, int count) =>
        new() { low = (a.low.AsUInt64() >>> count).AsDouble(), high = (a.high.AsUInt64() >>> count).AsDouble() };

    [MethodImpl(Hot.Inline)]
    public static P Xor(P a, P b, P c) =>
        new() { low = a.low ^ (b.low ^ c.low), high = a.high ^ (b.high ^ c.high) };

    [MethodImpl(Hot.Inline)]
    public static P MultiplyAdd(P a, P b, P c) =>
        new() { low = Fma.MultiplyAdd(a.low, b.low, c.low), high = Fma.MultiplyAdd(a.high, b.high, c.high) };

    [MethodImpl(Hot.Inline)]
    public static P Horner(P p, P x, double c3, double c2, double c1, double c0)
    {
        P r;
        r.low = Fma.MultiplyAdd(p.low, x.low * x.low, Fma.MultiplyAdd(x.low, Vector256.Create(c3), Vector256.Create(c2)));
        r.high = Fma.MultiplyAdd(p.high, x.high * x.high, Fma.MultiplyAdd(x.high, Vector256.Create(c3), Vector256.Create(c2)));
        r.low = Fma.MultiplyAdd(r.low, x.low * x.low, Fma.MultiplyAdd(x.low, Vector256.Create(c1), Vector256.Create(c0)));
        r.high = Fma.MultiplyAdd(r.high, x.high * x.high, Fma.MultiplyAdd(x.high, Vector256.Create(c1), Vector256.Create(c0)));
        return r;
    }

    [MethodImpl(Hot.Inline)]
    public static P Select(P mask, P whereSet, P whereClear) => new()
    {
        low = Avx.BlendVariable(whereClear.low, whereSet.low, mask.low),
        high = Avx.BlendVariable(whereClear.high, whereSet.high, mask.high),
    };

    [MethodImpl(Hot.Inline)]
    public static P MultiplyWord(P a, uint factor) => new()
    {
        low = Avx2.Multiply(a.low.AsUInt32(), Vector256.Create((ulong)factor).AsUInt32()).AsDouble(),
        high = Avx2.Multiply(a.high.AsUInt32(), Vector256.Create((ulong)factor).AsUInt32()).AsDouble(),
    };

    [MethodImpl(Hot.Inline)]
    public static P Mask(int lanes) => new()
    {
        low = Vector256.Equals(Vector256.Create((long)~lanes) & Vector256.Create(1L, 2, 4, 8), default).AsDouble(),
        high = Vector256.Equals(Vector256.Create((long)~lanes) & Vector256.Create(16L, 32, 64, 128), default).AsDouble(),
    };

    [MethodImpl(Hot.Inline)]
    public static P Pick<TTable>(TTable table, int start, int count, P index) where TTable : struct, ITable =>
        PickByHalves(table, start, count, index);

    [MethodImpl(Hot.Inline)]
    public static void PickFour<TTable>(TTable table, int start, int count, in P index, out Vec3<P> first, out P last)
        where TTable : struct, ITable =>
        Gathering.Four(table, start, count, index, out first, out last);

    [MethodImpl(Hot.Inline)]
    public static int Signs(P mask) => (int)(mask.low.ExtractMostSignificantBits() | mask.high.ExtractMostSignificantBits() << 4);

    [MethodImpl(Hot.Inline)]
    public static int Holds(P a, long pattern) =>
        (int)(Vector256.Equals(a.low.AsInt64(), Vector256.Create(pattern)).ExtractMostSignificantBits()
            | Vector256.Equals(a.high.AsInt64(), Vector256.Create(pattern)).ExtractMostSignificantBits() << 4);

    [MethodImpl(Hot.Inline)]
    public static double Get(P a, int lane) => lane < 4 ? a.low.GetElement(lane) : a.high.GetElement(lane - 4);

    [MethodImpl(Hot.Inline)]
    public static P With(P a, int lane, double value) =>
        lane < 4 ? a with { low = a.low.WithElement(lane, value) } : a with { high = a.high.WithElement(lane - 4, value) };

    public static P Packing(int lanes) => new()
    {
        low = Unsafe.BitCast<Lane256, V>(Lane256.Packing(lanes & 15)),
        high = Unsafe.BitCast<Lane256, V>(Lane256.Packing(lanes >> 4)),
    };

    [MethodImpl(Hot.Inline)]
    public static void Pack(P a, P packing, uint lanes, double* to)
    {
        Avx2.PermuteVar8x32(a.low.AsInt32(), packing.low.AsInt32()).AsDouble().Store(to);
        to += (uint)BitOperations.PopCount(lanes & 15);
        Avx2.PermuteVar8x32(a.high.AsInt32(), packing.high.AsInt32()).AsDouble().Store(to);
    }

    /// <summary>Merged into each of its many callers, it would take long to compile and crowd their registers.</summary>
    [MethodImpl(Hot.Stage | MethodImplOptions.NoInlining)]
    private static P PickByHalves<TTable>(TTable table, int start, int count, in P index) where TTable : struct, ITable => new()
    {
        low = Unsafe.BitCast<Lane256, V>(Lane256.Pick(table, start, count, Unsafe.BitCast<V, Lane256>(index.low))),
        high = Unsafe.BitCast<Lane256, V>(Lane256.Pick(table, start, count, Unsafe.BitCast<V, Lane256>(index.high))),
    };
}
