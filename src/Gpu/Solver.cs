using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Gpu;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann;

/// <summary>Solves problems, on any back end.</summary>
public static class Solver
{
    /// <summary>When cancelled, it returns what there is.</summary>
    internal static Solution Run(
        IReadOnlyList<Question> questions, SolveOptions options, SolveContext context, CancellationToken cancellation)
    {
        using var solve = new Solve(questions, options, context);
        using var backend = Backends.Open(options, context.Warn);
        return solve.Run(new Pilots(solve.Request, LateWalkers.Vectorized, options.Threads), backend, cancellation);
    }
}
