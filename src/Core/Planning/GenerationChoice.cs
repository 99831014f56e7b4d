using BranchingBoltzmann.Measuring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Planning;

/// <summary>A trial at the chosen limit on generations.</summary>
/// <param name="Trial">The trial.</param>
/// <param name="Contraction">The least ratio to assume between its steps.</param>
/// <param name="IsTooDense">No affordable limit can converge.</param>
internal sealed record Depth(Trial Trial, double Contraction = 0, bool IsTooDense = false);

/// <summary>Chooses how many generations of partners a tree among walls has, and how often its root collides.</summary>
/// <param name="pilot">The question's pilot.</param>
/// <param name="measurement">What is measured.</param>
/// <param name="model">The gas.</param>
/// <param name="request">What the user asked for.</param>
/// <param name="tolerance">The absolute error that is enough, in the result's unit.</param>
internal sealed class GenerationChoice(
    Pilot pilot, Measurement measurement, WalledModel model, PlanRequest request, double? tolerance)
{
    private const long SizingSteps = 1 << 16, LongestTrial = 1 << 22, MostSteps = 1 << 24;

    /// <summary>
    /// Half a minute's work: a deeper limit would trade a bias that is shown for an error bar that never closes.
    /// </summary>
    private const double AffordableSteps = 1L << 29;

    private const int DeepestLimit = 12;
    private const double MostBoost = 200;

    /// <summary>Below this growth in size from one generation to the next, steady trees end by themselves.</summary>
    private const double Subcritical = 0.85;

    /// <summary>
    /// From this many collisions on the root's path, a few generations do not carry word of the walls to the probe.
    /// </summary>
    private const double MostCollisions = 8;

    /// <summary>A boost so small that a path's events are counted before roulette can end them.</summary>
    private const double Sparse = 0.02;

    /// <summary>The BGK rate, over ν̂, that left the least bias on the published Couette table.</summary>
    private const double Closure = 0.55;

    /// <summary>What a step is expected to be of the one before, until a trial says otherwise.</summary>
    private const double ExpectedRatio = 0.35;

    /// <summary>Past this variance of the variance, a deeper limit would lose the error bar to gain on the bias.</summary>
    private const double MostDoubt = 0.05;

    /// <summary>The chosen depth; null if the trees asked for are too large to walk.</summary>
    /// <param name="first">A trial of the chosen laws, one generation deep.</param>
    /// <param name="isSteady">Whether the question is of a steady state.</param>
    public Depth? Choose(Trial first, bool isSteady)
    {
        var laws = first.Tuning;
        if (Edges(laws with { Boost = 1e-100 }) is not { } free || Edges(laws with { Boost = Sparse }) is not { } sparse)
        {
            return null;
        }

        // Every event adds three paths, each about as long as the root's; and every generation does so to each of those.
        double one = first.EdgesPerTree, added = Math.Max(one - free, 0), events = added / (3 * free);
        double growth = added == 0 ? 0 : Edges(laws with { Generations = 2 }) is { } two ? Math.Max(two - one, 0) / added : 1e3;
        bool isTooDense = !model.IsAtEquilibrium && growth > 4 && (sparse - free) / (3 * free) / Sparse > MostCollisions;

        // The steps still to come add up to about growth²/3.3 times the last. Around a body in a fast stream ν̂ is far above
        // the true rate, and the chance that an emitted molecule collides nearby says more. See docs/method.md.
        double remainder = Math.Max(growth * growth / 3.3, 0.3), contraction = remainder / (1 + remainder);
        if (model.HasHalo && free < 1.5) contraction = Math.Min(contraction, 1.7 * model.HaloCollisions);

        // The faster a stream, the more one collision can weigh, and the more events a root needs to tame that.
        double wanted = model.HasHalo ? Math.Clamp(model.SpeedRatio / 2, 2, 10) : 1;
        if (laws.Guided && !model.IsMild) laws = laws with { Boost = Math.Clamp(wanted / events, 1, MostBoost) };
        if (request.Generations is { } asked)
        {
            bool isLimited = asked != SolveOptions.UnlimitedGenerations;
            return Try(laws with { Generations = asked }) is { } trial ? new(trial, contraction, isTooDense && isLimited) : null;
        }

        // Behind a fast stream every further generation brings rarer and larger weights, so there a limit is safer.
        if ((growth < Subcritical || !isSteady) && !model.HasHalo)
        {
            long most = (long)(SizingSteps + 2000 * first.StepsPerTree);
            var unlimited = pilot.Try(laws with { Generations = SolveOptions.UnlimitedGenerations }, 4 * SizingSteps, most);
            if (unlimited?.StepsPerTree < 30 * first.StepsPerTree) return new(unlimited);
        }
        if (isTooDense || model.IsAtEquilibrium) return new(first, contraction, isTooDense);
        if (laws.Guided && isSteady && model.IsNearEquilibrium) laws = laws with { Closure = Closure };
        return Deepen(laws, growth, contraction) is { } deep ? new(deep, contraction) : null;
    }

    private Trial? Try(Tuning tuning) => pilot.Try(tuning, SizingSteps, MostSteps);

    private double? Edges(Tuning tuning) => Try(tuning)?.EdgesPerTree;

    /// <summary>The first limit whose truncation is well within the precision, or else the deepest that is affordable.</summary>
    private Trial? Deepen(Tuning laws, double growth, double contraction)
    {
        Trial? chosen = null;
        double step = 0, work = 0;
        for (int generations = 1; generations <= DeepestLimit; generations++)
        {
            if (Try(laws with { Generations = generations }) is not { } trial) break;

            // Small trials understate the variance of deep trees, which grows at least as their size does.
            work = Math.Max(Work(trial), work * Math.Max(1, growth * growth / 2));
            if (chosen is not null && !(work < AffordableSteps)) break;
            long steps = model.HasHalo ? LongestTrial : (long)Math.Clamp(work / 2, SizingSteps, LongestTrial);
            trial = pilot.Try(trial.Tuning, steps, MostSteps, mostTrees: 1 << 20) ?? trial;
            work = Work(trial);
            if (generations > 2 && (work > AffordableSteps || trial.Doubt > MostDoubt)) break;
            chosen = trial;

            // A step is as noisy as the result, so a trial short of the whole run only tempers what the step before foretells.
            var seen = Enumerable.Range(0, trial.Components).Select(i => trial.Tally.Step(i, 0)).ToList();
            double least = seen.Max(one => Math.Abs(one.Mean) - 2 * one.StandardError);
            double most = seen.Max(one => Math.Abs(one.Mean) + one.StandardError), before = step;
            double foretold = before * (generations > 2 ? ExpectedRatio : model.IsMild ? 0.25 : 0.08);
            step = generations == 1 ? (model.HasHalo ? (least + most) / 2 : most) : Math.Max(least, Math.Min(most, foretold));

            // One step alone may be small by a change of sign, which matters where collisions are common.
            if (generations == 1 && growth > 1 && !model.HasHalo) continue;
            double margin = model.HasHalo && generations == 1 ? 1 : 0.7;
            if (Truncation.From(generations, new(step, 0), new(before, 0), contraction).Size <= margin * Target(trial)) break;
        }
        return chosen;
    }

    /// <summary>The steps that the run would take.</summary>
    private double Work(Trial trial) => trial.Cost / trial.Components / Math.Pow(Target(trial), 2);

    /// <summary>The standard error that the run will aim at, in the scores' unit.</summary>
    private double Target(Trial trial)
    {
        double size = Math.Max(measurement.Size(trial), Math.Sqrt(trial.Variance / trial.Tally.Count));
        return Math.Max((request.Precision ?? 0.01) * size, (tolerance ?? 0) / measurement.Readings(trial.Tuning)[0].Scale)
            + 1e-150;
    }
}
