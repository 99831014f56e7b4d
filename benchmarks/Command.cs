using System.Diagnostics;
using System.Reflection;
using System.Text.Json;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>Runs real processes, so that a figure holds all that a user waits for.</summary>
internal static class Command
{
    /// <summary>The program in src/Cli, since the copy beside the benchmarks is not precompiled.</summary>
    private static readonly string Program = Path.Join(
        typeof(Command).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(one => one.Key == "CliFolder").Value,
        OperatingSystem.IsWindows() ? "bboltz.exe" : "bboltz");

    public static ProcessStartInfo Bboltz(string line) => new(Program, ReferenceCase.Arguments(line));

    public static JsonElement Json(ProcessStartInfo start) => JsonSerializer.Deserialize<JsonElement>(Output(start));

    /// <param name="start">The program.</param>
    /// <param name="watch">Called every few milliseconds while it runs.</param>
    /// <exception cref="InvalidOperationException">It failed; the message holds its standard error.</exception>
    public static string Output(ProcessStartInfo start, Action<Process>? watch = null)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), error = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(watch is null ? Timeout.Infinite : 5)) watch!(process);
        return process.ExitCode == 0
            ? output.Result
            : throw new InvalidOperationException($"{Path.GetFileName(start.FileName)} failed: {error.Result.Trim()}");
    }

    public static double Seconds(this JsonElement output) => output.GetProperty("seconds").GetDouble();

    public static JsonElement FirstResult(this JsonElement output) => output.GetProperty("results")[0];
}
