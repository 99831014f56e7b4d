using System.CommandLine;
using BranchingBoltzmann.Cli.Commands;
using BranchingBoltzmann.Cli.Options;

namespace BranchingBoltzmann.Cli;

/// <summary>Parses a command line, runs its command, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class Application
{
    public static string Version => typeof(Application).Assembly.GetName().Version!.ToString(3);

    public static int Run(IReadOnlyList<string> args, Session session)
    {
        try
        {
            return Dispatch(args, session);
        }
        catch (Exception failure)
        {
            return Report(failure, session);
        }
    }

    /// <summary>Says what went wrong, and gives the exit status for it.</summary>
    public static int Report(Exception failure, Session session)
    {
        if (Environment.GetEnvironmentVariable("BBOLTZ_TRACE") == "1") session.Error.WriteLine(failure);
        switch (failure)
        {
            case AggregateException { InnerException: { } first }:
                return Report(first, session);
            case ProblemException problem:
                foreach (string fault in problem.Faults) session.Fail(fault);
                return ExitCode.BadInput;
            case OperationCanceledException when session.Cancellation.IsCancellationRequested:
                session.Say("Interrupted.");
                return ExitCode.Interrupted;
            default:
                session.Fail(failure.Message.ReplaceLineEndings(" "));
                return ExitCode.Failure;
        }
    }

    private static int Dispatch(IReadOnlyList<string> args, Session session)
    {
        var root = new TopCommand();
        if (args is ["help", ..]) args = [.. args.Skip(1), "--help"];

        // Without response files, a file name may start with '@'.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = (CliCommand)parsed.CommandResult.Command;
        if (root.Help.IsGiven(parsed))
        {
            session.Out.Write(HelpPage.Of(command, session.Width));
            return ExitCode.Done;
        }
        if (root.Version.IsGiven(parsed))
        {
            session.Out.WriteLine(Version);
            return ExitCode.Done;
        }
        if (SyntaxFault.Of(parsed) is { } fault) throw new ProblemException(fault);
        return command.Run(parsed, session);
    }
}
