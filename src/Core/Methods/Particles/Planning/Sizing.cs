using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// Turns a fineness into a design: its warm-up, its particles and its window. A run's <i>exposure</i> is what its variance falls
/// with: its particles, times its window if it is steady, times the square of a slow flow's scale.
/// </summary>
internal sealed class Sizing(Survey survey, double precision)
{
    /// <summary>Without a precision the cells cannot follow it, and are first chosen for this one.</summary>
    public const double UsualPrecision = 0.01;

    /// <summary>See <see cref="Slowdown"/>, before it is measured.</summary>
    public const double UsualSlowdown = 1.15;

    /// <summary>Runs that had not settled are followed by ones so many times as long.</summary>
    public const double Lengthening = 3;

    /// <summary>The first runs are no longer than this many steps, and no coarser than this.</summary>
    private const double FirstSteps = 300, Roughest = 200;

    /// <summary>A uniform gas gets no rougher first stage unless that saves this many times its work.</summary>
    private const double LongestUniform = 30;

    /// <summary>Runs enough for a good error bar and for many cores; and the fewest that a verdict needs.</summary>
    private const double UsualRuns = 32, FewestSteadyRuns = 4, FewestTimedRuns = 16;

    /// <summary>Nothing is reported or saved of a run until it ends, so one is kept to some seconds where it can be.</summary>
    private const double MostWork = 2e8;

    /// <summary>More particles than this no longer fit the processor's cache, and more runs do as well.</summary>
    private const double CachedParticles = 16_000;

    /// <summary>With so many, two starts can be told apart until they differ by a few percent.</summary>
    private const double RoughParticles = 3000;

    /// <summary>However thin a gas is, this share of a result is taken to follow its cells and its step.</summary>
    private const double LeastColliding = 0.25;

    private readonly SlowFlow? slow = SlowFlow.Of(survey.Sketch.Domain, survey.Settling is not null, survey.Sketch.Response);
    private readonly Dictionary<(double, double, int), Resolution> resolutions = [];

    public double Precision => precision;

    public Sketch Sketch => survey.Sketch;

    public bool IsSlow => slow is not null;

    /// <summary>Whether the gas is one cell, so that no fineness changes it.</summary>
    public bool IsUniform => Sketch.Domain.Symmetry.Dimensions == 0 && !IsSlow;

    /// <summary>Whether the runs have wider cells, shorter steps and perhaps weights, as the ladder's do.</summary>
    public bool IsThrifty { get; init; }

    public Needs Needs { get; init; } = Needs.None;

    /// <summary>Finer cells are less viscous, so a flow takes longer to settle: so many times for each halving.</summary>
    public double Slowdown { get; init; } = UsualSlowdown;

    /// <summary>With so many, even the coarse runs have some vectors of work at each stage of a step.</summary>
    private double VectorParticles => 750 * Resolution.Thinning(Sketch.Domain.Symmetry);

    private FlowScales Scales => field ??= new(Sketch);

    /// <summary>
    /// What the survey's warm-up is multiplied by. It grows if a probe is seen to remember the start for longer.
    /// </summary>
    public double Patience { get; set; } = 1;

    public static double PrecisionOf(PlanRequest request) => Math.Min(request.Precision ?? UsualPrecision, 0.1);

    /// <summary>
    /// That at which the viscosity is off by half the precision. Few results depend on it more strongly than in proportion. Where
    /// the bodies set a steady flow's cells, and not the free path, collisions are so much less of the result.
    /// </summary>
    public double SafeFineness() => Math.Sqrt(1.5 * precision / (survey.Settling is null ? 1
        : Math.Max(LeastColliding, Scales.Mean(cell => Scales.Opacities[cell] / Scales.Sharpness(cell)))));

    public double Exposure(Design design) =>
        design.Resolution.Particles * (design.IsSteady ? design.Window : 1) * Gain(design.Resolution.Fineness);

    /// <summary>The counted steps of one realization. Its coarse runs add about a third.</summary>
    public double Work(Design design)
    {
        int signs = Signs(design.Resolution.Fineness);
        double duration = !design.IsSteady ? 1.3 * survey.Sketch.Domain.Horizon
            : 1.3 * design.Window
                + (0.3 + (signs > 1 ? 1 : Design.InheritedWarmUp)) * design.WarmUp;
        return signs * (8 * design.Resolution.Particles + design.Resolution.WorkRate * duration);
    }

    /// <summary>
    /// The fineness for which this flow would get a resolution of the same bias as one that was made for an earlier sketch of it.
    /// </summary>
    public double Equivalent(Resolution tried)
    {
        if (Sketch.Gradients is null) return tried.Fineness;
        double anew = ResolutionRule.Bias(Scales, ResolutionOf(tried.Fineness, 0, tried.Levels));
        return tried.Fineness * (anew > 0 ? Math.Clamp(Math.Sqrt(ResolutionRule.Bias(Scales, tried) / anew), 0.5, 2) : 1);
    }

