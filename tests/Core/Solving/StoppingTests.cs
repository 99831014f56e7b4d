using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Tests.Solving;

public class StoppingTests
{
    private static readonly SolveOptions OnePercent = new() { Precision = 0.01 };

    [Theory]
    [InlineData(0.01)]
    [InlineData(0.003)]
    [InlineData(0.0017)]
    public void A_precision_stop_overshoots_by_little(double precision)
    {
        var result = new MadeUpQuestion(u => -Math.Log(u)).Solve(new() { Precision = precision });
        Assert.Equal((StopReason.Precision, Verdict.Trusted), (result.StoppedBy, result.Verdict));
        Assert.InRange(result.StandardError / result.Mean, precision / Math.Sqrt(1.15), precision);
    }

    [Fact]
    public void The_default_is_one_percent()
    {
        var question = new MadeUpQuestion(u => -Math.Log(u));
        Assert.Equal(Scores.Bits(question.Solve(OnePercent)), Scores.Bits(question.Solve(new())));
    }

    [Fact]
    public void The_first_limit_reached_ends_the_run()
    {
        var question = new MadeUpQuestion(u => -Math.Log(u));
        var counted = question.Solve(OnePercent with { Realizations = 1001 });
        Assert.Equal((StopReason.Realizations, 1001), (counted.StoppedBy, counted.Realizations));
        Assert.Equal(StopReason.Precision, question.Solve(OnePercent with { Realizations = long.MaxValue }).StoppedBy);
    }

    [Fact]
    public void A_precision_stop_waits_for_a_verdict()
    {
        var result = new MadeUpQuestion(u => u < 0.001 ? 0 : 1).Solve(OnePercent);
        Assert.Equal(Verdict.Trusted, result.Verdict);
        Assert.InRange(result.Realizations, 60_000, 160_000);
    }

    [Fact]
    public void Precision_is_judged_against_the_largest_component()
    {
        var question = new MadeUpQuestion(
            (n, column) => column switch { 0 or 3 => 0, 1 => Scores.Uniform(n), 2 => Scores.Uniform(n, 1) - 0.5, _ => 1 })
        {
            Chosen = MadeUpQuestion.Plain with { Layout = new(3), Components = [new(), new(), new()] },
        };
        var results = Scores.Solve([question], OnePercent).Results;
        Assert.All(results, result => Assert.Equal((StopReason.Precision, Verdict.Trusted), (result.StoppedBy, result.Verdict)));
        Assert.InRange(results[1].StandardError, 0.004, 0.01 * results[0].Mean);
    }

    [Fact]
    public void A_tolerance_stops_a_mean_of_zero()
    {
        var result =
            new MadeUpQuestion(u => u - 0.5) { Chosen = MadeUpQuestion.Plain with { Tolerance = 0.002 } }.Solve(OnePercent);
        Assert.Equal(StopReason.Precision, result.StoppedBy);
        Assert.InRange(result.StandardError, 0.0018, 0.002);
    }

    [Theory]
    [InlineData(1, Verdict.Trusted, "told from zero")]
    [InlineData(0, Verdict.Inconclusive, "are equal")]
    public void Precision_alone_gives_up_on_zero(double spread, Verdict verdict, string phrase)
    {
        var result = new MadeUpQuestion(u => spread * (u - 0.5)) { StepsPerTree = 10_000 }.Solve(OnePercent);
        Assert.Equal((StopReason.Stalled, verdict), (result.StoppedBy, result.Verdict));
        Assert.Contains(phrase, result.Reason);
    }

    [Fact]
    public void Equal_scores_stop_once_a_missed_event_could_hardly_matter()
    {
        var result = new MadeUpQuestion(_ => 5).Solve(OnePercent);
        Assert.Equal((StopReason.Precision, Verdict.Inconclusive), (result.StoppedBy, result.Verdict));
        Assert.InRange(result.Realizations, 100_000, 113_000);
    }

    [Fact]
    public void An_unreliable_result_stops_unless_a_count_was_given()
    {
        var question = new MadeUpQuestion(u => Math.Pow(u, -1.5)) { StepsPerTree = 4000 };
        var stopped = question.Solve(OnePercent);
        Assert.Equal(StopReason.Unreliable, stopped.StoppedBy);
        Assert.Equal(3 * stopped.Realizations, question.Solve(new() { Realizations = 3 * stopped.Realizations }).Realizations);
    }

    [Fact]
    public void Threads_and_neighbours_change_no_bit()
    {
        Question[] questions =
            [.. Enumerable.Range(1, 12).Select(i => new MadeUpQuestion(u => Math.Pow(u, -0.03 * i), i) { StepsPerTree = 5000 })];
        foreach (var options in new SolveOptions[] { new() { Precision = 0.003 }, new() { Realizations = 12_345 } })
        {
            var alone = questions.Select(question => Scores.Bits(Scores.Solve([question], options).Results[0])).ToList();
            Assert.Equal(alone, Scores.Solve(questions, options with { Threads = 2 }).Results.Select(Scores.Bits));
            Assert.Equal(alone, Scores.Solve(questions, options with { Threads = 5 }).Results.Select(Scores.Bits));
        }
    }

