using System.Globalization;
using BranchingBoltzmann.Cli.Plots;
using BranchingBoltzmann.Paper;
using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>Tails of a dense gas: their answers, their cost as time grows, and how often their error bars are right.</summary>
internal static class HybridBenchmark
{
    private const double TailSpeed = 7;

    /// <summary>In collision times.</summary>
    public static IReadOnlyList<int> Times { get; } = [5, 10, 20, 40];

    public static int Run(string[] arguments) => arguments switch
    {
        ["cases", .. var names] => FlowTable.Run(KnownTails.All, names),
        ["agreement", .. var names] => Agreement(names),
        ["cost"] => Cost(),
        ["coverage"] => Coverage(40),
        ["coverage", var seeds] => Coverage(int.Parse(seeds, CultureInfo.InvariantCulture)),
        _ => Usage(),
    };

    /// <summary>For the plot of cost against time: the seconds to 1 % for f at c = 3.</summary>
    public static PlotPoint Point(int time)
    {
        var run = Solve("--velocity 3,0,0", time, 0.01, 1);
        return new(time, run.Seconds, Trusted: run.IsTrusted);
    }

    private static int Usage()
    {
        Console.Error.WriteLine("Usage: hybrid cases [NAMES] | agreement [NAMES] | cost | coverage [SEEDS]");
        return 2;
    }

    /// <summary>The hybrid beside whole trees where those reach, and beside particles where those count enough.</summary>
    private static int Agreement(string[] names)
    {
        const string Trap = KnownFlows.Spheres + """
            force = { trap_frequency = [1e4, 1e4, 1e4] }
            initial = [{ density = 1e21, temperature = 300, cloud = { center = [0, 0, 0], width = [0.003, 0.005, 0.005] } }]

            """;
        static string Tail(string gas, string where) => gas + KnownFlows.Measures($"quantity = 'fraction', {where}");
        static string OnSphere(int speed) => KnownFlows.SphereInStream
            + KnownFlows.Measures(Invariant($"quantity = 'incident-flux', surface = 'body', speed_above = {speed}"));
        (string Name, string Text, MethodKind Other, double Precision)[] rows =
        [
            ("streams, 20 µs", Tail(KnownTails.Streams, "speed_above = 1500, time = 2e-5"), MethodKind.Trees, 0.04),
            ("streams, 0.2 ms", Tail(KnownTails.Streams, "speed_above = 1700, time = 2e-4"), MethodKind.Particles, 0.04),
            ("trap, 10 µs", Tail(Trap, "speed_above = 1300, time = 1e-5"), MethodKind.Trees, 0.04),
            ("trap, half a period", Tail(Trap, "speed_above = 1300, time = 5e-5"), MethodKind.Particles, 0.08),
            ("sphere, 1600 m/s", OnSphere(1600), MethodKind.Particles, 0.06),
            ("sphere, 1850 m/s", OnSphere(1850), MethodKind.Particles, 0.15),
        ];
        Markdown.Header("tail", "hybrid", "verdict", "seconds", "against", "its value", "verdict", "seconds", "deviation, σ");
        bool passed = true;
        foreach (var (name, text, other, precision) in rows.Where(row => names.Length == 0 || names.Any(row.Name.Contains)))
        {
            var runs = Array.ConvertAll([MethodKind.Hybrid, other], method => Solver.Solve(
                Problem.Parse(text), new() { Method = method, Precision = precision, MaxTime = TimeSpan.FromMinutes(3) }));
            var (ours, theirs) = (runs[0].Results[0], runs[1].Results[0]);
            string[] cells = Array.ConvertAll(runs, run => CaseTable.Text(run.Results[0].Mean, run.Results[0].StandardError)
                + Invariant($" | {run.Results[0].Verdict} | {run.Seconds:F1}"));
            double deviation = (ours.Mean - theirs.Mean) / double.Hypot(ours.StandardError, theirs.StandardError);
            Markdown.Row($"{name} | {cells[0]} | {other} | {cells[1]} | {deviation:F1}");
            passed &= Math.Abs(deviation) < 4;
        }
        return passed ? 0 : 1;
    }

    private static int Cost()
    {
        const double Precision = 0.02;
        Markdown.Header("collision times", "tail above 7", "error", "deviation, σ", "trusted", "seconds", "target");
        double? first = null;
        foreach (int time in Times)
        {
            var run = Solve(Invariant($"--speed-above {TailSpeed}"), time, Precision, 1);
            double deviation = (run.Mean - ClosedForms.BkwTail(TailSpeed, time)) / run.Error;
            double growth = run.Seconds / (first ??= run.Seconds);
            string target =
                Markdown.Target($"{growth:F1} times the first; at most {time * time / 25}", growth <= time * time / 25);
            string value = Invariant($"{run.Mean:0.000e0} | {100 * run.Error / run.Mean:F1} % | {deviation:F1}");
            Markdown.Row($"{time} | {value} | {run.IsTrusted} | {run.Seconds:F1} | {target}");
        }
        return 0;
    }

    private static int Coverage(int seeds)
    {
        Markdown.Header("case", "seeds", "trusted", "within 1 σ", "within 2 σ", "beyond 4 σ", "mean deviation, σ");
        (string Probe, double Time, double Truth)[] cases =
            [("--velocity 3,0,0", 4, ClosedForms.Bkw(3, 4)), ("--speed-above 6", 10, ClosedForms.BkwTail(6, 10))];
        foreach (var (probe, time, truth) in cases)
        {
            double[] deviations =
            [
                .. Enumerable.Range(1, seeds).Select(seed => Solve(probe, time, 0.03, seed))
                    .Where(run => run.IsTrusted).Select(run => (run.Mean - truth) / run.Error),
            ];
            int Within(double errors) => deviations.Count(one => Math.Abs(one) <= errors);
            string counts = Invariant($"{deviations.Length} | {Within(1)} | {Within(2)} | {deviations.Length - Within(4)}");
            Markdown.Row($"{probe} --time {time} | {seeds} | {counts} | {deviations.DefaultIfEmpty(double.NaN).Average():F2}");
        }
        return 0;
    }

    private static (double Mean, double Error, bool IsTrusted, double Seconds) Solve(
        string probe, double time, double precision, int seed)
    {
        var output = Command.Json(Command.Bboltz(Invariant(
            $"bkw {probe} --time {time} --method hybrid --precision {precision} --seed {seed} --max-time 600s --format json")));
        var result = output.FirstResult();
        return (
            result.GetProperty("mean").GetDouble(),
            result.GetProperty("standardError").GetDouble(),
            result.GetProperty("verdict").GetString() == "trusted",
            output.Seconds());
    }
}
