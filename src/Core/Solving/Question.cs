using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving;

/// <summary>One measure at one time and point. A single set of trees answers all of its components.</summary>
internal abstract class Question
{
    /// <summary>What is asked, for the results to repeat.</summary>
    public abstract ResultLabel Label { get; }

    /// <summary>A text that differs whenever the physics or the thing asked does, mesh contents included.</summary>
    public abstract string Fingerprint { get; }

    /// <summary>
    /// Those that the plan will have, so that the results keep their shape if a run ends before the pilot does.
    /// </summary>
    public virtual IReadOnlyList<string?> ComponentNames => [null];

    /// <summary>The plan's tolerance. It is no part of the fingerprint, so a tighter one extends a checkpoint.</summary>
    public virtual double? Tolerance => null;

    /// <summary>Throws a <c>ProblemException</c> if the question is plainly beyond the method. It runs no tree.</summary>
    public virtual void CheckReach(PlanRequest request) { }

    /// <summary>What the user should hear before the run of a question that is past the horizon, but not hopeless.</summary>
    public virtual string? Caution => null;

    /// <summary>Chooses how to sample, from unscored trials. The same request gives the same plan.</summary>
    /// <remarks>Throws a <c>ProblemException</c> if the trials show the question to be beyond the method.</remarks>
    public abstract Plan Plan(PlanRequest request, ITrialRunner trials);

    /// <summary>The trees of a plan, which may have come from a checkpoint.</summary>
    public abstract TreeJob CreateJob(Plan plan, ulong seed);
}

/// <summary>What the user asked for that bears on a plan.</summary>
/// <param name="Seed">The user's seed.</param>
/// <param name="Estimator">The user's choice of estimator.</param>
/// <param name="Generations">A limit, <see cref="SolveOptions.UnlimitedGenerations"/>, or null to choose one.</param>
/// <param name="Precision">The relative standard error asked for, if any.</param>
/// <param name="FixedCount">Whether a count of realizations was given.</param>
internal sealed record PlanRequest(ulong Seed, EstimatorKind Estimator, int? Generations, double? Precision, bool FixedCount);

/// <summary>
/// Runs a pilot's trials, on the vectorized CPU walker whatever the back end, so that all back ends share a plan.
/// </summary>
internal interface ITrialRunner
{
    /// <summary>
    /// Tallies realizations from number <paramref name="first"/> on. The outcome does not depend on the threads.
    /// </summary>
    /// <returns>Null if the trees take more than <paramref name="maxSteps"/> in all.</returns>
    /// <exception cref="OperationCanceledException">The run was interrupted, or its time is up.</exception>
    Tally? Run(TreeJob job, long first, int count, long maxSteps);
}
