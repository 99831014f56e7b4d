namespace BranchingBoltzmann.Tests.Cli;

public class BadInputTests
{
    // It would run for days, so a fault found only after the work would hang the test.
    private const string LongRun = "bkw --velocity 1,0,0 --time 1 -n 1e14";

    [Theory]
    [InlineData("bkw --velocity 1,0,0 --time -1", "--time", "negative")]
    [InlineData("bkw --velocity 1,0,0 --time NaN", "--time", "finite")]
    [InlineData("bkw --velocity 1,0,0 --time 1e999", "--time", "finite")]
    [InlineData("bkw --velocity 1,0,0 --time 1,,2", "--time", "lacks a value")]
    [InlineData("bkw --velocity 1,0,0 --time 0:4", "--time", "START:END:STEP")]
    [InlineData("bkw --velocity 1,0,0 --time 4:0:1", "--time", "ends before")]
    [InlineData("bkw --velocity 1,0,0 --time 0:4:0", "--time", "step")]
    [InlineData("bkw --velocity 1,0,0 --time 0:1:1e-300", "--time", "more than 100000")]
    [InlineData("bkw --speed-above 0:1:1e-3 --time 0:1:1e-3", "--speed-above", "more than 100000")]
    [InlineData("bkw --velocity 1,0,0", "--time", "needed")]
    [InlineData("bkw --velocity 1,0,0 --time", "--time", "needs a value")]
    [InlineData("bkw --time --velocity 1,0,0", "--time", "needs a value")]
    [InlineData("bkw --velocity 1,0,0 --time 1 --time 2", "--time", "more than once")]
    [InlineData("bkw --velocity 1,0 --time 1", "--velocity", "three numbers")]
    [InlineData("bkw --velocity 1 0 0 --time 1", "--velocity", "commas")]
    [InlineData("bkw --velocity 1,x,0 --time 1", "--velocity", "'x'")]
    [InlineData("bkw --velocity 1e200,0,0 --time 1", "--velocity", "too far out")]
    [InlineData("bkw --speed-above -1 --time 1", "--speed-above", "negative")]
    [InlineData("bkw --time 1", "--velocity or --speed-above", "needed")]
    [InlineData("bkw --time 1 --velocity 1,0,0 --speed-above 2", "--velocity and --speed-above", "one of them")]
    [InlineData("bkw --velocity 1,0,0 --time 60", "time", "edges")]
    [InlineData("bkw --velocty 1,0,0 --time 1", "--velocty", "did you mean \"--velocity\"")]
    [InlineData("tarp --time 1", "'tarp' is not a command", "did you mean \"trap\"")]
    [InlineData("toy --time 1 --majorant 0", "--majorant", "above 0")]
    [InlineData("toy --time 1 --majorant 2,5", "--majorant", "point")]
    [InlineData("toy --time 1 -n 0", "--realizations", "whole number")]
    [InlineData("toy --time 1 -n 1.5", "--realizations", "whole number")]
    [InlineData("toy --time 1 -n 1e19", "--realizations", "whole number")]
    [InlineData("toy --time 1 --precision 0%", "--precision", "above 0")]
    [InlineData("toy --time 1 --max-time 3weeks", "--max-time", "duration")]
    [InlineData("toy --time 1 --max-time -1s", "--max-time", "between")]
    [InlineData("toy --time 1 --seed -1", "--seed", "whole number")]
    [InlineData("toy --time 1 --threads 0", "--threads", "whole number")]
    [InlineData("toy --time 1 --stack-depth 0", "--stack-depth", "whole number")]
    [InlineData("toy --time 1 --backend 1", "--backend", "opencl")]
    [InlineData("toy --time 1 --backend cpu --device 0", "--device", "--backend cpu")]
    [InlineData("toy --time 1 --device 0,0", "--device", "twice")]
    [InlineData("toy --time 1 --estimator best", "--estimator", "guided")]
    [InlineData("toy --time 1 --generations many", "--generations", "unlimited")]
    [InlineData("toy --time 1 --format \u001b[2J", "--format", "\\u001b[2J")]
    [InlineData("toy --time 1 --plot f.png", "--plot", ".svg")]
    [InlineData("toy --time 1 --out f.svg --plot ./f.svg", "--plot", "--out")]
    [InlineData("trap --position 0,0,0 --time 1 --epsilon 1", "--epsilon", "under 1")]
    [InlineData("trap --position 0,0,0 --time 1 --kappa -3", "--kappa", "negative")]
    [InlineData("trap --position 0,0,0 --time 1 --start cold", "--start", "maxwell")]
    [InlineData("trap --radius-above 1 --velocity 0,0,0 --time 1", "--velocity", "--radius-above")]
    [InlineData("--seed 2 toy --time 1", "--seed", "after the command")]
    [InlineData("toy --time 1 --strict=false", "--strict", "no value")]
    [InlineData("paper", "--out", "needed")]
    public void Bad_input_gets_one_line_with_the_option_and_the_cause(string line, string option, string cause) =>
        Bboltz.Line(line).AssertRefused(option, cause);

    [Theory]
    [InlineData("--out")]
    [InlineData("--plot")]
    public void An_unwritable_file_is_refused_before_the_work(string option)
    {
        using var folder = new TempFolder();
        Bboltz.Line(LongRun, option, folder["missing/f.svg"]).AssertRefused(option, "folder does not exist");
        Bboltz.Line(LongRun, option, folder.Path).AssertRefused(option, "is a folder");
        Bboltz.Line(LongRun, option, "").AssertRefused(option);
    }

    [Fact]
    public void A_refused_run_leaves_files_as_they_were()
    {
        using var folder = new TempFolder();
        string kept = folder.Write("kept.csv", "earlier results");
        Bboltz.Line("bkw --velocity 1,0,0 --time 60", "--out", kept, "--plot", folder["new.svg"]).AssertRefused("edges");
        Bboltz.Run("paper", "--out", kept).AssertRefused("--out", "not a folder");
        Assert.Equal("earlier results", File.ReadAllText(kept));
        Assert.Equal([kept], Directory.GetFileSystemEntries(folder.Path));
    }
}
