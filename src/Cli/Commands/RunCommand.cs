using System.CommandLine;
using BranchingBoltzmann.Cli.Options;
using BranchingBoltzmann.Planning;

namespace BranchingBoltzmann.Cli.Commands;

internal sealed class RunCommand : CliCommand
{
    private readonly ProblemArguments input;
    private readonly SolveArguments solve;

    public RunCommand() : base(
        "run",
        "Solve a problem file. `bboltz example` has files to start from.",
        "bboltz run tube.toml",
        "bboltz run sphere.toml --set gas.model=none --precision 0.1%",
        "bboltz run shock-tube.toml --only density --out density.csv --plot density.svg")
    {
        input = new(this);
        solve = new(this);
    }

    public override int Run(ParseResult parsed, Session session)
    {
        // Read first, since no output may replace a mesh or a species file either.
        Problem problem = input.Read(parsed, session);
        return solve.Run(parsed, session, () => ProblemQuestions.From(problem), [input.FilePath(parsed), .. problem.NamedFiles]);
    }
}
