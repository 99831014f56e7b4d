using System.Diagnostics;
using BranchingBoltzmann.Paper;
using BranchingBoltzmann.Tests.Cli.LongRuns;

namespace BranchingBoltzmann.Tests.Gpu;

/// <summary>The CUDA program that a GPU's rate is set beside must do the same work. Here g++ builds it.</summary>
public class YardstickTests
{
    [LinuxFact]
    public void It_gives_the_known_answers_from_trees_of_the_right_size()
    {
        using var folder = new TempFolder();
        Build(folder, 64);
        AssertGives(Run(folder, "bkw 3 1 2e5"), ClosedForms.Bkw(3, 1), 0, 2 * Math.E - 1);

        var trap = Bboltz.Line("trap --position 1,0,0 --time 3 --estimator paper -n 4e5 --threads 1 --format json").Results[0];
        double Of(string field) => trap.GetProperty(field).GetDouble();
        AssertGives(Run(folder, "trap 1 3 4e5"), Of("mean"), Of("standardError"), Of("meanEdges"));
    }

    [LinuxFact]
    public void A_tree_too_deep_for_its_stack_is_an_error()
    {
        using var folder = new TempFolder();
        Build(folder, 2);
        Assert.All([Run(folder, "bkw 3 2 1e3"), Run(folder, "trap 0 6 1e3")], outcome =>
            Assert.Equal((1, "", true), (outcome.ExitCode, outcome.Out, outcome.Error.Contains("STACK_DEPTH=2"))));
    }

    private static void AssertGives(Outcome outcome, double mean, double error, double edges)
    {
        double Of(string field) => outcome.Json.GetProperty(field).GetDouble();
        double allowed = 4 * double.Hypot(Of("standardError"), error);
        Assert.InRange(allowed, 0, 0.02 * mean);
        Assert.Equal(mean, Of("mean"), allowed);
        Assert.Equal(edges, Of("meanEdges"), 0.015 * edges);
    }

    private static void Build(TempFolder folder, int depth)
    {
        string source = Path.Join(AppContext.BaseDirectory, "stack.cu");
        var outcome = BboltzProcess.Run(
            new ProcessStartInfo("g++", ["-O1", $"-DSTACK_DEPTH={depth}", "-x", "c++", source, "-o", folder["stack"]]));
        Assert.True(outcome.ExitCode == 0, outcome.Error);
    }

    private static Outcome Run(TempFolder folder, string line) => BboltzProcess.Run(new ProcessStartInfo(folder["stack"], line));
}
