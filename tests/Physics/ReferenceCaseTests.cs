using BranchingBoltzmann.Benchmarks;
using BranchingBoltzmann.Paper;

namespace BranchingBoltzmann.Tests.Physics;

public class ReferenceCaseTests
{
    public static TheoryData<string> Names(bool isSlow) =>
        [.. ReferenceCases.All.Where(known => known.IsTested && known.IsSlow == isSlow).Select(known => known.Name)];

    [Theory, MemberData(nameof(Names), false)]
    public void The_result_agrees_with_its_reference(string name) => AssertAgrees(name);

    [Theory, MemberData(nameof(Names), true), Trait("Category", "Slow")]
    public void The_costly_result_agrees_with_its_reference(string name) => AssertAgrees(name);

    [Fact]
    public void No_cap_would_pass_a_solver_that_left_out_collisions() => Assert.All(
        from known in ReferenceCases.All
        where known.IsTested
        from answer in known.Answers
        where answer.Free is not null
        select (known.Name, Cap: known.CapOn(answer), Effect: Math.Abs(answer.Free!.Value / answer.Value - 1)),
        one => Assert.InRange(one.Cap, 0, 0.75 * one.Effect));

    [Fact]
    public void The_toy_has_the_papers_variance()
    {
        // At t = 1 with a majorant of 2.5 it is t / ((ν̂ + (ν̂ − 1) t)(1 + t)²) = 1/16.
        const int Count = 200_000;
        var result = Solver.Run(
            [PaperCases.Toy(1, 2.5)], new() { Realizations = Count, Backend = BackendKind.Cpu }, new(), default).Results[0];
        Assert.Equal(1.0 / 16, Count * result.StandardError * result.StandardError, 0.001);
        Assert.Equal(1.0 / 16, ClosedForms.ToyVariance(1, 2.5), 1e-15);
    }

    [Fact]
    public void The_printed_closed_forms_are_the_tabulated_ones()
    {
        Assert.Equal(2.739793e-2, ClosedForms.Bkw(0, 1), 1e-8);
        Assert.Equal(6.804527e-4, ClosedForms.Bkw(3, 6), 1e-10);
        Assert.Equal(1.334459e-10, ClosedForms.BkwTail(6, 1), 1e-16);
    }

    [Fact]
    public void A_trap_without_collisions_is_ballistic()
    {
        var trap = new TrapCase(Kappa: 0);
        Vector3D position = new(1, 0.5, 0), velocity = new(-0.3, 1, 0.2);
        var options = new SolveOptions { Realizations = 100, Backend = BackendKind.Cpu };
        var result = Solver.Run([PaperCases.Trap(trap, position, velocity, 2)], options, new(), default).Results[0];
        Assert.Equal(ClosedForms.Ballistic(trap, position, velocity, 2), result.Mean, 1e-12 * result.Mean);
    }

    private static void AssertAgrees(string name)
    {
        var known = ReferenceCases.All.Single(known => known.Name == name);
        string command = known.CommandTo(known.QuickPrecision) + known.QuickFlags;
        var outcome = Bboltz.Run(ReferenceCase.Arguments(command + " --max-time 5min"));
        foreach (var one in known.Compare(outcome.Json, known.QuickPrecision))
        {
            new Allowance(one.Cap).Hold(name, one.Reference.Value, one.Mean, one.JointError, one.Truncation ?? 0);
            Assert.True(one.Verdict == "trusted" || !known.MustBeTrusted, $"{one.Result}");
            if (one.Reference.Edges is not { } edges) continue;

            // A tree's size spreads by up to twice its mean, and the trap's sizes are known to two or three digits.
            double share = 8 / Math.Sqrt(one.Number("realizations")!.Value) + (one.Reference.Error > 0 ? 0.025 : 0);
            Assert.Equal(edges, one.Edges, share * edges);
        }
    }
}
