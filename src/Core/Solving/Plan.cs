using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving;

/// <summary>
/// What a pilot chose for a run, and how to read its tally. It is plain data: a checkpoint stores it, and results follow from it
/// and a tally with no problem file. A new property needs its place in <c>StoredPlan</c>.
/// </summary>
internal sealed record Plan
{
    /// <summary>Never auto.</summary>
    public MethodKind Method { get; init; } = MethodKind.Trees;

    /// <summary>Paper or guided; auto where neither runs.</summary>
    public EstimatorKind Estimator { get; init; }

    /// <summary>Realizations in a block. It follows their size, never the hardware, and is a power of two for trees.</summary>
    public int BlockSize { get; init; } = 1;

    public required ScoreLayout Layout { get; init; }

    /// <summary>One for each of the layout's components; none where the <see cref="Parts"/> have them.</summary>
    public required IReadOnlyList<ComponentReading> Components { get; init; }

    /// <summary>In a run that several questions share: each one's own plan, whose layouts this one's joins.</summary>
    public IReadOnlyList<Plan> Parts { get; init; } = [];

    /// <summary>In a run with derivatives: the plan of the results alone, or one for each neighbouring problem.</summary>
    public IReadOnlyList<Plan> Paired { get; init; } = [];

    /// <summary>What to add to each moment channel's mean: the known integral of its reference.</summary>
    public IReadOnlyList<double> MomentOffsets { get; init; } = [];

    /// <summary>Every number that the job depends on, by name. Only the question or its planner reads them.</summary>
    public IReadOnlyDictionary<string, double> Settings { get; init; } = new Dictionary<string, double>();

    /// <summary>The same for lists of numbers, such as a grid.</summary>
    public IReadOnlyDictionary<string, double[]> Tables { get; init; } = new Dictionary<string, double[]>();

    /// <summary>The mean steps of a realization in the pilot.</summary>
    public double StepsPerTree { get; init; } = 1;

    /// <summary>
    /// The problem makes every score the same (equilibrium; no random draw), so a zero variance is no accident.
    /// </summary>
    public bool ScoresAreExact { get; init; }

    /// <summary>The quantity cannot be negative, so an estimate that is not clearly positive has not settled.</summary>
    public bool IsNonNegative { get; init; }

    /// <summary>The user knows the quantity as a ratio, as a temperature is. A pressure only has a ratio in one term.</summary>
    public bool IsRatio { get; init; }

    /// <summary>The reason to give while the divisor is too vague, in place of the usual ones.</summary>
    public string? DivisorReason { get; init; }

    /// <summary>What to try where the scores are too wild, such as "try a shorter time".</summary>
    public string? Advice { get; init; }

    /// <summary>
    /// Set where theory says that the scores' variance is infinite: why, and what to try. The result is unreliable.
    /// </summary>
    public string? KnownUnreliable { get; init; }

    /// <summary>Why the result cannot be trusted, though it is worth its full precision: a fault in the geometry, say.</summary>
    public string? Withheld { get; init; }

    /// <summary>Null for a plan that no other will replace.</summary>
    public Stage? Stage { get; init; }

    /// <summary>Why this stage's result cannot be trusted, however many blocks it scores.</summary>
    public string? Provisional { get; init; }

    /// <summary>Whether neither it nor any of its parts is <see cref="Provisional"/>.</summary>
    public bool HasPassed => Provisional is null && Parts.All(part => part.Provisional is null);

    /// <summary>The first blocks, where a race has scored them already. It is not stored.</summary>
    public IReadOnlyList<Subtree> Head { get; init; } = [];

    /// <summary>Said with the result, whatever its verdict.</summary>
    public string? Remark { get; init; }

    /// <summary>The brightest source that the realizations may have missed, if there is one.</summary>
    public Unseen? Unseen { get; init; }

    /// <summary>With fewer realizations than this, theory says that the error bar is not yet true.</summary>
    public long FewestRealizations { get; init; }

    /// <summary>The reason to give until there are that many.</summary>
    public string? TooFewReason { get; init; }

    /// <summary>The limit on generations, or null where the trees are unlimited.</summary>
    public int? Generations { get; init; }

    /// <summary>
    /// With a limit on generations: the least ratio to assume between one generation's step and the one before.
    /// </summary>
    public double Contraction { get; init; }

    /// <summary>With a limit on generations: what to try if their steps grow.</summary>
    public string? DivergenceAdvice { get; init; }

    /// <summary>With a limit on generations: what to try if it leaves too large a bias.</summary>
    public string? TruncationAdvice { get; init; }

    /// <summary>Turns a code of the fault column into a place.</summary>
    public LostFlightMap? LostFlights { get; init; }

    /// <summary>The absolute standard error that is enough, in the result's unit.</summary>
    public double? Tolerance { get; init; }

    /// <summary>A block is one independent run, and its realizations are that run's batches.</summary>
    public bool IsBatched => Layout.IsBatched;

    /// <summary>The plan of one run that scores all the channels of some others directly.</summary>
    public static Plan Sharing(IReadOnlyList<Plan> parts) =>
        new() { Layout = ScoreLayout.Join([.. parts.Select(part => part.Layout)]), Components = [], Parts = parts };

    /// <summary>The same plan with one more of its <see cref="Settings"/>.</summary>
    public Plan With(string setting, double value) =>
        this with { Settings = new Dictionary<string, double>(Settings) { [setting] = value } };

    public Plan Batched() => this with { Layout = Layout with { IsBatched = true } };

    /// <summary>The plan as one of its questions sees it. What the whole states holds for a part that does not.</summary>
    public Plan Part(int index)
    {
        if (Parts.Count == 0) return this;
        var part = Parts[index];
        return part with
        {
            Method = Method,
            Estimator = Estimator,
            BlockSize = BlockSize,
            Layout = part.Layout with { IsBatched = IsBatched },
            Advice = part.Advice ?? Advice,
            KnownUnreliable = part.KnownUnreliable ?? KnownUnreliable,
            Withheld = part.Withheld ?? Withheld,
            Stage = Stage,
            Provisional = part.Provisional ?? Provisional,
            Remark = part.Remark ?? Remark,
            FewestRealizations = Math.Max(part.FewestRealizations, FewestRealizations),
            TooFewReason = part.TooFewReason ?? TooFewReason,
            LostFlights = part.LostFlights ?? LostFlights,
        };
    }
}

/// <summary>A source so bright, or so small, that N realizations may all have missed it. It can add up to about 3B/N.</summary>
/// <param name="LargestScore">B: the most that one realization could score from it, in the result's unit.</param>
/// <param name="Source">What it is, as a noun: <c>reservoir "leak"</c>.</param>
/// <param name="Help">What would find it: "try --method particles".</param>
internal sealed record Unseen(double LargestScore, string Source, string Help)
{
    /// <summary>
    /// An event of chance p is missed by all of N realizations with chance exp(−pN), which is 5 % at p = 3/N.
    /// </summary>
    public double Bound(double realizations) => 3 * Math.Abs(LargestScore) / realizations;
}
