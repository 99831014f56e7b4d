using System.Runtime.InteropServices;

namespace BranchingBoltzmann.Cpu;

/// <summary>
/// Native memory that starts on a cache line. The garbage collector can neither align it nor free it promptly.
/// </summary>
internal static unsafe class CacheLines
{
    private const int Line = 64;

    /// <summary>It is zeroed.</summary>
    public static T* Allocate<T>(long count) where T : unmanaged
    {
        T* memory = AllocateDirty<T>(count);
        NativeMemory.Clear(memory, (nuint)(count * sizeof(T)));
        return memory;
    }

    /// <summary>For what is always written before it is read.</summary>
    public static T* AllocateDirty<T>(long count) where T : unmanaged =>
        (T*)NativeMemory.AlignedAlloc(checked((nuint)(count * sizeof(T))), Line);

    public static void Free(void* memory) => NativeMemory.AlignedFree(memory);
}
