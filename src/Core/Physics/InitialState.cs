using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Physics;

/// <summary>The solver's units, in SI. Positions are counted from <paramref name="Origin"/>.</summary>
internal readonly record struct Units(Vector3D Origin, double Length, double Speed, double Density)
{
    public double Time => Length / Speed;

    public double Distribution => Density / (Speed * Speed * Speed);
}

/// <summary>Stands for the user's own initial state where there is none.</summary>
internal readonly record struct NoDistribution(double Value) : IInitialDistribution
{
    public double Density(Vector3D position, Vector3D velocity) => Value;
}

/// <summary>f at t = 0: the problem's parts or, if <paramref name="isOwn"/> is 1, the user's own method, lane by lane.</summary>
internal struct InitialState<T, TTable, TOwn>(TTable table, PartSum parts, int isOwn, TOwn own, Units units)
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
    where TOwn : unmanaged, IInitialDistribution
{
    [MethodImpl(Hot.Inline)]
    public T At(in Vec3<T> position, in Vec3<T> velocity) =>
        isOwn == 0 ? parts.At(table, position, velocity) : Own(position, velocity);

    [MethodImpl(Hot.Inline)]
    private static Vector3D Lane(in Vec3<T> v, int lane) => new(T.Get(v.X, lane), T.Get(v.Y, lane), T.Get(v.Z, lane));

    [MethodImpl(Hot.Stage)]
    private T Own(in Vec3<T> position, in Vec3<T> velocity)
    {
        T values = 0;
        for (int lane = 0; lane < T.Width; lane++)
        {
            double value = own.Density(units.Origin + units.Length * Lane(position, lane), units.Speed * Lane(velocity, lane));
            values = T.With(values, lane, value);
        }
        return 1 / units.Distribution * values;
    }
}
