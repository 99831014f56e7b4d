using BranchingBoltzmann.Cases;
using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Gpu.Proving;

/// <summary>A small question whose answer is known. Together they use every kernel.</summary>
/// <param name="Name">A few words.</param>
/// <param name="Ask">Makes the question.</param>
/// <param name="Estimator">Paper or guided.</param>
/// <param name="Realizations">Enough for an error of about a percent.</param>
/// <param name="Answer">Of the first component. Its error is that of the program it came from, or 0 for a closed form.</param>
internal sealed record KnownCase(string Name, Func<Question> Ask, EstimatorKind Estimator, int Realizations, Estimate Answer)
{
    private static readonly Estimate TrapCentre = new(7.1641e-4, 3.2e-7);

    public static IReadOnlyList<KnownCase> All { get; } =
    [
        new("toy", () => PaperCases.Toy(1, 2.5), EstimatorKind.Paper, 20_000, new(ClosedForms.Toy(1), 0)),
        new("BKW", () => PaperCases.Bkw(new(3, 0, 0), 1), EstimatorKind.Paper, 50_000, new(ClosedForms.Bkw(3, 1), 0)),
        new("BKW tail", () => PaperCases.BkwTail(6, 1), EstimatorKind.Paper, 50_000, new(ClosedForms.BkwTail(6, 1), 0)),
        new("BKW, guided", () => PaperCases.Bkw(new(3, 0, 0), 2), EstimatorKind.Guided, 5_000, new(ClosedForms.Bkw(3, 2), 0)),
        new("trap", () => PaperCases.Trap(new(), default, null, Math.PI), EstimatorKind.Paper, 20_000, TrapCentre),
        new("trap tail", () => PaperCases.TrapTail(new(), 3, 2 * Math.PI), EstimatorKind.Paper, 10_000, new(0.029286, 4e-6)),
        new("trap, guided", () => PaperCases.Trap(new(), default, null, Math.PI), EstimatorKind.Guided, 5_000, TrapCentre),
    ];

    /// <summary>Runs the pilot, and gives the trees that a solve with this seed would walk.</summary>
    public TreeJob CreateJob(ulong seed, int? threads, CancellationToken cancellation)
    {
        using var team = new ThreadTeam(threads ?? Environment.ProcessorCount);
        var question = Ask();
        var request = new PlanRequest(seed, Estimator, null, null, FixedCount: true);
        return question.CreateJob(question.Plan(request, new TrialRunner(team, Walkers.Vectorized, cancellation)), seed);
    }
}
