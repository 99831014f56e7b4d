using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace BranchingBoltzmann.Tests;

/// <summary>The real program, as a process of its own. Disposing kills it if it is still running.</summary>
internal sealed class BboltzProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    private readonly Process process;
    private readonly Task<string> output, error;

    /// <summary>Starts whatever <paramref name="start"/> names: bboltz, or a launcher or a shell that runs it.</summary>
    public BboltzProcess(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.StandardOutputEncoding = start.StandardErrorEncoding = Encoding.UTF8;
        process = Process.Start(start)!;
        output = ReadAll(process.StandardOutput);
        error = ReadAll(process.StandardError);
    }

    /// <summary>The copy of the program that the build puts beside the tests.</summary>
    public static string Executable { get; } =
        Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "bboltz.exe" : "bboltz");

    public bool HasExited => process.HasExited;

    /// <summary>For a test that sets the environment or the working directory first.</summary>
    public static ProcessStartInfo StartInfo(params string[] args) => new(Executable, args);

    public static BboltzProcess Start(params string[] args) => new(StartInfo(args));

    public static Outcome Run(params string[] args) => Run(StartInfo(args));

    public static Outcome Run(ProcessStartInfo start)
    {
        using var process = new BboltzProcess(start);
        return process.Wait();
    }

    /// <summary>Sends INT, TERM or KILL. Not on Windows.</summary>
    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {process.Id.ToString(CultureInfo.InvariantCulture)}"]);
        kill.WaitForExit();
    }

    public Outcome Wait() => process.WaitForExit(Patience)
        ? new(process.ExitCode, output.Result, error.Result)
        : throw new TimeoutException($"{process.StartInfo.FileName} did not end within {Patience}.");

    public void Dispose()
    {
        if (!process.HasExited) process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    // A thread of its own, since tests that block would starve the pool.
    private static Task<string> ReadAll(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
