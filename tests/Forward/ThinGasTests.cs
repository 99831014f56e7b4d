using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Gpu.Walking;
using BranchingBoltzmann.Methods;
using BranchingBoltzmann.Methods.Flights;
using BranchingBoltzmann.Model;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Tests.Gpu;

namespace BranchingBoltzmann.Tests.Forward;

/// <summary>Flights through the gas that earlier flights have found.</summary>
public class ThinGasTests
{
    private const string Vessel = """
        gas = { name = "N2" }
        surface = [
          { name = "vessel", shape = "box", gas = "inside", min = [0, 0, 0], max = [1, 1, 1], boundary = "diffuse", temperature = 300 },
          { name = "port", shape = "disc", center = [0, 0.5, 0.5], normal = [1, 0, 0], radius = 0.45, boundary = "reservoir", pressure = 2e-3, temperature = 300 },
        ]
        measure = [{ quantity = "pressure", position = [0.5, 0.5, 0.5] }]
        """;

    /// <summary>A slow, cold beam crosses a sphere that fills evenly with what its wall outgasses.</summary>
    private const string Filling = """
        gas = { mass = 5e-26, model = "maxwell", rate_coefficient = 1e-16 }
        species = [{ name = "beam", mass = 5e-26, model = "maxwell", rate_coefficient = 1e-16 }]
        surface = [
          { name = "wall", shape = "sphere", gas = "inside", center = [0, 0, 0], radius = 0.1, boundary = "diffuse", temperature = 300, outgassing = 1e19, sticking = { beam = 1 } },
          { name = "gun", shape = "disc", gas = "both", center = [-0.09, 0, 0], normal = [1, 0, 0], radius = 5e-4, boundary = "reservoir", composition = "beam", density = 1e10, temperature = 0.01, velocity = [300, 0, 0] },
          { name = "target", shape = "disc", gas = "both", center = [0.09, 0, 0], normal = [1, 0, 0], radius = 4e-3, boundary = "diffuse", temperature = 300, sticking = { beam = 1 } },
        ]
        measure = [{ quantity = "flow", surface = "target", species = "beam", time = 0.012 }]
        """;

    /// <summary>A puff of two free paths' width spreads to a thousandth of its pressure.</summary>
    private const string Puff = """
        gas = { name = "N2" }
        initial = [{ pressure = 0.4, temperature = 300, region = { min = [-0.02, -0.02, -0.02], max = [0.02, 0.02, 0.02] } }]
        surface = [{ name = "wall", shape = "sphere", gas = "inside", center = [0, 0, 0], radius = 0.25, boundary = "diffuse", temperature = 300, sticking = 0.004 }]
        measure = [{ quantity = "pressure", position = [0.1, 0, 0], time = 0.1 }]
        """;

    /// <summary>A well-mixed gas decays at its speed times the area that takes it, over four times the volume.</summary>
    [Fact, Trait("Category", "Slow")]
    public void A_dense_puff_that_has_spread_is_pumped_at_the_known_rate()
    {
        double speed = Math.Sqrt(8 / Math.PI * 1.380649e-23 * 300 / 4.65e-26), share = 6.4e-5 / (4 * Math.PI / 3 / 64);
        double truth = 0.4 * share * Math.Exp(-0.1 * speed / 4 * 0.004 * 3 / 0.25);
        var allowance = new Allowance(0.05);
        var options = new SolveOptions { Precision = allowance.Precision, Backend = BackendKind.Cpu };
        allowance.Hold(Solver.Solve(Problem.Parse(Puff), options).Results[0], truth, 0.002 * truth);
    }

    [Fact]
    public void Free_flights_give_a_dense_puff_a_first_number_that_is_not_trusted()
    {
        var problem = Problem.Parse(Puff, "measure.time=3e-4");
        var questions = ProblemQuestions.From(problem, [new ForwardMethod(GasModel.Of(problem))]);
        var result = Solver.Run(questions, FlightLab.Options with { Realizations = 20_000 }, new(), default).Results[0];
        Assert.InRange(result.StandardError / result.Mean, 0, 0.05);
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.True(result.Truncation > result.Mean);
    }

