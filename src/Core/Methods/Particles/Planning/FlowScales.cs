namespace BranchingBoltzmann.Methods.Particles;

/// <summary>The lengths and rates of each cell of a sketch, and how much each cell counts in the bias of a result.</summary>
/// <remarks>
/// Partners that collide across a cell of width s exchange momentum and energy as an extra viscosity would. The entropy that this
/// makes is the cell's collisions, times s², times the square of the gas's gradients. So cells may be wide where the gas is calm.
/// </remarks>
internal sealed class FlowScales
{
    /// <summary>Keeps means and logarithms defined where nothing collides.</summary>
    public const double Tiny = 1e-100;

    /// <summary>The bounds on a cell's width, over what its free path alone would give it.</summary>
    private const double LeastStretch = 0.5, MostStretch = 16;

    private readonly double[] importances;
    private readonly (double Inner, double Outer)[] rings;
    private readonly Lazy<double[]?> outletWeights;
    private readonly double total;

    public FlowScales(Sketch sketch)
    {
        (Sketch, outletWeights) = (sketch, new(() => Outlet.Weights(this)));
        int[] cells = [.. Enumerable.Range(0, sketch.Grid.Count)];
        (Opacities, Rates) = ([.. cells.Select(sketch.Opacity)], [.. cells.Select(sketch.RateCoefficient)]);
        var boxes = Array.ConvertAll(cells, sketch.Grid.Box);
        Middles = [.. boxes.Select(box => 0.5 * (box.Low + box.High))];
        rings = [.. boxes.Select(box => (box.Low.Y, box.High.Y))];
        Features = [.. Middles.Select(middle => Domain.Arena.FeatureLength(Domain.Symmetry.Place(middle)))];
        Errors = [.. cells.Select(i => (sketch.Gas[i].Density * sketch.Volumes[i] + Tiny) * (Opacities[i] + Tiny)
            * (sketch.Gradients is { } gradients ? gradients[i] * sketch.Gas[i].MeanSpeed : 1))];
        importances = sketch.Gradients is null ? Errors : [.. cells.Select(i => Errors[i] / Math.Pow(Sharpness(i), 2))];
        total = importances.Sum();
        Stretches = sketch.Gradients is null ? [.. cells.Select(_ => 1.0)] : Stretch();
    }

    public Sketch Sketch { get; }

    /// <summary>1 over the free path.</summary>
    public double[] Opacities { get; }

    /// <summary>The mean of gσ.</summary>
    public double[] Rates { get; }

    public Vector3D[] Middles { get; }

    /// <summary>The size of the nearest body or gap.</summary>
    public double[] Features { get; }

    /// <summary>What a cell adds to the bias, over the square of its width.</summary>
    public double[] Errors { get; }

    /// <summary>How many times wider than its free path says a cell can be, for the same bias with the fewest cells.</summary>
    public double[] Stretches { get; }

    /// <summary>
    /// Points of the reservoirs that are wider than their own gas's free path, with their radii. The picture of a flow may be too
    /// coarse to show that gas, and cells that are wider than such a source give it no collisions at any level. The same
    /// holds of the <see cref="Throats"/>, which follow with half of their radii, so that the coarser level resolves them too.
    /// </summary>
    public IReadOnlyList<(Vector3D Coordinates, double Radius)> DenseSources => field ??=
    [
        .. from one in Domain.Arena.Model.Walls.Index()
           where one.Item is { IsReservoir: true, IsEmitter: true } && Domain.Symmetry.Dimensions > 1
           let area = Domain.Arena.Scene!.Area(one.Index)
           let radius =
               Domain.Symmetry is { Dimensions: 2, IsAxial: false } ? area / Domain.Symmetry.Depth / 2 : Math.Sqrt(area / Math.PI)
           where area > 0 && double.IsFinite(area) && radius * Domain.Arena.Model.Opacity(one.Item.Maxwellian) > 1
           select (Domain.Symmetry.Coordinates(Domain.Arena.Scene!.Quadrature(one.Index).First().Point), radius),
        .. Domain.Arena.Throats.All.Select(throat => (throat.Coordinates, throat.Radius / 2)),
    ];

    /// <inheritdoc cref="Outlet.Weights"/>
    public double[]? OutletWeights => outletWeights.Value;

    private Domain Domain => Sketch.Domain;

    /// <summary>A cell's share in the bias of a result.</summary>
    public double Importance(int cell) => importances[cell] / total;

    /// <summary>
    /// The volume that a tile would have, were all of it as it is where it meets a cell. Rings near the axis are far smaller than
    /// their tile's mean.
    /// </summary>
    public double VolumeAt(int cell, Tiling tiling, int tile)
    {
        if (!Domain.Symmetry.IsAxial) return tiling.Volume(tile);
        Vector3D from = tiling.At(tiling.Index(tile)), to = tiling.At(tiling.Index(tile) + Vector3D.All(1));
        double radii = Math.Clamp(rings[cell].Inner, from.Y, to.Y) + Math.Clamp(rings[cell].Outer, from.Y, to.Y);
        return Domain.Symmetry.Volume(from, to) * radii / (from.Y + to.Y);
    }

    public double Mean(Func<int, double> value)
    {
        double sum = 0;
        for (int cell = 0; cell < importances.Length; cell++) sum += importances[cell] * value(cell);
        return sum / total;
    }

    public double Typical(Func<int, double> value) => Math.Exp(Mean(cell => Math.Log(value(cell))));

    /// <summary>1 over the shortest length over which a cell's gas can change.</summary>
    public double Sharpness(int cell) => Opacities[cell] + 1 / Math.Min(Features[cell], Domain.Lengths.Min()) + Tiny;

    /// <summary>
    /// The bias Σ e s² is least for the number of cells Σ V / sᵈ where s goes as (V/e) to the power 1/(d + 2). The widths are
    /// then scaled to leave the bias that even fractions of the free path would.
    /// </summary>
    private double[] Stretch()
    {
        var (symmetry, grid) = (Domain.Symmetry, Sketch.Grid);
        double Best(int cell)
        {
            double plane = Sketch.Volumes[cell] / (symmetry.IsAxial ? Middles[cell].Y : 1) + 1e-6 * Tiny;
            return Sharpness(cell) * Math.Pow(plane / Errors[cell], 1.0 / (symmetry.Dimensions + 2)) + Tiny;
        }

        double[] best = [.. Enumerable.Range(0, grid.Count).Select(Best)];
        double At(int cell, double scale) => Math.Clamp(scale * best[cell], LeastStretch, MostStretch);
        double Width(int cell, double scale) =>
            Sharpness(cell) / (Sharpness(cell) - Opacities[cell] * (1 - 1 / At(cell, scale)));
        double scale = 1 / Typical(cell => best[cell]);
        for (double factor = 4; factor > 1.02; factor = Math.Sqrt(factor))
        {
            scale = Mean(cell => Math.Pow(Width(cell, scale), 2)) > 1 ? scale / factor : scale * factor;
        }
        return [.. best.Select((_, cell) => At(cell, scale))];
    }
}
