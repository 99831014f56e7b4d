using System.Numerics;
using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Cpu;

/// <summary>
/// A stack of items that are each one lane of a <typeparamref name="TItem"/>, stored column by column. Any lanes of a vector can
/// be pushed, and they land side by side, so that what is read back fills whole vectors.
/// </summary>
internal unsafe struct LaneQueue<T, TItem>
    where T : unmanaged, IVectorLane<T>
    where TItem : unmanaged
{
    public int Count;

    /// <summary>For each mask, the permutation that brings its lanes to the front.</summary>
    private static readonly T* Packings = CreatePackings();

    private double* cells;
    private T* packings;
    private nint stride;

    private static int Columns { [MethodImpl(Hot.Inline)] get => sizeof(TItem) / sizeof(T); }

    /// <summary>Empties the queue, and gives its memory back.</summary>
    public void Release()
    {
        CacheLines.Free(cells);
        this = default;
    }

    /// <summary>Pops <paramref name="count"/> items into consecutive vectors. The last vector's spare lanes are stale.</summary>
    [MethodImpl(Hot.Inline)]
    public void Pop(int count, TItem* items)
    {
        Count -= count;
        nint step = stride;
        for (double* row = cells + Count, last = row + count; row < last; row += T.Width) Read(row, step, (T*)items++);
    }

    /// <summary>Pushes, from each of some vectors, the lanes that have a bit in its entry of <paramref name="lanes"/>.</summary>
    [MethodImpl(Hot.Stage)]
    public void Push(TItem* items, byte* lanes, int vectors)
    {
        if (Count + (vectors + 1) * T.Width > stride) Grow(Count + (vectors + 1) * T.Width);
        nint step = stride;
        T* table = packings;
        double* row = cells + Count;
        for (byte* last = lanes + vectors; lanes < last; lanes++, items++)
        {
            uint bits = *lanes;
            Write((T*)items, table[bits], row, step);
            row += BitOperations.PopCount(bits);
        }
        Count = (int)(row - cells);
    }

    [MethodImpl(Hot.Inline)]
    private static void Read(double* from, nint step, T* to)
    {
        for (T* end = to + Columns / 4 * 4; to < end; to += 4, from += 4 * step)
        {
            to[0] = *(T*)from;
            to[1] = *(T*)(from + step);
            to[2] = *(T*)(from + 2 * step);
            to[3] = *(T*)(from + 3 * step);
        }
        if (Columns % 4 > 0) to[0] = *(T*)from;
        if (Columns % 4 > 1) to[1] = *(T*)(from + step);
        if (Columns % 4 > 2) to[2] = *(T*)(from + 2 * step);
    }

    /// <summary>Writes whole vectors, whatever their count of lanes; the next write covers the excess.</summary>
    [MethodImpl(Hot.Inline)]
    private static void Write(T* from, T packing, double* to, nint step)
    {
        for (T* end = from + Columns / 4 * 4; from < end; from += 4, to += 4 * step)
        {
            *(T*)to = T.Permute(from[0], packing);
            *(T*)(to + step) = T.Permute(from[1], packing);
            *(T*)(to + 2 * step) = T.Permute(from[2], packing);
            *(T*)(to + 3 * step) = T.Permute(from[3], packing);
        }
        if (Columns % 4 > 0) *(T*)to = T.Permute(from[0], packing);
        if (Columns % 4 > 1) *(T*)(to + step) = T.Permute(from[1], packing);
        if (Columns % 4 > 2) *(T*)(to + 2 * step) = T.Permute(from[2], packing);
    }

    private void Grow(int needed)
    {
        // An odd number of cache lines between columns spreads them over the cache's sets.
        int wider = (Math.Max(needed + needed / 2, 256) / 8 | 1) * 8;
        double* larger = CacheLines.Allocate<double>((long)wider * Columns);
        for (int column = 0; column < Columns; column++)
        {
            new Span<double>(cells + column * stride, Count).CopyTo(new Span<double>(larger + column * wider, wider));
        }
        CacheLines.Free(cells);
        cells = larger;
        stride = wider;
        packings = Packings;
    }

    private static T* CreatePackings()
    {
        T* table = CacheLines.Allocate<T>(1 << T.Width);
        for (int lanes = 0; lanes < 1 << T.Width; lanes++)
        {
            long* sources = (long*)(table + lanes);
            for (int lane = 0; lane < T.Width; lane++) sources[lane] = T.Source(0);
            for (int rest = lanes; rest != 0; rest &= rest - 1) *sources++ = T.Source(BitOperations.TrailingZeroCount(rest));
        }
        return table;
    }
}
