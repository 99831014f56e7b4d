using BranchingBoltzmann.Paper;
using static BranchingBoltzmann.Tests.Physics.Lab;

namespace BranchingBoltzmann.Tests.Physics;

/// <summary>Where f is Maxwellian, every tree gives it exactly.</summary>
public class EquilibriumTests
{
    private static readonly Vector3D Velocity = new(310, -120, 45);

    public static TheoryData<string, EstimatorKind> Models => Each("maxwell", "hard-sphere", "vhs", "vss");

    public static TheoryData<string, EstimatorKind> Walls => Each("diffuse", "specular", "maxwell", "cll");

    [Theory, InlineData(EstimatorKind.Paper), InlineData(EstimatorKind.Guided)]
    public void The_papers_equilibrium_and_breathing_mode_have_no_variance(EstimatorKind estimator)
    {
        var trap = new TrapCase(StartsMaxwellian: true);
        Vector3D position = new(1, 0.5, 0), velocity = new(-0.3, 1, 2);
        var results = Solver.Run(
            [PaperCases.Bkw(velocity, 2, equilibrium: true), PaperCases.Trap(trap, position, velocity, 5)],
            Options(estimator) with { Backend = BackendKind.Cpu }, new(), default).Results;
        AssertExact(Gauss(velocity.Length, 1) / Math.Tau, results[0], estimator);
        AssertExact(ClosedForms.Breathing(trap, position, velocity, 5), results[1], estimator);
    }

    [Theory, MemberData(nameof(Models))]
    public void A_drifting_Maxwellian_has_no_variance(string model, EstimatorKind estimator)
    {
        var f = At(Quantity.F, 3e-5) with { Velocities = [Velocity] };
        var result = Open(GasNamed(model), Part(1e20, 300, 200 * Y)).Solve(f, Options(estimator))[0];
        AssertExact(1e20 * Maxwellian(Velocity - 200 * Y, 300), result, estimator);
    }

    [Theory, MemberData(nameof(Walls))]
    public void A_gas_at_equilibrium_with_its_walls_stays_there(string law, EstimatorKind estimator)
    {
        var wall = law switch
        {
            "diffuse" => Boundary.Diffuse(300),
            "specular" => Boundary.Specular(),
            "maxwell" => Boundary.Maxwell(300, 0.6),
            _ => Boundary.Cll(300, 0.7, 0.4),
        };
        var reservoir = Boundary.Reservoir(3e19, 300);
        var problem = Tube(Gas.Argon, reservoir, wall, reservoir) with { Initial = [Part(3e19, 300)] };
        foreach (double? time in (double?[])[null, 5e-5])
        {
            var f = At(Quantity.F, time, new(0.012, 0.007, 0.003)) with { Velocities = [new(30, -320, 45)] };
            var result = problem.Solve(f, Options(estimator) with { Generations = 2 })[0];
            AssertExact(3e19 * Maxwellian(f.Velocities[0], 300), result, estimator);
        }
        var traction = On("wall", Quantity.Traction) with { Positions = [new(0.01, 0.01, 0)], Components = ["y"] };
        AssertExact(3e19 * Boltzmann * 300, problem.Solve(traction, Options(estimator) with { Generations = 2 })[0], estimator);
    }

    /// <summary>At an exact equilibrium among walls, trees leave collisions out. Here gain and loss must cancel.</summary>
    [Fact]
    public void A_gas_all_but_at_equilibrium_with_its_walls_stays_near_it()
    {
        var problem = Tube(Gas.Argon, Boundary.Reservoir(3e19, 300), Boundary.Diffuse(300), Boundary.Reservoir(3.0001e19, 300));
        var f = At(Quantity.F, null, new(0.012, 0.007, 0.003)) with { Velocities = [new(30, -320, 45)] };
        var result = problem.Solve(f, Options(EstimatorKind.Paper) with { Generations = 2 })[0];
        Assert.Equal(1, result.Mean / (3e19 * Maxwellian(f.Velocities[0], 300)), 1e-4);
    }

    private static SolveOptions Options(EstimatorKind estimator) => new() { Realizations = 2000, Estimator = estimator };

    private static TheoryData<string, EstimatorKind> Each(params string[] names)
    {
        TheoryData<string, EstimatorKind> data = [];
        foreach (string name in names)
        {
            data.Add(name, EstimatorKind.Paper);
            data.Add(name, EstimatorKind.Guided);
        }
        return data;
    }

    private static void AssertExact(double expected, Result result, EstimatorKind estimator)
    {
        Assert.Equal(expected, result.Mean, 1e-10 * expected);
        Assert.InRange(result.StandardError, 0, 1e-12 * expected);
        Assert.True(result.Verdict == Verdict.Trusted, result.Reason);

        // Trees that never branched would prove nothing. The guided estimator may rightly see no need to.
        if (estimator == EstimatorKind.Paper) Assert.InRange(result.MeanEdges, 1.5, double.MaxValue);
    }
}
