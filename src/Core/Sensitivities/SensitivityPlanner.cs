using BranchingBoltzmann.Methods;
using BranchingBoltzmann.Methods.Flights;
using BranchingBoltzmann.Problems;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Sensitivities;

/// <summary>
/// Plans a problem whose results are differentiated. The results are planned as ever. Flights carry what derivatives they can
/// along with them. For every other input, each run has a paired run, which takes its plan.
/// </summary>
/// <param name="results">The problem's own questions.</param>
/// <param name="mapsImportance">Whether a map has something to show even if no measure is per m².</param>
internal sealed class SensitivityPlanner(IReadOnlyList<Question> results, bool mapsImportance) : Planner
{
    private readonly PairedStages stages = new();

    public IReadOnlyList<Question> Results => results;

    public Dictionary<Question, int> Numbers { get; } = results.Index().ToDictionary(one => one.Item, one => one.Index);

    /// <summary>A problem's questions, followed by their derivatives.</summary>
    /// <param name="questions">Of one problem.</param>
    /// <param name="inputs">What to differentiate by.</param>
    /// <param name="applies">Whether a question has a derivative by an input.</param>
    /// <param name="gauges">The questions of a map of importance.</param>
    public static IReadOnlyList<Question> Extend(
        IReadOnlyList<Question> questions, IReadOnlyList<Input> inputs, Func<Question, Input, bool> applies,
        IReadOnlyList<Question> gauges)
    {
        if (inputs.Count == 0) return questions;
        if ((double)questions.Count * (inputs.Count + 1) > Limits.Probes)
        {
            throw new ProblemException(FormattableString.Invariant(
                $"{questions.Count} probes by {inputs.Count} keys and sources are over {Limits.Probes}; ask for fewer."));
        }

        var planner = new SensitivityPlanner(questions, gauges.Count > 0);
        foreach (var question in questions) question.Lead = planner;
        return
        [
            .. questions,
            .. from input in inputs
               from question in questions
               where applies(question, input)
               select new DerivativeQuestion(question, input, planner),
            .. gauges,
        ];
    }

    /// <summary>How some questions of one problem are answered if nothing is differentiated.</summary>
    public static IEnumerable<Assignment> Plain(IReadOnlyList<Question> questions, PlanRequest request, ITrialRunner trials) =>
        questions[0].Planner?.Assign(questions, request, trials)
        ?? questions.Select(question => new Assignment([question], runner => question.Plan(request, runner)));

    public override IEnumerable<Assignment> Assign(IReadOnlyList<Question> questions, PlanRequest request, ITrialRunner trials)
    {
        Question[] plain = [.. questions.Where(question => question is not DerivativeQuestion)];
        var derivatives = questions.OfType<DerivativeQuestion>().ToLookup(derivative => derivative.Of);
        request = request with { Map = request.Map && (!mapsImportance || plain.Any(ImportanceMap.IsMappedItself)) };
        List<Assignment> paired = [];
        foreach (var assignment in Plain(
            plain, request with { Probes = plain.Length, PairingCost = PairingCost(derivatives) }, trials))
        {
            var shared = assignment with { Plan = Once(assignment.Plan) };
            DerivativeQuestion[] own = [.. assignment.Questions.SelectMany(question => derivatives[question])];
            var flights = assignment.Method is ForwardMethod && own.Any(one => one.Input.Role is Strength or Sticking)
                ? new AlongFlights(assignment.Questions, shared.Plan(trials))
                : null;
            var carried = flights?.Carried(own) ?? [];
            yield return carried.Length == 0
                ? shared
                : new([.. assignment.Questions, .. carried], runner => flights!.Choose(carried, request.Seed, runner));
            var model = assignment.Method is IMethod { SolvesEquations: true } solver
                ? assignment with { Plan = Once(runner => Coarser(solver, assignment, request, runner)) }
                : shared;
            paired.AddRange(
                from derivative in own.Except(carried)
                group derivative by derivative.Input into same
                let asked = same.ToArray()
                select new Assignment(asked, runner => new PairedPilot(asked, model, request, runner).Choose()));
        }
        foreach (var assignment in paired) yield return assignment;
    }

    public override IJob CreateJob(IReadOnlyList<Question> questions, Plan plan, ulong seed)
    {
        DerivativeQuestion[] derivatives = [.. questions.OfType<DerivativeQuestion>()];
        if (plan.Settings.ContainsKey(AlongTrees.Setting)) return AlongTrees.Of(derivatives[0], plan.Paired[0])!.Job(seed);
        return plan.Settings.TryGetValue(AlongFlights.Setting, out double copyShare)
            ? new AlongFlights([.. questions.SkipLast(derivatives.Length)], plan.Paired[0]).Build(derivatives, copyShare, seed)
                .Job
            : Pairing.Of(derivatives, plan)?.Job(seed) ?? (IJob)new Pairing.NoJob(plan.Layout);
    }

    public override Review Review(
        IReadOnlyList<Question> questions, Plan plan, Tally tally, PlanRequest request, ITrialRunner trials)
    {
        DerivativeQuestion[] asked = [.. questions.Cast<DerivativeQuestion>()];
        return StepReview.Applies(plan)
            ? StepReview.Of(asked, plan, tally, request)
            : stages.Review(asked, plan, tally, request, trials);
    }

    /// <summary>The cost of solving equations grows steeply with the precision, so derivatives get a plan for their own.</summary>
    private static Plan Coarser(IMethod method, Assignment result, PlanRequest request, ITrialRunner trials)
    {
        var probes = ProblemPlanner.Probes(result.Questions);
        request = request with { Precision = DerivativeRules.Slack * request.Precision, Map = false, Warn = _ => { } };
        var run = method.Enter(probes, request).Accept([.. Enumerable.Range(0, probes.Count)], trials).Single();
        return ((ProblemPlanner)result.Questions[0].Planner!).Complete(method, probes, run.Plan(trials), request);
    }

    /// <summary>To its looser goal, a paired run takes about twice the result's work. Copies along flights double it.</summary>
    private static double PairingCost(ILookup<Question, DerivativeQuestion> derivatives)
    {
        var inputs = derivatives.SelectMany(same => same).Select(one => one.Input).Distinct().ToList();
        return (1 + 2.0 * inputs.Count) / ((inputs.Exists(one => one.Role is Sticking) ? 2 : 1)
            + 2 * inputs.Count(one => one.Role is null or CrossSections));
    }

    private static Func<ITrialRunner, Plan> Once(Func<ITrialRunner, Plan> pilot)
    {
        var (gate, plan) = (new Lock(), default(Plan));
        return runner =>
        {
            lock (gate) return plan ??= pilot(runner);
        };
    }
}
