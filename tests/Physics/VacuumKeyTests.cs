using BranchingBoltzmann.Model;
using static BranchingBoltzmann.Tests.Forward.FlightCase;

namespace BranchingBoltzmann.Tests.Physics;

/// <summary>What a gauge reads, the temperature that a rating is meant for, and the accommodation of rotation.</summary>
public class VacuumKeyTests
{
    private const string Beam = """
        gas = { name = "CO" }
        surface = [
          { name = "in", shape = "disc", center = [0, 0, 0], normal = [0, 0, 1], radius = 0.0315, boundary = "reservoir", temperature = 293.15, pressure = "1e-9 mbar" },
          { name = "getter", shape = "cylinder", gas = "inside", from = [0, 0, 0], to = [0, 0, 1], radius = 0.0315, boundary = "diffuse", temperature = 293.15, sticking = 1 },
          { name = "out", shape = "disc", center = [0, 0, 1], normal = [0, 0, -1], radius = 0.0315, boundary = "vacuum" },
        ]
        measure = [{ name = "gauge", quantity = "pressure", position = [0, 0, 0.5], unit = "mbar" }]
        """;

    private const string ColdPump = """
        gas = { name = "N2" }
        surface = [
          { name = "vessel", shape = "box", gas = "inside", min = [0, 0, 0], max = [0.5, 0.5, 0.5], boundary = "diffuse", temperature = "20 degC", throughput = "1e-6 mbar L/s" },
          { name = "pump", shape = "disc", center = [0.25, 0.25, 0], normal = [0, 0, 1], radius = "50 mm", boundary = "diffuse", temperature = "15 K", pumping_speed = "200 L/s" },
        ]
        measure = [{ name = "it", quantity = "gauge-pressure", position = [0.25, 0.25, 0.4], unit = "mbar" }]
        """;

    private const string Plate = """
        gas = { mass = 4.65e-26, model = "none", rotational_dof = 2, rotational_collisions = 5 }
        surface = [
          { name = "sky", shape = "plane", point = [0, 0, 0], normal = [1, 0, 0], boundary = "reservoir", density = 1e18, temperature = 300 },
          { name = "wall", shape = "plane", point = [0.01, 0, 0], normal = [-1, 0, 0], boundary = "cll", normal_accommodation = 0.5, tangential_accommodation = 0.29289322, temperature = 450 },
        ]
        measure = [
          { name = "given", quantity = "heat-transfer", surface = "wall" },
          { name = "returned", quantity = "heat-transfer", surface = "sky" },
        ]
        """;

    [Theory]
    [InlineData(MethodKind.Trees, 293.15)]
    [InlineData(MethodKind.Particles, 350)]
    public void A_gauge_in_a_beam_reads_its_density(MethodKind method, double kelvin)
    {
        string[] settings = kelvin == 350 ? ["measure.gas_temperature=350"] : [];
        var solution = Solve(Problem.Parse(Beam, ["measure.quantity=gauge-pressure", .. settings]), method);

        // The reservoir's gas fills the solid angle of its disc.
        Expect(1e-9 * kelvin / 293.15 * (1 - 0.5 / double.Hypot(0.5, 0.0315)) / 2, solution.Results[0]);
        Assert.Equal(("gauge-pressure", "mbar"), (solution.Results[0].Quantity, solution.Results[0].Unit));
        Assert.Empty(solution.Warnings);
    }

    [Theory]
    [InlineData(MethodKind.Trees, true)]
    [InlineData(MethodKind.Particles, true)]
    [InlineData(MethodKind.Trees, false, "surface.getter.sticking=0")]
    [InlineData(MethodKind.Particles, false, "surface.getter.sticking=0")]
    [InlineData(MethodKind.Particles, true, "surface.getter.sticking=0", "surface.getter.temperature=400")]
    [InlineData(MethodKind.Particles, false, "surface.in.velocity=0,0,900")]
    public void A_pressure_that_no_gauge_would_read_says_so(MethodKind method, bool warns, params string[] settings)
    {
        var warnings = Solve(Problem.Parse(Beam, settings), method, precision: 0.03).Warnings;
        Assert.Equal(warns ? 1 : 0, warnings.Count(warning => warning.Contains("\"gauge-pressure\"")));
    }

