using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Gpu;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Solving.Ranks;

namespace BranchingBoltzmann;

/// <summary>Solves problems, on any back end.</summary>
public static class Solver
{
    /// <summary>When cancelled, it returns what there is.</summary>
    internal static Solution Run(
        IReadOnlyList<Question> questions, SolveOptions options, SolveContext context, CancellationToken cancellation)
    {
        using var solve = new Solve(questions, options, context);
        using var backend = Open(options, context);
        return solve.Run(new Pilots(solve.Request, Walkers.Vectorized, options.Threads), backend, cancellation);
    }

    /// <summary>The part of an MPI rank other than 0 in the same solve.</summary>
    internal static void Serve(
        Follower follower,
        IReadOnlyList<Question> questions,
        SolveOptions options,
        SolveContext context,
        CancellationToken cancellation)
    {
        using var backend = Open(options, context);
        follower.Serve(questions, options, backend, cancellation);
    }

    private static IBackend Open(SolveOptions options, SolveContext context) =>
        Backends.Open(options, context.Warn, context.Cluster?.Place.Index ?? 0, context.Cluster?.Place.Count ?? 1);
}
