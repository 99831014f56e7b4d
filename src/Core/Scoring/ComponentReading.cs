using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Scoring;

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

    /// <summary>They add up, with that of a limit on generations, to the result's truncation.</summary>
    public IReadOnlyList<Bias> Biases { get; init; } = [];

    /// <summary>What other methods found for it.</summary>
    public IReadOnlyList<Opinion> Opinions { get; init; } = [];

    /// <summary>Set where it is a derivative.</summary>
    public DerivativeReading? Derivative { get; init; }

    /// <summary>The closed form, in the result's unit, where one is known. It is only ever printed.</summary>
    public double? Exact { get; init; }
}

/// <summary>Another method's estimate of a component, in the result's unit.</summary>
/// <param name="Method">As a noun: "trees".</param>
/// <param name="Mean">The estimate.</param>
/// <param name="StandardError">Its error, which covers a source that it may have missed.</param>
/// <param name="Truncation">Its biases.</param>
internal sealed record Opinion(string Method, double Mean, double StandardError, double Truncation)
{
    /// <summary>
    /// Two estimates disagree beyond this many errors and their truncations, and this share for their rounding.
    /// </summary>
    public const double Errors = 4, Rounding = 1e-9;
}

/// <summary>A bias that the planner knows, or that the run measures, or both.</summary>
/// <param name="Source">What causes it, as a noun: "the cells and the time step".</param>
/// <param name="Help">What would shrink it.</param>
internal sealed record Bias(string Source, string Help)
{
    /// <summary>The known part, in the result's unit.</summary>
    public double Size { get; init; }

    /// <summary>Another known part, as a share of the estimate.</summary>
    public double Share { get; init; }

    /// <summary>Which of the layout's extra channels measures it, from 0. That has the unit of the component's scores.</summary>
    public int? Extra { get; init; }

    /// <summary>From the size of that channel's mean to the bias.</summary>
    public double Factor { get; init; } = 1;

    /// <summary>Whether that factor is to be divided by the root of the count of realizations.</summary>
    public bool Dwindles { get; init; }

    /// <summary>
    /// How many of its errors are added to that size: 1 is cautious, and −3 counts only what stands out from the noise.
    /// </summary>
    public double Errors { get; init; } = 1;
}
