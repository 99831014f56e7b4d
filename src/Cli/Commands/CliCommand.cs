using System.CommandLine;

namespace BranchingBoltzmann.Cli.Commands;

/// <summary>A command of bboltz. Its constructor adds its options, and <see cref="CommandList"/> names it.</summary>
internal abstract class CliCommand : Command
{
    /// <param name="name">As it is typed.</param>
    /// <param name="description">The first sentence also stands in the list of commands.</param>
    /// <param name="examples">Whole command lines, for --help.</param>
    protected CliCommand(string name, string description, params string[] examples) : base(name, description)
    {
        Examples = examples;
    }

    public IReadOnlyList<string> Examples { get; }

    /// <returns>An <see cref="ExitCode"/>.</returns>
    /// <exception cref="ProblemException">The input is bad.</exception>
    public abstract int Run(ParseResult parsed, Session session);
}
