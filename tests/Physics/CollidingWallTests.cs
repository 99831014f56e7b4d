using BranchingBoltzmann.Statistics;
using static BranchingBoltzmann.Tests.Physics.Lab;

namespace BranchingBoltzmann.Tests.Physics;

/// <summary>Walls and collisions together.</summary>
public class CollidingWallTests
{
    private static readonly SolveOptions Unlimited = new() { Generations = SolveOptions.UnlimitedGenerations };

    [Fact]
    public void The_relative_error_of_the_Couette_stress_does_not_grow_as_the_plates_slow_down()
    {
        static Result Stress(string speed) => Solver.Solve(
            Examples.Load("couette", $"surface.left.velocity=0,-{speed},0", $"surface.right.velocity=0,{speed},0"),
            new() { Realizations = 50_000, Generations = 2, Backend = BackendKind.Cpu }).Results[0];
        var (slow, fast) = (Stress("0.01"), Stress("1"));
        Assert.InRange(slow.StandardError / slow.Mean / (fast.StandardError / fast.Mean), 0.8, 1.25);
        new Allowance(0.06).Hold(
            "stress", fast.Mean, 100 * slow.Mean, double.Hypot(fast.StandardError, 100 * slow.StandardError));
    }

    /// <summary>
    /// Sone's 0.9779 at Kn = 4.514, which is 13 % under the free gas's. The shear stress is the same on both plates.
    /// </summary>
    [Theory, InlineData("left", 1), InlineData("right", -1)]
    public void A_diffuse_plate_feels_the_published_Couette_stress(string plate, int sign)
    {
        const double Density = 3.7225e19, Slide = 2;
        double stress = 0.9779 * Density * Boltzmann * 300 * Slide / (2 * Math.Sqrt(2 * Variance(300)));
        Plates(HardSpheres, Boundary.Reservoir(Density, 300), Boundary.Diffuse(300, Slide * Y)).Expect(
            On(plate, Quantity.Traction) with { Components = ["y"] }, 0.025, new SolveOptions { Generations = 3 },
            new Estimate(sign * stress, 0));
    }

    /// <summary>
    /// Into a vacuum, collisions both help and hinder, and change this tube's transmission by under 1 %. Against another gas at
    /// the same pressure they only hinder, and take from 8 to 20 % off Clausing's 0.514.
    /// </summary>
    [Theory, InlineData(MethodKind.Trees, 3e19), InlineData(MethodKind.Particles, 1e20)]
    public void A_tube_passes_dyed_gas_as_a_plain_backward_walk_does(MethodKind method, double density)
    {
        var sketch = new Scenes.Sketch(new(1)) { Pose = new(0.02, default, Scenes.V.Ex, Scenes.V.Ey) };
        var (gas, colour) = (Scenes.Law.Reservoir(density, 300), sketch.AddSpecies(sketch.Gas.Mass));
        sketch.Collide(gas.Density, freePath: 0.84e20 / density);
        var (inlet, _, outlet) = Scenes.Stage.AddCan(sketch, 0.5, gas with { Emits = colour }, Scenes.Law.Diffuse(300), gas);
        var truth = new Scenes.Dye(sketch, gas, colour, end => end.Part == inlet).Flux(outlet);
        sketch.Ask("incident-flux", truth, outlet.Key, Scenes.Key.Of(colour));
        Assert.InRange(truth.Value / colour.Flux(gas.Density, 300), 0.3, 0.94 * 0.514);

        // Trees cannot show that their truncation is small here, though it is.
        bool byTrees = method == MethodKind.Trees;
        var options = new SolveOptions { Method = method, Backend = BackendKind.Cpu };
        options = byTrees ? options with { Generations = 2, Realizations = 100_000 } : options with { Precision = 0.005 };
        var result = Solver.Solve(Problem.Parse(sketch.Finish().Text), options).Results[0];
        new Allowance(0.035) { MayBeInconclusive = byTrees }.Hold(result, truth.Value, truth.Error);
    }

    [Fact]
    public void What_a_hot_plate_gives_the_gas_carries_to_the_other()
    {
        var problem = Plates(Gas.Argon, Boundary.Reservoir(1.5e19, 300), Boundary.Cll(500, 0.8, 0.6));
        var options = new SolveOptions { Generations = 2 };
        var given = problem.Solve(On("right", Quantity.HeatTransfer), options with { Precision = 0.005 })[0];
        var heat = new Estimate(given.Mean, given.StandardError);
        problem.Expect(On("left", Quantity.HeatTransfer), 0.05, options, heat with { Mean = -heat.Mean });
        problem.Expect(At(Quantity.HeatFlux, null, 0.004 * X, "x"), 0.1, options, heat);
    }

    /// <summary>A box of mirrors is an endless gas, whose stress decays as exp(−nκt/2).</summary>
    [Fact]
    public void A_Maxwell_gas_relaxes_between_mirrors_as_it_does_without_them()
    {
        const double Density = 1e20, Age = 0.4;
        var box = new Surface("box", Shape.Box(Origin, Vector3D.All(0.004), GasSide.Inside), Boundary.Specular());
        var problem = Walled(MaxwellGas, box) with { Initial = [Part(Density, 1) with { Temperature = new(450, 225, 225) }] };
        Estimate Stress(double excess) => new(Density * Boltzmann * (300 + excess * Math.Exp(-Age / 2)), 0);
        problem.Expect(
            At(Quantity.Stress, Age / (Density * Kappa), Vector3D.All(0.001), "xx", "yy"),
            0.025, Unlimited, Stress(150), Stress(-75));
    }
}
