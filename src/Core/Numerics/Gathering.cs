using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace BranchingBoltzmann.Numerics;

/// <summary>Reads another entry of a table in each lane of a vector.</summary>
/// <remarks>
/// Plain loads are as fast as the gather instructions, which some processors run in microcode. They go straight into a register,
/// since a vector that is read back from eight stores would wait for all of them.
/// </remarks>
internal static unsafe class Gathering
{
    [MethodImpl(Hot.Inline)]
    public static T Of<T, TTable>(TTable table, int start, int count, T index)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable =>
        count == 1 ? table[start] : LaneByLane(table, start, count, index);

    /// <summary><see cref="ILane{T}.PickFour"/>: it reads each lane's four entries at once, and transposes them.</summary>
    [MethodImpl(Hot.Stage)]
    public static void Four<T, TTable>(TTable table, int start, int count, in T index, out Vec3<T> first, out T last)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        var entries = Entries(start, count, index);
        int* at = (int*)&entries;
        if (!(T.Width == 4 ? Avx.IsSupported : T.Width == 8 && Avx512F.IsSupported))
        {
            first = new(At<T, TTable>(table, at, 0), At<T, TTable>(table, at, 1), At<T, TTable>(table, at, 2));
            last = At<T, TTable>(table, at, 3);
            return;
        }

        Vector256<double> a = Row(table, at[0]), b = Row(table, at[1]), c = Row(table, at[2]), d = Row(table, at[3]);
        if (T.Width == 4)
        {
            Vector256<double> even = Avx.UnpackLow(a, b), odd = Avx.UnpackHigh(a, b);
            Vector256<double> laterEven = Avx.UnpackLow(c, d), laterOdd = Avx.UnpackHigh(c, d);
            first.X = Cast<Vector256<double>, T>(Avx.Permute2x128(even, laterEven, 0x20));
            first.Y = Cast<Vector256<double>, T>(Avx.Permute2x128(odd, laterOdd, 0x20));
            first.Z = Cast<Vector256<double>, T>(Avx.Permute2x128(even, laterEven, 0x31));
            last = Cast<Vector256<double>, T>(Avx.Permute2x128(odd, laterOdd, 0x31));
            return;
        }

        Vector512<double> p = Vector512.Create(a, c), q = Vector512.Create(b, d);
        Vector512<double> r = Vector512.Create(Row(table, at[4]), Row(table, at[6]));
        Vector512<double> s = Vector512.Create(Row(table, at[5]), Row(table, at[7]));
        (p, q, r, s) = (Avx512F.UnpackLow(p, q), Avx512F.UnpackHigh(p, q), Avx512F.UnpackLow(r, s), Avx512F.UnpackHigh(r, s));
        first.X = Cast<Vector512<double>, T>(Avx512F.Shuffle4x128(p, r, 0x88));
        first.Y = Cast<Vector512<double>, T>(Avx512F.Shuffle4x128(q, s, 0x88));
        first.Z = Cast<Vector512<double>, T>(Avx512F.Shuffle4x128(p, r, 0xDD));
        last = Cast<Vector512<double>, T>(Avx512F.Shuffle4x128(q, s, 0xDD));
    }

    /// <summary>Lanes that hold whole numbers, as the first integers of a vector.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vector256<int> Whole<T>(T values) where T : unmanaged, ILane<T> => T.Width switch
    {
        8 when Avx512F.IsSupported => Avx512F.ConvertToVector256Int32WithTruncation(Cast<T, Vector512<double>>(values)),
        4 when Avx.IsSupported => Avx.ConvertToVector128Int32WithTruncation(Cast<T, Vector256<double>>(values)).ToVector256(),
        _ => WholeByLane(values),
    };

    [MethodImpl(Hot.Inline)]
    private static Vector256<int> WholeByLane<T>(T values) where T : unmanaged, ILane<T>
    {
        var whole = Vector256.Create((int)T.Get(values, 0), (int)T.Get(values, 1), 0, 0, 0, 0, 0, 0);
        for (int lane = 2; lane < T.Width; lane++) whole = whole.WithElement(lane, (int)T.Get(values, lane));
        return whole;
    }

    [MethodImpl(Hot.Stage)]
    private static T LaneByLane<T, TTable>(TTable table, int start, int count, in T index)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        var entries = Entries(start, count, index);
        return At<T, TTable>(table, (int*)&entries, 0);
    }

    /// <summary>The entries that lie so far after each lane's own.</summary>
    [MethodImpl(Hot.Inline)]
    private static T At<T, TTable>(TTable table, int* at, int after)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        if (T.Width == 2) return Cast<Vector128<double>, T>(Vector128.Create(table[at[0] + after], table[at[1] + after]));
        var low = Vector256.Create(table[at[0] + after], table[at[1] + after], table[at[2] + after], table[at[3] + after]);
        if (T.Width == 4) return Cast<Vector256<double>, T>(low);
        var high = Vector256.Create(table[at[4] + after], table[at[5] + after], table[at[6] + after], table[at[7] + after]);
        return Cast<Vector512<double>, T>(Vector512.Create(low, high));
    }

    /// <summary>An index that is out of range becomes 0.</summary>
    [MethodImpl(Hot.Inline)]
    private static Vector256<int> Entries<T>(int start, int count, in T index) where T : unmanaged, ILane<T>
    {
        var whole = Whole(index).AsUInt32();
        return (whole & Vector256.LessThan(whole, Vector256.Create((uint)count))).AsInt32() + Vector256.Create(start);
    }

    [MethodImpl(Hot.Inline)]
    private static Vector256<double> Row<TTable>(TTable table, int entry) where TTable : struct, ITable =>
        Cast<Lane256, Vector256<double>>(table.Read<Lane256>(entry));

    [MethodImpl(Hot.Inline)]
    private static TTo Cast<TFrom, TTo>(TFrom value) where TFrom : struct where TTo : struct => Unsafe.BitCast<TFrom, TTo>(value);
}
