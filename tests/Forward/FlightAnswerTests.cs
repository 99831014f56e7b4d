using static BranchingBoltzmann.Tests.Forward.FlightLab;

namespace BranchingBoltzmann.Tests.Forward;

public class FlightAnswerTests
{
    private const string Costly = "return flux";

    public static TheoryData<string> Names => [.. Cases.Keys.Where(name => name != Costly)];

    [Theory, MemberData(nameof(Names))]
    public void Flights_find_the_known_answer_in_one_run(string name)
    {
        var known = Cases[name];
        var allowance = new Allowance(known.Cap);
        var results = Solve(known.Problem, Options with { Precision = allowance.Precision }).Results;

        allowance.Hold(known.Problem, results, known.Truths);
        Assert.Single(results.DistinctBy(result => result.Realizations));
        Assert.All(results, result => Assert.Equal(StopReason.Precision, result.StoppedBy));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_return_flux_shows_the_collision_rate() => Flights_find_the_known_answer_in_one_run(Costly);

    [Fact]
    public void A_trace_of_1e_12_has_the_relative_error_of_one_of_1e_3()
    {
        double RelativeError(string share)
        {
            var problem = Problem.Parse(Cases["outgassing, with a trace"].Text.Replace("1e-12", share));
            var trace =
                Solve(problem with { Measures = [problem.Measures[0]] }, Options with { Realizations = 20_000 }).Results[1];
            return trace.StandardError / trace.Mean;
        }

        Assert.InRange(RelativeError("1e-12") / RelativeError("1e-3"), 0.9, 1.1);
    }

    [Fact]
    public void Control_variates_cut_the_variance_of_a_long_tube_fivefold()
    {
        var result = Solve(Cases["cold tube"].Problem, Options with { Realizations = 50_000 }).Results[0];
        Assert.InRange(Math.Pow(result.StandardError, 2) * 50_000, 0, result.Mean * (1 - result.Mean) / 5);
    }

    /// <summary>
    /// A plate a little warmer than the carrier makes that no longer uniform, so each partner is followed back.
    /// </summary>
    [Fact]
    public void Partners_that_are_followed_back_through_walls_are_those_of_the_uniform_carrier()
    {
        Result Returned(string temperature) => Solve(Problem.Parse($$"""
            species = [
              { name = "vapour", mass = 3e-26, model = "hard-sphere", diameter = 4e-9 },
              { name = "carrier", mass = 6e-26, model = "hard-sphere", diameter = 1e-11 },
            ]
            surface = [
              { name = "room", shape = "box", gas = "inside", min = [0, 0, 0], max = [1, 1, 1], boundary = "diffuse", temperature = {{temperature}}, sticking = { vapour = 1 } },
              { name = "door", shape = "disc", center = [0, 0.5, 0.5], normal = [1, 0, 0], radius = 0.49, boundary = "reservoir", composition = "carrier", density = 5e16, temperature = 300 },
              { name = "plate", shape = "disc", center = [0.5, 0.5, 0], normal = [0, 0, 1], radius = 0.45, boundary = "diffuse", temperature = 300, sticking = { vapour = 1 }, composition = "vapour", outgassing = 1e10 },
            ]
            measure = [{ quantity = "flow", surface = "door", species = "vapour" }, { quantity = "incident-flux", surface = "plate", species = "vapour" }]
            """), Options with { Realizations = 150_000 }).Results[1];

        Result uniform = Returned("300"), thin = Returned("301");
        Assert.NotEqual(uniform.Mean, thin.Mean);
        new Allowance(0.1).Hold(
            "returned", uniform.Mean, thin.Mean, double.Hypot(uniform.StandardError, thin.StandardError));
    }
}
