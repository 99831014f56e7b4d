using System.CommandLine;
using BranchingBoltzmann.Cli.Output;

namespace BranchingBoltzmann.Cli.Options;

/// <summary>The options that say how and where results are written.</summary>
internal sealed class OutputArguments
{
    private const string Topic = "Output";

    private readonly ValueOption<OutputFormat> format = new(
        "--format", "name", "table, csv or json. Default: what --out ends in, or else table.", Values.Choice<OutputFormat>)
    { Topic = Topic };

    private readonly ValueOption<string> file = new("--out", "file", "Write the results to this file.", Values.Path)
    { Topic = Topic };

    private readonly ValueOption<string> plot = new(
        "--plot", "file.svg", "Draw the results, with error bars and any exact curve.", ReadPlotPath)
    { Topic = Topic };

    private readonly Flag strict = new("--strict", "Exit with status 3 unless every verdict is trusted.") { Topic = Topic };

    public OutputArguments(Command command)
    {
        foreach (var option in new Option[] { format, file, plot, strict }) command.Add(option);
    }

    /// <summary>Tries the files, before any long work.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="session">Where results go without --out.</param>
    /// <param name="inputs">Files that the command reads or saves to, which no output may replace.</param>
    public ResultPrinter Open(ParseResult parsed, Session session, params IEnumerable<string> inputs)
    {
        string? filePath = file.Read(parsed), plotPath = plot.Read(parsed);
        if (filePath is "-" or "/dev/stdout") filePath = null;
        var chosen = format.Read(parsed, Path.GetExtension(filePath)?.ToLowerInvariant() switch
        {
            ".csv" => OutputFormat.Csv,
            ".json" => OutputFormat.Json,
            _ => OutputFormat.Table,
        });

        foreach (string input in inputs)
        {
            if (SameFile(filePath, input)) throw file.Fault($"'{filePath}' is this run's input or checkpoint.");
            if (SameFile(plotPath, input)) throw plot.Fault($"'{plotPath}' is this run's input or checkpoint.");
        }
        if (SameFile(plotPath, filePath)) throw plot.Fault($"'{plotPath}' is also given to --out. Choose another file.");

        var results = filePath is null ? null : new OutputFile(file.Name, filePath);
        try
        {
            return new(session, chosen, results, plotPath is null ? null : new(plot.Name, plotPath), strict.IsGiven(parsed));
        }
        catch
        {
            results?.Dispose();
            throw;
        }
    }

    private static bool SameFile(string? first, string? second)
    {
        if (string.IsNullOrEmpty(first) || string.IsNullOrEmpty(second)) return false;
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        try
        {
            return OutputFile.Resolve(first).Equals(OutputFile.Resolve(second), comparison);
        }
        catch (Exception failure) when (OutputFile.IsFileFault(failure))
        {
            // Opening the file reports this under its option's name.
            return false;
        }
    }

    private static string ReadPlotPath(string text) => Path.GetExtension(Values.Path(text)).ToLowerInvariant() is ".svg" or ""
        ? text
        : throw Values.Bad(text, "does not end in .svg, and plots are SVG");
}
