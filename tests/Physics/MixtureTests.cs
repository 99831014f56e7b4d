using static BranchingBoltzmann.Tests.Physics.Lab;

namespace BranchingBoltzmann.Tests.Physics;

/// <summary>Backward trees in mixtures and in gases of molecules.</summary>
public class MixtureTests
{
    private const double Density = 1e20, Time = 1 / (Density * Kappa);

    public static TheoryData<string> WallLaws => ["diffuse", "specular", "maxwell", "cll"];

    /// <summary>
    /// Between Maxwell molecules the difference of the drifts decays at κ (n₁m₁ + n₂m₂)/(m₁ + m₂), and that of the temperatures
    /// at
    /// 2κ (n₁ + n₂) m₁m₂/(m₁ + m₂)².
    /// </summary>
    [Theory, InlineData(4), InlineData(100)]
    [Trait("Category", "Slow")]
    public void Two_species_of_Maxwell_molecules_meet_at_the_known_rates(double ratio)
    {
        var drifting = Two(ratio, Part(0.7 * Density, 300, 150 * X), Part(0.3 * Density, 300));
        double light = 0.7 / (0.7 + 0.3 * ratio), gap = 150 * Math.Exp(-(0.7 + 0.3 * ratio) / (1 + ratio));
        drifting.ExpectChange(Of("light", At(Quantity.Velocity, Time, null, "x")), 0.1, 150, 150 * light + (1 - light) * gap);

        var heated = Two(ratio, Part(0.7 * Density, 500), Part(0.3 * Density, 300));
        gap = 200 * Math.Exp(-2 * ratio / Math.Pow(1 + ratio, 2));
        heated.ExpectChange(Of("heavy", At(Quantity.Temperature, Time)), 0.25, 300, 440 - 0.7 * gap);
    }

    /// <summary>
    /// Soft spheres keep more of their direction, which slows diffusion by 2/(α + 1) and hardly changes a stress. With ω = 1
    /// their rate is the same at all speeds.
    /// </summary>
    [Fact]
    public void Soft_spheres_lose_their_drift_more_slowly()
    {
        const double Diameter = 4e-10, Alpha = 1.5;
        var gas = Gas.Vss(Mass, Diameter, 1, 300, Alpha);
        double rate = Density * 4 * Diameter * Diameter * Math.Sqrt(Math.PI * Variance(300));
        var problem = Two(1, Part(Density / 2, 300, 200 * X), Part(Density / 2, 300, -200 * X)) with
        {
            Species = [new("light", gas), new("heavy", gas)],
        };

        // Even scattering would leave a tenth less.
        problem.Expect(Of("light", At(Quantity.Velocity, 1 / rate, null, "x")), 0.04, 200 * Math.Exp(-1 / (Alpha + 1)));
    }

    /// <summary>
    /// An exchange leaves a rotor ζ/(ζ + 3) of its pool, so the gap to the final temperature closes at nearly ν/Z.
    /// </summary>
    [Theory, InlineData(2), InlineData(3)]
    public void Rotation_relaxes_at_the_known_rate(int freedom)
    {
        const double Chance = 0.5;
        var problem = Open(MaxwellGas.WithRotation(freedom, 1 / Chance), Part(Density, 500) with { RotationalTemperature = 200 });

        // The second to exchange finds the relative motion already changed by the first.
        double share = freedom / (freedom + 3.0), rate = Chance * (1 - Chance * share / 2), final = 500 - 300 * share;
        problem.ExpectChange(At(Quantity.RotationalTemperature, Time), 0.06, 200, final - (final - 200) * Math.Exp(-rate));
    }

    [Fact]
    public void Each_species_keeps_its_mass_and_all_together_their_momentum_and_energy()
    {
        var problem = new Problem
        {
            Initial =
            [
                Part(0.6 * Density, 400, 200 * X) with { Composition = new("N2"), RotationalTemperature = 150 },
                Part(0.4 * Density, 250) with { Composition = new("Ar") },
            ],
            Measures = [],
        };
        const double Nitrogen = 4.65e-26, Later = 2e-5;
        double mass = 0.6 * Nitrogen + 0.4 * Mass, drift = 0.6 * Nitrogen * 200 / mass;
        double energy = 3 * (0.6 * 400 + 0.4 * 250) + 1.2 * 150 + (0.6 * Nitrogen * 200 * 200 - mass * drift * drift) / Boltzmann;
        problem.Expect(Of("Ar", At(Quantity.Density, Later)), 0.015, 0.4 * Density);
        problem.Expect(At(Quantity.Velocity, Later, null, "x"), 0.05, drift);

        Result Solved(Quantity quantity) => problem.Solve(At(quantity, Later), new() { Precision = 0.003 })[0];
        var (moving, turning) = (Solved(Quantity.Temperature), Solved(Quantity.RotationalTemperature));
        Assert.InRange(turning.Mean, 160, 300);
        new Allowance(0.012).Hold(
            "energy", energy, 3 * moving.Mean + 1.2 * turning.Mean,
            double.Hypot(3 * moving.StandardError, 1.2 * turning.StandardError));
    }

