using BranchingBoltzmann.Model;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Trees;

/// <summary>The trees of one probe of a user's problem: its pilot, its plan in SI, and its job.</summary>
internal sealed class TreeProbe(TreeMethod method, ProbeSpec probe)
{
    /// <summary>The counted work of one step of a tree.</summary>
    public double StepWork => 4 + CountedWork.OfRay(Model);

    private GasModel Model => probe.Model;

    private Prior Prior => field ??= method.Priors.Of(probe);

    private Measurement Measurement => field ??= Prior.Measure(probe);

    /// <summary>Whether the problem makes every score the same: an equilibrium, or an f that draws no random number.</summary>
    private bool IsExact => Prior.IsAtEquilibrium || (probe.Measure.Quantity == Quantity.F && Model.IsPlain
        && (probe.Time == 0
            || (!Model.Collides && !Model.Walls.Any(wall => wall.Reflects
                && (wall.Scatters > 0 || wall.Absorbs || wall.Opacity is > 0 and < 1)))));

    public TreeJob Job(Tuning tuning, Philox random) => new ProblemJob(Prior, Measurement, tuning, random).Trees;

    public Pilot Pilot(PlanRequest request, ITrialRunner trials) => new(ProbeIdentity.Of(probe.Label), Job, request.Seed, trials);

    /// <summary>The counted work of one tree of a trial. Aiming, and planting and scoring it, add to its steps.</summary>
    public double Work(Trial trial) => StepWork * (trial.Tuning.Connects ? 1.5 : 1) * (trial.StepsPerTree + 0.5);

    /// <summary>Runs the pilot.</summary>
    /// <param name="request">What the user asked for.</param>
    /// <param name="trials">Runs the trials.</param>
    /// <param name="isRacing">Whether other methods compete. Trees among walls then have one generation, or no limit.</param>
    /// <exception cref="ProblemException">The probe is beyond trees.</exception>
    public TreeChoice Choose(PlanRequest request, ITrialRunner trials, bool isRacing)
    {
        var (pilot, goal) = (Pilot(request, trials), new Goal(Measurement, request));
        if (Prior is not SourcePrior prior)
        {
            return new(Guidable().Choose(request, pilot) ?? throw Refusal(method.Reach.PastHorizon(probe)));
        }

        var unseen = new UnseenSources(pilot, prior, Measurement, goal);
        var paths = new PathChoice(pilot, prior, Measurement, goal, unseen);
        var depths = Model.Collides && !prior.IsAtEquilibrium ? new GenerationChoice(pilot, prior, goal, request) : null;
        if (isRacing && depths?.Overgrown(paths.Plain) is { } overgrown) return overgrown;

        var laws = paths.Choose() ?? throw Refusal(probe.Time is null
            ? "flights bounce a million times before they reach a sink, if they ever do; check that the probe's part of the gas is open to one"
            : "flights bounce a million times on their way back to the start; ask for an earlier time");
        var choice = depths is not null
            ? depths.Choose(laws, isRacing)
            : new(laws with { Tuning = laws.Tuning with { Generations = SolveOptions.UnlimitedGenerations } });
        if (choice is null) throw Refusal("trees this deep are too large to walk, or never end; give fewer --generations");
        return choice with { Unseen = IsExact || choice.IsTooShallow ? null : unseen.Bound(choice.Trial) };
    }

    /// <summary>The same choice, unless the gas is too dense for it and another method might do.</summary>
    /// <exception cref="ProblemException">It is.</exception>
    public TreeChoice Converging(TreeChoice choice, PlanRequest request) =>
        choice.IsTooDense && request.Generations is null && !method.IsLastResort(probe)
            ? throw Refusal(TreeReach.TooDense)
            : choice;

    /// <summary>The plan of a choice, which is this probe's own or a neighbour's.</summary>
    public Plan PlanFrom(TreeChoice choice, PlanRequest request, ITrialRunner trials, bool isOwn)
    {
        var trial = choice.Trial;
        var tuning = trial.Tuning with
        {
            ScoreRule = isOwn || Prior is SourcePrior
                ? Measurement.Refine(trial.Tuning.ScoreRule, trial.Tally)
                : trial.Tuning.ScoreRule with { Moments = [] },
        };
        var pilot = Pilot(request, trials);
        if (!isOwn && Prior is ConservationPrior) tuning = Guidable().Adapt(tuning, pilot);

        choice = choice with { Trial = trial with { Tuning = tuning } };
        if (Prior is SourcePrior prior && !IsExact)
        {
            var unseen = new UnseenSources(pilot, prior, Measurement, new(Measurement, request));
            choice = choice with { Unseen = unseen.Bound(choice.Trial) };
        }
        return Describe(choice, request);
    }

    /// <summary>The plan that reads the tally of a choice's trial, or of more such trees.</summary>
    public Plan Describe(TreeChoice choice, PlanRequest request)
    {
        var (trial, tuning) = (choice.Trial, choice.Trial.Tuning);
        var plan = new Plan
        {
            Estimator = tuning.Guided ? EstimatorKind.Guided : EstimatorKind.Paper,
            BlockSize = request.BlockSize(trial.StepsPerTree),
            Layout = ProblemJob.LayoutOf(Measurement, tuning),
            Components = Measurement.Readings(tuning.ScoreRule),
            MomentOffsets = Measurement.MomentOffsets(tuning.ScoreRule),
            Settings = (tuning with { ScoreRule = Measurement.Pinned(tuning.ScoreRule) }).ToSettings(),
            StepsPerTree = trial.StepsPerTree,
            ScoresAreExact = IsExact,
            IsNonNegative = probe.IsNonNegative,
            IsRatio = probe.IsRatio,
            Advice = Advice(tuning),
        };
        return Prior is SourcePrior prior ? AmongWalls(plan, prior, choice) : Guidable().WithRareCollisions(plan, tuning);
    }

    private static Plan AmongWalls(Plan plan, SourcePrior prior, TreeChoice choice)
    {
        int generations = choice.Trial.Tuning.Generations;
        var bound = choice.Unseen;
        return plan with
        {
            Generations = generations == SolveOptions.UnlimitedGenerations ? null : generations,
            Contraction = choice.Contraction,
            KnownUnreliable = choice.IsTooDense ? $"{TreeReach.TooDense}; {MethodAdvice.TryAnother}, or a thinner gas" : null,
            DivergenceAdvice = $"the gas is too dense for trees; {plan.Advice}",
            TruncationAdvice = "try more --generations, or a --precision that allows it",
            Unseen = bound is { Score: > 0 }
                ? new(bound.Score * plan.Components[0].Scale, bound.Name, MethodAdvice.TryAnother) : null,
            LostFlights = new(prior.Scene.Center, prior.Scene.Length),
        };
    }

    /// <summary>What to try when the scores have a heavy tail.</summary>
    private string Advice(Tuning tuning) => !Model.Collides ? MethodAdvice.TryAnother
        : Model.Scene is null && !tuning.Guided ? $"try --estimator guided, or {MethodAdvice.TryAnother}"
        : $"{MethodAdvice.TryAnother}, or {(probe.Time is not null ? "a shorter time" : "fewer --generations")}";

    private ProblemException Refusal(string why) => new($"{probe.Subject}: {why}.");

    private OpenProbe Guidable() => new((ConservationPrior)Prior, (GasMeasurement)Measurement);
}
