using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Geometry;

/// <summary>Reads a table at another index in every lane. Each lane must hold a valid index.</summary>
internal static class Gather<T, TTable> where T : unmanaged, ILane<T> where TTable : struct, ITable
{
    [MethodImpl(Hot.Inline)]
    public static T One(TTable table, T index)
    {
        T entry = default;
        for (int lane = 0; lane < T.Width; lane++)
            entry = T.With(entry, lane, table[(int)T.Get(index, lane)]);
        return entry;
    }

    [MethodImpl(Hot.Stage)]
    public static void Corners(TTable table, T index, out Vec3<T> a, out Vec3<T> b, out Vec3<T> c)
    {
        Vec3<T> first = default, second = default, third = default;
        for (int lane = 0; lane < T.Width; lane++)
        {
            int at = (int)T.Get(index, lane);
            first = With(first, lane, table, at);
            second = With(second, lane, table, at + 3);
            third = With(third, lane, table, at + 6);
        }

        a = first;
        b = second;
        c = third;
    }

    [MethodImpl(Hot.Inline)]
    private static Vec3<T> With(Vec3<T> v, int lane, TTable table, int at) =>
        new(T.With(v.X, lane, table[at]), T.With(v.Y, lane, table[at + 1]), T.With(v.Z, lane, table[at + 2]));
}
