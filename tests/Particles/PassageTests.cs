using BranchingBoltzmann.Benchmarks;
using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Methods;
using BranchingBoltzmann.Methods.Particles;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Tests.Particles;

/// <summary>Gas that flows through a passage which is far smaller than its domain.</summary>
public sealed class PassageTests
{
    private const string Reservoir = "boundary = 'reservoir', pressure = 7.83323, temperature = 300";
    private const string Wall = "boundary = 'diffuse', temperature = 300";

    /// <summary>A tube five radii long at a rarefaction of 1, from a large reservoir into a vacuum.</summary>
    private const string Tube = KnownFlows.Spheres + $$"""
        surface = [
          { name = 'far', shape = 'disc', center = [-0.015, 0, 0], normal = [1, 0, 0], radius = 0.015, {{Reservoir}} },
          { name = 'round', shape = 'cylinder', from = [-0.015, 0, 0], to = [0, 0, 0], radius = 0.015, gas = 'inside', {{Reservoir}} },
          { name = 'front', shape = 'disc', center = [0, 0, 0], normal = [-1, 0, 0], radius = 0.015, inner_radius = 0.001, {{Wall}} },
          { name = 'tube', shape = 'cylinder', from = [0, 0, 0], to = [0.005, 0, 0], radius = 0.001, gas = 'inside', {{Wall}} },
          { name = 'exit', shape = 'disc', center = [0.005, 0, 0], normal = [-1, 0, 0], radius = 0.001, boundary = 'vacuum' },
        ]
        measure = [{ quantity = 'flow', surface = 'exit' }]
        """;

    /// <summary>Varoutis, Valougeorgis, Sazhin and Sharipov (2008) give 0.334 of the free flow through the opening.</summary>
    [Fact, Trait("Category", "Slow")]
    public void A_short_tube_passes_a_third_of_what_its_opening_would()
    {
        var options = new SolveOptions { Precision = 0.015, Method = MethodKind.Particles, Backend = BackendKind.Cpu };
        var result = Solver.Solve(Problem.Parse(Tube), options).Results[0];
        double free = Math.PI * 1e-6 * 7.83323 / Math.Sqrt(Math.Tau * 6.63e-26 * 1.380649e-23 * 300);
        Assert.Equal(Verdict.Trusted, result.Verdict);
        new Allowance(0.08).Hold("flow", 0.334 * free, result.Mean, result.StandardError, result.Truncation!.Value);
    }

    [Fact]
    public void Particles_are_lighter_in_an_outlet_than_in_the_reservoir_and_no_heavier_beyond()
    {
        var (arena, design) = Climbed(Tube, stages: 2);
        double At(double x, double y) => design.Resolution.WeightAt(arena.ToScene(new(x, y, 0)));
        Assert.InRange(At(-0.012, 0.008) / At(0.001, 0.0005), 8, 1e6);
        Assert.InRange(At(0.0049, 0.0005) / At(0.001, 0.0005), 0, 2);
    }

    [Fact]
    public void Rings_near_the_axis_are_not_taken_for_as_large_as_their_tile()
    {
        var probes = ProbesOf(Tube);
        var domain = new Domain(ParticleMethod.ArenaOf(probes[0]), probes);
        var scales = new FlowScales(Survey.Guess(domain, isSteady: true).Sketch);
        var whole = new Tiling(domain.Symmetry, domain.Rulers, [1, 1, 1]);
        int cell = scales.Sketch.CellOf(domain.Arena.ToScene(new(-0.005, 0.0015, 0)));
        double middle = domain.Arena.Length * scales.Middles[cell].Y;
        Assert.Equal(middle / 0.0075, scales.VolumeAt(cell, whole, 0) / whole.Volume(0), 0.01);
    }

    [Fact]
    public void A_ducts_inlet_is_not_told_to_move_away_from_the_body()
    {
        var problem = Problem.Parse(KnownFlows.Spheres + $$"""
            surface = [
              { name = 'in', shape = 'disc', center = [0, 0, 0], normal = [1, 0, 0], radius = 0.002, velocity = [60, 0, 0], {{Reservoir}} },
              { name = 'duct', shape = 'cylinder', from = [0, 0, 0], to = [0.01, 0, 0], radius = 0.002, gas = 'inside', {{Wall}} },
              { name = 'out', shape = 'disc', center = [0.01, 0, 0], normal = [-1, 0, 0], radius = 0.002, boundary = 'vacuum' },
            ]
            measure = [{ quantity = 'flow', surface = 'out' }]
            """);
        var solution = Solver.Solve(problem, new() { Method = MethodKind.Particles, Precision = 0.1, Threads = 1 });
        Assert.DoesNotContain(solution.Warnings, warning => warning.Contains("disturbs"));
    }

    [Fact]
    public void A_slow_flow_that_is_scaled_up_keeps_equal_pressures_equal()
    {
        var probes = ProbesOf(KnownFlows.Spheres + $$"""
            surface = [
              { name = 'cold', shape = 'plane', point = [0, 0, 0], normal = [1, 0, 0], {{Reservoir}} },
              { name = 'hot', shape = 'plane', point = [0.01, 0, 0], normal = [-1, 0, 0], {{Reservoir.Replace("300", "390")}} },
            ]
            measure = [{ quantity = 'net-flux', surface = 'hot' }]
            """);
        var walls = SlowFlow.Of(new(ParticleMethod.ArenaOf(probes[0]), probes), isSteady: true)!.Scaled(-3).Walls;
        Assert.Equal(Math.Pow(1.3, -3), walls[1].Temperature / walls[0].Temperature, 1e-9);
        Assert.Equal(1, walls[1].Emits[0] * walls[1].Temperature / (walls[0].Emits[0] * walls[0].Temperature), 1e-9);
    }

    [Theory, InlineData(3.5, true), InlineData(6, false)]
    public void Starts_that_stay_a_little_apart_for_three_looks_have_settled(double left, bool isReached)
    {
        // One sum, whose counting noise is 1 for the pair.
        double[] apart = [60, 40, 20, 9, left, left, left], times = [0, 1, 2, 3, 4, 5, 6];
        double[][][] Starts(double sign) => [.. apart.Select(one => new[] { new[] { sign * one / 2, 0.5 } })];
        Assert.Equal(isReached, Settling.Of(times, Starts(1), Starts(-1), work: 1e6).IsReached);
    }

    private static IReadOnlyList<ProbeSpec> ProbesOf(string text) => ProblemPlanner.Probes(Solver.Questions(Problem.Parse(text)));

    private static (Arena Arena, Design Design) Climbed(string text, int stages)
    {
        using var team = new ThreadTeam(1);
        var (probes, trials) = (ProbesOf(text), new TrialRunner(team, Walkers.Vectorized, default));
        var (arena, request) = (ParticleMethod.ArenaOf(probes[0]), PlanRequest.Of(new() { Precision = 0.02 }));
        var plan = Ladder.First(arena, probes, request);
        for (int stage = 0; stage < stages; stage++)
        {
            var tally = BlockTree.Total(Stages.Score(new ParticleJob(arena, probes, plan, 1), plan, trials))!;
            plan = new Ladder(arena, probes, plan, tally, request, trials).Review().Next!;
        }
        return (arena, Design.Read(plan, new(arena, probes)));
    }
}
