using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Methods;
using BranchingBoltzmann.Model;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Tests.Solving;

/// <summary>The rules of the race, with made-up runners; and its forecasts, against what the judge then asks for.</summary>
public class RaceTests
{
    private const string ThreeMeasures = """
        gas = { mass = 6.6e-26, model = "none" }
        initial = [{ density = 1e12, temperature = 300 }]
        measure = [
          { name = "a", quantity = "density", time = 1 },
          { name = "b", quantity = "density", time = 2 },
          { name = "c", quantity = "density", time = 3 },
        ]
        """;

    [Fact]
    public void A_method_that_is_clearly_dearer_is_dropped_after_one_trial()
    {
        Runner cheap = new((_, _) => Forecast.Measured(1e10, 1e10)), dear = new((_, _) => Forecast.Measured(1e11, 1e12));
        Run(dear, cheap);
        Assert.Equal((3, 0), (cheap.Won, dear.Won));
        Assert.Single(dear.Works);
    }

    [Fact]
    public void The_work_doubles_for_one_that_may_yet_win_and_stays_a_small_part_of_what_it_could_save()
    {
        Runner known = new((_, _) => Forecast.Measured(1e9, 1e9)), hopeful = new((_, work) => Forecast.Unresolved(work));
        Run(known, hopeful);
        Assert.Equal(3, known.Won);
        Assert.All(hopeful.Works.Zip(hopeful.Works.Skip(1)), pair => Assert.Equal(2 * pair.First, pair.Second));
        Assert.InRange(hopeful.Works[^1], 1e9 / 32, 1e9 / 16);
    }

    [Fact]
    public void A_leader_whose_tail_shows_late_loses_its_lead()
    {
        Runner wild = new((_, work) => work < 1e7 ? Forecast.Measured(1e8, 1e9) : Forecast.Untrusted);
        Runner sound = new((_, _) => Forecast.Measured(5e9, 5e9));
        Run(wild, sound);
        Assert.Equal(3, sound.Won);
    }

    [Fact]
    public void A_shared_run_wins_measures_that_would_not_each_pay_for_it()
    {
        Runner each = new((_, _) => Forecast.Measured(1e9, 1e9));
        Runner shared = new((_, _) => Forecast.Measured(2e9, 2e9) with { SharedRun = 0 });
        Run(each, shared);
        Assert.Equal(3, shared.Won);
    }

    [Fact]
    public void A_leaders_shared_run_is_at_stake_only_once()
    {
        Runner leader = new((_, _) => Forecast.Measured(2e9, 2e9) with { SharedRun = 0 });
        Runner rival = new((_, _) => Forecast.Untried(1.5e9) with { SharedRun = 0 });
        Run(leader, rival);
        Assert.Single(rival.Works);
    }

    [Fact]
    public void Each_measure_goes_to_its_own_best_method()
    {
        Runner first = new((probe, _) => probe == 0 ? Forecast.Measured(1e8, 1e8) : Forecast.Refused);
        Runner second = new((_, _) => Forecast.Measured(1e9, 1e9));
        Run(first, second);
        Assert.Equal((1, 2), (first.Won, second.Won));
    }

    [Fact]
    public void A_method_too_large_to_try_beats_one_that_cannot_end_trusted_and_that_beats_one_with_no_number()
    {
        Runner biased = new((_, _) => Forecast.Untrusted), large = new((_, _) => Forecast.Untried(1e14));
        Run(biased, large);
        Assert.Equal(3, large.Won);

        Runner blind = new((_, work) => Forecast.Unresolved(1e4 * work)), rough = new((_, _) => Forecast.Untrusted);
        Run(blind, rough);
        Assert.Equal(3, rough.Won);
    }

    [Fact]
    public void Molecules_are_not_collided_where_free_flights_will_do_and_are_once_those_will_not()
    {
        Runner Free(double trustedUpTo) =>
            new((_, work) => work <= trustedUpTo ? Forecast.Measured(1e10, 1e11) : Forecast.Untrusted) { FliesFreely = true };
        Runner Colliding() => new((_, work) => Forecast.Untried(4 * work)) { CollidesMolecules = true };

        var (free, colliding) = (Free(double.MaxValue), Colliding());
        Run(free, colliding);
        Assert.Equal((3, 0), (free.Won, colliding.Works.Count));

        (free, colliding) = (Free(0), Colliding());
        Run(free, colliding);
        Assert.Equal(3, colliding.Won);
    }

