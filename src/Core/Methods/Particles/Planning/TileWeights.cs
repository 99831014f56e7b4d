namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// Chooses how much gas a particle stands for in each tile. Equal weights give the least noise, so a tile departs from them only
/// for a reason: its cells would hold too few particles for their collisions, as near an axis; they would hold far more than they
/// need, as in a large reservoir; or a probe needs particles in its thin gas, or near its point.
/// </summary>
internal sealed class TileWeights
{
    /// <summary>No weight is further than this power of two from the usual one.</summary>
    private const int Range = RunSetup.WidestLevels / 2;

    /// <summary>Where a probe needs thin gas, every tile has at least this share of the mean number of particles.</summary>
    private const double ThinShare = 0.25;

    /// <summary>The tiles that matter most to the probes get lighter particles, until there are so many times more.</summary>
    private const double LeastFocusing = 1.7, MostFocusing = 5;

    private readonly FlowScales scales;
    private readonly Tiling tiling;
    private readonly double[] cells, amounts;

    /// <summary>For each tile, the sketch's cell that has most of its gas.</summary>
    private readonly int[] mainCells;

    /// <summary>For each tile, the sketch's cells in it, with the share that each part of them has in the bias.</summary>
    private readonly List<(int Cell, double Importance)>[] parts;

    /// <summary>For each tile, whether some of its gas streams, at half of its molecules' speed or more.</summary>
    private readonly bool[] streams;

    /// <param name="scales">The flow.</param>
    /// <param name="tiling">The tiles.</param>
    /// <param name="cells">How many the fine level has in each.</param>
    public TileWeights(FlowScales scales, Tiling tiling, double[] cells)
    {
        (this.scales, this.tiling, this.cells) = (scales, tiling, cells);
        var sketch = scales.Sketch;
        (amounts, mainCells) =
            (new double[tiling.Count], [.. cells.Select((_, tile) => sketch.Grid.Nearest(tiling.Middle(tile)))]);
        double[] most = new double[tiling.Count];
        (streams, parts) = (new bool[tiling.Count], [.. cells.Select(_ => new List<(int, double)>())]);
        for (int cell = 0; cell < sketch.Grid.Count; cell++)
        {
            var (low, high) = sketch.Grid.Box(cell);
            double density = sketch.Gas[cell].Density * sketch.Volumes[cell] / sketch.Grid.Volume(cell);
            foreach (int tile in tiling.Overlapping(low, high))
            {
                Vector3D from = tiling.At(tiling.Index(tile)), to = tiling.At(tiling.Index(tile) + Vector3D.All(1));
                Vector3D near = Vector3D.ByAxis(axis => Math.Max(low[axis], from[axis]));
                Vector3D far = Vector3D.ByAxis(axis => Math.Max(near[axis], Math.Min(high[axis], to[axis])));
                double amount = density * tiling.Symmetry.Volume(near, far);
                amounts[tile] += amount;
                if (amount > 0) parts[tile].Add((cell, scales.Importance(cell) * amount / (density * sketch.Grid.Volume(cell))));
                streams[tile] |= amount > 1e-3 * density * sketch.Grid.Volume(cell)
                    && 2 * sketch.Gas[cell].Speed > sketch.Gas[cell].MeanSpeed;
                if (amount > most[tile]) (most[tile], mainCells[tile]) = (amount, cell);
            }
        }
    }