    [Fact]
    public void A_cold_pump_has_its_speed_for_the_gas_that_it_was_rated_with()
    {
        Assert.Contains("gas_temperature", Assert.Single(Problem.Parse(ColdPump).Warnings));
        var problem = Problem.Parse(ColdPump, "surface.pump.gas_temperature=20 degC");
        Assert.Empty(problem.Warnings);
        Assert.NotEqual(ProblemFingerprint.Of(Problem.Parse(ColdPump)), ProblemFingerprint.Of(problem));

        // Throughput over speed. The pump's shadow and the cold gas that it sends back change that by under 1 %.
        Expect(1e-6 / 200, Solve(problem, MethodKind.Auto).Results[0], slack: 0.01);
    }

    [Fact]
    public void A_throughput_is_molecules_at_its_gas_temperature()
    {
        string text = ColdPump.Replace("quantity = \"gauge-pressure\", position = [0.25, 0.25, 0.4], unit = \"mbar\"",
            "quantity = \"flow\", surface = \"pump\", unit = \"mbar L/s\"").Replace("pumping_speed = \"200 L/s\"", "sticking = 1");
        Assert.Contains("gas_temperature", Assert.Single(Problem.Parse(text).Warnings));

        var problem = Problem.Parse(text, "surface.vessel.gas_temperature=400", "measure.gas_temperature=300");
        Assert.Empty(problem.Warnings);
        Expect(1e-6 * 300 / 400, Solve(problem, MethodKind.Particles).Results[0]);
    }

    [Theory]
    [InlineData("1e-9 mbar L/s", 1)]
    [InlineData("1e12", 0)]
    [InlineData("1e-6 sccm", 0)]
    public void Only_a_rate_that_needs_a_temperature_warns_of_it(string rate, int warnings)
    {
        var problem = Problem.Parse(ColdPump, "surface.pump.sticking=1", $"surface.pump.throughput={rate}");
        Assert.Equal(warnings, problem.Warnings.Count);
    }

    [Theory]
    [InlineData(MethodKind.Trees)]
    [InlineData(MethodKind.Particles)]
    public void A_wall_accommodates_its_share_of_the_rotation(MethodKind method)
    {
        Assert.Contains("rotational_accommodation", Assert.Single(Problem.Parse(Plate).Warnings));
        var problem = Problem.Parse(Plate, "surface.wall.rotational_accommodation=0.1");
        Assert.Empty(problem.Warnings);

        // Half of the 2kT of translation, and a tenth of the kT of rotation. Full accommodation would give 2 for that 1.1.
        double heat = Flux(1e18, 300) * Boltzmann * 150 * (0.5 * 2 + 0.1);
        var results = Solve(problem, method, precision: 0.02).Results;
        Expect(-heat, results[0]);
        Expect(heat, results[1]);
    }

    /// <summary>
    /// The wall is nearly a mirror to the motion, and one molecule in a hundred collides. So half of the gas has the reservoir's
    /// rotation, and the half that has met the wall has gone its share of the way to 450 K.
    /// </summary>
    [Theory, Trait("Category", "Slow")]
    [InlineData(MethodKind.Trees)]
    [InlineData(MethodKind.Particles)]
    [InlineData(MethodKind.Hybrid)]
    public void Methods_with_collisions_accommodate_it_too(MethodKind method)
    {
        var problem = Problem.Parse(
            Plate, "gas.model=hard-sphere", "gas.diameter=4e-10", "surface.wall.rotational_accommodation=0.3",
            "surface.wall.normal_accommodation=0.01", "surface.wall.tangential_accommodation=0.01");
        Measure measure = new("it", Quantity.RotationalTemperature) { Positions = [new(0.005, 0, 0)] };
        var result = Solve(problem with { Measures = [measure] }, method).Results[0];
        Expect(300 + 0.3 * 150 / 2, result, slack: 0.003, cap: 0.045);
    }

    [Theory]
    [InlineData("surface.wall.rotational_accommodation=1.2", "rotational_accommodation")]
    [InlineData("surface.wall.gas_temperature=-4", "gas_temperature")]
    [InlineData("measure.given.gas_temperature=300", "does not apply")]
    public void A_wrong_value_is_refused(string setting, string fault) =>
        Assert.Contains(fault, Assert.Throws<ProblemException>(() => Problem.Parse(Plate, setting)).Message);

    private static Solution Solve(Problem problem, MethodKind method, double precision = 0.01) =>
        Solver.Solve(problem, new() { Method = method, Precision = precision, Backend = BackendKind.Cpu });

    private static void Expect(double truth, Result result, double slack = 1e-6, double cap = 0.09)
    {
        double allowed = 4 * result.StandardError + slack * Math.Abs(truth);
        Assert.InRange(allowed / Math.Abs(truth), 0, cap);
        Assert.Equal(truth, result.Mean, allowed);
    }
}
