using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Gpu;

/// <summary>Opens the back end that the options name.</summary>
internal static class Backends
{
    public static IBackend Open(SolveOptions options, Action<string> warn) => options.Backend switch
    {
        BackendKind.Auto or BackendKind.Cpu => CpuBackend.Vectorized(options.Threads),
        BackendKind.Reference => CpuBackend.Reference(options.Threads),
        _ => throw new ProblemException($"--backend {options.Backend} is not available."),
    };
}
