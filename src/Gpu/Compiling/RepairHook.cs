using ILGPU.Backends;
using ILGPU.IR;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>Applies the repairs that every kernel needs. They come after ILGPU's optimizer, which would undo them.</summary>
internal sealed class RepairHook(BackendType target) : IBackendHook
{
    public void FinishedCodeGeneration(IRContext context, Method entryPoint) { }

    public void InitializedKernelContext(IRContext kernelContext, Method kernelMethod) { }

    public void OptimizedKernelContext(IRContext kernelContext, Method kernelMethod)
    {
        Action<Method.Builder>[] repairs = target == BackendType.OpenCL
            ? [OrderedComparisons.Expand, ExactConstants.Spell, EdgeCopies.Split]
            : [OrderedComparisons.Expand, EdgeCopies.Split];
        foreach (var method in kernelContext.Methods)
        {
            if (!method.HasImplementation) continue;
            foreach (var repair in repairs)
            {
                using var builder = method.CreateBuilder();
                repair(builder);
                builder.Complete();
            }
        }
    }
}
