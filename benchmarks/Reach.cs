using BranchingBoltzmann.Cli.Plots;
using BranchingBoltzmann.Paper;
using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>How long each estimator takes to reach 1 %, as the time asked for grows.</summary>
internal static class Reach
{
    private const double Precision = 0.01;

    /// <summary>Past this time the paper's estimator has infinite variance on the BKW mode.</summary>
    private const double PaperHorizon = 2.36;

    /// <summary>A run to a precision, or as far as it came.</summary>
    private sealed record Attempt(Comparison Result, double Seconds)
    {
        public double RelativeError => Result.Error / Math.Abs(Result.Reference.Value);

        public string Estimator => Result.Result.GetProperty("estimator").GetString()!;

        /// <summary>The time to a precision, by the error's falling as its square root.</summary>
        public double SecondsTo(double precision) => Seconds * Math.Pow(RelativeError / precision, 2);
    }

    /// <param name="args">
    /// Any of bkw, trap and auto, or none for all; --far adds t = 8; --plot FILE draws cost against time.
    /// </param>
    public static int Run(string[] args)
    {
        if (args is ["--plot", string file])
        {
            File.WriteAllText(file, Plot().ToSvg());
            return 0;
        }
        bool Wants(string part) => args.All(arg => arg == "--far") || args.Contains(part);
        Markdown.Header("case", "estimator", "error", "deviation, σ", "verdict", "seconds", "against the paper's estimator");
        void Row(string name, Attempt run, string gain = "")
        {
            string result = Invariant($"{100 * run.RelativeError:F2} % | {run.Result.DeviationText} | {run.Result.Verdict}");
            Markdown.Row($"{name} | {run.Estimator} | {result} | {run.Seconds:F2} | {gain}");
        }

        foreach (int time in Wants("bkw") ? (int[])[4, 6] : [])
        {
            Row($"BKW, c = 3, t = {time}", Bkw(time, "auto", Precision, patience: 90));
        }
        if (args.Contains("--far")) Row("BKW, c = 3, t = 8", Bkw(8, "auto", Precision, patience: 60));
        if (Wants("trap"))
        {
            var (paper, auto) = (Trap(3, "paper", Precision, 15), Trap(3, "auto", Precision, 15));
            double gain = paper.SecondsTo(Precision) / auto.SecondsTo(Precision);
            Row("trap centre, three periods", paper);
            Row("the same, auto", auto, Invariant($"{1 / gain:F2} of its time"));
        }
        // Runs of one length, long enough for the pilot not to count.
        (string, Func<string, Attempt>)[] easy = !Wants("auto") ? [] :
            [("BKW, c = 3, t = 1", name => Bkw(1, name, null, 3)), ("trap centre, one period", name => Trap(1, name, null, 3))];
        foreach (var (name, run) in easy)
        {
            var (paper, auto) = (run("paper"), run("auto"));
            double ratio = auto.SecondsTo(Precision) / paper.SecondsTo(Precision);
            Row(name, paper);
            Row("the same, auto", auto, Invariant($"{ratio:F2} of its time"));
        }
        return 0;
    }

    private static Figure Plot()
    {
        // The paper's error bar is too small where its variance is infinite, so its true error counts if that is larger.
        // A fixed count keeps such a run from stopping as soon as it is found unreliable.
        PlotPoint Paper(int time)
        {
            var run = Bkw(time, Invariant($"paper -n {(long)(3e8 / ClosedForms.BkwEdges(time))}"), null, patience: 20);
            double excess = time < PaperHorizon ? 1 : Math.Max(1, Math.Pow(run.Result.Deviation, 2));
            return new(time, excess * run.SecondsTo(Precision), Trusted: time < PaperHorizon);
        }

        PlotPoint Guided(int time)
        {
            var run = Bkw(time, "guided", null, patience: Math.Max(1.5, 4 * time - 18));
            return new(time, run.SecondsTo(Precision), Trusted: run.Result.Verdict == "trusted");
        }

        return new([new Panel(
            "BKW mode, f at c = 3: the cost of a 1 % error",
            new("time, in collision times"),
            new("seconds on two cores", Logarithmic: true),
            [
                new("paper (infinite variance past 2.36)", SeriesStyle.JoinedCircles, [.. Enumerable.Range(1, 6).Select(Paper)]),
                new("guided", SeriesStyle.JoinedCircles, [.. Enumerable.Range(1, 7).Select(Guided)]),
                new("hybrid", SeriesStyle.JoinedCircles, [.. HybridBenchmark.Times.Select(HybridBenchmark.Point)]),
            ])]);
    }

    private static Attempt Bkw(double time, string estimator, double? precision, double patience) => Solve(
        new("", Invariant($"bkw --velocity 3,0,0 --time {time}"), "", Precision, [new("", ClosedForms.Bkw(3, time))]),
        estimator, precision, patience);

    private static Attempt Trap(int periods, string estimator, double? precision, double patience)
    {
        var known = ReferenceCases.All.Single(known => known.Name == $"trap f at r = 0, {periods} periods");
        return Solve(known with { Command = known.Command.Replace(" --estimator paper", "") }, estimator, precision, patience);
    }

    private static Attempt Solve(ReferenceCase known, string estimator, double? precision, double patience)
    {
        string command = Invariant($"{known.CommandTo(precision)} --estimator {estimator} --max-time {patience:F1}s");
        var output = Command.Json(Command.Bboltz(command));
        return new(known.Compare(output, precision ?? 0)[0], output.Seconds());
    }
}
