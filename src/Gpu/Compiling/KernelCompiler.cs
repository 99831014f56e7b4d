using System.Reflection;
using System.Runtime.CompilerServices;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR;
using ILGPU.Runtime;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>The one way from a method to a kernel, so that none goes without the repairs.</summary>
internal static class KernelCompiler
{
    static KernelCompiler() => Substitutions.Register();

    public static Context CreateContext(BackendKind target)
    {
        // ILGPU.Algorithms is not enabled: it would replace PTX's one-instruction Floor, and bring its 53-step CORDIC loops.
        // The hook merges the longer methods, and optimizes.
        // The emulator runs the .NET method itself, and needs ILGPU's code only to be valid.
        var context = Context.Create(builder => builder
            .DebugSymbols(DebugSymbolsMode.Disabled)
            .Optimize(OptimizationLevel.O0)
            .Inlining(target == BackendKind.Emulator ? InliningMode.Disabled : InliningMode.Conservative));
        using var code = new IRContext(context);
        FlatStructs.Declare(code.TypeContext);
        return context;
    }

    /// <summary>The text for a driver: PTX or OpenCL C.</summary>
    public static string Code(Backend backend, MethodInfo kernel) =>
        backend.Compile(Admit(backend, kernel), KernelSpecialization.Empty, new RepairHook(backend.BackendType)) switch
        {
            CLCompiledKernel openCL => OpenCLSource.Mend(openCL.Source),
            var cuda => PtxSource.Mend(((PTXCompiledKernel)cuda).PTXAssembly),
        };

    /// <summary>What ILGPU needs to load a kernel's <see cref="Code"/>, whichever process made that.</summary>
    public static CompiledKernel Package(Backend backend, MethodInfo kernel, string code)
    {
        const int fieldsOfView = 2;
        var entry = Admit(backend, kernel);
        var (noSharedMemory, general) = (default(SharedMemorySpecification), KernelSpecialization.Empty);
        if (backend is not CLBackend openCL) return PtxKernel(backend.Context, new(entry, noSharedMemory, general), null, code);

        using var types = new IRContext(backend.Context);
        return new CLCompiledKernel(
            backend.Context, new(entry, noSharedMemory, general, types.TypeContext, fieldsOfView),
            null, code, openCL.CLStdVersion);
    }

    public static CompiledKernel ForEmulator(Backend backend, MethodInfo kernel) =>
        backend.Compile(Admit(backend, kernel), KernelSpecialization.Empty);

    private static EntryPointDescription Admit(Backend backend, MethodInfo kernel)
    {
        PrivateTypes.Admit(backend.Context, kernel);
        return EntryPointDescription.FromExplicitlyGroupedKernel(kernel);
    }

    [UnsafeAccessor(UnsafeAccessorKind.Constructor)]
    private static extern PTXCompiledKernel PtxKernel(
        Context context, EntryPoint entryPoint, CompiledKernel.KernelInfo? info, string ptxAssembly);
}
