using Xunit.Abstractions;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>
/// The quick part of the suite. Precision or a count ends each solve, so the outcome is the same on every machine. The benchmark
/// command <c>scenes</c> runs every family, and enough scenes to measure how often an error bar holds.
/// </summary>
public class SceneTests(ITestOutputHelper output)
{
    private static readonly SolveOptions Quick = new() { Precision = 0.03, MaxTime = TimeSpan.FromMinutes(2), Threads = 1 };

    public static TheoryData<string> BlindNames => [.. BlindSpots.Names];

    [Fact]
    [Trait("Category", "Slow")]
    public void Auto_trusts_most_results_and_those_are_right() => AssertCovered(
        Quick, Coverage.LeastTrusted,
        "hot-parts pinhole collimator wire antechamber front pump-down trap pipe drag getter any-walls reciprocity trace "
        + "equilibrium barometer conveyor overlap");

    // Many of these are beyond so few trees, which must then say so.
    [Fact]
    [Trait("Category", "Slow")]
    public void Trees_are_right_or_not_trusted() => AssertCovered(
        Quick with { Method = MethodKind.Trees, Realizations = 50_000 }, 0.25,
        "beads mixed-beads fast-arrivals pinhole gap eclipse mesh-hole beam mirror-box shiny-ball glint wake front pump-down "
        + "cloud packet shadows baffles mixing");

    [Fact]
    [Trait("Category", "Slow")]
    public void Forward_flights_are_right_or_not_trusted() => AssertCovered(
        Quick with { Method = MethodKind.Particles, Realizations = 100_000 }, 0.25,
        "mixed-beads eclipse wire pump-down pipe drag any-walls shadows baffles trace");

    [Theory, MemberData(nameof(BlindNames))]
    [Trait("Category", "Slow")]
    public void A_blind_spot_is_found(string name)
    {
        var scene = BlindSpots.Plain(BlindSpots.Names.ToList().IndexOf(name));
        Assert.Equal(1, Judge(Attempt.Of(name, scene, Quick)).Trusted);
    }

    [Theory, InlineData("fast-front"), InlineData("mirror"), InlineData("wake"), InlineData("baked"), InlineData("cold-tube")]
    public void With_collisions_a_blind_spot_is_found(string name) =>
        Assert.Equal(1, Judge(Attempt.Of(name, Colliding(name), Quick)).Trusted);

    /// <summary>These take longer than a test has. A short run must still give a number, and not vouch for a wrong one.</summary>
    [Theory, InlineData("slow-rest"), InlineData("hot-bead")]
    [Trait("Category", "Slow")]
    public void With_collisions_a_harder_blind_spot_is_right_or_not_trusted(string name)
    {
        var attempts = Attempt.Of(name, Colliding(name), Quick with { Method = MethodKind.Trees, Realizations = 50_000 });
        Judge(attempts);
        Assert.True(Assert.Single(attempts).Result is { Mean: > 0, StandardError: > 0 }, attempts[0].ToString());
    }

    private static Scene Colliding(string name) => BlindSpots.Colliding(BlindSpots.Names.ToList().IndexOf(name));

    /// <summary>
    /// Solves the first scene of each family named. A share must be trusted, or doubting everything would pass.
    /// </summary>
    private void AssertCovered(SolveOptions options, double leastTrusted, string families)
    {
        var named = families.Split(' ').Select(name => Family.Generated.Single(family => family.Name == name));
        var coverage = Judge([.. named.SelectMany(family => Attempt.Of(family.Name, family.Member(1), options))]);
        Assert.InRange(coverage.Trusted, leastTrusted * coverage.Results, coverage.Results);
        Assert.InRange(coverage.WithinTwo, 0.75 * coverage.Tested, coverage.Tested);
    }

    private Coverage Judge(Attempt[] attempts)
    {
        foreach (var attempt in attempts) output.WriteLine(attempt.ToString());
        var coverage = new Coverage(attempts);
        Assert.True(!coverage.Failures.Any(), string.Join('\n', coverage.Failures));
        return coverage;
    }
}
