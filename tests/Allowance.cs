using static System.FormattableString;

namespace BranchingBoltzmann.Tests;

/// <summary>
/// How far a statistical result may be from the truth: four standard errors and its truncation, but never more than a cap. The
/// cap is the test's own and is smaller than the effect that it tests, so a solver cannot pass by being vague about its bias. An
/// error of which four do not fit under the cap fails too.
/// </summary>
/// <param name="Cap">A share of <see cref="Of"/>.</param>
internal readonly record struct Allowance(double Cap)
{
    /// <summary>The size of the effect under test; by default, that of the truth.</summary>
    public double? Of { get; init; }

    /// <summary>For a case whose value is right long before the method can vouch for it. An unreliable one still fails.</summary>
    public bool MayBeInconclusive { get; init; }

    /// <summary>The relative error to ask for. Four of it, and a truncation that can be trusted, then fill the cap.</summary>
    public double Precision => Cap / 5;

    /// <summary>
    /// Holds every result of a problem. As for the solver's goal, a component's cap is a share of the largest component, and is
    /// at least five times the measure's tolerance.
    /// </summary>
    public void Hold(Problem problem, IReadOnlyList<Result> results, IReadOnlyList<double> truths)
    {
        Assert.Equal(truths.Count, results.Count);
        foreach (var probe in results.Zip(truths).GroupBy(one => one.First.Label))
        {
            double tolerance = problem.Measures.Where(one => one.Name == probe.Key.Name).Max(one => one.Tolerance) ?? 0;
            var each = this with { Of = Math.Max(probe.Max(one => Math.Abs(one.Second)), tolerance / Precision) };
            foreach (var (result, truth) in probe) each.Hold(result, truth);
        }
    }

    /// <summary>Asserts that a result is trusted and right.</summary>
    public void Hold(Result result, double truth, double truthsError = 0)
    {
        string what = Invariant($"{result.Name} {result.Surface} {result.Species} {result.Component} {result.Time} ")
            + Invariant($"({result.Verdict} by {result.Method} after {result.Realizations}: {result.Reason})");
        Hold(what, truth, result.Mean, double.Hypot(result.StandardError, truthsError), result.Truncation ?? 0);
        Assert.True(result.Verdict == Verdict.Trusted || (MayBeInconclusive && result.Verdict == Verdict.Inconclusive), what);
    }

    public void Hold(string what, double truth, double found, double error, double truncation = 0)
    {
        double size = Math.Abs(Of ?? truth), cap = Cap * size, allowed = Math.Min(4 * error + truncation + 1e-9 * size, cap);
        string figures = Invariant($"{what}: expected {truth:G6}, found {found:G6} ± {error:G2}, truncation {truncation:G2}. ");
        Assert.True(Math.Abs(found - truth) <= allowed, figures + Invariant($"They may differ by {allowed:G2}."));
        Assert.True(4 * error <= 1.001 * cap, figures + Invariant($"That is too rough for a cap of {cap:G2}."));
    }
}
