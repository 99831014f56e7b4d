using System.Text.Json;
using BranchingBoltzmann.Cli;

namespace BranchingBoltzmann.Tests;

/// <summary>What a run of bboltz left.</summary>
internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    /// <summary>Standard output, from a run with --format json.</summary>
    public JsonElement Json => Out.Length > 0
        ? JsonSerializer.Deserialize<JsonElement>(Out)
        : throw new InvalidOperationException($"No output, and exit status {ExitCode}: {Error}");

    public JsonElement[] Results => [.. Json.GetProperty("results").EnumerateArray()];

    public override string ToString() => $"Exit status {ExitCode}\n{Out}\n{Error}";

    /// <summary>Asserts exit status 2, no results, and one line of error that holds all of the phrases.</summary>
    public void AssertRefused(params string[] phrases)
    {
        Assert.True(ExitCode == 2, $"Exit status {ExitCode}: {Error}");
        Assert.Empty(Out);
        Assert.Single(Error.TrimEnd().Split('\n'));
        Assert.All(phrases, phrase => Assert.Contains(phrase, Error));
    }
}

/// <summary>Runs bboltz inside the test process.</summary>
internal static class Bboltz
{
    public static Outcome Run(params string[] args) => Run(args, CancellationToken.None);

    /// <summary>Cancelling stands for Ctrl-C.</summary>
    public static Outcome Run(string[] args, CancellationToken cancellation)
    {
        using StringWriter output = new(), error = new();
        int exitCode = Application.Run(args, new Session(output, TextWriter.Synchronized(error), cancellation));
        return new(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Splits a command line at its spaces. More arguments, such as paths, follow it as they are.</summary>
    public static Outcome Line(string line, params string[] more) => Run([.. line.Split(' '), .. more]);
}
