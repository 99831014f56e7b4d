using BranchingBoltzmann.Cli;
using BranchingBoltzmann.Cli.Output;

namespace BranchingBoltzmann.Tests.Cli;

public sealed class ResultPrinterTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly StringWriter output = new(), error = new();

    public void Dispose()
    {
        folder.Dispose();
        output.Dispose();
        error.Dispose();
    }

    [Fact]
    public void Results_reach_standard_output_when_their_file_fails_at_the_end()
    {
        Directory.CreateDirectory(folder["gone"]);
        OutputFile file = new("--out", folder["gone/r.csv"]), plot = new("--plot", folder["r.svg"]);
        using var printer = new ResultPrinter(new(output, error, default), OutputFormat.Csv, file, plot, strict: false);
        Directory.Delete(folder["gone"]);

        Assert.Equal(1, printer.Print(Samples.Solution(Samples.Result(Samples.Stress))));
        Assert.Contains("-7.655E-06", output.ToString());
        Assert.StartsWith("error: --out: cannot write", error.ToString());
        Assert.Contains("<svg", File.ReadAllText(folder["r.svg"]));
    }

    [Fact]
    public void Trying_a_file_changes_nothing_and_writing_replaces_all_of_it()
    {
        string old = folder.Write("old.csv", "a long line of earlier results");
        using OutputFile existing = new("--out", old), fresh = new("--out", folder["new.csv"]);
        Assert.Equal([old], Directory.GetFiles(folder.Path));
        Assert.Equal("a long line of earlier results", File.ReadAllText(old));

        existing.Write("µ");

        Assert.Equal("µ"u8.ToArray(), File.ReadAllBytes(old));
        Assert.Equal([old], Directory.GetFiles(folder.Path));
    }

    [UnixFact]
    public void A_link_is_written_through()
    {
        string real = folder.Write("real.csv", "old");
        File.CreateSymbolicLink(folder["link.csv"], "real.csv");
        using var file = new OutputFile("--out", folder["link.csv"]);
        file.Write("new");
        Assert.Equal("new", File.ReadAllText(real));
    }

    [Theory]
    [InlineData(true, 0.1, false)]
    [InlineData(false, 75, false)]
    [InlineData(true, 75, true)]
    public void A_bar_is_drawn_only_on_a_terminal_once_a_run_is_slow_and_is_erased(bool terminal, double seconds, bool drawn)
    {
        using (var bar = new ProgressBar(new Session(output, error, default) { ErrorIsTerminal = terminal }))
        {
            bar.Report(new() { Fraction = 0.25, Seconds = seconds, Realizations = 1_500_000, Probes = 4, FinishedProbes = 1 });
        }
        Assert.Matches(
            drawn ? @"^\r\[#{5}\.{15}\]  25%  1m15s, 3m45s left  1.5e\+06 trees  1/4 done\r {60,80}\r$" : "^$", error.ToString());
    }
}
