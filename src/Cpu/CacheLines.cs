using System.Runtime.InteropServices;

namespace BranchingBoltzmann.Cpu;

/// <summary>
/// Zeroed native memory that starts on a cache line. The garbage collector can neither align it nor free it promptly.
/// </summary>
internal static unsafe class CacheLines
{
    private const int Line = 64;

    public static T* Allocate<T>(long count) where T : unmanaged
    {
        nuint bytes = checked((nuint)(count * sizeof(T)));
        void* memory = NativeMemory.AlignedAlloc(bytes, Line);
        NativeMemory.Clear(memory, bytes);
        return (T*)memory;
    }

    public static void Free(void* memory) => NativeMemory.AlignedFree(memory);
}
