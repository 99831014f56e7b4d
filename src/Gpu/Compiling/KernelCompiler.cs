using System.Reflection;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Runtime;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>The one way from a method to a kernel, so that none goes without the repairs.</summary>
internal static class KernelCompiler
{
    static KernelCompiler() => Substitutions.Register();

    // ILGPU.Algorithms is not enabled here: it would replace PTX's one-instruction Floor, and bring its 53-step CORDIC loops.
    public static Context CreateContext(BackendKind target) => Context.Create(builder =>
    {
        builder.DebugSymbols(DebugSymbolsMode.Disabled);

        // The emulator runs the .NET method itself, and needs ILGPU's code only to be valid.
        if (target == BackendKind.Emulator) builder.Inlining(InliningMode.Disabled).Optimize(OptimizationLevel.O0);
        else builder.Inlining(InliningMode.Aggressive).Optimize(OptimizationLevel.O1);
    });

    public static CompiledKernel Compile(Backend backend, MethodInfo kernel)
    {
        PrivateTypes.Admit(backend.Context, kernel);
        var entry = EntryPointDescription.FromExplicitlyGroupedKernel(kernel);
        return backend.BackendType == BackendType.IL
            ? backend.Compile(entry, KernelSpecialization.Empty)
            : backend.Compile(entry, KernelSpecialization.Empty, new RepairHook());
    }
}
