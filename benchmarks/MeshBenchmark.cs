using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Tests.Geometry;
using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>Flights inside closed meshes on one thread, beside baseline/bounce.cpp; and the cost of loading them.</summary>
internal static class MeshBenchmark
{
    private const int Repeats = 3, Flights = 2_000_000;

    private static readonly (string Name, Func<IEnumerable<Triangle>> Triangles)[] Vessels =
    [
        ("sphere", () => SampleMeshes.Ball(58)),
        ("large sphere", () => SampleMeshes.Ball(289)),
        ("pipe of thin triangles", () => SampleMeshes.ClosedPipe(10_000, 20)),
        ("the same, aslant", () => SampleMeshes.ClosedPipe(10_000, 20).Moved(MeshFile.Rotation(new(1, 2, 3), 0.7))),
    ];

    /// <summary>Takes parts of the vessels' names.</summary>
    public static int Run(string[] args)
    {
        string folder = Directory.CreateTempSubdirectory("bboltz-").FullName, path = Path.Join(folder, "vessel.stl");
        try
        {
            string? embree = CompileBaseline(folder);
            Console.WriteLine(
                "Nanoseconds for a flight: bare, as the baseline flies it; in a solve, forwards and backwards; and on Embree.");
            Console.WriteLine($"{"vessel",-24}{"triangles",10}{"load, s",9}{"bare",7}{"flights",9}{"trees",7}{"Embree",9}");
            foreach ((string name, var triangles) in Vessels.Where(one => args.Length == 0 || args.Any(one.Name.Contains)))
            {
                File.WriteAllBytes(path, triangles().ToBinaryStl());

                // So that the peak is that of one load, not of the garbage before it too.
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                var watch = Stopwatch.StartNew();
                Problem problem = AroundSource(Shape.Mesh(path, 1, GasSide.Inside));
                Scene scene = Scene.For(problem.Surfaces);
                double load = watch.Elapsed.TotalSeconds;
                Scene empty = Scene.For([problem.Surfaces[0]]);

                // Embree's boxes cannot turn, and it would take minutes over the pipe that lies aslant.
                int flights = name.Contains("aslant") ? Flights / 200 : Flights;
                double Baseline() => embree is null ? double.NaN
                    : 1e9 / Command.Json(new(embree, [path, Invariant($"{flights}")])).GetProperty("edgesPerSecond").GetDouble();
                double[] Round() =>
                    [Bare(empty), Solved(problem, MethodKind.Particles), Solved(problem, MethodKind.Trees), Baseline()];
                double[][] rounds = [.. Enumerable.Range(0, Repeats).Select(_ => Round())];
                double Best(int column) => rounds.Min(round => round[column]);
                Console.WriteLine(Invariant($"{name,-24}{scene.Figures[0].Charts,10:N0}{load,9:F2}")
                    + Invariant($"{Best(0),7:F0}{Best(1),9:F0}{Best(2),7:F0}{Best(3),9:F0}"));
            }

            using var process = Process.GetCurrentProcess();
            Console.WriteLine(Invariant($"Peak memory of this process: {process.PeakWorkingSet64 / 1e6:F0} MB."));
            return 0;
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string? CompileBaseline(string folder)
    {
        string program = Path.Join(folder, "bounce.exe"), source = Path.Join(AppContext.BaseDirectory, "baseline", "bounce.cpp");
        try
        {
            Command.Output(new("g++", ["-O3", "-march=native", source, "-lembree3", "-o", program]));
            return program;
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            Console.WriteLine("The baseline is left out: it needs g++ and Embree 3, which is Debian's libembree-dev.");
            return null;
        }
    }

    private static Problem AroundSource(Shape vessel) => new()
    {
        Gas = Gas.Collisionless(6.63e-26),
        Surfaces =
        [
            new("vessel", vessel, Boundary.Diffuse(300, sticking: 0.02)),
            new("source", Shape.Sphere(default, 0.2, GasSide.Outside), Boundary.Reservoir(1e17, 300)),
        ],
        Measures = [new("flux", Quantity.IncidentFlux) { Surface = "vessel" }],
    };

    /// <summary>
    /// What a longer solve adds to a short one's time, so without the pilot. It holds the tallies, the source's sphere, and the
    /// rays of connections, though only edges count.
    /// </summary>
    private static double Solved(Problem problem, MethodKind method)
    {
        (double Seconds, double Edges) Run(long count)
        {
            var solution = Solver.Solve(
                problem, new() { Realizations = count, Method = method, Threads = 1, Backend = BackendKind.Cpu });
            return (solution.Seconds, solution.Results[0].Realizations * solution.Results[0].MeanEdges);
        }

        var (brief, longer) = (Run(10_000), Run(150_000));
        return 1e9 * (longer.Seconds - brief.Seconds) / (longer.Edges - brief.Edges);
    }

    private static double Bare(Scene scene) => Vector512.IsHardwareAccelerated ? Bare<Lane512>(scene)
        : Avx2.IsSupported ? Bare<Lane256>(scene)
        : Bare<Lane128>(scene);

    /// <summary>Diffuse bounces from the centre on, with no tallies.</summary>
    [MethodImpl(Hot.Stage)]
    private static double Bare<T>(Scene scene) where T : unmanaged, ILane<T>, IVectorLane<T>
    {
        var caster = new RayCaster<T, HostTable>(new(scene.Table));
        var random = Philox.For(1, "bounce");
        Hit<T> hit = default;
        var watch = Stopwatch.StartNew();
        for (long flight = 0; flight < Flights; flight += T.Width)
        {
            random.Draw(NodeId<T>.OfRealization(T.Count(flight)), Philox.FirstDraw, out Words<T> words);
            Laws.Direction(words.A, words.B, out Vec3<T> direction);
            Vec3<T> from = hit.Point;
            caster.Cast(from, hit.Normal + direction, T.Bits(-1), out hit);
            if (T.Signs(hit.Back | (hit.Surface < 0.0)) != 0)
                throw new InvalidOperationException("A flight was lost.");
        }

        return watch.Elapsed.TotalNanoseconds / Flights;
    }
}