    /// <summary>SPARTA's value. Without collisions it is 0.5142, and collisions with a gas at rest would lower it.</summary>
    [Fact, Trait("Category", "Slow")]
    public void Collisions_raise_a_short_tubes_transmission()
    {
        var allowance = new Allowance(0.007);
        allowance.Hold(Solve(Examples.Load("tube", "surface.inlet.density=1e20"), allowance.Precision), 0.5188, 0.0002);
    }

    /// <summary>About a seventh of what reaches the point comes from a collision.</summary>
    [Fact, Trait("Category", "Slow")]
    public void A_vessel_stays_at_its_ports_pressure()
    {
        var allowance = new Allowance(0.05);
        allowance.Hold(Solve(Problem.Parse(Vessel), allowance.Precision), 2e-3);
    }

    /// <summary>Collisions take a fifth of the beam. They scatter about half a percent back onto the target.</summary>
    [Fact, Trait("Category", "Slow")]
    public void A_beam_is_thinned_by_the_gas_of_its_own_time()
    {
        const double Transit = 0.18 / 300, Sent = 1e10 * 300 * Math.PI * 5e-4 * 5e-4;
        double density = 1e19 * 3 / 0.1 * (0.012 - Transit / 2);
        var allowance = new Allowance(0.05);
        var result = Solve(Problem.Parse(Filling), allowance.Precision);
        allowance.Hold(result, Sent * Math.Exp(-1e-16 * density * Transit), 0.003 * Sent);
    }

    /// <summary>It fills in about 15 ms, so what counts at 0.2 s was born in the last third of the births' span.</summary>
    [Fact, Trait("Category", "Slow")]
    public void Births_favour_the_times_that_count_and_leave_the_mean()
    {
        var problem = Problem.Parse(Vessel, "measure.time=0.2");
        var probes = FlightLab.Probes(problem);
        using var team = new ThreadTeam(1);
        var trials = new TrialRunner(team, Walkers.Vectorized, default);
        var plan = new ThinGasPilot(probes, new(probes[0].Model), PlanRequest.Of(new()), trials).Finish(trials)!;
        Assert.InRange(FlightTuning.Of(plan).Births[0] / probes[0].Time!.Value, 0.8, 1);

        var allowance = new Allowance(0.05);
        allowance.Hold(Solve(problem, allowance.Precision), 2e-3);
    }

    [Fact]
    public void A_gas_whose_legs_mostly_end_in_collisions_is_refused() => Assert.Contains(
        "too dense",
        Assert.Throws<ProblemException>(() => Solve(Examples.Load("tube", "surface.inlet.density=5e20"), 0.1)).Message);

    /// <summary>In time, with cones and a point: every path of the kernel for flights through a field.</summary>
    [Theory, On(TestDevices.Ptx), On(TestDevices.Pocl), On(TestDevices.Intel)]
    [Trait("Category", "Slow")]
    public void A_device_has_the_reference_walkers_flights(string device)
    {
        var probes = FlightLab.Probes(Problem.Parse(Vessel, "measure.time=0.01", "measure.position=0.5,0.5,0.03"));
        var reach = new FlightReach(probes[0].Model);
        var gas = Rounds.Of(probes[0], reach, 1, Walkers.Vectorized, default)!.Run(2, "test", Walkers.Vectorized, default)!.Value;
        var setup = new FlightSetup(probes, reach, gas.Fine.Field);
        var job = setup.Job(new([1]) { ByPlace = new double[setup.Layers * setup.Survey.Grid.Cells] }, setup.Random(1, "test"));
        using var worker = new DeviceWorker(TestDevices.Open(device), WalkSettings.Of(new()));
        Assert.Null(worker.Check(job, 0, device == TestDevices.Ptx ? 8 : 200, default).Mismatch);
    }

    private static Result Solve(Problem problem, double precision)
    {
        var model = GasModel.Of(problem);
        var questions = ProblemQuestions.From(problem, [new ThinGasMethod(new(model))]);
        return Solver.Run(questions, FlightLab.Options with { Precision = precision, Threads = 1 }, new(), default).Results[0];
    }
}
