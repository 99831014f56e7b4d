using BranchingBoltzmann.Benchmarks;
using BranchingBoltzmann.Gpu.Proving;
using static BranchingBoltzmann.Tests.Physics.Lab;

namespace BranchingBoltzmann.Tests.Particles;

/// <summary>
/// Whole solves, with no option but the precision that a cap needs. The benchmarks run more flows, and more finely.
/// </summary>
public sealed class FlowTests
{
    [Theory]
    [InlineData("helium against argon", 0.06)]
    [InlineData("nitrogen wall", 0.05)]
    [InlineData("tube at 1e21", 0.03)]
    [InlineData("Couette at Kn 0.1", 0.06)]
    [InlineData("1 cm/s at Kn 0.4514", 0.08)]
    [InlineData("0.03 K at Kn 1.128", 0.06)]
    [InlineData("barometric law", 0.045)]
    [InlineData("relaxing stress", 0.006)]
    [InlineData("first arrivals", 0.04)]
    public void A_known_flow_is_right_and_trusted(string name, double cap)
    {
        var (flow, allowance) = (KnownFlows.All.Single(one => one.Name == name), new Allowance(cap));
        var results = flow.Solve(new() { Precision = allowance.Precision, Threads = 1 }).Results;
        Assert.Equal(flow.Answers.Length, results.Count);
        foreach (var (number, result) in results.Index())
        {
            allowance.Hold(result, flow.Answers[number], flow.ErrorOf(number));
            Assert.InRange(result.Truncation!.Value, double.Epsilon, allowance.Precision * Math.Abs(result.Mean));
        }
    }

    [Theory, InlineData("bow shock", 0.1), InlineData("spreading cloud", 0.1), InlineData("vessel behind a small pump", 0.05)]
    [Trait("Category", "Slow")]
    public void A_costly_flow_is_right_and_trusted(string name, double cap) => A_known_flow_is_right_and_trusted(name, cap);

    [Fact]
    [Trait("Category", "Slow")]
    public void Gravity_along_plates_drives_the_published_flow()
    {
        // The value is Ohwada, Sone and Aoki's. At half of this Knudsen number it is 15 % more.
        var flow = KnownFlows.Poiseuille(0.4514, new() { Precision = 0.02, Threads = 1 });
        Assert.True(flow.IsTrusted);
        new Allowance(0.1).Hold("flow", 0.7801, flow.Mean, flow.Error, flow.Truncation);
    }

    [Fact]
    public void Two_species_of_Maxwell_molecules_lose_their_drift_at_the_known_rate()
    {
        var problem = new Problem
        {
            Species = [new("light", Gas.Maxwell(Mass, Kappa)), new("heavy", Gas.Maxwell(3 * Mass, Kappa))],
            Initial = [Part(1e20, 300, 600 * X) with { Composition = new("light") },
                Part(1e20, 300) with { Composition = new("heavy") }],
            Measures = [At(Quantity.Velocity, 5e-5, null, "x") with { Species = ["light"] }],
        };
        Expect(problem, 0.025, 150 + 450 * Math.Exp(-Kappa * 1e20 * 5e-5));
    }

    [Fact]
    public void Rotation_ends_at_the_temperature_that_the_energy_gives() => Expect(
        Open(Gas.Nitrogen, Part(1e20, 300) with { RotationalTemperature = 800 }) with
        {
            Measures = [At(Quantity.RotationalTemperature, 1e-3), At(Quantity.Temperature, 1e-3)],
        },
        0.025, 500, 500);

    [Fact]
    [Trait("Category", "Slow")]
    public void A_moving_gas_at_equilibrium_has_its_f_and_no_heat_flux()
    {
        Measure[] measures =
        [
            At(Quantity.F, 2e-5) with { Velocities = [500 * X] },
            At(Quantity.HeatFlux, 2e-5, null, "x") with { Tolerance = 2 },
            At(Quantity.Density, 2e-5),
        ];
        var problem = Open(HardSpheres.WithRotation(2), Part(1e20, 300, 400 * X)) with { Measures = measures };
        Expect(problem, 0.08, 1e20 * Maxwellian(100 * X, 300), 0, 1e20);
    }