    /// <inheritdoc cref="ResolutionRule.FinenessOf"/>
    public double FinenessOf(Resolution resolution) => ResolutionRule.FinenessOf(Scales, resolution);

    /// <summary>A slow flow is not corrected, since its amplitude's bias may have the other sign than its cells'.</summary>
    public bool MayCorrect(ProbeTrial trial, double fineness) => !IsSlow && !IsUniform && trial.WantsCorrection(fineness);

    /// <summary>When the surveyed runs had forgotten their starts as well as runs of some fineness must.</summary>
    public double Settled(double fineness) => survey.Settling!.WarmUp(Left(fineness));

    /// <summary>The least that is worth running.</summary>
    public Design Smallest(double fineness, double particles = 0, int levels = 2)
    {
        var resolution = ResolutionOf(fineness, particles, levels);
        if (survey.Settling is not { } settling) return new(resolution, 0, 0, survey.Fill, Sketch.Response);

        double slower = Math.Min(
            Math.Pow(Slowdown, Math.Log2(survey.Fineness / fineness)), Resolution.Viscosity(survey.Fineness));
        double settled = Patience * Math.Max(1.1, slower) * Settled(fineness);
        double warmUp = settling.IsReached ? Math.Max(settled, Grazing(Left(fineness))) : settling.Time / 64;
        return WithWarmUp(resolution, warmUp);
    }

    /// <summary>Runs that look at a flow which is not yet confirmed: as fine as fits some work, up to a fineness.</summary>
    /// <param name="work">The counted steps of the surveyed runs.</param>
    /// <param name="isFirst">Whether the flow is only a guess. Its warm-up may then be cut short.</param>
    /// <param name="fineness">The finest; the usual one if it is 0.</param>
    public Design Rough(double work, bool isFirst, double fineness = 0)
    {
        // A guess at the warm-up may be far too long, and a few crossings of the domain show much of the flow.
        double crossings = 4 * Sketch.Domain.Rulers[..Sketch.Domain.Symmetry.Dimensions].Select(ruler => ruler.Span)
            .DefaultIfEmpty(double.PositiveInfinity).Max() / Sketch.Gas.Max(gas => double.Hypot(gas.MeanSpeed, gas.Speed));
        Design At(double tried)
        {
            var design = Smallest(tried, RoughParticles / (survey.Settling is null ? 2 : 1));
            return survey.Settling is { IsReached: false } stuck ? WithWarmUp(design.Resolution, Lengthening * stuck.Time)
                : isFirst && design.IsSteady ? WithWarmUp(design.Resolution, Math.Min(design.WarmUp, crossings))
                : design;
        }

        double Cost(Design design) => design.SurveyedRuns * Work(design);
        var best = At(fineness > 0 ? fineness : IsSlow ? SlowFlow.Coarsest : Resolution.Usual);

        // One cell has no shape to lose, and a step of any length leaves it at equilibrium.
        if (IsUniform && Cost(best) > LongestUniform * work) return At(best.Resolution.Fineness * Cost(best) / work);
        double own = best.Resolution.Fineness;
        while (!IsUniform && Cost(best) > work && own < Math.Min(Roughest, 4 * best.Resolution.Fineness))
        {
            var coarser = At(own = Math.Round(own * (Cost(best) > 100 * work ? 2 : 1.41), 2));
            if (Cost(coarser) < 0.8 * Cost(best)) best = coarser;
        }
        return isFirst && best.IsSteady
            ? WithWarmUp(best.Resolution, Math.Min(best.WarmUp, FirstSteps * best.Resolution.Step)) : best;
    }

    /// <summary>The design with the most exposure whose realization takes about so many steps.</summary>
    public Design Within(double fineness, double work, int levels = 2)
    {
        var least = Smallest(fineness, 0, levels);
        double particles = least.Resolution.Particles * work / Work(least);
        if (least.IsSteady) least = Smallest(fineness, Math.Min(particles / 3, VectorParticles), levels);
        double growth = Math.Max(1, work / Work(least));
        return least.IsSteady
            ? least with { Window = least.Window + (growth - 1) * Work(least) / WindowCost(least) }
            : Smallest(fineness, particles, levels);
    }

