using System.CommandLine;
using BranchingBoltzmann.Cli.Options;

namespace BranchingBoltzmann.Cli.Commands;

/// <summary>The program itself, which holds the other commands.</summary>
internal sealed class TopCommand : CliCommand
{
    public TopCommand() : base(
        "bboltz",
        "Solves the non-linear Boltzmann equation at chosen probes, by walking branching trees backwards in time. "
        + "There is no mesh and no time step, and every result has an error bar and a verdict on it.",
        "bboltz bkw --velocity 3,0,0 --time 1",
        "bboltz example tube > tube.toml",
        "bboltz run tube.toml --precision 0.5%")
    {
        Add(Help);
        Add(Version);
        foreach (var command in CommandList.Create()) Add(command);

        // The parser takes a command with subcommands and no action for an error.
        SetAction(_ => { });
    }

    public Flag Help { get; } = new("--help", "Show this page.", "-h", "-?") { Recursive = true };

    public Flag Version { get; } = new("--version", "Show the version.") { Recursive = true };

    public override int Run(ParseResult parsed, Session session)
    {
        session.Error.Write(HelpPage.Of(this, session.Width));
        return ExitCode.BadInput;
    }
}
