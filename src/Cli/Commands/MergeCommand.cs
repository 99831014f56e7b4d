using System.CommandLine;
using BranchingBoltzmann.Cli.Options;
using BranchingBoltzmann.Solving.Checkpoints;

namespace BranchingBoltzmann.Cli.Commands;

internal sealed class MergeCommand : CliCommand
{
    private readonly Argument<string[]> files = new("file")
    {
        Description = "The checkpoints of a run's shards, in any order; or one checkpoint, to print it.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly ValueOption<string> sum = new(
        "--checkpoint", "file", "Also save the sum to this new file, which a larger count can extend.", Values.Path);

    private readonly OutputArguments output;

    public MergeCommand() : base(
        "merge", "Add up the checkpoints of one problem. It needs no problem file.", "bboltz merge part-*.ckpt --format csv")
    {
        Add(files);
        Add(sum);
        output = new(this);
    }

    public override int Run(ParseResult parsed, Session session)
    {
        if (parsed.GetValue(files) is not { Length: > 0 } paths)
        {
            throw new ProblemException("merge needs one or more checkpoint files.");
        }
        if (paths.FirstOrDefault(path => path.StartsWith("--", StringComparison.Ordinal) && !File.Exists(path)) is { } stray)
        {
            throw new ProblemException($"merge has no option '{stray}'. See `bboltz merge --help`.");
        }

        string? sumPath = sum.Read(parsed);
        var merger = new CheckpointMerger(paths);
        using var printer = output.Open(parsed, session, sumPath is null ? paths : [.. paths, sumPath]);
        var solution = merger.Solution(saveTo: sumPath);
        foreach (string gap in merger.Gaps()) session.Warn(gap);
        return printer.Print(solution);
    }
}
