using System.Collections.Concurrent;
using BranchingBoltzmann.Gpu.Proving;
using BranchingBoltzmann.Gpu.Walking;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Tests.Scenes;
using static BranchingBoltzmann.Tests.Gpu.TestDevices;

namespace BranchingBoltzmann.Tests.Gpu;

/// <summary>Generated scenes take the kernels' paths for connections, times, species, outgassing and spin, both ways.</summary>
[Trait("Category", "Slow")]
public class GeneratedSceneTests
{
    private static readonly string[] Backwards =
        ["mixed-beads", "fast-arrivals", "mesh-hole", "beam", "front", "pump-down", "cloud", "rotor", "conveyor", "mixing"];

    private static readonly string[] Forwards = ["wire", "pump-down", "pipe", "drag", "any-walls", "shadows", "baffles", "trace"];
    private static readonly ConcurrentDictionary<(string, MethodKind), TreeJob> Jobs = [];

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Trees_are_the_same_as_on_the_CPU(string device) =>
        Assert.All(Backwards, family => AssertSame(device, JobOf(family, MethodKind.Trees)));

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Forward_flights_are_the_same_as_on_the_CPU(string device) =>
        Assert.All(Forwards, family => AssertSame(device, JobOf(family, MethodKind.Particles)));

    [Fact]
    public void The_known_cases_use_every_kernel_that_these_scenes_trees_do()
    {
        var known = Benchmarks.Ptxas.Kernels().Select(kernel => kernel.Method).ToHashSet();
        var jobs = Backwards.Select(family => JobOf(family, MethodKind.Trees));
        Assert.Subset(
            known, jobs.Select(job => JobKernels.Of(job)).SelectMany(k => new[] { k.RootMethod, k.TreeMethod }).ToHashSet());
    }

    private static void AssertSame(string device, TreeJob job)
    {
        using var worker = new DeviceWorker(Open(device), WalkSettings.Of(new()));
        string? mismatch = worker.Check(job, 0, device == Ptx ? 8 : 200, default).Mismatch;
        Assert.True(mismatch is null, mismatch);
    }

    private static TreeJob JobOf(string family, MethodKind method) => Jobs.GetOrAdd((family, method), _ =>
    {
        using var folder = new TempFolder();
        var problem = Problem.Load(Attempt.Save(Family.All.Single(one => one.Name == family).Member(1), folder.Path));
        var known = new KnownCase(family, () => Solver.Questions(problem)[0], EstimatorKind.Auto, 1, default) { Method = method };
        return known.CreateJob(1, 1, default);
    });
}
