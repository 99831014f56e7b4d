using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Physics;

/// <summary>A sum of <see cref="Part"/>s in a table: an initial state, an equilibrium, or a root's reference.</summary>
/// <param name="Start">Its first entry.</param>
/// <param name="Count">How many parts it has.</param>
/// <param name="Shaped">1 if any part depends on the position.</param>
/// <param name="Damping">A guide's damping of the far tail, or none.</param>
internal readonly record struct PartSum(int Start, int Count, int Shaped, GuideShape Damping)
{
    private const int Shape = PartLayout.Size, Min = Shape + 3, Max = Min + 3, Size = Max + 3;

    public static PartSum Write(TableBuilder table, IReadOnlyCollection<Part> parts, GuideShape damping = default)
    {
        var sum = new PartSum(table.Next, parts.Count, parts.All(part => part.IsUniform) ? 0 : 1, damping);
        foreach (var part in parts)
        {
            var shape = part.Bkw ? VelocityShape.Bkw : VelocityShape.Maxwell;
            double scale = part.Density / Math.Sqrt(part.Variance.X * part.Variance.Y * part.Variance.Z);
            part.WriteGaussian(table);
            table.Add(scale * shape.Constant, scale * shape.Quadratic, shape.Decay);
            table.Add(part.Region?.Min ?? Vector3D.All(double.NegativeInfinity));
            table.Add(part.Region?.Max ?? Vector3D.All(double.PositiveInfinity));
        }
        return sum;
    }

    [MethodImpl(Hot.Stage)]
    public T At<T, TTable>(TTable table, in Vec3<T> position, in Vec3<T> velocity)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        T sum = 0;
        for (int part = Start; part < Start + Count * Size; part += Size)
        {
            var peculiar = velocity - Vec3<T>.Read(table, part + PartLayout.Drift);
            T square = (peculiar * peculiar).Dot(Vec3<T>.Read(table, part + PartLayout.Precision));
            T depth = Shaped == 0 ? 0 : Depth(table, part, position);
            var shape = new VelocityShape(table[part + Shape], table[part + Shape + 1], table[part + Shape + 2]);
            sum += shape.At(square, T.MultiplyAdd(0.5, depth, Damping.Exponent(square + depth)));
        }
        return sum;
    }

    /// <summary>
    /// The squared distance from a cloud's centre in its widths; outside a region, so large that the part is 0.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private static T Depth<T, TTable>(TTable table, int part, in Vec3<T> position)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        Vec3<T> min = Vec3<T>.Read(table, part + Min), max = Vec3<T>.Read(table, part + Max);
        var offset = position - Vec3<T>.Read(table, part + PartLayout.Center);
        T inside = (position.X >= min.X) & (position.X < max.X) & (position.Y >= min.Y) & (position.Y < max.Y)
            & (position.Z >= min.Z) & (position.Z < max.Z);
        return T.Select(inside, (offset * offset).Dot(Vec3<T>.Read(table, part + PartLayout.Sharpness)), 1e4);
    }
}
