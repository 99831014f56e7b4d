namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// Where particles matter most to the flow from a large reservoir into a pump or a vacuum. Nearly all that the reservoir gives go
/// back to it. The chance that one gets away falls with its distance from the outlet, as 1/d if it diffuses and as 1/d² if it
/// flies, and its weight is best in inverse proportion to that. Beyond the outlet it stays as light, to be counted as finely.
/// </summary>
internal static class Outlet
{
    /// <summary>Gas is in the outlet if it has between these shares of the reservoir's density.</summary>
    private const double Thinnest = 0.3, Densest = 0.8;

    /// <summary>So many of the outlet's cells stand for it.</summary>
    private const int MostCells = 64;

    /// <summary>For each of a sketch's cells, what its weight should go as; null if no outlet is seen.</summary>
    public static double[]? Weights(FlowScales scales)
    {
        var (sketch, symmetry) = (scales.Sketch, scales.Sketch.Domain.Symmetry);
        var source = Starts.DensestSource(Drive.Of(sketch.Domain.Arena.Model));
        if (!source.IsReservoir || Drive.IsFast(source)) return null;

        // A cell across a thin wall only seems to have such a density.
        bool IsOneSided(int cell)
        {
            var (low, high) = sketch.Grid.Box(cell);
            return sketch.Volumes[cell] < 0.95 * sketch.Grid.Volume(cell) || sketch.Domain.Arena.Sees(
                symmetry.Place(low + 0.02 * (high - low)), symmetry.Place(high - 0.02 * (high - low)));
        }
        double Share(int cell) => sketch.Gas[cell].Density / source.Emits.Sum();
        var cells = Enumerable.Range(0, sketch.Grid.Count);
        int[] outlet = [.. cells.Where(cell => Share(cell) is > Thinnest and < Densest && IsOneSided(cell))];
        if (outlet.Length == 0) return null;

        outlet = [.. outlet.Where((_, i) => i % (1 + outlet.Length / MostCells) == 0)];
        double Remoteness(int cell) => outlet.Min(
            other => (scales.Middles[cell] - scales.Middles[other]).Length / Math.Min(scales.Features[other], 1));
        return [.. cells.Select(cell => Share(cell) < Thinnest ? 1 : Math.Pow(1 + Remoteness(cell), 1.5))];
    }
}
