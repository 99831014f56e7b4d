using System.CommandLine;
using BranchingBoltzmann.Cli.Options;
using BranchingBoltzmann.Cli.Output;
using BranchingBoltzmann.Planning;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Cli.Commands;

internal sealed class CheckCommand : CliCommand
{
    // What `run` asks for when it is given no option.
    private static readonly PlanRequest Usual =
        new(Seed: 1, EstimatorKind.Auto, Generations: null, Precision: 0.01, FixedCount: false);

    private readonly ProblemArguments input;

    private readonly ValueOption<string> format = new(
        "--format", "name", "table (default) or json.", text => Values.Word(text, "table", "json"));

    public CheckCommand() : base(
        "check",
        "Read a problem file back in SI units, with its scales and what is within reach. It solves nothing.",
        "bboltz check tube.toml",
        "bboltz check tube.toml --set surface.inlet.pressure=1e-3mbar --format json")
    {
        input = new(this);
        Add(format);
    }

    public override int Run(ParseResult parsed, Session session)
    {
        bool asJson = string.Equals(format.Read(parsed)?.Trim(), "json", StringComparison.OrdinalIgnoreCase);
        Problem problem = input.Read(parsed, session);
        var scales = ProblemScales.Of(problem);
        var questions = ProblemQuestions.From(problem).ToLookup(question => question.Label.Name);
        var refusals = problem.Measures.Select(measure => WhyBeyondReach(questions[measure.Name])).ToList();
        Section[] sections =
        [
            new("gas", false, ProblemSummary.Of(problem.Gas)),
            new("force", false, ProblemSummary.OfForce(problem)),
            new("initial", true, [.. problem.Initial.Select(ProblemSummary.Of)]),
            new("surface", true, [.. problem.Surfaces.Select(ProblemSummary.Of)]),
            new("measure", true, [.. problem.Measures.Zip(refusals, WithReach)]),
            new("scales", false, ProblemSummary.Of(scales)),
        ];
        session.Out.Write(asJson ? SummaryPrinter.AsJson(sections) : SummaryPrinter.AsText(sections));

        foreach (string refusal in refusals.OfType<string>()) session.Fail(refusal);
        return refusals.All(refusal => refusal is null) ? ExitCode.Done : ExitCode.BadInput;

        // A cloud that thins out has no horizon, and collides far less often than its first collision time suggests.
        Fact[] WithReach(Measure measure, string? refusal) =>
        [
            .. ProblemSummary.Of(measure),
            new("collision_times", scales.Horizon is null ? null : measure.Times.Max() / scales.CollisionTime),
            new("within_reach", refusal is null),
        ];
    }

    private static string? WhyBeyondReach(IEnumerable<Question> questions)
    {
        try
        {
            foreach (Question question in questions) question.CheckReach(Usual);
            return null;
        }
        catch (ProblemException refusal)
        {
            return refusal.Faults[0];
        }
    }
}
