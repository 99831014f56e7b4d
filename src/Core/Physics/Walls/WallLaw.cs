using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Physics;

/// <summary>
/// Every boundary as one law. A share <see cref="Keeps"/> of the arriving molecules leaves again; of those, a share
/// <see cref="Scatters"/> goes through Cercignani and Lampis's kernel, and the rest is mirrored. With no memory that kernel is
/// the diffuse wall. A reservoir keeps nothing, and emits a Maxwellian of density <see cref="Emits"/>.
/// </summary>
internal struct WallLaw<T> where T : unmanaged, ILane<T>
{
    public const int Size = 9;

    public T Emits, Keeps, Scatters, Variance;

    /// <summary>√(1 − α_n) and 1 − α_t: how much of the normal and of the tangential velocity a molecule remembers.</summary>
    public T NormalMemory, TangentMemory;

    public Vec3<T> Velocity;

    /// <summary>The variance that the kernel adds across the wall.</summary>
    public readonly T NormalVariance { [MethodImpl(Hot.Inline)] get => (1 - NormalMemory * NormalMemory) * Variance; }

    /// <summary>The variance that it adds on each axis along the wall.</summary>
    public readonly T TangentVariance { [MethodImpl(Hot.Inline)] get => (1 - TangentMemory * TangentMemory) * Variance; }

    [MethodImpl(Hot.Inline)]
    public static void Read<TTable>(TTable table, int entry, out WallLaw<T> law) where TTable : struct, ITable
    {
        law.Emits = law.Keeps = law.Scatters = law.Variance = law.NormalMemory = law.TangentMemory = 0;
        law.Velocity = default;
        law.Replace(table, entry, T.Bits(-1));
    }

    /// <summary>Replaces the law, in the masked lanes, by the one at an entry of the table.</summary>
    [MethodImpl(Hot.Inline)]
    public void Replace<TTable>(TTable table, int entry, T mask) where TTable : struct, ITable
    {
        Emits = T.Select(mask, table[entry], Emits);
        Keeps = T.Select(mask, table[entry + 1], Keeps);
        Scatters = T.Select(mask, table[entry + 2], Scatters);
        Variance = T.Select(mask, table[entry + 3], Variance);
        NormalMemory = T.Select(mask, table[entry + 4], NormalMemory);
        TangentMemory = T.Select(mask, table[entry + 5], TangentMemory);
        Velocity = Vec3<T>.Select(mask, Vec3<T>.Read(table, entry + 6), Velocity);
    }

    /// <summary>The f that a reservoir emits.</summary>
    [MethodImpl(Hot.Stage)]
    public readonly T Emission(in Vec3<T> velocity)
    {
        T precision = 1 / Variance;
        T peak = Laws.GaussPeak * Emits * precision * T.Sqrt(precision);
        return peak * Elementary.Exp(-0.5 * precision * (velocity - Velocity).Square);
    }

    /// <summary>The speed across the wall that the kernel gives a molecule that had <paramref name="across"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly T Across(T across, T firstNormal, T secondNormal)
    {
        T width = T.Sqrt(NormalVariance), x = T.MultiplyAdd(width, firstNormal, NormalMemory * across), y = width * secondNormal;
        return T.Sqrt(T.MultiplyAdd(x, x, y * y));
    }
}

/// <summary>A boundary's numbers in the solver's units, in the order of <see cref="WallLaw{T}.Replace"/>.</summary>
internal sealed record WallConstants(
    double Emits, double Keeps, double Scatters, double Variance, double NormalMemory, double TangentMemory, Vector3D Velocity)
{
    /// <summary>With no accommodation at all the kernel is singular. This much changes no digit that can be seen.</summary>
    private const double LeastAccommodation = 1e-12;

    /// <summary>Whether it sends out molecules at a temperature of its own.</summary>
    public bool IsSource => Emits > 0 || Keeps * Scatters > 0;

    public Part Maxwellian => new(Emits, Velocity, Vector3D.All(Variance));

    public static WallConstants Of(Boundary boundary, double mass, Units units)
    {
        double variance = PhysicalConstants.Boltzmann * boundary.Temperature / (mass * units.Speed * units.Speed);
        var wall = new WallConstants(
            0, 1 - boundary.Sticking, 1, variance > 0 ? variance : 1, 0, 0, 1 / units.Speed * boundary.Velocity);
        return boundary.Kind switch
        {
            BoundaryKind.Vacuum => wall with { Keeps = 0 },
            BoundaryKind.Reservoir => wall with { Keeps = 0, Emits = boundary.Density / units.Density },
            BoundaryKind.Specular => wall with { Scatters = 0 },
            BoundaryKind.Maxwell => wall with { Scatters = boundary.Accommodation },
            BoundaryKind.Cll => wall with
            {
                NormalMemory = Math.Sqrt(1 - Math.Max(boundary.NormalAccommodation, LeastAccommodation)),
                TangentMemory = 1 - Math.Clamp(boundary.TangentialAccommodation, LeastAccommodation, 2 - LeastAccommodation),
            },
            _ => wall,
        };
    }

    public void Write(TableBuilder table)
    {
        table.Add(Emits, Keeps, Scatters, Variance, NormalMemory, TangentMemory);
        table.Add(Velocity);
    }
}
