using BranchingBoltzmann.Benchmarks;
using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Methods;
using BranchingBoltzmann.Methods.Particles;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Tests.Particles;

/// <summary>What spares the particles work: an even inflow, coarse calm gas, and no trial of hopeless trees.</summary>
public sealed class ThriftTests
{
    private const string Stream = "boundary = 'reservoir', density = 1e18, temperature = 1, velocity = [3000, 0, 0]";

    [Fact]
    public void A_fast_stream_brings_a_target_its_flux_with_far_less_than_the_noise_of_chance()
    {
        var bench = new Bench(Problem.Parse($$"""
            gas = { model = 'none', mass = 6.63e-26 }
            surface = [
              { name = 'target', shape = 'disc', center = [0.01, 0.02, 0], normal = [-1, 0, 0], radius = 0.02, gas = 'both', boundary = 'vacuum' },
              { name = 'box', shape = 'box', gas = 'inside', min = [0, -0.05, -0.05], max = [0.02, 0.05, 0.05], {{Stream}} },
            ]
            measure = [{ quantity = 'flow', surface = 'target' }]
            """), particles: 2000);
        var units = bench.Model.Units;
        using var run = bench.Begin();
        var arrivals = new Arrivals();
        run.Watcher = arrivals;
        const double Seconds = 2e-5;
        double Window(int _)
        {
            arrivals.Count = 0;
            run.Advance(4, Seconds / 4 / units.Time, default);
            return arrivals.Count;
        }

        double[] counts = [.. Enumerable.Range(0, 201).Select(Window).ToArray().Skip(1)];
        double mean = counts.Average(), variance = counts.Sum(one => (one - mean) * (one - mean)) / (counts.Length - 1);
        double molecules = bench.Resolution.Weight * units.Density * Math.Pow(units.Length, 3);
        new Allowance(0.01).Hold(
            "arrivals", 1e18 * 3000 * Math.PI * 4e-4 * Seconds / molecules, mean, Math.Sqrt(variance / counts.Length));
        Assert.InRange(variance / mean, 0, 0.5);
    }

    [Fact]
    public void Gas_far_from_an_orifice_is_taken_for_calmer_than_the_noise_can_show()
    {
        const string Gas = "boundary = 'reservoir', density = 2e21, temperature = 300";
        var probes = ProbesOf(KnownFlows.Spheres + $$"""
            surface = [
              { name = 'far', shape = 'disc', center = [-0.03, 0, 0], normal = [1, 0, 0], radius = 0.03, {{Gas}} },
              { name = 'round', shape = 'cylinder', from = [-0.03, 0, 0], to = [0, 0, 0], radius = 0.03, gas = 'inside', {{Gas}} },
              { name = 'plate', shape = 'disc', center = [0, 0, 0], normal = [-1, 0, 0], radius = 0.03, inner_radius = 0.004, boundary = 'diffuse', temperature = 300 },
              { name = 'hole', shape = 'disc', center = [0, 0, 0], normal = [-1, 0, 0], radius = 0.004, boundary = 'vacuum' },
            ]
            measure = [{ quantity = 'flow', surface = 'hole' }]
            """);
        using var team = new ThreadTeam(1);
        var (arena, request) = (ParticleMethod.ArenaOf(probes[0]), PlanRequest.Of(new() { Precision = 0.02 }));
        var trials = new TrialRunner(team, Walkers.Vectorized, default);
        var plan = Ladder.First(arena, probes, request);
        var tally = BlockTree.Total(Stages.Score(new ParticleJob(arena, probes, plan, 1), plan, trials))!;
        var domain = new Domain(arena, probes);
        var sketch =
            Survey.Of(domain, Design.Read(plan, domain), 0, [.. tally.Notes.Select(RunNote.Read)], 0, Serial.ForEach).Sketch;

        // The flow's gradient falls as the cube of the distance, so its square is 1e-5 of the orifice's here. The noise is 1e-2.
        double At(double x, double y) => sketch.Gradients![sketch.CellOf(arena.ToScene(new(x, y, 0)))];
        Assert.InRange(At(-0.025, 0.015) / At(-0.001, 0.003), 0, 1e-3);
    }

    [Fact]
    public void Gas_that_has_left_an_open_domain_is_not_pictured_at_its_edge()
    {
        var bench = new Bench(Problem.Parse(KnownFlows.ShockTube(isNitrogen: false).Text), particles: 100_000, time: 1e-5);
        using var run = bench.Begin();
        run.Advance(bench.Domain.Horizon);
        var picture = new Picture(
            bench.Domain, new(new(bench.Domain.Symmetry, bench.Domain.Rulers, [200, 1, 1]), [.. Enumerable.Repeat(1, 200)]));
        picture.Look(run, 1e9);
        double densest = Picture.Densest([picture], [], Serial.ForEach)!.Gas.Max(gas => gas.Density);

        // A cell of the denser side has 800 particles, and the densest of a hundred such is about 9 % over their mean.
        Assert.InRange(densest * bench.Model.Units.Density / 4e20, 1, 1.2);
    }

