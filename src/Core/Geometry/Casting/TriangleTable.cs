using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using static BranchingBoltzmann.Geometry.SceneLayout;

namespace BranchingBoltzmann.Geometry;

/// <summary>Reads a list of triangles that starts at a table's entry, a different one in each lane.</summary>
internal static class TriangleTable<T, TTable> where T : unmanaged, ILane<T> where TTable : struct, ITable
{
    /// <summary>The number of a triangle that is drawn by its area, from two uniforms.</summary>
    [MethodImpl(Hot.Stage)]
    public static T Choose(TTable table, int first, double count, in T pick, in T coin)
    {
        // An unused lane may hold anything, and must still read within the table.
        T slot = T.Floor((pick >= 0.0) & (pick < 1.0) & (pick * count));
        return AliasTable.Choose(slot, T.Pick(table, first + Alias, TriangleSize * (int)count, TriangleSize * slot), coin);
    }

    [MethodImpl(Hot.Stage)]
    public static void Corners(TTable table, int first, in T triangle, out Vec3<T> a, out Vec3<T> b, out Vec3<T> c)
    {
        T entry = TriangleSize * triangle;
        T.PickFour(table, first, int.MaxValue, entry, out var x, out _);
        T.PickFour(table, first + 3, int.MaxValue, entry, out var y, out _);
        T.PickFour(table, first + 6, int.MaxValue, entry, out var z, out _);
        a = new(x.X, y.X, z.X);
        b = new(x.Y, y.Y, z.Y);
        c = new(x.Z, y.Z, z.Z);
    }

    /// <summary>The same corner in every lane: that of a triangle's entry, plus 0, 1 or 2.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vec3<T> Corner(TTable table, int at) => new(table[at], table[at + 3], table[at + 6]);

    /// <summary>A point drawn uniformly over a triangle, from two uniforms.</summary>
    [MethodImpl(Hot.Stage)]
    public static Vec3<T> Within(in Vec3<T> a, in Vec3<T> b, in Vec3<T> c, in T u, in T v)
    {
        T root = T.Sqrt(u);
        return a.Plus(root * v, b - a).Plus(root - root * v, c - a);
    }
}
