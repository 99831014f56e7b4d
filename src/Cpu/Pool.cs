using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Cpu;

/// <summary>Numbered entries that are taken and given back, the most recently used first, so that they stay in the cache.</summary>
internal unsafe struct Pool<TEntry> where TEntry : unmanaged
{
    private AlignedBuffer? memory;
    private TEntry* entries;
    private int[] free;
    private int freeCount;

    public Pool() => free = [];

    public readonly int Capacity => free.Length;

    /// <summary>An entry's address, which holds until the next <see cref="Take"/>.</summary>
    public readonly TEntry* this[long number] { [MethodImpl(Hot.Inline)] get => entries + number; }

    [MethodImpl(Hot.Inline)]
    public int Take()
    {
        if (freeCount == 0) Grow();
        return free[--freeCount];
    }

    [MethodImpl(Hot.Inline)]
    public void Give(int number) => free[freeCount++] = number;

    /// <summary>Gives every entry back.</summary>
    public void Clear() => Free(Capacity, 0);

    private void Grow()
    {
        int used = Capacity, capacity = Math.Max(64, 2 * used);
        var larger = new AlignedBuffer((long)capacity * sizeof(TEntry));
        new Span<TEntry>(entries, used).CopyTo(new Span<TEntry>(larger.Start, capacity));
        GC.KeepAlive(memory);
        memory = larger;
        entries = (TEntry*)larger.Start;
        free = new int[capacity];
        Free(capacity, used);
    }

    private void Free(int end, int start)
    {
        freeCount = 0;
        for (int number = end - 1; number >= start; number--) Give(number);
    }
}
