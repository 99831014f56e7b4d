using Xunit.Abstractions;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>The first scenes of the quicker families with collisions. <c>scenes --collisions</c> runs them all.</summary>
[Trait("Category", "Slow")]
public class CollidingSceneTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(MethodKind.Auto, "dyed-wake dyed-front thin-beam far-witness coating-map friction equipartition broken")]
    [InlineData(MethodKind.Auto, "shock counterflow")]
    [InlineData(MethodKind.Trees, "dyed-corner dyed-tail bkw breathing")]
    [InlineData(MethodKind.Particles, "dyed-corner dyed-chambers far-witness friction")]
    [InlineData(MethodKind.Hybrid, "dyed-tail bkw")]
    public void Most_results_are_trusted_and_those_are_right(MethodKind method, string families)
    {
        var coverage = Solve(method, families);
        Assert.InRange(coverage.Trusted, 0.75 * coverage.Results, coverage.Results);
        Assert.InRange(coverage.WithinTwo, 0.75 * coverage.Tested, coverage.Tested);
    }

    /// <summary>
    /// A beam thinner than a cell, a hole that hardly passes gas, a source far smaller than its vapour's flights.
    /// </summary>
    [Theory]
    [InlineData(MethodKind.Particles, "thin-beam")]
    [InlineData(MethodKind.Auto, "joined")]
    [InlineData(MethodKind.Auto, "evaporator")]
    public void What_a_careless_check_would_miss_is_seen(MethodKind method, string family)
    {
        var coverage = Solve(method, family);
        Assert.InRange(coverage.Trusted, Coverage.LeastTrustedWithCollisions * coverage.Results, coverage.Results);
    }

    /// <summary>No flight finds this speck, so trees win, and their longer trial then finds the gas too dense.</summary>
    [Fact]
    public void A_measure_that_no_method_does_well_has_a_number_and_costs_the_others_nothing()
    {
        var options = new SolveOptions { Precision = 0.04, Seed = 301, MaxTime = TimeSpan.FromMinutes(1), Threads = 1 };
        var attempts = Attempt.Of("speck", Family.Named("far-witness").Member(301), options);
        Assert.All(attempts, attempt => Assert.InRange(attempt.Result!.Mean / attempt.Truth.Value, 0.5, 2));
        Assert.True(attempts[1].IsTrusted);
        Assert.DoesNotContain(attempts, attempt => attempt.IsWrong);
    }

    private Coverage Solve(MethodKind method, string families)
    {
        List<Attempt> attempts = [];
        foreach (var family in families.Split(' ').Select(Family.Named))
        {
            var options = new SolveOptions { Precision = family.Precision, MaxTime = TimeSpan.FromMinutes(1), Threads = 1 };
            var scene =
                Attempt.WithTruths(family.Member(1), original => Attempt.Of("original", original, options with { Seed = 2 }));
            attempts.AddRange(Attempt.Of(family.Name, scene, options with { Method = method }));
        }
        foreach (var attempt in attempts) output.WriteLine(attempt.ToString());
        var coverage = new Coverage(attempts);
        Assert.True(!coverage.Failures.Any(), string.Join('\n', coverage.Failures));
        return coverage;
    }
}
