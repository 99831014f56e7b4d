using static BranchingBoltzmann.Methods.Particles.FlowScales;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>Works out a <see cref="Resolution"/> from a sketch: first the step, then the cells, and last the particles.</summary>
internal sealed class ResolutionRule
{
    /// <summary>Where a cell would be so small that its pairs' chance is this much over the aim, it is left larger.</summary>
    public const double PairChanceExcess = 3;

    /// <summary>Beyond this fineness a typical cell keeps its eight or so particles.</summary>
    private const double FewestInACell = 0.75;

    /// <summary>The tiles' table stays in the cache; and even the coarsest runs fill some vectors.</summary>
    private const int MostTiles = 20_000, FewestCoarseParticles = 128;

    /// <summary>
    /// By the flow's dimensions: a cell and a step over h, and the pairs' chance over h². Where cells cost most they take most of
    /// the bias, and between plates the step does.
    /// </summary>
    private static readonly (double Cell, double Step, double Chance)[] Proportions =
        [(1, 1, 0.2), (0.9, 1.3, 0.2), (1.25, 0.9, 0.15), (1.5, 0.8, 0.15)];

    /// <summary>
    /// By the flow's dimensions: how many times wider the ladder's cells are. Near partners cut the mean square of their distance
    /// about 5, 3 and 2 times. A flow without them gains nothing from narrower cells, unless it has more particles to fill them.
    /// </summary>
    private static readonly double[] Widenings = [1, 1.8, 1.6, 1.35];

    /// <summary>
    /// In a steady flow of two or three dimensions, most of a step's work is its collisions, which a shorter step does not add
    /// to. So the ladder's step is this many times shorter than the free path alone would have it, with the same particles.
    /// </summary>
    private const double Shortening = 1.7;

    private readonly FlowScales scales;
    private readonly Sketch sketch;
    private readonly Domain domain;
    private readonly Symmetry symmetry;
    private readonly (double Cell, double Step, double Chance) proportion;
    private readonly double fineness, ofShapes, halves;
    private readonly int levels;

    public ResolutionRule(FlowScales scales, double fineness, int levels)
    {
        (this.scales, sketch, domain, symmetry) = (scales, scales.Sketch, scales.Sketch.Domain, scales.Sketch.Domain.Symmetry);
        (this.fineness, this.levels, halves, proportion) =
            (fineness, levels, 1 << (levels - 1), Proportions[symmetry.Dimensions]);

        // However many free paths a cell spans, the coarsest level's must not be much wider than the bodies.
        ofShapes = Math.Min(fineness, (levels > 2 ? 1.33 : 1.2) / halves);
    }

    /// <summary>Whether particles may differ in weight. A closed gas's may not, since its amount would wander.</summary>
    public bool MayWeigh { get; init; }

    /// <inheritdoc cref="Sizing.IsThrifty"/>
    public bool IsThrifty { get; init; }

    private double Widening => IsThrifty ? Widenings[symmetry.Dimensions] : 1;

    private double StepGain => IsThrifty && sketch.Gradients is not null ? Shortening : 1;

    /// <summary>The density of a full start.</summary>
    public double Fill { get; init; }

    public Needs Needs { get; init; } = Needs.None;

    /// <summary>The fineness that a resolution has in this flow, which may differ from the one that it was made for.</summary>
    public static double FinenessOf(FlowScales scales, Resolution resolution)
    {
        var (rule, grid) = (new ResolutionRule(scales, 1, 2) { IsThrifty = true }, resolution.Coarsest);
        return scales.DenseSources.Any(source =>
            rule.Widest(grid.Tiling) / (grid.Divisions[grid.Tiling.Nearest(source.Coordinates)] << (resolution.Levels - 1))
                > source.Radius)
            ? double.PositiveInfinity
            : Math.Sqrt(scales.Mean(cell => rule.Errors(resolution, cell) is var (width, step, _) ? (width + step) / 2 : 0));
    }

    /// <summary>What a resolution's cells, step and particles add to the bias in this flow, each as its own h².</summary>
    public static double Bias(FlowScales scales, Resolution resolution)
    {
        var rule = new ResolutionRule(scales, 1, 2) { IsThrifty = true };
        return scales.Mean(cell => rule.Errors(resolution, cell) is var (width, step, pairs) ? width + step + pairs : 0);
    }

