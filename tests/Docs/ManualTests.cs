using System.Diagnostics;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace BranchingBoltzmann.Tests;

/// <summary>Does what the manual tells a reader to do, in its order, in an empty folder.</summary>
public sealed partial class ManualTests : IDisposable
{
    // Stands for the installed command. It cuts a solve short, and only parses the commands that are long by nature and have
    // tests of their own.
    private const string Shell = """
        set -e
        bboltz() {
            case "$*" in
                paper* | bench* | validate*) "$BBOLTZ" "$@" --help ;;
                *" -n "* | *--realizations* | *--strict*) "$BBOLTZ" "$@" ;;
                run* | bkw* | toy* | trap*) "$BBOLTZ" "$@" -n 2000 ;;
                *) "$BBOLTZ" "$@" ;;
            esac
        }
        """;

    private static readonly string Checkout = FindCheckout();

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [UnixFact]
    public void The_readme_works_as_shown() => Follow("README.md");

    [UnixFact]
    [Trait("Category", "Slow")]
    public void The_tutorial_works_as_shown()
    {
        Follow("docs/tutorial.md");
        Assert.Contains("<svg", File.ReadAllText(folder["stress.svg"]));

        // The stress along x at t = 0 is 0.4 Pa × 400 K / 300 K.
        var first = JsonElement.Parse(File.ReadAllText(folder["stress.json"])).GetProperty("results")[0];
        double error = first.GetProperty("standardError").GetDouble();
        Assert.InRange(error, 0, 0.02);
        Assert.Equal(1.6 / 3, first.GetProperty("mean").GetDouble(), 4 * error + 1e-12);
    }

    [UnixFact]
    [Trait("Category", "Slow")]
    public void The_pages_on_sweeps_and_reports_work_as_shown()
    {
        Follow("docs/sweeps.md");
        Follow("docs/reports.md");
        Assert.Equal(1 + 7, File.ReadAllLines(folder["drag.csv"]).Length);
        Assert.Contains("<canvas", File.ReadAllText(folder["satellite.html"]));

        // In L/s: Clausing's factor, times the inlet's area and a quarter of the mean speed. Collisions then raise it.
        double free = 1000 * 0.514231 * Math.PI * 1e-4 * Math.Sqrt(1.380649e-23 * 300 / (2 * Math.PI * 6.63e-26));
        var curve = JsonElement.Parse(File.ReadAllText(folder["conductance.json"])).GetProperty("results");
        Assert.Equal(free, curve[0].GetProperty("mean").GetDouble(), 4 * 0.005 * free);
        Assert.InRange(curve[9].GetProperty("mean").GetDouble(), 1.08 * free, 1.2 * free);
    }

    [Fact]
    public void The_library_page_shows_the_samples_as_they_are()
    {
        string[] shown = [.. Blocks("docs/library.md").Select(block => block.Text)];
        string[] samples =
            [.. Directory.GetDirectories(Path.Join(Checkout, "samples")).Select(sample => Path.Join(sample, "Program.cs"))];
        Assert.NotEmpty(samples);
        Assert.All(samples, sample => Assert.Contains(File.ReadAllText(sample), shown));
    }

    private void Follow(string page)
    {
        // A reader of the README stands in the checkout, beside its examples.
        Assert.Equal(0, Bboltz.Run("example", "--out", folder["examples"]).ExitCode);
        var printed = new List<string>();
        foreach (var (language, text) in Blocks(page))
        {
            if (language == "toml")
            {
                Match name = FileName().Match(text);
                printed.Add(Sh($"bboltz check '{folder.Write(name.Success ? name.Groups[1].Value : "problem.toml", text)}'"));
            }
            else if (language is "sh" or "bash" or "console")
            {
                printed.AddRange(
                    CommandLine().Matches(text.Replace("\\\n", " ")).Select(line => Sh("bboltz " + line.Groups["words"].Value)));
            }
        }

        Assert.NotEmpty(printed);
    }

    private string Sh(string command)
    {
        var start = new ProcessStartInfo("sh", ["-c", Shell + "\n" + command]) { WorkingDirectory = folder.Path };
        start.Environment["BBOLTZ"] = BboltzProcess.Executable;
        Outcome outcome = BboltzProcess.Run(start);
        Assert.True(outcome.ExitCode == 0, $"`{command}` ended with status {outcome.ExitCode}: {outcome.Error}");
        return outcome.Out;
    }

    private static IEnumerable<(string Language, string Text)> Blocks(string page) =>
        Fence().Matches(File.ReadAllText(Path.Join(Checkout, page)))
            .Select(block => (block.Groups[1].Value, block.Groups[2].Value));

    private static string FindCheckout()
    {
        var directory = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Join(directory.FullName, "BranchingBoltzmann.sln")))
        {
            directory = directory.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the checkout.");
        }

        return directory.FullName;
    }

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"^# (\S+\.toml)\n")]
    private static partial Regex FileName();

    [GeneratedRegex(@"^(\$ )?(\S*bboltz|dotnet run .*src/Cli.*? --) (?<words>.*)$", RegexOptions.Multiline)]
    private static partial Regex CommandLine();
}
