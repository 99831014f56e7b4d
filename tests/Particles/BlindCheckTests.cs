using BranchingBoltzmann.Benchmarks;
using BranchingBoltzmann.Cpu.Particles;
using BranchingBoltzmann.Planning;

namespace BranchingBoltzmann.Tests.Particles;

/// <summary>Flows on which two widths, two starts or two amplitudes would agree, and both be wrong.</summary>
public sealed class BlindCheckTests
{
    private const string Stream = """
        gas = { model = 'vhs', mass = 6.63e-26, diameter = 4.17e-10, omega = 0.81, reference_temperature = 273 }
        measure = [{ quantity = 'force', surface = 'body', components = ['x'] }]
        [[surface]]
        name = 'body'
        shape = 'sphere'
        center = [0, 0, 0]
        radius = 0.05
        gas = 'outside'
        boundary = 'diffuse'
        temperature = 300
        [[surface]]
        name = 'stream'
        shape = 'sphere'
        center = [0, 0, 0]
        gas = 'inside'
        boundary = 'reservoir'
        temperature = 47.4
        velocity = [513, 0, 0]

        """;

    [Fact]
    public void A_closed_gas_spreads_through_a_hole_however_small() => Hold(MisleadingFlows.Expansion, cap: 0.1);

    [Fact]
    public void Sealed_chambers_keep_their_own_gas()
    {
        string text = MisleadingFlows.Expansion.Text.Replace("inner_radius = 0.00025,", "")
            .Replace("initial = [", "initial = [{ pressure = 1, temperature = 300 }, ")
            .Replace("position = [-0.01, 0, 0]", "position = [[-0.01, 0, 0], [0.01, 0, 0]]");
        Hold(new("sealed", text, 0, 3, 1), cap: 0.1);
    }

    [Fact]
    public void Where_the_walls_differ_the_two_starts_differ_in_what_each_chamber_holds()
    {
        var problem = Problem.Parse(MisleadingFlows.Expansion.Text);
        var bench = new Bench(
            problem with { Surfaces =
                [problem.Surfaces[0] with { Boundary = Boundary.Diffuse(400) }, .. problem.Surfaces.Skip(1)] });
        double LeftShare(Start start)
        {
            using var run = Simulation.Create(bench.Setup, new(1, "start"));
            run.Begin(start, [0]);
            return Enumerable.Range(0, run.Store.Count).Average(i => run.Store.Position[i].X < 0 ? 1.0 : 0);
        }

        Assert.Equal(0.5, LeftShare(Start.Full), 0.02);
        Assert.InRange(Math.Abs(LeftShare(Start.Empty) - 0.5), 0.15, 0.5);
    }

    [Fact]
    public void A_wake_that_is_far_narrower_than_the_cells_is_seen() => Hold(MisleadingFlows.Wake, cap: 0.2);

    [Fact]
    public void A_beam_that_is_far_narrower_than_the_cells_is_seen() => Hold(MisleadingFlows.ThinBeam, cap: 0.05);

    [Fact]
    public void A_thin_beam_fades_by_the_collisions_on_its_way()
    {
        string text = KnownFlows.Spheres + MisleadingFlows.ThinBeam.Text[MisleadingFlows.ThinBeam.Text.IndexOf('\n')..]
            .Replace("density = 1e18", "density = 8e19").Replace("[560, 0, 0]", "[3000, 0, 0]")
            .Replace("quantity = 'density'", "quantity = 'fraction', speed_above = 2980");

        // The mean relative speed of a fast molecule in a Maxwellian is v (1 + kT/mv²).
        double depth = 8e19 * Math.PI * 3.66e-10 * 3.66e-10 * 0.03 * (1 + Math.Pow(KnownFlows.Thermal / 3000, 2));
        double beam = 5e17 * Math.Exp(-depth);
        Hold(new("faded beam", text, 0, beam / (8e19 + beam)), cap: 0.045);
    }

    [Fact]
    public void A_force_that_is_weak_across_a_tube_but_strong_along_it_is_no_slow_flow() =>
        Hold(MisleadingFlows.TallTube, cap: 0.12);

    [Fact]
    public void No_average_in_a_shock_is_wider_than_a_few_free_paths()
    {
        var probe = ((ProblemQuestion)ProblemQuestions.From(Problem.Parse(MisleadingFlows.Shock.Text))[0]).Probe;
        var domain = new Domain(ParticleMethod.ArenaOf(probe), [probe]);
        var settings = Spans.Of(Sketch.Guess(domain, Starts.FirstFill(probe.Model), isSteady: false), probe);

        // The free path ahead of this shock is 1 mm, and the scored aperture is at most half of the span.
        Assert.InRange(settings.Span * domain.Arena.Length, 0.3e-3, 2.5e-3);
    }

    [Theory]
    [InlineData(0.4, 4)]
    [InlineData(1, 1.5)]
    [InlineData(1.4, 1.1)]
    [InlineData(100, 2)]
    public void Two_apertures_say_little_of_a_bias_where_a_wall_begins_to_cut_them(double halfWidth, double growth)
    {
        // From −1 to h, the weights that read a line exactly have the second moment (h + 1)²/12 − (h − 1)²/4.
        string text = KnownFlows.Spheres + KnownFlows.Plates(KnownFlows.Reservoir(1e20), KnownFlows.Reservoir(2e20), gap: 1)
            + KnownFlows.Measures("quantity = 'density', position = [0.001, 0, 0]");
        var probe = ((ProblemQuestion)ProblemQuestions.From(Problem.Parse(text))[0]).Probe;
        var arena = ParticleMethod.ArenaOf(probe);
        var gauge = new Gauge(arena, probe, new(2 * halfWidth * 0.001 / arena.Length));
        Assert.Equal(growth, gauge.Growth(Gauge.TopRung - 1), 0.03);
        Assert.Equal(growth >= 2, gauge.ShowsBias(Gauge.TopRung - 1));
    }

    [Theory]
    [InlineData("radius = 0.07\ndensity = 7.5e19", true)]
    [InlineData("radius = 0.2\ndensity = 7.5e19", false)]
    [InlineData("radius = 0.07\ndensity = 1e17", false)]
    public void A_stream_that_is_set_inside_the_shock_layer_gets_a_warning(string stream, bool isDisturbed)
    {
        var solution =
            Solver.Solve(Problem.Parse(Stream + stream), new() { Method = MethodKind.Particles, Realizations = 2, Threads = 1 });
        Assert.Equal(isDisturbed, solution.Warnings.Any(warning => warning.Contains("disturbs the stream at \"stream\"")));
    }

    private static void Hold(KnownFlow flow, double cap)
    {
        var (allowance, problem) = (new Allowance(cap), Problem.Parse(flow.Text));
        var results = KnownFlow.Solve(problem, new() { Precision = cap / 5, Threads = 1 }).Results;
        Assert.Equal(flow.Answers.Length, results.Count);
        foreach (var (result, truth) in results.Zip(flow.Answers)) allowance.Hold(result, truth, flow.Doubts[0] * truth);
    }
}
