using BranchingBoltzmann.Methods;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Sensitivities;

/// <summary>
/// Chooses the step of a paired run: the widest whose bias does not stand out from the noise that the goal allows. Where trees
/// can carry the derivative themselves, they do, unless trials show the paired run to be clearly cheaper.
/// </summary>
/// <param name="asked">The derivatives, by one input, of questions that share a run.</param>
/// <param name="result">That run.</param>
/// <param name="request">What the user asked for.</param>
/// <param name="trials">Runs the trials.</param>
internal sealed class PairedPilot(
    IReadOnlyList<DerivativeQuestion> asked, Assignment result, PlanRequest request, ITrialRunner trials)
{
    private const double UsualPrecision = 0.01;

    /// <summary>The share of the goal that the step's bias may take.</summary>
    private const double BiasShare = 1.0 / 3;

    /// <summary>The work of a trial, in steps, and what a guided tree's step counts for.</summary>
    private const double TrialSteps = 1 << 20, GuidedStepCost = 4;

    private const int FewestInTrial = 256, MostInTrial = 1 << 14, MostTrials = 8;

    /// <summary>Keeps a trial's realizations apart from those that are scored.</summary>
    public const ulong TrialSeed = 0x9E3779B97F4A7C15;

    /// <summary>
    /// A carried derivative has no step's bias, and a trial's variance is rough. So it may cost this much more.
    /// </summary>
    private const double CarriedAllowance = 2;

    /// <summary>The trials that plan a paired run are worth it only against a run of many times their steps.</summary>
    private const double WorthARival = 128 * TrialSteps;

    /// <summary>A solution of equations has next to no noise, and may be steep, so its step starts this much narrower.</summary>
    private const double Narrowing = 2;

    private Input Input => asked[0].Input;

    private double Precision => request.Precision ?? UsualPrecision;

    public Plan Choose()
    {
        var plan = result.Plan(trials);
        if (AlongTrees.Of(asked[0], plan) is not { } carried) return StepReview.Watched(Paired(plan), request);

        // Trees grow steeply with the cross-section, so there a paired run has always measured several times dearer.
        if (Input.Role is CrossSections) return carried.Plan;
        double work = WorkToGoal(carried.Plan, carried.Job(request.Seed ^ TrialSeed));
        if (!(work > WorthARival)) return carried.Plan;
        var paired = Paired(plan);
        return Pairing.Of(asked, paired) is { } pairing
            && CarriedAllowance * WorkToGoal(paired, pairing.Job(request.Seed ^ TrialSeed)) < work
            ? StepReview.Watched(paired, request)
            : carried.Plan;
    }

    /// <summary>The steps that the derivative would take to reach its goal, by a trial.</summary>
    private double WorkToGoal(Plan plan, IJob job)
    {
        var tally = Trial(plan, job);
        var judge = new RunReader(plan).Judge(0, tally, Precision);
        return tally.Steps * Math.Pow(judge.Components.Max(one => one.Reading.StandardError) / judge.Target, 2);
    }

    private Tally Trial(Plan plan, IJob job)
    {
        double each = plan.StepsPerTree * (plan.Estimator == EstimatorKind.Guided ? GuidedStepCost : 1);
        return trials.Run(job, 0, (int)Math.Clamp(TrialSteps / each, FewestInTrial, MostInTrial), long.MaxValue)!;
    }

    /// <summary>The paired run of a result that has this plan.</summary>
    public Plan Paired(Plan plan)
    {
        double precision = Precision, step = StepFor(precision) / (result.Method is IMethod { SolvesEquations: true } ? Narrowing : 1);
        int[] numbers = [.. result.Questions.Select(asked[0].NumberOf)];
        try
        {
            for (int trial = 1; ; trial++)
            {
                var stencil = Stencil.Fit(Input, step) ?? throw new ProblemException(Input.LastRefusal!);
                var alone = new Neighbours(asked, stencil, [.. asked.Select(one => one.Number)]);
                var pairing = Pairing.From(alone with { Numbers = numbers }, [plan])
                    ?? Pairing.From(alone, OwnPlans(alone, plan))
                    ?? throw new ProblemException("at another value it needs another method");

                // One run of particles is too dear for a trial, and too noisy to show a bias.
                bool isLast = trial == MostTrials || Input.Label.IsSource || pairing.Plan.IsBatched;
                if (isLast || Excess(pairing, stencil.Step, precision) is not (> 1 and var excess)) return pairing.Plan;
                step = stencil.Step / (excess < 4 ? 2 : excess < 16 ? 4 : 8);
            }
        }
        catch (ProblemException refusal)
        {
            return Pairing.Refused(asked, plan, $"no paired run could be made: {refusal.Faults[0].TrimEnd('.')}");
        }
    }

    /// <summary>A difference's bias is about half the step's square. Steps halve, so that runs share their problems.</summary>
    private static double StepFor(double precision) =>
        Stencil.LargestStep / Math.Pow(2, Math.Max(0, Math.Round(Math.Log2(Stencil.LargestStep / (2 * Math.Sqrt(precision))))));

    /// <summary>
    /// Where the neighbouring problems differ in kind, as when a symmetry breaks, each needs a pilot of its own.
    /// </summary>
    private Plan[] OwnPlans(Neighbours neighbours, Plan plan)
    {
        var quiet = request with { Method = plan.Method, Map = false, Field = false, Probes = asked.Count, Warn = _ => { } };
        Plan PlanOf(Question[] questions)
        {
            foreach (var question in questions) question.CheckReach(quiet);
            return SensitivityPlanner.Plain(questions, quiet, trials).ToList() is [var only]
                && only.Questions.SequenceEqual(questions)
                ? only.Plan(trials)
                : throw new ProblemException("at another value its measures need several runs; ask for one measure with --only");
        }

        return [.. neighbours.Questions.Select(PlanOf)];
    }

    /// <summary>The largest bias that a trial is sure of, over the most that is allowed.</summary>
    private double Excess(Pairing pairing, double step, double precision)
    {
        var plan = pairing.Plan;
        var tally = Trial(plan, pairing.Job(request.Seed ^ TrialSeed));
        var reader = new RunReader(plan);
        double Of(int part)
        {
            var judge = reader.Judge(part, tally, precision);
            double goal = judge.Target, noise = judge.Components.Max(one => one.Reading.StandardError);

            double least = judge.Components.Max(one => one.Reading.LeastStepBias);

            // A count alone sets no goal. The bias must then stay below the noise that will be left, which no trial can show.
            if (request is { Precision: null, Realizations: { } all })
            {
                goal = Math.Max(noise * Math.Sqrt((double)tally.Count / all), goal / 10);
                least = Math.Max(least, judge.Components.Max(one => Math.Min(
                    one.Reading.Truncation?.Size ?? 0, 0.5 * step * step * Math.Abs(one.Reading.Mean)) / 3));
            }
            return least > 0 ? least / (BiasShare * goal) : 0;
        }
        return Enumerable.Range(0, asked.Count).Max(Of);
    }
}
