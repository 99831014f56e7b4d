namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// The cells, the time step and the number of particles, which one number sets. With a fineness h, a cell is about h times the
/// length over which the gas changes, a step about h times the time to cross that, and two particles of a cell collide in a step
/// with a chance of about h²/6. Together they add about h²/3 to the viscosity.
/// </summary>
/// <param name="Fineness">h. A slow flow's amplitude follows it too.</param>
/// <param name="Coarsest">The coarsest level's cells; each finer one's are their halves.</param>
/// <param name="Step">The fine level's.</param>
/// <param name="Weight">The gas that a particle of the fine level stands for, before its tile's factor.</param>
/// <param name="Particles">About how many that makes.</param>
/// <param name="Levels">2; or 3, where the result must be shown to converge.</param>
internal sealed record Resolution(double Fineness, CellGrid Coarsest, double Step, double Weight, double Particles, int Levels)
{
    /// <summary>More than these are beyond the integers that count them.</summary>
    public const double MostCells = 2e8, MostParticles = 1.5e9;

    /// <summary>The fineness of a cheap flow's first stages.</summary>
    public const double Usual = 0.45;

    /// <summary>Up to this fineness a bias goes about as h². Beyond it, cells are wider than a free path.</summary>
    public const double Resolved = 0.9;

    /// <summary>Beyond this one the cells, and not the free path, set the viscosity and the thickness of a front.</summary>
    public const double Blurred = 2 * Resolved;

    /// <summary>
    /// A cell is at equilibrium once each particle has collided so often in a step, and more would only cost time. The limit is
    /// part of the step's bias, and is measured with it.
    /// </summary>
    public const double MostCollisionsEach = 3;

    /// <summary>For each tile, the power of two that its particles' weight is multiplied by; null where all are alike.</summary>
    public int[]? WeightPowers { get; init; }

    /// <summary>
    /// With weights: for each tile, the share of the fill that a full start puts there, lest light particles flood it.
    /// </summary>
    public double[]? FillShares { get; init; }

    public double Cells => Coarsest.Count * Math.Pow(1 << (Levels - 1), Coarsest.Tiling.Symmetry.Dimensions);

    /// <summary>Of one run. Columns have room to grow, and a coarse run lives beside the fine one.</summary>
    public double Bytes => 1.5 * ParticleStore.BytesEach * Particles + 24 * Cells;

    /// <summary>The counted steps of a fine run for each unit of time. A longer step has more collisions.</summary>
    public double WorkRate => (1 + 2 * Math.Min(Fineness, 2)) * (Particles + Cells / 8 + 100) / Step;

    /// <summary>
    /// From the difference between the levels to the fine one's bias. It is 1/3 for a result that is linear in the viscosity. The
    /// momentum and heat that a wall gets may follow only its logarithm. Any other result may go as its inverse, like the flow
    /// through a pipe, and then changes ever less among coarse cells.
    /// </summary>
    public double BiasFactor(Gauge gauge) => Math.Max(
        1 / (Math.Log(Viscosity(2 * Fineness)) / Math.Log(Viscosity(Fineness)) - 1),
        gauge.IsTransfer ? 0 : Viscosity(2 * Math.Min(Fineness, Blurred)) / 3);

    /// <param name="sketch">The flow.</param>
    /// <param name="fineness">h.</param>
    /// <param name="fewest">The particles that are wanted for their number alone.</param>
    /// <param name="levels">2 or 3.</param>
    public static Resolution Of(Sketch sketch, double fineness, double fewest = 0, int levels = 2) =>
        new ResolutionRule(new(sketch), fineness, levels).Apply(fewest);

    /// <summary>
    /// A particle's partner is the nearest of so many in its cell. That gives each pair its true rate only if the particles lie
    /// at random. But a source spreads its own evenly over two or three dimensions, and clones lie together. A result would then
    /// be off by a percent or more at every level alike, so such flows have partners by chance.
    /// </summary>
    public static int CandidatesIn(Domain domain) => domain.Symmetry.Dimensions switch
    {
        0 => 1,
        > 1 when domain.Arena.Model.Walls.Any(wall => wall.IsEmitter) => 1,
        _ => Collide.MostCandidates,
    };

    /// <summary>Those that a fineness needs before it can be trusted.</summary>
    public static int LevelsAt(double fineness) => fineness > Resolved ? 3 : 2;

    /// <summary>About what a fineness multiplies the viscosity by.</summary>
    public static double Viscosity(double fineness) => 1 + fineness * fineness / 3;

    /// <summary>How many times fewer particles the next level has, for its pairs' chance to be four times as large.</summary>
    public static int Thinning(Symmetry symmetry) => 2 << Math.Max(1, symmetry.Dimensions);

    /// <summary>The cells of a level, counted from 0 for the fine one.</summary>
    public CellGrid Grid(int level) => level == Levels - 1 ? Coarsest : Grid(level + 1).Halved();

    /// <summary>The weight of the fine level's particles at a point.</summary>
    public double WeightAt(Vector3D point) => WeightPowers is null ? Weight
        : Math.ScaleB(Weight, WeightPowers[Coarsest.Tiling.Nearest(Coarsest.Tiling.Symmetry.Coordinates(point))]);
}
