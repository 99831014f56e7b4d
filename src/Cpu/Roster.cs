using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Cpu;

/// <summary>
/// Numbered entries, listed in the order in which they were taken. Entry 0 is never given out, so that it can take writes
/// that nobody wants. The entries that were freed last are taken first, while they are still in the cache.
/// </summary>
internal unsafe struct Roster<TEntry> where TEntry : unmanaged
{
    /// <summary>The entries by number. They move when the roster grows.</summary>
    public TEntry* Entries;

    /// <summary>The numbers of the <see cref="Count"/> entries in use, oldest first, and after those the free ones.</summary>
    public int* Order;

    public int Count;

    private int capacity, lastCapacity;

    /// <summary>Takes some entries, and returns their numbers.</summary>
    [MethodImpl(Hot.Inline)]
    public int* Take(int count)
    {
        if (Count + count > capacity) Grow(Count + count);
        Count += count;
        return Order + Count - count;
    }

    /// <summary>
    /// Frees the entries whose numbers in <see cref="Order"/> have been complemented, and keeps the others' order.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public void FreeMarked()
    {
        int* order = Order, spare = Order + capacity;
        int kept = 0, freed = 0;
        for (int i = 0, count = Count; i < count; i++)
        {
            int number = order[i], marked = number >>> 31;
            (order[kept], spare[freed]) = (number, ~number);
            kept += 1 - marked;
            freed += marked;
        }
        new Span<int>(spare, freed).CopyTo(new Span<int>(order + kept, freed));
        Count = kept;
    }

    /// <summary>Empties the roster, and gives its memory back. The next use begins with as much room.</summary>
    public void Release()
    {
        CacheLines.Free(Entries);
        CacheLines.Free(Order);
        this = new() { lastCapacity = capacity };
    }

    private void Grow(int needed)
    {
        int larger = Math.Max(needed + needed / 2, Math.Max(lastCapacity, 128));
        var entries = CacheLines.AllocateDirty<TEntry>(larger + 1);
        int* order = CacheLines.Allocate<int>(2L * larger);
        if (capacity > 0) new Span<TEntry>(Entries, capacity + 1).CopyTo(new Span<TEntry>(entries, larger));
        for (int i = 0; i < larger; i++) order[i] = i < capacity ? Order[i] : i + 1;
        CacheLines.Free(Entries);
        CacheLines.Free(Order);
        Entries = entries;
        Order = order;
        capacity = larger;
    }
}