    [Theory]
    [InlineData("'steady'", 0.01 * 3e20 * 1.41421 * Math.PI * 3.66e-10 * 3.66e-10)]
    [InlineData("1e-6", 1e-6 * 398.85 * 3e20 * 1.41421 * Math.PI * 3.66e-10 * 3.66e-10)]
    public void The_thickness_is_the_bodys_radius_or_the_way_that_is_flown_over_the_free_path(string time, double expected)
    {
        var probes =
            ProbesOf(KnownFlows.SphereInStream + $"measure = [{{ quantity = 'force', surface = 'body', time = {time} }}]");
        Assert.Equal(expected, ParticleMethod.Thickness(probes[0]), 1e-3 * expected);
    }

    [Fact]
    public void A_time_far_past_the_steady_state_is_said_to_be_long_before_anything_runs()
    {
        var probes = ProbesOf(KnownFlows.SphereInStream + "measure = [{ quantity = 'force', surface = 'body', time = 100 }]");
        List<string> said = [];
        Ladder.First(ParticleMethod.ArenaOf(probes[0]), probes, PlanRequest.Of(new() { Threads = 2 }) with { Warn = said.Add });
        Assert.Contains("ask for the steady state", Assert.Single(said));
    }

    [Theory, InlineData(2), InlineData(3), InlineData(4)]
    public void A_corrected_result_is_within_its_truncation_for_a_bias_of_second_order_or_higher(int order)
    {
        // The fine level is off by 1.
        double step = Math.Pow(2, order) - 1;
        var choice = new ProbeChoice(default!, 0) { IsCorrected = true, BiasFactor = 1.0 / 3 };
        Assert.InRange(Math.Abs(1 - choice.Taken * step), 0, choice.Left * step);
        Assert.True(choice.Left < (choice with { IsCorrected = false }).Left);
    }

    /// <summary>Sod's tube, 1e5 free paths long. Euler's equations give the density between the fan and the contact.</summary>
    [Fact]
    public void A_gas_far_too_dense_for_its_cells_has_a_first_estimate_that_is_not_trusted()
    {
        var probes = ProbesOf("""
            gas = { name = 'argon' }
            initial = [
              { density = 1e25, temperature = 1350, region = { min = [-inf, -inf, -inf], max = [0, inf, inf] } },
              { density = 1.25e24, temperature = 1080, region = { min = [0, -inf, -inf], max = [inf, inf, inf] } },
            ]
            measure = [{ quantity = 'density', position = [0.001, 0, 0], time = 5e-6 }]
            """);
        using var team = new ThreadTeam(1);
        var (arena, request) = (ParticleMethod.ArenaOf(probes[0]), PlanRequest.Of(new() { Precision = 0.02 }));
        var (trials, plan) = (new TrialRunner(team, Walkers.Vectorized, default), Ladder.First(arena, probes, request));
        var tally = BlockTree.Total(Stages.Score(new ParticleJob(arena, probes, plan, 1), plan, trials))!;
        var own = new Ladder(arena, probes, plan, tally, request, trials).Checked;
        var reading = new RunReader(own).Judge(0, tally, 0.02).Components[0].Reading;
        Assert.NotNull(own.Provisional);
        Assert.InRange(reading.Mean, 0.6 * 4.8e24, 1.4 * 4.8e24);
    }

    [Fact]
    public void A_bodys_force_is_forecast_as_cheaper_to_count_than_the_least_that_fields_take()
    {
        var probes = ProbesOf(KnownFlows.SphereInStream + "measure = [{ quantity = 'force', surface = 'body' }]");
        using var team = new ThreadTeam(1);
        var runner = ParticleMethod.Instance.Enter(probes, PlanRequest.Of(new() { Precision = 0.02 }));
        runner.Advance([0], Ladder.FirstWork, new TrialRunner(team, Walkers.Vectorized, default));
        Assert.InRange(runner.Forecast(0).CountingWork!.Value, 1e4, 1e9);
    }

    private static IReadOnlyList<ProbeSpec> ProbesOf(string text) => ProblemPlanner.Probes(Solver.Questions(Problem.Parse(text)));

    private sealed class Arrivals : IWallWatcher
    {
        public bool[] Watched { get; } = [true, false];

        public double Count { get; set; }

        public void Record(in WallEvent meeting) => Count += meeting.Arrives ? 1 : 0;
    }
}
