using BranchingBoltzmann.Model;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Transport;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>The constants of a run, which all runs of one resolution and drive share.</summary>
internal sealed class RunSetup
{
    /// <summary>A particle's clones are counted in an integer.</summary>
    public const int WidestLevels = 30;

    private readonly Lazy<RunTables> tables;

    public RunSetup(Domain domain, Rooms rooms, Drive drive, double weight)
    {
        (Domain, Rooms, Drive, Weight, tables) = (domain, rooms, drive, weight, new(() => new(this)));
        Motion =
            Motion.Of(Model) is var own ? new(own.Acceleration - Model.Acceleration + drive.Acceleration, own.Omega) : default;
        Inlets = [.. Inlet.All(domain, drive)];
        RateBound = FirstRateBound();
    }

    public Domain Domain { get; }

    public Arena Arena => Domain.Arena;

    public GasModel Model => Arena.Model;

    public Rooms Rooms { get; }

    public Drive Drive { get; }

    /// <summary>The gas that a particle of level 0 stands for: a density times a volume, in the solver's units.</summary>
    public double Weight { get; }

    /// <summary>
    /// For each tile, the power of two that its particles' weight is of <see cref="Weight"/>; null for one weight everywhere. A
    /// particle that ends a move in a tile of another weight is cloned, or else deleted by chance. That conserves the gas only on
    /// average, and is noisy where neighbours differ by many levels.
    /// </summary>
    public int[]? Levels
    {
        get;
        init => field = value is null || (value.Length == Rooms.Grid.Tiling.Count && value.Max() - value.Min() <= WidestLevels)
            ? value
            : throw new ArgumentException("There must be a level for each tile, within 30 of each other.", nameof(value));
    }

    /// <summary>
    /// A particle's partner is the nearest of so many in its room, from 1 to <see cref="Collide.MostCandidates"/>. With more than
    /// one, its last partner is passed over.
    /// </summary>
    public int Candidates { get; init => field = Math.Clamp(value, 1, Collide.MostCandidates); } = 1;

    /// <summary>Whether the last partner is passed over even where there is one candidate, and one weight.</summary>
    public bool BarsLastPartner { get; init; }

    public bool KeepsKin => BarsLastPartner || ChoosesNear || Levels is not null;

    public bool ChoosesNear => Candidates > 1 && Arena.Symmetry.Dimensions > 0;

    /// <summary>
    /// About the most collisions that a particle has in a step. By default that many leave a room at equilibrium, and more would
    /// change nothing.
    /// </summary>
    public double MostCollisionsEach { get; init; } = 500;

    /// <summary>Whether each particle has a <see cref="Lineage"/>.</summary>
    public bool KeepsLineages { get; init; }

    /// <summary>Whether it is one of the many small runs that only measure a bias, which no device is given.</summary>
    public bool IsMinor { get; init; }

    public Motion Motion { get; }

    public IReadOnlyList<Inlet> Inlets { get; }

    /// <summary>
    /// A first bound on gσ, which few pairs in a million exceed, since a bound that starts too low loses collisions.
    /// </summary>
    public double RateBound { get; }

    public RunTables Tables => tables.Value;

    /// <summary>That of the tile which holds a point, or else of the nearest.</summary>
    public int LevelAt(Vector3D point) => Levels?[Rooms.Grid.Tiling.Nearest(Arena.Symmetry.Coordinates(point))] ?? 0;

    /// <summary>The weight of a room's particles over its volume.</summary>
    public double DensityOfOne(int room) => 2 * Tables.PairRates[room];

    private double FirstRateBound()
    {
        const double Deviations = 5.3;
        double spread = Drive.DriftSpread, temperature = Drive.HighestTemperature;
        return (
            from i in Model.Mixture.Numbers
            from j in Model.Mixture.Numbers
            let speed = spread + Deviations * Math.Sqrt(temperature * (1 / Model.Masses[i] + 1 / Model.Masses[j]))
            select Model.Pair(i, j).Rate<Scalar>(speed * speed).Value).Max();
    }
}