    public Resolution Apply(double fewest)
    {
        int dimensions = symmetry.Dimensions;
        double step = Step(1);
        var (tiling, parts) = sketch.Gradients is null ? EvenTiles() : GradedTiles();
        double[] fewestParts = PartsAtSources(tiling);
        parts = [.. parts.Zip(fewestParts, Math.Max)];

        // Two particles of a cell collide in a step with the chance weight × gσ × step / volume.
        double chance = proportion.Chance * fineness * Math.Min(fineness, FewestInACell);
        double Heaviest(int cell, int tile) => chance * scales.VolumeAt(cell, tiling, tile)
            / Math.Pow(halves * parts[tile], dimensions) / (scales.Rates[cell] * step + Tiny);
        double typical = scales.Typical(cell => Heaviest(cell, tiling.Nearest(scales.Middles[cell])));
        fewest = Math.Max(
            fewest, FewestCoarseParticles * Math.Pow(Resolution.Thinning(symmetry), levels - 1) / (levels > 2 ? 4 : 1));

        // A multiple of every level's thinning, so that a closed gas has a whole number at each.
        double particles = Math.Ceiling(Math.Max(sketch.Amount / typical, fewest) / 256) * 256, weight =
            sketch.Amount / particles;
        (int[]? powers, double[]? shares) = (null, null);
        if (MayWeigh && sketch.Gradients is not null)
        {
            var weights = new TileWeights(scales, tiling, [.. parts.Select(count => Math.Pow(halves * count, dimensions))]);
            (powers, weight, particles) = weights.Choose(Heaviest, 12 / Math.Min(fineness, FewestInACell), Needs, fewest);
            shares = weights.FillShares(Fill);
        }

        double Divisions(int tile)
        {
            double leastVolume = Math.ScaleB(weight, powers?[tile] ?? 0) * scales.Rates[sketch.Grid.Nearest(tiling.Middle(tile))]
                * step / (PairChanceExcess * chance);
            double most = dimensions == 0 ? 1 : Math.Pow(tiling.Volume(tile) / leastVolume, 1.0 / dimensions) / halves;
            return powers is not null ? parts[tile] : Math.Max(fewestParts[tile], Math.Min(parts[tile], Math.Round(most)));
        }

        // A grid too large to number is never run: its particles say how far out of reach it is.
        double[] divisions = [.. Enumerable.Range(0, tiling.Count).Select(Divisions)];
        bool isTooLarge = divisions.Sum(count => Math.Pow(halves * count, dimensions)) > Resolution.MostCells;
        if (isTooLarge) particles = Math.Max(particles, 2 * Resolution.MostParticles);
        var grid = new CellGrid(tiling, [.. divisions.Select(count => isTooLarge ? 1 : (int)count)]);
        return new(fineness, grid, Step(StepGain), weight, particles, levels) { WeightPowers = powers, FillShares = shares };
    }

    private (double Width, double Step, double Pairs) Errors(Resolution resolution, int cell)
    {
        var tiling = resolution.Coarsest.Tiling;
        int tile = tiling.Nearest(scales.Middles[cell]), parts = resolution.Coarsest.Divisions[tile] << (resolution.Levels - 1);
        double width = symmetry.Active.Select(axis => Math.Pow(TileWidth(tiling, axis) / parts, 2)).DefaultIfEmpty().Average();
        double volume = scales.VolumeAt(cell, tiling, tile) / Math.Pow(parts, symmetry.Dimensions);
        double weight = Math.ScaleB(resolution.Weight, resolution.WeightPowers?[tile] ?? 0), opacity = scales.Opacities[cell];
        return (width * Math.Pow(opacity / (Widening * proportion.Cell), 2),
            Math.Pow(opacity * StepGain * resolution.Step * Speed(cell) / proportion.Step, 2),
            weight * scales.Rates[cell] * StepGain * resolution.Step / volume / proportion.Chance);
    }

    /// <summary>Widening cells are half as wide again where the gas is as in the middle.</summary>
    private static double Span(Ruler ruler) => ruler.Span * (ruler.Squeeze > 0 ? 1.5 : 1);

    private double TileWidth(Tiling tiling, int axis) => Span(domain.Rulers[axis]) / tiling.Counts[axis];

    private double Widest(Tiling tiling) => symmetry.Active.Max(axis => TileWidth(tiling, axis));

    /// <summary>
    /// For each tile, the divisions that make the fine cells no wider than a dense source at it, if they are not too many.
    /// </summary>
    private double[] PartsAtSources(Tiling tiling)
    {
        double[] parts = [.. Enumerable.Repeat(1.0, tiling.Count)];
        foreach (var (coordinates, radius) in scales.DenseSources)
        {
            double each = Math.Min(Widest(tiling) / radius, Math.Pow(MostTiles, 1.0 / symmetry.Dimensions));
            var reach = Vector3D.All(Math.Min(radius, Widest(tiling) / 4));
            foreach (int tile in tiling.Overlapping(coordinates - reach, coordinates + reach))
            {
                parts[tile] = Math.Max(parts[tile], Math.Ceiling(each / halves));
            }
        }
        return parts;
    }

    private double Speed(int cell) => double.Hypot(sketch.Gas[cell].MeanSpeed, sketch.Gas[cell].Speed);

    /// <summary>1 over h times the length over which the gas changes, given the size of what is near.</summary>
    /// <remarks>With no collisions, cells only help to find the particles near a probe, and steps to look at them.</remarks>
    private double Wavenumber(double opacity, double length) => Tiny + (domain.Arena.Model.Collides
        ? opacity / fineness + 1 / (length * ofShapes)
        : 4 / fineness / domain.Rulers[..symmetry.Dimensions].Select(Span).DefaultIfEmpty(1).Max());

