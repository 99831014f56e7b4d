using System.Runtime.CompilerServices;

namespace BranchingBoltzmann.Cpu;

/// <summary>Zeroed memory that starts on a cache line and never moves. The garbage collector frees it with this object.</summary>
internal sealed unsafe class AlignedBuffer
{
    private const int Line = 64;

    private readonly byte[] bytes;

    public AlignedBuffer(long size) => bytes = GC.AllocateArray<byte>(checked((int)size + Line), pinned: true);

    public void* Start => (void*)(((nuint)Unsafe.AsPointer(ref bytes[0]) + Line - 1) & ~(nuint)(Line - 1));
}
