using System.Diagnostics;
using System.Globalization;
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
    public void The_tutorial_works_as_shown()
    {
        string printed = Follow("docs/tutorial.md");
        Assert.Contains("<svg", File.ReadAllText(folder["stress.svg"]));

        // What its Python prints first: the stress along x at t = 0, which is 0.4 Pa × 400 K / 300 K, and its error.
        string[] words = printed.Split('\n').First(line => line.StartsWith("0 ", StringComparison.Ordinal)).Split(' ');
        double[] numbers = [.. words[1..3].Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        Assert.InRange(numbers[1], 0, 0.02);
        Assert.Equal(1.6 / 3, numbers[0], 4 * numbers[1] + 1e-12);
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

    private string Follow(string page)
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
            else if (language == "python")
            {
                printed.Add(Sh($"python3 '{folder.Write("script.py", text)}'"));
            }
            else if (language is "sh" or "bash" or "console")
            {
                printed.AddRange(
                    CommandLine().Matches(text.Replace("\\\n", " ")).Select(line => Sh("bboltz " + line.Groups["words"].Value)));
            }
        }

        Assert.NotEmpty(printed);
        return string.Concat(printed);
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