    private double Step(double shortening)
    {
        double CrossingRate(int cell) =>
            Speed(cell) * Wavenumber(shortening * scales.Opacities[cell], Math.Min(scales.Features[cell], domain.Lengths.Min()));
        return proportion.Step / (Math.Sqrt(scales.Mean(cell => Math.Pow(CrossingRate(cell), 2))) + ForceRate() / ofShapes);
    }

    /// <summary>
    /// The cells of the coarsest level that the gas of a sketch's cell wants in a unit of length along a coordinate.
    /// </summary>
    private double Wanted(int cell, int axis, double feature) =>
        Wavenumber(scales.Opacities[cell] / scales.Stretches[cell] / Widening, Math.Min(feature, domain.Lengths[axis]))
        / (halves * proportion.Cell);

    /// <summary>How fast a trap turns a velocity, or a uniform force where it acts in kicks.</summary>
    private double ForceRate()
    {
        var model = domain.Arena.Model;
        double speed = domain.ThermalSpeed * Math.Sqrt(model.Masses.Min() / model.Masses.Max());
        return 2 * model.TrapOmega.Largest + (model.Scene is null ? 0 : 2 * model.Acceleration.Length / speed);
    }

    /// <summary>Tiles that hold a whole number of typical cells of the coarsest level each way: at least so many.</summary>
    private Tiling Tiles(double each)
    {
        double Cells(int axis) => axis >= symmetry.Dimensions ? 1
            : Span(domain.Rulers[axis]) * scales.Typical(cell => Wanted(cell, axis, scales.Features[cell]));
        double[] cells = [Cells(0), Cells(1), Cells(2)];
        if (cells[..symmetry.Dimensions].Any(count => count < 12)) each = Math.Ceiling(each / 2);
        while (cells.Aggregate(1.0, (product, count) => product * Math.Ceiling(count / each)) > MostTiles)
        {
            each = Math.Ceiling(1.1 * each);
        }
        return new(symmetry, domain.Rulers, [.. cells.Select(count => (int)Math.Max(1, count / each + 0.7))]);
    }

    /// <summary>The divisions that a tile wants for the gas of a sketch's cell, before they are rounded.</summary>
    private double Parts(Tiling tiling, int cell, double feature)
    {
        double product = 1;
        for (int axis = 0; axis < symmetry.Dimensions; axis++)
        {
            product *= Math.Max(0.3, TileWidth(tiling, axis) * Wanted(cell, axis, feature));
        }
        return Math.Pow(product, 1.0 / Math.Max(1, symmetry.Dimensions));
    }

    private static double Rounded(double parts) => Math.Max(1, Math.Floor(0.7 + parts));

    /// <summary>Small tiles, each cut for the gas at its middle.</summary>
    private (Tiling Tiling, double[] Parts) EvenTiles()
    {
        var tiling = Tiles(each: 2);
        double Of(Vector3D middle) =>
            Parts(tiling, sketch.Grid.Nearest(middle), domain.Arena.FeatureLength(symmetry.Place(middle)));
        return (tiling, [.. Enumerable.Range(0, tiling.Count).Select(tile => Rounded(Of(tiling.Middle(tile))))]);
    }

    /// <summary>
    /// No cell is wider than its tile, so where most of the domain is calm or empty, larger tiles make fewer cells. But weights
    /// go by tiles, so some are kept. Each is cut to leave the bias that its gas's own widths would.
    /// </summary>
    private (Tiling Tiling, double[] Parts) GradedTiles()
    {
        (Tiling Tiling, double[] Parts) Cut(Tiling tiling)
        {
            double[] errors = new double[tiling.Count], squares = new double[tiling.Count];
            for (int cell = 0; cell < scales.Errors.Length; cell++)
            {
                var (low, high) = sketch.Grid.Box(cell);
                double parts = Parts(tiling, cell, scales.Features[cell]);
                foreach (int tile in tiling.Overlapping(low + 0.1 * (high - low), high - 0.1 * (high - low)))
                {
                    errors[tile] += scales.Errors[cell];
                    squares[tile] += scales.Errors[cell] / (parts * parts);
                }
            }
            double Of(int tile) => errors[tile] > 0 ? Math.Sqrt(errors[tile] / squares[tile])
                : sketch.Grid.Nearest(tiling.Middle(tile)) is var cell ? Parts(tiling, cell, scales.Features[cell]) : 1;
            return (tiling, [.. Enumerable.Range(0, tiling.Count).Select(tile => Rounded(Of(tile)))]);
        }

        double Cells((Tiling Tiling, double[] Parts) cut) =>
            cut.Parts.Zip(PartsAtSources(cut.Tiling), Math.Max).Sum(parts => Math.Pow(parts, symmetry.Dimensions));
        var best = Cut(Tiles(each: 2));
        for (double each = 4; best.Tiling.Count > 256; each *= 2)
        {
            var tiling = Tiles(each);
            if (tiling.Count >= best.Tiling.Count) continue;
            var larger = Cut(tiling);
            if (Cells(larger) > 0.7 * Cells(best)) break;
            best = larger;
        }
        return best;
    }
}
