using System.Collections.Concurrent;
using BranchingBoltzmann.Gpu.Proving;
using BranchingBoltzmann.Gpu.Walking;
using BranchingBoltzmann.Paper;
using BranchingBoltzmann.Solving;
using static BranchingBoltzmann.Tests.Gpu.TestDevices;

namespace BranchingBoltzmann.Tests.Gpu;

public class WalkerTests
{
    private static readonly WalkSettings Usual = new(WalkSettings.DefaultStackDepth, ReplayThreads: 2);
    private static readonly ConcurrentDictionary<string, TreeJob> Jobs = [];

    [Theory, EveryCaseOn(Pocl), EveryCaseOn(Intel), EveryCaseOn(Emulator), EveryCaseOn(Ptx)]
    [Trait("Category", "Slow")]
    public void Every_tree_and_tally_matches_the_reference_walker(string device, string name)
    {
        var comparison = Check(device, Usual, JobOf(name), first: 0, count: device == Ptx ? 40 : 300);
        Assert.Null(comparison.Mismatch);
        Assert.Equal(0, comparison.Overflowed);
    }

    [Theory, On(TestDevices.Gpu)]
    [Trait("Category", "Slow")]
    public void Every_tree_matches_on_a_real_GPU(string device) =>
        Assert.All(KnownCase.All, known => Assert.Null(Check(device, Usual, JobOf(known.Name), first: 0, count: 2000).Mismatch));

    [Theory, On(Pocl), On(Intel), On(Emulator), On(Ptx)]
    public void A_tree_that_overflows_is_the_same_tree_on_the_CPU(string device)
    {
        var comparison = Check(device, Usual with { StackDepth = 2 }, JobOf("trap"), first: 5, count: 200);
        Assert.Null(comparison.Mismatch);
        Assert.InRange(comparison.Overflowed, 20, 180);
    }

    [Theory, On(Pocl), On(Intel), On(Emulator)]
    public void A_full_overflow_list_loses_no_tree(string device)
    {
        var comparison = Check(device, Usual with { StackDepth = 1 }, new FullTreeJob(depth: 3), first: 0, count: 1000);
        Assert.Null(comparison.Mismatch);
        Assert.Equal(1000, comparison.Overflowed);
    }

    [Theory, On(Pocl), On(Emulator)]
    public void A_stack_holds_as_many_waiting_nodes_as_its_depth(string device)
    {
        Assert.Equal(0, Check(device, Usual with { StackDepth = 3 }, new FullTreeJob(depth: 3), first: 0, count: 10).Overflowed);
        Assert.Equal(10, Check(device, Usual with { StackDepth = 3 }, new FullTreeJob(depth: 4), first: 0, count: 10).Overflowed);
    }

    [Theory, On(Pocl), On(Intel), On(Emulator), On(Ptx)]
    public void Launches_of_one_step_go_on_where_the_last_one_stopped(string device) =>
        Assert.Null(Check(device, Usual with { LaunchTime = TimeSpan.Zero }, JobOf("trap"), first: 0, count: 60).Mismatch);

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Realizations_past_32_bits_are_the_right_ones(string device) =>
        Assert.Null(Check(device, Usual, JobOf("BKW"), first: (5L << 32) - 20, count: 40).Mismatch);

    [Theory, On(Pocl), On(Intel), On(Emulator), On(Ptx)]
    public void Covariances_steps_and_lost_flights_are_tallied_as_on_the_CPU(string device) =>
        Assert.Null(Check(
            device, Usual, new FullTreeJob(1, new(2, 3) { Steps = true, Fault = true, ScoredValue = 1 }), 0, 700).Mismatch);

    [Theory, On(Pocl), On(Ptx)]
    public void Scores_too_small_to_square_keep_their_variance(string device) =>
        Assert.Null(Check(device, Usual, JobOf(PaperCases.Bkw(new(28, 0, 0), 1)), first: 0, count: 200).Mismatch);

    [Theory, On(Pocl)]
    public void The_default_stack_holds_the_deepest_of_the_papers_cases(string device)
    {
        var options = Options(device) with { Estimator = EstimatorKind.Paper, Realizations = 1000 };
        var result = Solver.Run([PaperCases.Trap(new(), default, null, 6 * Math.PI)], options, new(), default).Results[0];
        Assert.InRange(result.MeanEdges, 9000, 13000);
        Assert.Equal(0, result.Overflowed);
    }

    [Theory, On(Pocl), On(Emulator)]
    public void Cancelling_works_inside_one_endless_tree(string device)
    {
        foreach (int stackDepth in (int[])[1, 64])
        {
            using var stop = new CancellationTokenSource();
            using var worker = new DeviceWorker(Open(device), Usual with { StackDepth = stackDepth });
            worker.Check(new FullTreeJob(depth: 1), 0, 1, default);
            stop.CancelAfter(100);
            var range = new BlockRange(new FullTreeJob(depth: 60), FullTreeJob.PlanOf(new(1)), 0, 1, 1, new Sink());
            Assert.Null(worker.Tally(range, stop.Token));
        }
    }

    [Fact]
    public void Launches_grow_slowly_and_shrink_at_once()
    {
        Assert.Equal(400, Usual.NextSteps(100, TimeSpan.Zero));
        Assert.InRange(Usual.NextSteps(100, Usual.LaunchTime), 99, 100);
        Assert.InRange(Usual.NextSteps(100, 10 * Usual.LaunchTime), 9, 10);
        Assert.Equal(1, Usual.NextSteps(1, TimeSpan.FromSeconds(10)));
    }

    private static TreeComparison Check(string device, WalkSettings settings, TreeJob job, long first, int count)
    {
        using var worker = new DeviceWorker(Open(device), settings);
        return worker.Check(job, first, count, default);
    }

    private static TreeJob JobOf(string name) =>
        Jobs.GetOrAdd(name, _ => KnownCase.All.Single(known => known.Name == name).CreateJob(1, 1, default));

    private static TreeJob JobOf(Question question) =>
        new KnownCase("", () => question, EstimatorKind.Paper, 1, default).CreateJob(1, 1, default);
}
