using System.Reflection;
using ILGPU;
using ILGPU.Backends.PTX;
using ILGPU.Runtime.Cuda;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>Compiles kernels for NVIDIA GPUs on a machine that has none, to be checked by their assembler.</summary>
internal sealed class PtxCompiler : IDisposable
{
    private readonly Context context = KernelCompiler.CreateContext(BackendKind.Cuda);
    private readonly PTXBackend backend;

    // PTX for one architecture assembles for every later one.
    public PtxCompiler() => backend = new(context, CudaArchitecture.SM_70, CudaInstructionSet.ISA_70, null!);

    public string Compile(MethodInfo kernel) => KernelCompiler.Code(backend, kernel);

    public void Dispose()
    {
        backend.Dispose();
        context.Dispose();
    }
}
