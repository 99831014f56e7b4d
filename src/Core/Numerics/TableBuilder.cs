namespace BranchingBoltzmann.Numerics;

/// <summary>Lays out an <see cref="ITable"/>.</summary>
internal sealed class TableBuilder
{
    private readonly List<double> values = [];

    /// <summary>The index that the next entry will have.</summary>
    public int Next => values.Count;

    public void Add(params ReadOnlySpan<double> entries) => values.AddRange(entries);

    public void Add(Vector3D v) => Add(v.X, v.Y, v.Z);

    public double[] ToArray() => [.. values];
}
