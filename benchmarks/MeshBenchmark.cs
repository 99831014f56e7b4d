using System.Diagnostics;
using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Planning;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;
using BranchingBoltzmann.Tests.Geometry;
using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>
/// A sphere of a million triangles beside one of 10,000: the time and memory to load it, and the cost of an edge.
/// </summary>
internal static class MeshBenchmark
{
    private const int SmallCuts = 29, LargeCuts = 289, Repeats = 3;

    private static readonly Boundary Wall = Boundary.Diffuse(400);
    private static readonly Boundary Stream = Boundary.Reservoir(3e17, 300, new(400, 0, 0));
    private static readonly Shape Far = Shape.Sphere(default, 2, GasSide.Inside);
    private static readonly Shape Core = Shape.Sphere(default, 0.4, GasSide.Outside);

    public static int Run(string[] args)
    {
        string folder = Directory.CreateTempSubdirectory("bboltz-").FullName;
        string small = Path.Join(folder, "small.stl"), large = Path.Join(folder, "large.stl");
        try
        {
            File.WriteAllBytes(small, SampleMeshes.Ball(SmallCuts).ToBinaryStl());
            File.WriteAllBytes(large, SampleMeshes.Ball(LargeCuts).ToBinaryStl());
            Console.WriteLine(
                Invariant($"{"triangles",-34}{12 * SmallCuts * SmallCuts,10:N0}{12 * LargeCuts * LargeCuts,11:N0}"));

            // The first loads of the small mesh are mostly compilation, which would flatter the ratio.
            double smallLoad = Enumerable.Range(0, 50).Min(_ => LoadMilliseconds(small));
            double largeLoad = Enumerable.Range(0, Repeats).Min(_ =>
            {
                // So that the peak is that of one load, not of the garbage before it too.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                return LoadMilliseconds(large);
            });
            Report("read, mend and build, ms", smallLoad, largeLoad, 200);
            using var process = Process.GetCurrentProcess();
            Console.WriteLine(Invariant($"{"peak memory of this process, MB",-44}{process.PeakWorkingSet64 / 1e6,11:F0}"));

            foreach (GasSide gas in (GasSide[])[GasSide.Outside, GasSide.Inside])
            {
                TreeJob[] pair = [JobOf(Around(small, gas)), JobOf(Around(large, gas))];
                double[][] costs = [.. Enumerable.Range(0, Repeats).Select(_ => Array.ConvertAll(pair, EdgeNanoseconds))];
                string name = gas == GasSide.Outside ? "body in a stream" : "vessel around a source";
                Report($"{name}, ns an edge", costs.Min(cost => cost[0]), costs.Min(cost => cost[1]), 3);
            }

            return 0;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static Problem Around(string path, GasSide gas) => new()
    {
        Gas = Gas.Argon,
        Surfaces =
        [
            new("mesh", Shape.Mesh(path, 1, gas), Wall),
            new("source", gas == GasSide.Outside ? Far : Core, Stream),
        ],
        Measures = [new("force", Quantity.Force) { Surface = "mesh" }],
    };

    private static double LoadMilliseconds(string path)
    {
        var watch = Stopwatch.StartNew();
        Scene.For(Around(path, GasSide.Outside).Surfaces);
        return watch.Elapsed.TotalMilliseconds;
    }

    /// <summary>On the vectorized walker and one thread, without the pilot.</summary>
    private static double EdgeNanoseconds(TreeJob job)
    {
        const int Block = 512;
        IBlockWalker walker = Walkers.Vectorized(job);
        var sheet = new ScoreSheet(job.Layout, Block);
        walker.Walk(0, Block, sheet, long.MaxValue, default);
        long edges = 0;
        var watch = Stopwatch.StartNew();
        for (long first = Block; watch.ElapsedMilliseconds < 300; first += Block)
        {
            walker.Walk(first, Block, sheet, long.MaxValue, default);
            edges += sheet.Edges;
        }

        return watch.Elapsed.TotalNanoseconds / edges;
    }

    private static TreeJob JobOf(Problem problem)
    {
        Question question = ProblemQuestions.From(problem)[0];
        var run = new QuestionRun(question, 1, new(null, null, null, MayGiveUp: false), Shard.Whole);
        var request = new PlanRequest(Seed: 1, EstimatorKind.Paper, Generations: 1, Precision: null, FixedCount: true);
        new Pilots(request, Walkers.Vectorized, 1).Plan([run], () => true, default);
        return run.Take(1).Job;
    }

    private static void Report(string what, double small, double large, double target) =>
        Console.WriteLine(Invariant($"{what,-34}{small,10:F1}{large,11:F1}   {large / small:F2} times; the target is {target}"));
}
