namespace BranchingBoltzmann.Methods.Particles;

/// <summary>The sums of some looks at runs' particles, in the cells of a grid. Sketches are made from them.</summary>
/// <param name="domain">Where the flow is.</param>
/// <param name="grid">The cells.</param>
internal sealed partial class Picture(Domain domain, CellGrid grid)
{
    // In a cell: the particles seen, their gas, and its sums of velocity, of the square of that, and of coordinates.
    private const int Seen = 0, Amount = 1, Velocity = 2, Square = 5, Place = 6, CellSize = 9;

    /// <summary>A few particles say too little, and would make a sliver of a cell look dense.</summary>
    private const double Fewest = 6;

    /// <summary>With so many, a cell's gas is known well enough to tell it from the next one's.</summary>
    private const double Plenty = 800;

    /// <summary>Each cell's; then each species' gas, and the number of looks.</summary>
    public double[] Sums { get; } = new double[CellSize * grid.Count + domain.Arena.Model.Mixture.Count + 1];

    private double Looks => Math.Max(1, Sums[^1]);

    private double[] Amounts => [.. Sums[(CellSize * grid.Count)..^1].Select(sum => sum / Looks)];

    /// <summary>
    /// The sketch that shows each cell as it was in whichever picture found it densest; null if none has any gas.
    /// </summary>
    /// <param name="pictures">One, if the flow is steady.</param>
    /// <param name="runs">The sums that each run gave to the first of them.</param>
    /// <param name="forEach">Shares out work.</param>
    public static Sketch? Densest(IReadOnlyList<Picture> pictures, double[][] runs, Action<int, Action<int>> forEach) =>
        pictures.MaxBy(one => one.Amounts.Sum())!.Sketch(pictures, runs, forEach);

    /// <summary>Adds a look, at about so many of the particles.</summary>
    public void Look(Simulation run, double most)
    {
        var symmetry = domain.Symmetry;
        foreach (var (point, velocity, species, _, amount) in Sampled.Of(run, most))
        {
            Vector3D place = symmetry.Coordinates(point), c = symmetry.InCellFrame(velocity, point);
            Sums[CellSize * grid.Count + species] += amount;
            if (!domain.IsBounded && HasLeft(place)) continue;
            var row = Sums.AsSpan(CellSize * grid.Nearest(place), CellSize);
            row[Seen]++;
            row[Amount] += amount;
            row[Square] += amount * c.Square;
            GasMeter.Add(row, Velocity, amount * c);
            GasMeter.Add(row, Place, amount * place);
        }
        Sums[^1]++;
    }

    public void Add(double[] sums)
    {
        for (int i = 0; i < sums.Length; i++) Sums[i] += sums[i];
    }

    /// <summary>The same tiles, each cut no more finely than leaves most of its particles in cells that have plenty.</summary>
    public CellGrid WellSeen()
    {
        for (var (picture, parts) = (this, grid.Divisions); ;)
        {
            int Parts(int tile) => parts[tile] % 2 == 0 && picture.Crowd(tile) < Plenty ? parts[tile] / 2 : parts[tile];
            int[] fewer = [.. Enumerable.Range(0, parts.Length).Select(Parts)];
            if (fewer.SequenceEqual(parts)) return new(grid.Tiling, parts);
            parts = fewer;
            picture = On(new(grid.Tiling, parts), Sums);
        }
    }

    /// <summary>Sums that are laid out as this picture's, as a picture on larger cells.</summary>
    public Picture On(CellGrid larger, double[] sums)
    {
        var picture = new Picture(domain, larger);
        foreach (var (tile, cell) in grid.Cells().Where(one => sums[CellSize * one.Cell + Seen] > 0))
        {
            var (low, high) = grid.Box(tile, cell);
            int into = CellSize * larger.Nearest(0.5 * (low + high));
            for (int i = 0; i < CellSize; i++) picture.Sums[into + i] += sums[CellSize * cell + i];
        }
        sums.AsSpan(CellSize * grid.Count).CopyTo(picture.Sums.AsSpan(CellSize * larger.Count));
        return picture;
    }

    /// <summary>Half the range of the density's logarithm, from end to end of the domain, as a few large zones show it.</summary>
    public double Departure(double[] volumes)
    {
        // A smaller zone holds too few particles to tell.
        const double LeastShare = 0.02;
        double all = volumes.Sum(), across = Zones.Across(domain);
        double[] densities =
        [
            .. from cell in Enumerable.Range(0, grid.Count)
               group cell by Zones.Of(domain, grid.Middle(cell)) into zone
               let volume = zone.Sum(cell => volumes[cell])
               where volume > LeastShare * all
               select (1e-4 * Amounts.Sum() + zone.Sum(cell => Sums[CellSize * cell + Amount]) / Looks) / volume,
        ];
        return densities.Length < 2 ? 0 : Math.Log(densities.Max() / densities.Min()) / 2 * across / (across - 1);
    }

