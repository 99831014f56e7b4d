using static BranchingBoltzmann.Tests.Hybrid.HybridCases;

namespace BranchingBoltzmann.Tests.Hybrid;

/// <summary>Forward flights through the particles' field.</summary>
[Trait("Category", "Slow")]
public class FieldFlightTests
{
    /// <summary>A uniform wind of nitrogen, and a heavy molecule that diffuses against it.</summary>
    private const string Wind = """
        surface = [
          { name = "clean", shape = "plane", point = [0, 0, 0], normal = [1, 0, 0], boundary = "reservoir", composition = "N2", density = 1e21, temperature = 300, velocity = [100, 0, 0] },
          { name = "dirty", shape = "plane", point = [0.015, 0, 0], normal = [-1, 0, 0], boundary = "reservoir", composition = { N2 = 1, CO2 = 1e-7 }, density = 1e21, temperature = 300, velocity = [100, 0, 0] },
        ]
        measure = [{ quantity = "transmission", from = "dirty", to = "clean", species = "CO2" }]
        """;

    private static readonly string[] ShortLock =
        ["surface.clean.pressure=3", "surface.tube.to=[0.01, 0, 0]", "surface.dirty.center=[0.01, 0, 0]"];

    [Fact]
    public void A_sampled_wind_holds_a_trace_back_as_the_exact_one_does()
    {
        var exact = Solve(Wind, 0.02, MethodKind.Particles)[0];
        Assert.InRange(exact.Mean, 1e-4, 0.02);
        Solve(Wind, 0.05)[0].AssertAgrees(cap: 0.22, exact.Mean, exact.StandardError);
    }

    // Without the flow of argon 0.51 would get through.
    [Fact]
    public void A_species_gets_up_a_tube_as_often_as_its_particles_do()
    {
        const string Rich = "surface.dirty.composition={ argon = 1, xenon = 0.5 }";
        var problem = Problem.Parse(Examples.Text("gas-lock"), [.. ShortLock, Rich]);
        var counted = Solver.Solve(problem, Options(0.02) with { Method = MethodKind.Particles }).Results[0];
        Assert.InRange(counted.Mean, 0.05, 0.35);
        Solver.Solve(problem, Options(0.03)).Results[0].AssertAgrees(cap: 0.15, counted.Mean, counted.StandardError);
    }

    [Fact]
    public void Auto_takes_them_for_a_trace_and_a_checkpoint_goes_on_to_the_same_bits()
    {
        using var folder = new TempFolder();
        var problem = Problem.Parse(Examples.Text("gas-lock"), ShortLock);
        var options = new SolveOptions { Precision = 0.1, MaxTime = TimeSpan.FromMinutes(10), Threads = 2 };
        var whole = Solver.Solve(problem, options with { Method = MethodKind.Hybrid, Realizations = 4 }).Results[0];
        var saved = options with { Method = MethodKind.Hybrid, Checkpoint = folder["lock.ckpt"], Threads = 1 };
        Solver.Solve(problem, saved with { Realizations = 2 });
        Assert.Equal(whole.Mean, Solver.Solve(problem, saved with { Realizations = 4 }).Results[0].Mean);
        var chosen = Solver.Solve(problem, options).Results[0];
        Assert.Equal((MethodKind.Hybrid, Verdict.Trusted), (chosen.Method, chosen.Verdict));
    }
}
