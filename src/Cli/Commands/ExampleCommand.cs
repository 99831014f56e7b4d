using System.CommandLine;
using BranchingBoltzmann.Cli.Options;
using BranchingBoltzmann.Cli.Output;
using ExampleFiles = BranchingBoltzmann.Examples;

namespace BranchingBoltzmann.Cli.Commands;

internal sealed class ExampleCommand : CliCommand
{
    private readonly Argument<string?> name = new("name")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The example to print. Without it, they are listed.",
    };

    private readonly ValueOption<string> folder = new(
        "--out", "dir", "Write the example and its mesh into this folder; without a name, all of them.", Values.Path);

    public ExampleCommand() : base(
        "example",
        "List the built-in problem files, or print one.",
        "bboltz example",
        "bboltz example tube > tube.toml",
        "bboltz example satellite --out mission")
    {
        Add(name);
        Add(folder);
    }

    public override int Run(ParseResult parsed, Session session)
    {
        string? chosen = parsed.GetValue(name);
        if (folder.Read(parsed) is { } path)
        {
            Write((chosen is null ? ExampleFiles.Names : [chosen]).SelectMany(ExampleFiles.FilesOf).ToArray(), path, session);
        }
        else if (chosen is not null)
        {
            session.Out.Write(ExampleFiles.Text(chosen));
        }
        else
        {
            int indent = ExampleFiles.Names.Max(example => example.Length) + 2;
            foreach (string example in ExampleFiles.Names)
            {
                session.Out.Write(Text.Wrap(ExampleFiles.Summary(example), session.Width, example.PadRight(indent)));
            }
        }
        return ExitCode.Done;
    }

    // Users edit their copies, so a file that differs from the example is never replaced.
    private void Write(string[] files, string path, Session session)
    {
        if (Path.GetExtension(path).Equals(".toml", StringComparison.OrdinalIgnoreCase) && !Directory.Exists(path))
        {
            throw folder.Fault($"takes a folder. For one file, use `bboltz example NAME > {path}`.");
        }

        try
        {
            if (files.FirstOrDefault(IsEdited) is { } edited)
            {
                throw folder.Fault($"'{Path.Join(path, edited)}' exists, and differs from the example. Choose another folder.");
            }

            Directory.CreateDirectory(path);
            foreach (string file in files)
            {
                File.WriteAllBytes(Path.Join(path, file), ExampleFiles.Bytes(file));
                session.Out.WriteLine(Text.Printable(Path.Join(path, file)));
            }
        }
        catch (Exception failure) when (OutputFile.IsFileFault(failure))
        {
            throw folder.Fault($"cannot write into '{path}': {failure.Message}");
        }

        bool IsEdited(string file) => new FileInfo(Path.Join(path, file)) is { Exists: true } copy
            && ExampleFiles.Bytes(file) is var bytes
            && (copy.Length != bytes.Length || !bytes.SequenceEqual(File.ReadAllBytes(copy.FullName)));
    }
}
