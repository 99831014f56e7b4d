using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Tests.Solving;

/// <summary>Which stage a run shows when it is cut off.</summary>
public sealed class ShownStageTests
{
    /// <summary>The earlier stage reads 10 with a bias of 0.5, and the later one 20 with the noise of its few runs.</summary>
    [Theory]
    [InlineData(null, 8.0, 10)]
    [InlineData(null, 0.1, 20)]
    [InlineData("a guess", 8.0, 20)]
    public void A_stage_that_passed_its_checks_is_shown_until_a_later_one_is_better(string? doubt, double spread, double shown)
    {
        static ScoredStage Stage(double mean, double spread, int count, double bias, string? doubt)
        {
            var reading = new ComponentReading { Biases = [new("cells", "run longer") { Size = bias }] };
            double[] scores = [.. Enumerable.Range(0, count).Select(i => mean + (i % 2 == 0 ? spread : -spread))];
            var plan = new Plan { Layout = new(1), Components = [reading], Provisional = doubt };
            return new(plan, [new(0, 0, Tally.Of(Scores.Sheet(scores)))]);
        }

        ScoredStage[] stages = [Stage(10, 0.1, 1000, 0.5, doubt), Stage(20, spread, 8, 0, "too few runs")];
        var state = new RunState(stages, new(null, 0.01, null, false), false, true);
        Assert.Equal(shown, state.ReportStopped(0, new("n", "density", "", null), StopReason.MaxTime).Single().Mean, 1e-9);
    }
}
