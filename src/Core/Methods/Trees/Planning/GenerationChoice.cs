using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Trees;

/// <summary>Chooses how many generations of partners a tree among walls has, and how often its root collides.</summary>
/// <param name="pilot">The question's pilot.</param>
/// <param name="prior">The gas.</param>
/// <param name="goal">The error to aim at.</param>
/// <param name="request">What the user asked for.</param>
internal sealed class GenerationChoice(Pilot pilot, SourcePrior prior, Goal goal, PlanRequest request)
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
    /// Past this many collisions on the root's path, a series cut at any affordable depth is far from its sum.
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

    /// <summary>
    /// A glance at plain trees, which spares a race the whole pilot: their trial if they grow so fast with each generation that
    /// one is surely too few, and no limit too large; otherwise null.
    /// </summary>
    public TreeChoice? Overgrown(Tuning plain)
    {
        Trial? Glance(Tuning tuning) => pilot.Try(tuning, SizingSteps / 8, MostSteps);
        if (prior.HasHalo || Glance(plain with { Boost = 1e-100 }) is not { } free || Glance(plain) is not { } one) return null;
        double added = one.EdgesPerTree - free.EdgesPerTree;
        if (added < free.EdgesPerTree) return null;
        double growth = (Glance(plain with { Generations = 2 })?.EdgesPerTree - one.EdgesPerTree) / added ?? double.MaxValue;
        if (growth <= (prior.IsSteady ? 1.5 : 4)) return null;
        double sparse = Glance(plain with { Boost = Sparse })?.EdgesPerTree ?? double.PositiveInfinity;
        return new(one) { IsTooShallow = true, IsTooDense = IsTooDense(growth, free.EdgesPerTree, sparse) };
    }

    /// <summary>The chosen depth; null if the trees asked for are too large to walk.</summary>
    /// <param name="first">A trial of the chosen laws, one generation deep.</param>
    /// <param name="isRacing">Whether other methods compete, which do better than trees of several generations.</param>
    public TreeChoice? Choose(Trial first, bool isRacing)
    {
        var laws = first.Tuning;
        if (Edges(laws with { Boost = 1e-100 }) is not { } free || Edges(laws with { Boost = Sparse }) is not { } sparse)
        {
            return null;
        }

        // Every event adds three paths, each about as long as the root's; and every generation does so to each of those.
        double one = first.EdgesPerTree, added = Math.Max(one - free, 0), events = added / (3 * free);
        double growth = added == 0 ? 0 : Edges(laws with { Generations = 2 }) is { } two ? Math.Max(two - one, 0) / added : 1e3;
        bool isTooDense = IsTooDense(growth, free, sparse);

        // The steps still to come add up to about growth²/3.3 times the last. Around a body in a fast stream ν̂ is far above
        // the true rate, and the chance that an emitted molecule collides on its way to the probe says more.
        // See docs/method.md.
        double remainder = Math.Max(growth * growth / 3.3, 0.3), contraction = remainder / (1 + remainder);
        double way = Math.Max(prior.Halo.Radius, goal.Probe.Position is { } point ? (point - prior.Halo.Center).Length : 0);
        if (prior.HasHalo && free < 1.5) contraction = Math.Min(contraction, 1.7 * prior.HaloCollisions(way));

        // The faster a stream, the more one collision can weigh, and the more events a root needs to tame that.
        double wanted = prior.HasHalo ? Math.Clamp(prior.SpeedRatio / 2, 2, 10) : 1;
        if (!prior.IsMild) laws = laws with { Boost = Math.Clamp(wanted / events, 1, MostBoost) };
        var limited = laws with { Closure = prior is { IsSteady: true, IsNearEquilibrium: true } ? Closure : 0 };
        if (request.Generations is { } asked)
        {
            bool isLimited = asked != SolveOptions.UnlimitedGenerations;
            return Try((isLimited ? limited : laws) with { Generations = asked }) is { } trial
                ? new(trial) { Contraction = contraction, IsTooDense = isTooDense && isLimited }
                : null;
        }

        // Behind a fast stream every further generation brings rarer and larger weights, so there a limit is safer.
        if ((growth < Subcritical || !prior.IsSteady) && !prior.HasHalo)
        {
            long most = (long)(SizingSteps + 2000 * first.StepsPerTree);
            var unlimited = pilot.Try(laws with { Generations = SolveOptions.UnlimitedGenerations }, 4 * SizingSteps, most);
            if (unlimited?.StepsPerTree < 30 * first.StepsPerTree) return new(unlimited);
        }
        if (isTooDense) return new(first) { Contraction = contraction, IsTooDense = true };
        if (!isRacing) return Deepen(limited, growth, contraction);

        // One step alone may be small by a change of sign, which matters where collisions are common.
        bool isTooShallow = growth > 1 && !prior.HasHalo;
        return Try(limited) is { } shallow ? new(shallow) { Contraction = contraction, IsTooShallow = isTooShallow } : null;
    }

    /// <summary>From the growth with each generation, and the edges of trees with no event and with few.</summary>
    private static bool IsTooDense(double growth, double free, double sparse) =>
        growth > 4 && (sparse - free) / (3 * free) / Sparse > MostCollisions;

    private Trial? Try(Tuning tuning) => pilot.Try(tuning, SizingSteps, MostSteps);

    private double? Edges(Tuning tuning) => Try(tuning)?.EdgesPerTree;

    /// <summary>The first limit whose truncation is well within the precision, or else the deepest that is affordable.</summary>
    private TreeChoice? Deepen(Tuning laws, double growth, double contraction)
    {
        Trial? chosen = null;
        double step = 0, work = 0;
        for (int generations = 1; generations <= DeepestLimit; generations++)
        {
            if (Try(laws with { Generations = generations }) is not { } trial) break;

            // Small trials understate the variance of deep trees, which grows at least as their size does.
            work = Math.Max(goal.Work(trial), work * Math.Max(1, growth * growth / 2));
            if (chosen is not null && !(work < AffordableSteps)) break;
            long steps = prior.HasHalo ? LongestTrial : (long)Math.Clamp(work / 2, SizingSteps, LongestTrial);
            trial = pilot.Try(trial.Tuning, steps, MostSteps, mostTrees: 1 << 20) ?? trial;
            work = goal.Work(trial);
            if (generations > 2 && (work > AffordableSteps || trial.Doubt > MostDoubt)) break;
            chosen = trial;

            // A step is as noisy as the result, so a trial short of the whole run only tempers what the step before foretells.
            var seen = Enumerable.Range(0, trial.Components).Select(i => trial.Tally.Step(i, 0)).ToList();
            double least = seen.Max(one => Math.Abs(one.Mean) - 2 * one.StandardError);
            double most = seen.Max(one => Math.Abs(one.Mean) + one.StandardError), before = step;
            double foretold = before * (generations > 2 ? ExpectedRatio : prior.IsMild ? 0.25 : 0.08);
            step = generations == 1 ? (prior.HasHalo ? (least + most) / 2 : most) : Math.Max(least, Math.Min(most, foretold));

            if (generations == 1 && growth > 1 && !prior.HasHalo) continue;
            double margin = prior.HasHalo && generations == 1 ? 1 : 0.7;
            double bias = Truncation.From(generations, new(step, 0), new(before, 0), contraction).Size;
            if (bias <= margin * goal.Target(trial)) break;
        }
        return chosen is null ? null : new(chosen) { Contraction = contraction };
    }
}
