using System.Runtime.CompilerServices;

namespace BranchingBoltzmann.Numerics;

/// <summary>
/// How code that runs for every edge is compiled. Both skip the JIT's first tier, where no lane operator is inlined.
/// </summary>
internal static class Hot
{
    /// <summary>A few operations, merged into the caller.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization;

    /// <summary>
    /// A method of its own. The JIT stops inlining once a method holds about two hundred lane operations, so longer
    /// computations are cut into stages. A stage takes its lanes by <c>in</c>: by value they are copied in pieces, which stalls.
    /// </summary>
    public const MethodImplOptions Stage = MethodImplOptions.AggressiveOptimization;
}