    /// <summary>The design that reaches an exposure soonest, and the counted steps of all its runs.</summary>
    public (Design Design, double Work) For(double fineness, double exposure, int levels = 2)
    {
        var design = Smallest(fineness, 0, levels);
        double growth = exposure / Exposure(design);
        if (design.IsSteady)
        {
            // Where the warm-up is a small part anyway, more particles fill the vectors better than a longer window does.
            double wanted = design.Resolution.Particles * growth / (3 * UsualRuns);
            design = Smallest(fineness, Math.Min(wanted, VectorParticles), levels);
            growth = exposure / Exposure(design);

            // Each run pays for a warm-up, and the error bar of a few runs is widened. The sum of the two is least about here.
            double all = growth * design.Window, most = MostWork / WindowCost(design);
            double window = Math.Max(
                Math.Min(all / UsualRuns, most), Math.Min(Widening(FewestSteadyRuns) * all / FewestSteadyRuns, design.WarmUp));
            design = design with { Window = Math.Max(design.Window, window) };
        }
        else
        {
            double particles = design.Resolution.Particles * Math.Min(growth / UsualRuns, MostWork / Work(design));
            design = Smallest(fineness, Math.Min(particles, CachedParticles), levels);
        }
        return (design, Work(design) * Runs(design, exposure / Exposure(design)));
    }

    /// <summary>The runs that report the error which so many would have, if their variance were known.</summary>
    public static double Runs(Design design, double wanted)
    {
        double runs = Math.Max(wanted, design.IsSteady ? FewestSteadyRuns : FewestTimedRuns);
        while (runs < UsualRuns && runs < wanted * Widening(runs)) runs++;
        return runs;
    }

    private static double Widening(double runs) => Math.Pow(Statistics.Batches.Student((long)runs - 1), 2);

    /// <summary>
    /// The share of two starts' difference that may be left. One begins above the steady state and one below, so their mean is
    /// then off by less than a quarter of the precision.
    /// </summary>
    private double Left(double fineness) =>
        Math.Min(precision, fineness * fineness / 2) / 2 * (Signs(fineness) > 1 ? Math.Min(fineness, SlowFlow.Coarsest) : 1);

    private Design WithWarmUp(Resolution resolution, double warmUp)
    {
        // Each batch is at least a step of the coarsest level.
        double coarsest = resolution.Step * (1 << (resolution.Levels - 1));
        warmUp = Math.Max(warmUp, 4 * coarsest);
        return new(resolution, warmUp, Math.Max(warmUp / 3, Design.SteadyBatches * coarsest), survey.Fill, Sketch.Response);
    }

    private Resolution ResolutionOf(double fineness, double particles, int levels)
    {
        var key = (fineness, particles, levels);
        if (resolutions.TryGetValue(key, out var known)) return known;
        if (particles > 0 && ResolutionOf(fineness, 0, levels) is var least && least.Particles >= particles) return least;
        bool isOpen = survey.Settling is not null && !IsSlow && !Starts.Conserved(Drive.Of(Sketch.Domain.Arena.Model)).Any();
        var rule = new ResolutionRule(Scales, fineness, levels)
        {
            MayWeigh = IsThrifty && isOpen,
            IsThrifty = IsThrifty,
            Needs = Needs,
            Fill = survey.Fill.Sum(),
        };
        return resolutions[key] = rule.Apply(particles);
    }

    /// <summary>
    /// When only a share of the molecules has still met neither a wall nor another molecule. Those that graze along plates, a
    /// channel or mirrors thin out as a power of the time, which no survey of an exponential decay would foresee.
    /// </summary>
    private double Grazing(double share)
    {
        var (sketch, model) = (survey.Sketch, survey.Sketch.Domain.Arena.Model);
        var symmetry = sketch.Domain.Symmetry;
        double mirrors =
            model.Walls.Zip(model.Problem.Surfaces).Where(one => one.First is { Reflects: true, Scatters: 0, Opacity: > 0 })
            .Sum(one => one.Second.Shape is PlaneShape or DiscShape ? 1 : one.Second.Shape.Gas == GasSide.Inside ? 4 : 0);
        double power = Math.Max(1, (symmetry.IsAxial ? 3 : symmetry.Dimensions) - Math.Floor(mirrors / 2));
        if (power == 3 || !model.Walls.Any(wall => wall.IsThermal)) return 0;

        double coldest = model.Walls.Where(wall => wall.IsThermal).Min(wall => wall.Temperatures.Min());
        double gap = sketch.Domain.Rulers[..symmetry.Dimensions].Max(ruler => ruler.Span);
        double crossing = Math.Max(0.4 * gap / Math.Sqrt(coldest / model.Masses.Max()), survey.Settling!.CorrelationTime / 2);
        double thin = 0.01 * sketch.Gas.Max(gas => gas.Density), time = crossing * Math.Pow(share, -1 / power);
        double rate = sketch.Gas.Index().Where(one => one.Item.Density >= thin)
            .Min(one => sketch.Opacity(one.Index) * one.Item.MeanSpeed);
        return Math.Min(time, -Math.Log(share) / rate);
    }

    /// <summary>The counted steps for each unit of a window.</summary>
    private double WindowCost(Design design) => (Work(design with { Window = 2 * design.Window }) - Work(design)) / design.Window;

    private int Signs(double fineness) => slow?.Scale(fineness) > 1 ? 2 : 1;

    private double Gain(double fineness) => Signs(fineness) * Math.Pow(slow?.Scale(fineness) ?? 1, 2);
}