    [Fact]
    public void A_trapped_cloud_at_equilibrium_keeps_its_share_above_an_energy()
    {
        Vector3D frequency = new(100, 100, 20), width =
            Vector3D.ByAxis(axis => Math.Sqrt(Variance(1e-5)) / (Math.Tau * frequency[axis]));
        var problem = Open(Gas.HardSphere(Mass, 15e-9), Part(1e18, 1e-5) with { Cloud = new(Origin, width) }) with
        {
            TrapFrequency = frequency,
            Measures = [At(Quantity.Fraction, 0.02) with { EnergyAbove = [4 * Boltzmann * 1e-5] }],
        };
        Expect(problem, 0.05, Beyond(8, dimensions: 6));
    }

    [Fact]
    public void A_gas_between_a_spinning_tube_and_mirrors_turns_with_it_and_feels_no_torque()
    {
        var problem = Tube(HardSpheres, Boundary.Specular(), Boundary.Diffuse(300) with { Spin = 2e4 }, Boundary.Specular()) with
        {
            Initial = [Part(1e20, 300)],
            Measures = [At(Quantity.Velocity, null, new(0.01, 0, 0.006), "y"),
                At(Quantity.Torque, null, null, "x") with { Surface = "wall", Tolerance = 1e-8 }],
        };
        Expect(problem, 0.08, -120, 0);
    }

    [Fact]
    public void A_body_in_a_gas_at_rest_feels_the_pressure_at_each_point()
    {
        var problem = Walled(
            HardSpheres,
            new("far", Shape.Box(Vector3D.All(-0.01), Vector3D.All(0.01), GasSide.Inside), Boundary.Reservoir(1e20, 300)),
            new("body", Shape.Sphere(Origin, 0.007, GasSide.Outside), Boundary.Diffuse(300)));
        Measure[] measures =
            [At(Quantity.Traction, null, 0.007 * Y, "y") with { Surface = "body" }, On("body", Quantity.NetFlux)];
        Expect(problem with { Measures = measures }, 0.15, -1e20 * Boltzmann * 300, 0);
    }

    [Fact]
    public void Molecules_that_graze_along_plates_do_not_keep_a_cold_start_in_the_steady_state() => Expect(
        Plates(Free, Boundary.Diffuse(200), Boundary.Diffuse(450)) with
        {
            Initial = [Part(1e18, 20, 100 * Y)],
            Measures = [At(Quantity.Temperature, null, 0.005 * X)],
        },
        0.02, 300);

    [Fact]
    public void Every_point_of_a_profile_too_long_for_the_pilot_to_read_is_right()
    {
        // The pressure falls e-fold over the 1 cm between the plates.
        double[] heights = [.. Enumerable.Range(0, 70).Select(i => (i + 0.5) / 70)];
        var problem = Plates(HardSpheres, Boundary.Diffuse(300), Boundary.Diffuse(300)) with
        {
            Acceleration = -Variance(300) / 0.01 * X,
            Initial = [Part(1e20, 300)],
            Measures = [At(Quantity.Density, null) with { Positions = [.. heights.Select(height => 0.01 * height * X)] }],
        };
        Expect(problem, 0.1, [.. heights.Select(height => 1e20 * Math.Exp(-height) / (1 - Math.Exp(-1)))]);
    }

    [Fact]
    public void A_few_hot_molecules_that_hold_a_tenth_of_the_pressure_are_not_missed()
    {
        var problem = Open(HardSpheres, Part(1e20, 1), Part(1e14, 1e5)) with { Measures = [At(Quantity.Pressure, 1e-7)] };
        Assert.NotEqual(Verdict.Trusted, KnownFlow.Solve(problem, new() { Realizations = 32, Threads = 1 }).Results[0].Verdict);
    }

    [Fact]
    public void Trees_and_particles_agree_where_both_work() => Assert.All(
        MethodComparison.All(new() { Threads = 1 }, CancellationToken.None),
        one =>
        {
            Assert.Equal((MethodKind.Trees, MethodKind.Particles), (one.Trees.Method, one.Particles.Method));
            new Allowance(0.03).Hold(one.Particles, one.Trees.Mean, one.Trees.StandardError);
        });

    private static void Expect(Problem problem, double cap, params double[] answers)
    {
        var allowance = new Allowance(cap);
        var results = KnownFlow.Solve(problem, new() { Precision = allowance.Precision, Threads = 1 }).Results;
        allowance.Hold(problem, results, answers);
    }
}