    /// <param name="heaviest">For a sketch's cell in a tile, the weight that gives its pairs the chance that is aimed at.</param>
    /// <param name="crowd">The most particles that a cell needs.</param>
    /// <param name="needs">The probes'.</param>
    /// <param name="fewest">The particles that are wanted for their number alone.</param>
    public (int[] Powers, double Weight, double Particles) Choose(
        Func<int, int, double> heaviest, double crowd, Needs needs, double fewest)
    {
        double[] Each(Func<int, int, double> weight) =>
        [
            .. parts.Select((own, tile) => own.Sum(part => part.Importance) is > 0 and var all
                ? all / own.Sum(part => part.Importance / weight(part.Cell, tile))
                : weight(mainCells[tile], tile)),
        ];
        double Crowding(int cell, int tile) =>
            scales.Sketch.Gas[cell].Density * scales.VolumeAt(cell, tiling, tile) / cells[tile] / crowd + FlowScales.Tiny;
        double[] allowed = Each((cell, tile) => Math.Max(heaviest(cell, tile), Crowding(cell, tile)));
        double Crowded(int tile) => Math.Min(allowed[tile], Crowding(mainCells[tile], tile));
        double Tolerated(int tile) => (needs.ThinGas ? 1 : ResolutionRule.PairChanceExcess) * allowed[tile];
        double usual = scales.Typical(cell => allowed[tiling.Nearest(scales.Middles[cell])]);

        // A stream carries the noise of its particles straight to a body, so only gas that is nearly at rest gets heavier ones.
        double[] weights =
            [.. amounts.Select((_, tile) => Math.Min(streams[tile] ? usual : Math.Max(Crowded(tile), usual), Tolerated(tile)))];
        double Count() => amounts.Zip(weights, (amount, weight) => amount / weight).Sum();

        // Particles beyond those that the cells need are for less noise. They go where they matter most, if that is known.
        // Otherwise tiles that are already light get none at first.
        double[]? focus = Focus.Weights(tiling, Drive.Of(scales.Sketch.Domain.Arena.Model), needs.Points)
            ?? (needs.Outflow && scales.OutletWeights is { } outlet ? Each((cell, _) => outlet[cell]) : null);
        for (double limit = usual; Count() < fewest / (focus is null ? 1 : MostFocusing); limit *= 0.8)
        {
            weights = [.. weights.Select(weight => weight > limit ? 0.8 * weight : Math.Min(weight, 0.8 * limit))];
        }
        if (needs.ThinGas)
        {
            double least = ThinShare * Count() / amounts.Count(amount => amount > 0);
            weights = [.. weights.Zip(amounts, (weight, amount) => amount > 0 ? Math.Min(weight, amount / least) : weight)];
        }
        if (focus is not null)
        {
            double wanted = Math.Max(LeastFocusing * Count(), fewest), scale = weights.Zip(focus, (one, own) => one / own).Max();
            while (Count() < wanted)
            {
                scale *= 0.9;
                weights = [.. weights.Zip(focus, (weight, own) => Math.Min(weight, scale * own))];
            }
        }

        usual = scales.Typical(cell => weights[tiling.Nearest(scales.Middles[cell])]);
        int[] powers = [.. weights.Select(weight => (int)Math.Clamp(Math.Round(Math.Log2(weight / usual)), -Range, Range))];
        Smooth(powers);
        return (powers, usual, amounts.Zip(powers, (amount, power) => amount / Math.ScaleB(usual, power)).Sum());
    }

    /// <summary>For each tile, the share of a fill that gives it no more than a few times its own gas.</summary>
    public double[] FillShares(double fill) =>
        [.. amounts.Select((amount, tile) => Math.Min(1, 3 * Math.Max(
            amount / tiling.Volume(tile), scales.Sketch.Gas[mainCells[tile]].Density) / (fill + FlowScales.Tiny)))];

    /// <summary>Whether no wall lies between the most of two tiles' gas.</summary>
    private bool AreJoined(int one, int other) => scales.Sketch.Domain.Arena.Sees(
        tiling.Symmetry.Place(scales.Middles[mainCells[one]]), tiling.Symmetry.Place(scales.Middles[mainCells[other]]));

    /// <summary>
    /// A particle that is cloned many times at once makes a burst of noise. So no tile is more than four times as heavy as the
    /// next, and one in which no gas was seen is as its neighbours.
    /// </summary>
    private void Smooth(int[] powers)
    {
        int[] strides = [1, tiling.Counts[0], tiling.Counts[0] * tiling.Counts[1]];
        IEnumerable<int> Neighbours(int tile) =>
            from axis in tiling.Symmetry.Active
            from side in new[] { -1, 1 }
            where tiling.Index(tile)[axis] + side is var place && place >= 0 && place < tiling.Counts[axis]
            select tile + side * strides[axis];
        bool[] isKnown = [.. amounts.Select(amount => amount > 0)];
        int[] withGas = [.. Enumerable.Range(0, powers.Length).Where(tile => isKnown[tile])];
        for (var edge = new Queue<int>(withGas); edge.TryDequeue(out int tile);)
        {
            foreach (int next in Neighbours(tile).Where(next => !isKnown[next]))
            {
                (powers[next], isKnown[next]) = (powers[tile], true);
                edge.Enqueue(next);
            }
        }

        // The light ones are made heavier, since the opposite could multiply a dense tile's particles without bound.
        for (var edge = new Queue<int>(withGas); edge.TryDequeue(out int tile);)
        {
            foreach (int next in Neighbours(tile).Where(next => powers[next] < powers[tile] - 2 && AreJoined(tile, next)))
            {
                powers[next] = powers[tile] - 2;
                if (amounts[next] > 0) edge.Enqueue(next);
            }
        }
    }
}