    [Fact]
    public void The_race_ends_once_the_particles_have_found_their_fields_too_dear_for_their_only_rival()
    {
        Runner particles = new((_, _) => Forecast.Measured(1e9, 1e10) with { FieldWork = 2e9 });
        Runner hybrid = new((_, _) => Forecast.Untried(1e9) with { Fields = 16 });
        Run(hybrid, particles);
        Assert.Equal((3, 1, 1), (particles.Won, particles.Works.Count, hybrid.Works.Count));
    }

    /// <summary>Scores of 1/p with the chance p need (1 − p)/(p ε²) realizations for a relative error ε.</summary>
    [Theory, InlineData(0.5), InlineData(0.01), InlineData(0.001)]
    public void A_forecast_brackets_the_work_that_the_precision_takes(double chance)
    {
        const int Count = 20_000;
        var plan = new Plan { Layout = new(1) { IsDirect = true }, Components = [new()], IsNonNegative = true };
        var sheet = new ScoreSheet(plan.Layout, Count) { Rows = Count };
        for (int row = 0; row < Count; row++) sheet.Column(0)[row] = row < chance * Count ? 1 / chance : 0;

        var forecast = Forecast.Of(plan, Tally.Of(sheet), work: 7, precision: 0.01);
        double truth = 7 * (1 - chance) / chance / 1e-4;
        Assert.InRange(forecast.Least, truth / 1.5, 1.001 * truth);
        Assert.InRange(forecast.Likely, truth, 1.5 * truth);

        var biased = plan with { Components = [new() { Biases = [new("cells", "") { Size = 0.02 }] }] };
        Assert.Equal(Forecast.Untrusted, Forecast.Of(biased, Tally.Of(sheet), work: 7, precision: 0.01));
    }

    /// <summary>One generation of trees leaves a bias of 1.1 %, which their first trial cannot tell from less.</summary>
    [Fact]
    public void A_method_whose_bias_may_not_fit_the_precision_does_not_win_by_being_cheap()
    {
        var solution = Solver.Solve(Examples.Load("sphere"), new() { Precision = 0.01, Backend = BackendKind.Cpu });
        Assert.All(solution.Results, result => Assert.Equal(Verdict.Trusted, result.Verdict));
    }

    private static void Run(params Runner[] runners)
    {
        var problem = Problem.Parse(ThreeMeasures);
        var planner = new ProblemPlanner(GasModel.Of(problem), runners);
        Question[] questions =
            [.. ProblemPlanner.Probes(Solver.Questions(problem)).Select(probe => new ProblemQuestion(planner, probe))];
        using var team = new ThreadTeam(1);
        var assigned = planner.Assign(questions, PlanRequest.Of(new()), new TrialRunner(team, Walkers.Vectorized, default));
        Assert.Equal(questions.Length, assigned.Sum(one => one.Questions.Count));
    }

    /// <summary>Its forecast follows from a probe's number and the work that it has had.</summary>
    private sealed class Runner(Func<int, double, Forecast> forecast) : IMethod, IRunner
    {
        public List<double> Works { get; } = [];

        public int Won { get; private set; }

        public bool FliesFreely { get; init; }

        public bool CollidesMolecules { get; init; }

        public string? WhyNot(ProbeSpec probe) => null;

        public IRunner Enter(IReadOnlyList<ProbeSpec> probes, PlanRequest request) => this;

        public IJob CreateJob(IReadOnlyList<ProbeSpec> probes, Plan plan, ulong seed) => throw new NotSupportedException();

        public void Advance(IReadOnlyList<int> numbers, double work, ITrialRunner trials) => Works.Add(work);

        public Forecast Forecast(int probe) => Works.Count == 0 ? Methods.Forecast.Untried(1e6) : forecast(probe, Works[^1]);

        public IEnumerable<(IReadOnlyList<int> Probes, Func<ITrialRunner, Plan> Plan)> Accept(
            IReadOnlyList<int> numbers, ITrialRunner trials)
        {
            Won = numbers.Count;
            yield return (numbers, _ => throw new NotSupportedException());
        }
    }
}
