using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving;

/// <summary>
/// What a pilot chose for a question, and how to read its tally. It is plain data: a checkpoint stores it, and results follow
/// from it and a tally with no problem file.
/// </summary>
internal sealed record Plan
{
    /// <summary>
    /// Goes up whenever a change makes the same plan and seed draw other trees, so that old runs are not continued.
    /// </summary>
    public const int SamplingVersion = 1;

    /// <summary>Paper or guided, never auto.</summary>
    public required EstimatorKind Estimator { get; init; }

    /// <summary>Realizations in a block: a power of two that follows the trees' size, never the hardware.</summary>
    public required int BlockSize { get; init; }

    public required ScoreLayout Layout { get; init; }

    /// <summary>One for each of the layout's components.</summary>
    public required IReadOnlyList<ComponentReading> Components { get; init; }

    /// <summary>What to add to each moment channel's mean: the known integral of its reference.</summary>
    public IReadOnlyList<double> MomentOffsets { get; init; } = [];

    /// <summary>The estimator's settings, by name. Only the question reads them.</summary>
    public IReadOnlyDictionary<string, double> Settings { get; init; } = new Dictionary<string, double>();

    /// <summary>The mean steps of a tree in the pilot.</summary>
    public double StepsPerTree { get; init; } = 1;

    /// <summary>
    /// The problem makes every score the same (equilibrium; no random draw), so a zero variance is no accident.
    /// </summary>
    public bool ScoresAreExact { get; init; }

    /// <summary>
    /// Set where theory says that the scores' variance is infinite: why, and what to try. The result is unreliable.
    /// </summary>
    public string? KnownUnreliable { get; init; }

    /// <summary>With fewer trees than this, a small source or a rare collision may not have been met yet, and no sign shows that.</summary>
    public long FewestRealizations { get; init; }

    /// <summary>The limit on generations, or null where the trees are unlimited and the result unbiased.</summary>
    public int? Generations { get; init; }

    /// <summary>
    /// With a limit on generations: the least ratio to assume between one generation's step and the one before.
    /// </summary>
    public double Contraction { get; init; }

    /// <summary>With walls: turns a lost flight's code into a place.</summary>
    public LostFlightMap? LostFlights { get; init; }

    /// <summary>The absolute standard error that is enough, in the result's unit.</summary>
    public double? Tolerance { get; init; }
}

/// <summary>How one reported component follows from a tally.</summary>
/// <remarks>
/// With no <see cref="Terms"/> the quantity is linear in f: it is <c>Scale × (Offset + the channel's mean)</c>. Otherwise it is
/// <c>Scale × Σ terms</c> at the moments' means, its error comes from their covariance, and the component's own channel holds
/// that sum linearized at the pilot's moments, for the verdict and the steps.
/// </remarks>
internal sealed record ComponentReading
{
    /// <summary>"x", "xy", or null for a scalar.</summary>
    public string? Name { get; init; }

    /// <summary>From the scores' unit to the result's; positive.</summary>
    public double Scale { get; init; } = 1;

    public double Offset { get; init; }

    public IReadOnlyList<MomentTerm> Terms { get; init; } = [];

    /// <summary>
    /// The size of a score before its reference is taken off, in the scores' unit; 0 where there is no reference. Scores that
    /// differ by a 1e-12 of this, or of their own size, differ by rounding alone.
    /// </summary>
    public double Magnitude { get; init; }

    /// <summary>The closed form, in the result's unit, where one is known. It is only ever printed.</summary>
    public double? Exact { get; init; }
}
