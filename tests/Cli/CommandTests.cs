using System.Globalization;
using System.Text.Json;
using System.Xml.Linq;
using BranchingBoltzmann.Cli.Commands;

namespace BranchingBoltzmann.Tests.Cli;

public class CommandTests
{
    private const string Quick = " --estimator paper --backend cpu --format json";

    [Theory]
    [InlineData("bkw --velocity 0,-3,0 --time 1", 4.866298e-4)]
    [InlineData("bkw --speed-above 2 --time 1", 0.2569715)]
    [InlineData("toy --time 1 --majorant 2.5", 0.5)]
    [InlineData("trap --position 2,0,0 --time 3.14159265", 4.1723e-5)]
    [InlineData("trap --radius-above 3 --time 6.2831853", 0.029286)]
    public void Each_command_asks_its_own_question(string line, double known)
    {
        var result = Assert.Single(Bboltz.Line(line + " -n 5e4" + Quick).Results);
        double error = Number(result, "standardError");
        Assert.InRange(error, 0, 0.02 * known);
        Assert.InRange(Number(result, "mean"), known - 4 * error, known + 4 * error);
        Assert.Equal(50_000, result.GetProperty("realizations").GetInt64());
    }

    [Theory]
    [InlineData("bkw --velocity 0,0,0 --start maxwell", 0.06349363593424097)]
    [InlineData("trap --position 0,0,0 --start Maxwell --epsilon 0", 0.004031441804149937)]
    [InlineData("trap --position 0,0,0 --velocity 0,2,0 --start maxwell --epsilon 0 --kappa 1", 0.0005455963184165526)]
    public void A_maxwellian_start_gives_the_equilibrium_exactly(string line, double equilibrium)
    {
        var result = Assert.Single(Bboltz.Line(line + " --time 1 -n 1000" + Quick).Results);
        Assert.Equal(1, Number(result, "mean") / equilibrium, 1e-9);
    }

    [Fact]
    public void Lists_combine_with_time_outermost_and_a_result_does_not_depend_on_its_neighbours()
    {
        var results = Bboltz.Line("bkw --time 0.1:0.3:0.1 --speed-above 2,1 -n 1000" + Quick).Results;
        Assert.Equal(
            [(0.1, 2), (0.1, 1), (0.2, 2), (0.2, 1), (0.3, 2), (0.3, 1.0)],
            results.Select(result => (Number(result, "time"), Number(result, "speedAbove"))));
        Assert.Equal(
            Bboltz.Line("bkw --time 0.3 --speed-above 1 -n 1000" + Quick).Results[0].GetRawText(), results[5].GetRawText());
    }

    [Fact]
    public void Options_that_cannot_change_a_result_are_warned_of_and_the_run_goes_on()
    {
        const string Line = "toy --time 1 -n 1e4" + Quick;
        var outcome = Bboltz.Line(Line + " --threads 1e6 --stack-depth 2 --generations 1");
        Assert.Equal(Bboltz.Line(Line).Results[0].GetRawText(), outcome.Results[0].GetRawText());
        Assert.All(
            ["--threads", "--stack-depth", "--generations"], option => Assert.Contains("warning: " + option, outcome.Error));
    }

    [Fact]
    public void Numbers_are_the_same_in_every_locale()
    {
        const string Line = "bkw --velocity -1.5,0,0 --time 0.25,0.5 -n 2.5e3 --precision 0.001% --estimator paper --format ";
        string[] Outputs() => [Bboltz.Line(Line + "csv").Out, Bboltz.Line(Line + "table").Out.Split("Estimator")[0]];
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        odd.NumberFormat = new() { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" };
        string[] usual = Outputs();
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = odd;
            Assert.Equal(usual, Outputs());
            Assert.Contains("-1.5", usual[0]);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Theory]
    [InlineData("--time 1 -n 1e5", 0)]
    [InlineData("--time 1,1e-6 -n 1e4", 3)]
    public void Strict_needs_every_verdict_trusted(string options, int exitCode)
    {
        string line = $"bkw --velocity 0,0,0 {options}{Quick}";
        var strict = Bboltz.Line(line + " --strict");
        Assert.Equal(exitCode, strict.ExitCode);
        Assert.NotEmpty(strict.Results);
        Assert.Equal(exitCode == 3, strict.Error.Contains("not trusted"));
        Assert.Equal(0, Bboltz.Line(line).ExitCode);
    }

    [Fact]
    public void Out_takes_its_format_from_the_name_and_plot_draws_the_exact_curve()
    {
        using var folder = new TempFolder();
        var outcome = Bboltz.Line("toy --time 0:1:0.5 -n 1e5", "--out", folder["r.JSON"], "--plot", folder["r.svg"]);
        Assert.Equal(new Outcome(0, "", ""), outcome);
        Assert.Equal(3, JsonElement.Parse(File.ReadAllText(folder["r.JSON"])).GetProperty("results").GetArrayLength());
        Assert.Contains(XDocument.Load(folder["r.svg"]).Descendants(), element => element.Value == "exact");
    }

    [Fact]
    public void Paper_writes_nine_figures_and_a_page_of_them()
    {
        using var folder = new TempFolder();
        Assert.Equal(0, Bboltz.Run("paper", "-n", "40", "--out", folder["new/figures"]).ExitCode);

        string page = File.ReadAllText(folder["new/figures/index.html"]);
        string[] figures = [.. Directory.GetFiles(folder["new/figures"], "*.svg").Order()];
        Assert.Equal([1, 6, 6, 6, 6, 6, 2, 6, 6], figures.Select(Panels));
        Assert.All(figures, svg => Assert.Contains($"src=\"{Path.GetFileName(svg)}\"", page));
        Assert.All(figures, svg => Assert.InRange(File.ReadAllLines(Path.ChangeExtension(svg, "csv")).Length, 20, 3000));

        // Each panel has one turned label, on its vertical axis.
        static int Panels(string svg) =>
            XDocument.Load(svg).Descendants().Attributes("transform").Count(a => a.Value.Contains("rotate(-90"));
    }

    [Fact]
    public void Help_fits_80_columns_and_names_every_option_and_its_examples_parse()
    {
        var top = new TopCommand();
        foreach (var command in top.Subcommands.Cast<CliCommand>())
        {
            var help = Bboltz.Run(command.Name, "--help");
            Assert.Equal(0, help.ExitCode);
            Assert.Equal(help, Bboltz.Run("help", command.Name));
            Assert.All(help.Out.Split(Environment.NewLine), line => Assert.True(line.Length <= 80, line));
            Assert.All(command.Options.Where(option => !option.Hidden), option => Assert.Contains(option.Name, help.Out));
            Assert.All(command.Examples, line => Assert.Empty(top.Parse(line.Split("bboltz ")[1].Split(" >")[0]).Errors));
        }
        Assert.Equal(new Outcome(2, "", Bboltz.Run("-h").Out), Bboltz.Run());
    }

    private static double Number(JsonElement result, string field) => result.GetProperty(field).GetDouble();
}
