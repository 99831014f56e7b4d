using BranchingBoltzmann.Cli.Plots;

namespace BranchingBoltzmann.Cli.Output;

internal enum OutputFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>Sends a solution to standard output, --out and --plot.</summary>
internal sealed class ResultPrinter(Session session, OutputFormat format, OutputFile? file, OutputFile? plot, bool strict)
    : IDisposable
{
    /// <returns>The exit status.</returns>
    public int Print(Solution solution, PlotHints? hints = null)
    {
        string text = format switch
        {
            OutputFormat.Csv => ResultCsv.Of(solution.Results),
            OutputFormat.Json => ResultJson.Of(solution),
            _ => ResultTable.Of(solution, file is null ? session.Width : Session.LeastWidth),
        };

        // Each destination is tried whatever became of the others, so that a long run's results get out somewhere.
        bool saved = file is not null && Attempt(() => file.Write(text));
        string? shown = !saved ? text : session.OutIsTerminal ? ResultTable.Of(solution, session.Width) : null;
        bool failed = file is not null && !saved;
        if (shown is not null) failed |= !Attempt(() => Show(shown));
        if (plot is not null) failed |= !Attempt(() => plot.Write(ResultPlot.Of(solution.Results, hints).ToSvg()));

        int doubtful = solution.Results.Count(result => result.Verdict != Verdict.Trusted);
        bool reasonsInView = saved ? session.OutIsTerminal : format == OutputFormat.Table;
        if (doubtful > 0 && !reasonsInView)
        {
            var first = solution.Results.First(result => result.Verdict != Verdict.Trusted);
            session.Warn($"{doubtful} of {solution.Results.Count} results not trusted. {first.Name}: {first.Reason}");
        }

        if (solution.CheckpointFailure is { } unsaved) session.Fail(unsaved);
        if (failed || solution.CheckpointFailure is not null) return ExitCode.Failure;
        if (session.Cancellation.IsCancellationRequested)
        {
            session.Say("Interrupted: these are the results so far.");
            return ExitCode.Interrupted;
        }
        return strict && doubtful > 0 ? ExitCode.NotTrusted : ExitCode.Done;
    }

    public void Dispose()
    {
        file?.Dispose();
        plot?.Dispose();
    }

    private void Show(string text)
    {
        try
        {
            session.Out.Write(text);
        }
        catch (Exception failure) when (OutputFile.IsFileFault(failure))
        {
            throw new IOException($"cannot write to standard output: {failure.GetBaseException().Message}", failure);
        }
    }

    private bool Attempt(Action write)
    {
        try
        {
            write();
            return true;
        }
        catch (IOException failure)
        {
            session.Fail(failure.Message);
            return false;
        }
    }
}
