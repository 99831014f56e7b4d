namespace BranchingBoltzmann.Methods.Particles;

/// <summary>One fine run, and the coarse runs that measure its bias.</summary>
/// <param name="Fine">For each batch, the sums of a <see cref="Readout"/>.</param>
/// <param name="FromFull">The same, as the mean of half of the next level's runs. In a steady flow they started full.</param>
/// <param name="FromEmpty">Of the other half, which started empty.</param>
/// <param name="Coarsest">Of the third level's runs; null if there are two.</param>
internal sealed record Realization(double[][][] Fine, double[][][] FromFull, double[][][] FromEmpty, double[][][]? Coarsest)
{
    /// <summary>In steps of about 20 ns.</summary>
    public long Work { get; init; }

    /// <summary>If a run lost a share of its particles that could matter, where.</summary>
    public Losses? Lost { get; init; }

    /// <summary>One probe's features at a rung, which is counted among those that were read.</summary>
    public static ReadOnlySpan<double> At(double[][][] rows, int row, int probe, int rung) =>
        rows[row][probe].AsSpan(rung * GasFeature.Size, GasFeature.Size);

    /// <summary>A probe's fine features, less a share of what the next level adds to them.</summary>
    public double[] Features(int row, int probe, int rung, double taken)
    {
        double[] features = [.. At(Fine, row, probe, rung)];
        for (int i = 0; i < features.Length && taken != 0; i++)
        {
            double coarse = (At(FromFull, row, probe, rung)[i] + At(FromEmpty, row, probe, rung)[i]) / 2;
            features[i] -= taken * (coarse - features[i]);
        }
        return features;
    }

    /// <summary>A component at the second level, less that at the first.</summary>
    public double Coarsening(Linearization linear, int component, int row, int probe, int rung) =>
        linear.Change(component, At(Fine, row, probe, rung), At(FromFull, row, probe, rung)) / 2
        + linear.Change(component, At(Fine, row, probe, rung), At(FromEmpty, row, probe, rung)) / 2;

    /// <summary>A component at the third level, less that at the second.</summary>
    public double NextCoarsening(Linearization linear, int component, int row, int probe, int rung) =>
        linear.Change(component, At(Fine, row, probe, rung), At(Coarsest!, row, probe, rung))
        - Coarsening(linear, component, row, probe, rung);

    /// <summary>Half of what the start changes.</summary>
    public double Memory(Linearization linear, int component, int row, int probe, int rung) =>
        linear.Change(component, At(FromEmpty, row, probe, rung), At(FromFull, row, probe, rung)) / 2;

    /// <summary>A component at the next rung, less that at this one.</summary>
    public double Widening(Linearization linear, int component, int row, int probe, int rung) =>
        linear.Change(component, At(Fine, row, probe, rung), At(Fine, row, probe, rung + 1));
}