    [Fact]
    public void Two_tagged_halves_are_the_single_gas()
    {
        var problem = Open(HardSpheres, Part(5e19, 300, 400 * X) with { Composition = new("a") }, Part(5e19, 300, -400 * X) with
        {
            Composition = new("b"),
        })
            with
        { Species = [new("a", HardSpheres), new("b", HardSpheres)] };
        problem.Expect(At(Quantity.Stress, 2e-5, null, "xx"), 0.03, 1.1981);
    }

    [Fact]
    public void A_trace_has_the_same_relative_error_however_rare()
    {
        Result Solved(double share) => Two(0.2, Part(Density, 300), Part(share * Density, 300, 500 * X))
            .Solve(Of("heavy", At(Quantity.Velocity, Time, null, "x")),
                new() { Realizations = 20_000, Estimator = EstimatorKind.Guided })[0];
        var (common, rare) = (Solved(1e-3), Solved(1e-12));
        new Allowance(0.03).Hold(rare, 500 * Math.Exp(-1 / 1.2));
        Assert.InRange(rare.StandardError / common.StandardError, 0.8, 1.25);
    }

    [Theory, MemberData(nameof(WallLaws))]
    public void Air_at_equilibrium_has_no_variance(string law)
    {
        var wall = law switch
        {
            "diffuse" => Boundary.Diffuse(300),
            "specular" => Boundary.Specular(),
            "maxwell" => Boundary.Maxwell(300, 0.6),
            _ => Boundary.Cll(300, 0.7, 0.4),
        };
        var air = Tube(Gas.Air, Boundary.Reservoir(Density, 300), wall, Boundary.Reservoir(Density, 300));
        AssertExact(air, At(Quantity.Pressure, null, 0.005 * X), Density * Boltzmann * 300);
        AssertExact(air, At(Quantity.RotationalTemperature, null, 0.005 * X), 300);
        AssertExact(air, Of("Ar", On("wall", Quantity.IncidentFlux)), 0.0096 * Density * Math.Sqrt(Variance(300) / Math.Tau));
    }

    [Fact]
    public void A_uniform_mixture_at_equilibrium_has_no_variance()
    {
        var problem = new Problem
        {
            Initial = [Part(Density, 300) with { Composition = new(("H2", 1), ("Xe", 1), ("water", 2)) }],
            Measures = []
        };
        AssertExact(problem, At(Quantity.Temperature, 1e-6), 300);
        double variance = Boltzmann * 300 / 2.18e-25;
        AssertExact(problem, Of("Xe", At(Quantity.F, 1e-6)) with { Velocities = [100 * X] }, Density / 4
            * Gauss(100, variance) / (Math.Tau * variance));
    }

    /// <summary>Each molecule takes 2kT of translation and kT of rotation from the wall.</summary>
    [Fact]
    public void Rotation_carries_a_third_of_a_free_diatomic_gass_heat()
    {
        var problem = Plates(Free.WithRotation(2), Boundary.Reservoir(Density, 300), Boundary.Diffuse(600));
        problem.Expect(
            On("right", Quantity.HeatTransfer), 0.02, -3 * Boltzmann * 300 * Density * Math.Sqrt(Variance(300) / Math.Tau));
    }

    private static void AssertExact(Problem problem, Measure measure, double value)
    {
        var result = problem.Solve(measure, new() { Realizations = 500 })[0];
        Assert.Equal(value, result.Mean, 1e-10 * value);
        Assert.InRange(result.StandardError, 0, 1e-12 * value);
        Assert.Equal(Verdict.Trusted, result.Verdict);
    }

    private static Measure Of(string species, Measure measure) => measure with { Species = [species] };

    private static Problem Two(double ratio, InitialPart light, InitialPart heavy) => new()
    {
        Species = [new("light", MaxwellGas), new("heavy", Gas.Maxwell(ratio * Mass, Kappa))],
        Initial = [light with { Composition = new("light") }, heavy with { Composition = new("heavy") }],
        Measures = [],
    };
}