    [Fact]
    public void An_early_stop_scores_only_the_unbroken_prefix()
    {
        using var cancel = new CancellationTokenSource();
        var question = new MadeUpQuestion(u => u)
        {
            OnBlock = (first, token) =>
            {
                if (first == 3 * 256) token.WaitHandle.WaitOne();
                if (first == 40 * 256) cancel.Cancel();
            },
        };
        var result = Scores.Solve([question], new() { Realizations = 1_000_000, Threads = 2 }, null, cancel.Token).Results[0];
        Assert.Equal(StopReason.Interrupted, result.StoppedBy);
        Assert.Equal(Scores.Bits(new MadeUpQuestion(u => u).Solve(new() { Realizations = 3 * 256 })), Scores.Bits(result));
    }

    [Fact]
    public void The_time_limit_works_inside_an_endless_tree()
    {
        var question = new MadeUpQuestion(u => u) { OnBlock = (_, token) => token.WaitHandle.WaitOne() };
        var result = question.Solve(new() { MaxTime = TimeSpan.FromMilliseconds(50) });
        Assert.Equal(
            (StopReason.MaxTime, Verdict.Inconclusive, 0, double.NaN),
            (result.StoppedBy, result.Verdict, result.Realizations, result.Mean));
    }

    [Fact]
    public void Results_that_need_more_share_the_work()
    {
        using var cancel = new CancellationTokenSource();
        int blocks = 0;
        MadeUpQuestion Costing(int steps, Func<double, double> law) => new(law)
        {
            StepsPerTree = steps,
            Chosen = MadeUpQuestion.Plain with { StepsPerTree = steps },
            OnBlock = (_, _) =>
            {
                if (++blocks == 2000) cancel.Cancel();
            },
        };
        Question[] questions = [Costing(4000, u => u - 0.499), Costing(1000, u => 9 + u), Costing(1000, u => u - 0.499)];
        var results = Scores.Solve(questions, OnePercent with { Realizations = 1L << 40 }, null, cancel.Token).Results;
        Assert.Equal((StopReason.Precision, 256), (results[1].StoppedBy, results[1].Realizations));
        Assert.All([results[0], results[2]], result => Assert.InRange(result.Realizations, 20_000, 500_000));
    }

    [Fact]
    public void Progress_ends_at_one_with_the_whole_count()
    {
        var progress = new LastReport();
        Scores.Solve(
            [new MadeUpQuestion(u => u), new MadeUpQuestion(u => u)],
            new() { Realizations = 5000 },
            new() { Progress = progress });
        Assert.Equal((1, 10_000, 2), (progress.Last!.Fraction, progress.Last.Realizations, progress.Last.FinishedProbes));
    }

    [Fact]
    public void A_failure_on_any_thread_reaches_the_caller()
    {
        var question =
            new MadeUpQuestion(u => u) { OnBlock = (first, _) => ArgumentOutOfRangeException.ThrowIfEqual(first, 9 * 256) };
        Assert.Throws<ArgumentOutOfRangeException>(() => question.Solve(new() { Realizations = long.MaxValue, Threads = 3 }));
    }

    [Fact]
    public void Bad_options_are_all_named()
    {
        var options = new SolveOptions { Realizations = 0, Precision = double.NaN, MaxTime = TimeSpan.Zero, Threads = -1 };
        var faults = Assert.Throws<ProblemException>(() => new MadeUpQuestion(u => u).Solve(options)).Faults;
        Assert.Equal(["Realizations", "Precision", "MaxTime", "Threads"], faults.Select(fault => fault.Split('.', ' ')[1]));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_trial_keeps_to_its_steps_and_has_the_same_bits_on_any_team(int threads)
    {
        var job = new MadeUpQuestion(u => 1 / u).CreateJob(MadeUpQuestion.Plain, 1);
        using ThreadTeam team = new(threads), pair = new(2);
        TrialRunner On(ThreadTeam members) => new(members, trees => (IBlockWalker)trees, CancellationToken.None);
        Assert.Null(On(team).Run(job, 16, 5000, maxSteps: 4999));
        Assert.Equal(
            SubtreeCodec.Encode([new(0, 0, On(pair).Run(job, 16, 5000, long.MaxValue)!)]),
            SubtreeCodec.Encode([new(0, 0, On(team).Run(job, 16, 5000, maxSteps: 5000)!)]));
    }

    private sealed class LastReport : IProgress<SolveProgress>
    {
        public SolveProgress? Last { get; private set; }

        public void Report(SolveProgress value) => Last = value;
    }
}