    private Sketch? Sketch(IReadOnlyList<Picture> pictures, double[][] runs, Action<int, Action<int>> forEach)
    {
        double amount = Amounts.Sum();
        if (amount == 0) return null;
        double[] volumes = grid.GasVolumes(domain.Arena, forEach);
        var cells = Enumerable.Range(0, grid.Count);

        // Where too few particles came, the gas is given the speeds of the rest.
        double variance = cells.Where(IsSeen).Select(cell => Moments(cell).Variance).DefaultIfEmpty().Average();
        var usual = new LocalGas(0, 0, variance > 0 ? variance : domain.ThermalSpeed * domain.ThermalSpeed);
        LocalGas[] gas =
            [.. cells.Select(cell => pictures.Select(one => one.In(cell, volumes[cell], usual)).MaxBy(one => one.Density))];
        Picture Half(int parity)
        {
            var half = new Picture(domain, grid);
            for (int run = parity; run < runs.Length; run += 2) half.Add(runs[run]);
            return half;
        }
        return new(domain, grid, volumes, gas, [.. Amounts.Select(own => own / amount)], amount)
        {
            Gradients = pictures.Count == 1 && domain.Symmetry.Dimensions > 1 ? Gradients(gas, Half(0), Half(1)) : null,
        };
    }

    /// <summary>Gas that has flown out of an open domain would make its outermost cells look dense.</summary>
    private bool HasLeft(Vector3D place)
    {
        for (int axis = 0; axis < domain.Symmetry.Dimensions; axis++)
        {
            if (place[axis] < domain.Rulers[axis].Low || place[axis] > domain.Rulers[axis].High) return true;
        }
        return false;
    }

    /// <summary>How many particles were seen in the cell of one of a tile's, on average.</summary>
    private double Crowd(int tile)
    {
        double all = 0, squares = 0;
        for (int cell = grid.First[tile]; cell < grid.First[tile + 1]; cell++)
        {
            (all, squares) = (all + Sums[CellSize * cell + Seen], squares + Math.Pow(Sums[CellSize * cell + Seen], 2));
        }
        return all > 0 ? squares / all : 0;
    }

    private bool IsSeen(int cell) => Sums[CellSize * cell + Seen] >= Fewest;

    private Vector3D Mean(int cell, int first) => 1 / Sums[CellSize * cell + Amount]
        * new Vector3D(Sums[CellSize * cell + first], Sums[CellSize * cell + first + 1], Sums[CellSize * cell + first + 2]);

    private (Vector3D Drift, double Variance) Moments(int cell) => (Mean(cell, Velocity),
        Math.Max(0, Sums[CellSize * cell + Square] / Sums[CellSize * cell + Amount] - Mean(cell, Velocity).Square) / 3);

    private LocalGas In(int cell, double volume, LocalGas usual)
    {
        double seen = Sums[CellSize * cell + Seen], amount = Sums[CellSize * cell + Amount] / Looks;
        if (!IsSeen(cell)) return usual with { Density = 0.5 * amount / grid.Volume(cell) };
        var (drift, variance) = Moments(cell);
        return new(
            amount * (1 - 1 / seen) / Math.Max(volume, grid.Volume(cell) / 64),
            domain.Symmetry.SpeedAcross(drift),
            Math.Max(variance, 1e-3 * usual.Variance));
    }
}

/// <summary>One of a run's particles, and the gas that it stands for in a sample of them.</summary>
internal readonly record struct Sampled(Vector3D Point, Vector3D Velocity, int Species, double Rotation, double Amount)
{
    /// <summary>About so many of a run's particles, evenly from its store.</summary>
    public static IEnumerable<Sampled> Of(Simulation run, double most)
    {
        run.Complete();
        var store = run.Store;
        double stride = Math.Max(1, store.Count / most);

        // The start follows the time, and takes none of the run's random numbers.
        for (double next = stride * (1e3 * Math.Tau * run.Time % 1); next < store.Count; next += stride)
        {
            int i = (int)next;
            yield return new(
                store.Position[i], store.Velocity[i], store.SpeciesOf(i), store.RotationOf(i), stride * store.WeightOf(i));
        }
    }
}
