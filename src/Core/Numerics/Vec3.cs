using System.Runtime.CompilerServices;

namespace BranchingBoltzmann.Numerics;

/// <summary>A 3-vector in every lane.</summary>
[method: MethodImpl(Hot.Inline)]
internal struct Vec3<T>(T x, T y, T z) where T : unmanaged, ILane<T>
{
    public T X = x, Y = y, Z = z;

    public readonly T Square { [MethodImpl(Hot.Inline)] get => T.MultiplyAdd(X, X, T.MultiplyAdd(Y, Y, Z * Z)); }

    [MethodImpl(Hot.Inline)] public static Vec3<T> operator +(in Vec3<T> a, in Vec3<T> b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);
    [MethodImpl(Hot.Inline)] public static Vec3<T> operator -(in Vec3<T> a, in Vec3<T> b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);
    [MethodImpl(Hot.Inline)] public static Vec3<T> operator -(in Vec3<T> a) => new(-a.X, -a.Y, -a.Z);
    [MethodImpl(Hot.Inline)] public static Vec3<T> operator *(T s, in Vec3<T> a) => new(s * a.X, s * a.Y, s * a.Z);

    /// <summary>The product axis by axis.</summary>
    [MethodImpl(Hot.Inline)] public static Vec3<T> operator *(in Vec3<T> a, in Vec3<T> b) => new(a.X * b.X, a.Y * b.Y, a.Z * b.Z);

    [MethodImpl(Hot.Inline)] public static Vec3<T> All(Vector3D v) => new(v.X, v.Y, v.Z);

    /// <summary>The three consecutive entries of a table that start at <paramref name="index"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static Vec3<T> Read<TTable>(TTable table, int index) where TTable : struct, ITable =>
        new(table[index], table[index + 1], table[index + 2]);

    [MethodImpl(Hot.Inline)]
    public static Vec3<T> Select(T mask, in Vec3<T> whereSet, in Vec3<T> whereClear) => new(
        T.Select(mask, whereSet.X, whereClear.X), T.Select(mask, whereSet.Y, whereClear.Y),
            T.Select(mask, whereSet.Z, whereClear.Z));

    [MethodImpl(Hot.Inline)] public readonly T Dot(in Vec3<T> b) => T.MultiplyAdd(X, b.X, T.MultiplyAdd(Y, b.Y, Z * b.Z));

    [MethodImpl(Hot.Inline)]
    public readonly Vec3<T> Cross(in Vec3<T> b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    /// <summary>Takes the vector (x, y, z) to a frame whose third axis is this unit vector, by a reflection.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly Vec3<T> Frame(T x, T y, T z)
    {
        T lift = Z + T.Select(Z < 0, -1, 1), step = (x * X + y * Y) / T.Abs(lift), along = z - step;
        return new(T.MultiplyAdd(along, X, x), T.MultiplyAdd(along, Y, y), z * Z - step * lift);
    }

    /// <summary>Axis by axis, since the JIT copies three wide lanes through a library call.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void CopyTo(out Vec3<T> copy)
    {
        copy.X = X;
        copy.Y = Y;
        copy.Z = Z;
    }

    /// <summary>The first lane.</summary>
    public readonly Vector3D Plain() => new(T.Get(X, 0), T.Get(Y, 0), T.Get(Z, 0));

    /// <summary>This vector plus <paramref name="s"/> times <paramref name="b"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly Vec3<T> Plus(T s, in Vec3<T> b) =>
        new(T.MultiplyAdd(s, b.X, X), T.MultiplyAdd(s, b.Y, Y), T.MultiplyAdd(s, b.Z, Z));
}
