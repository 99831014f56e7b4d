using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Transport;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>A thin gas as one round of flights found it, for the next round to collide with.</summary>
/// <param name="Cells">In space; null for no gas at all.</param>
/// <param name="PictureRate">See <see cref="CellTree"/>.</param>
/// <param name="Pictures">The same.</param>
/// <param name="Rows">Those of a <see cref="SampledGas"/>.</param>
/// <param name="Molecules">Its molecules.</param>
/// <param name="Densest">By species: a bound on the density.</param>
/// <param name="Fastest">And on the speed.</param>
internal sealed record ThinField(
    Octree? Cells, double PictureRate, int Pictures, double[] Rows, double[] Molecules, double[] Densest, double[] Fastest)
    : ICarrier
{
    /// <summary>It is measured by a rougher field, and not known beforehand.</summary>
    public double Bias => 0;

    public bool IsThin => true;

    /// <summary>Of the flights through it.</summary>
    public BirthWindow Births { get; init; }

    /// <inheritdoc cref="CarrierTable.Aimed"/>
    public double Aimed { get; init; }

    public static ThinField Empty(int species) =>
        new(null, 0, 1, new double[SampledGas.Size * species], [], new double[species], new double[species]);

    /// <summary>
    /// With the bounds of another field too, so that flights through either have the same tentative collisions.
    /// </summary>
    public ThinField Covering(ThinField other) => this with
    {
        Densest = [.. Densest.Zip(other.Densest, Math.Max)],
        Fastest = [.. Fastest.Zip(other.Fastest, Math.Max)],
    };

    public CarrierTable Write(TableBuilder table, PairTable pairs)
    {
        var tree = Cells?.Write(table, PictureRate, Pictures) ?? new(0, 1, 0, 0, 1);
        int rows = table.Next;
        table.Add(Rows);
        int molecules = table.Next;
        table.Add(Molecules);
        var gas = new SampledGas(default, Densest.Length, rows, molecules, Math.Max(Molecules.Length / SampledGas.Size, 1))
        {
            Tree = tree,
        };
        return gas.Cover(table, pairs, Densest, Fastest) with { Aimed = Aimed };
    }
}
