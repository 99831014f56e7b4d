using System.CommandLine;
using BranchingBoltzmann.Cli.Options;
using BranchingBoltzmann.Cli.Output;
using BranchingBoltzmann.Cli.Paper;

namespace BranchingBoltzmann.Cli.Commands;

internal sealed class PaperCommand : CliCommand
{
    private const long PapersCount = 10_000;
    private const string Page = "index.html";

    private readonly ValueOption<string> folder = new(
        "--out", "dir", "The folder for the figures. It is made if need be.", Values.Path);

    private readonly ValueOption<long> realizations = new(
        "--realizations", "n", "Trees for each point. Default 10000, as in the paper.", Values.Count, "-n");

    private readonly BackendArguments backend;

    public PaperCommand() : base(
        "paper",
        "Redraw the paper's nine data figures. Each is written as SVG and CSV, and index.html shows them all.",
        "bboltz paper --out figures")
    {
        Add(folder);
        Add(realizations);
        backend = new(this);
    }

    public override int Run(ParseResult parsed, Session session)
    {
        long count = realizations.Read(parsed, PapersCount);
        var options = backend.Read(parsed, session) with { Realizations = count, Estimator = EstimatorKind.Paper };
        string path = folder.Require(parsed);
        PaperFigure[] figures = [.. UniformFigures.All(), .. TrapFigures.All()];
        TryFiles(path, figures.SelectMany(figure => new[] { figure.FileName + ".svg", figure.FileName + ".csv" }).Append(Page));

        var drawn = new List<PaperFigure>();
        foreach (var figure in figures)
        {
            var questions = figure.Columns.SelectMany(column => column.Places.Select(column.Ask)).ToList();
            var results = questions.Count == 0 ? [] : SolveArguments.Solve(questions, options, new(), session).Results;
            if (session.Cancellation.IsCancellationRequested) break;
            Write(path, figure.FileName + ".csv", figure.Csv(results));
            session.Out.WriteLine(Text.Printable(Write(path, figure.FileName + ".svg", figure.Draw(results, count).ToSvg())));
            drawn.Add(figure);
        }
        if (drawn.Count > 0) session.Out.WriteLine(Text.Printable(Write(path, Page, PaperPage.Of(drawn, count, options.Seed))));
        if (drawn.Count == figures.Length) return ExitCode.Done;
        session.Say($"Interrupted after {drawn.Count} of {figures.Length} figures.");
        return ExitCode.Interrupted;
    }

    private void TryFiles(string path, IEnumerable<string> names)
    {
        try
        {
            Directory.CreateDirectory(path);
        }
        catch (Exception failure) when (OutputFile.IsFileFault(failure))
        {
            if (File.Exists(path)) throw folder.Fault($"'{path}' is a file, not a folder.");
            throw folder.Fault($"cannot make '{path}': {failure.Message}");
        }
        foreach (string name in names) new OutputFile(folder.Name, Path.Join(path, name)).Dispose();
    }

    private string Write(string path, string name, string text)
    {
        using var file = new OutputFile(folder.Name, Path.Join(path, name));
        file.Write(text);
        return Path.Join(path, name);
    }
}
