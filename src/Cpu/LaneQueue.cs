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
    private static readonly AlignedBuffer Packings = CreatePackings();

    private AlignedBuffer? memory;
    private double* cells;
    private T* packings;
    private nint stride;

    private static int Columns { [MethodImpl(Hot.Inline)] get => sizeof(TItem) / sizeof(T); }

    [MethodImpl(Hot.Inline)]
    public readonly double* Column(int column) => cells + column * stride;

    /// <summary>Makes room for so many more items.</summary>
    [MethodImpl(Hot.Inline)]
    public void Reserve(int more)
    {
        if (Count + more + T.Width > stride) Grow(Count + more + T.Width);
    }

    /// <summary>Reads a vector of items from <paramref name="index"/> on. Lanes past the count are stale.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void Read(int index, TItem* item)
    {
        double* from = cells + index;
        nint step = stride;
        T* to = (T*)item;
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

    /// <summary>Pushes the lanes that have a bit in <paramref name="lanes"/>. It writes a whole vector past the count.</summary>
    [MethodImpl(Hot.Inline)]
    public void Push(TItem* item, int lanes)
    {
        T packing = packings[lanes];
        double* to = cells + Count;
        nint step = stride;
        T* from = (T*)item;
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
        Count += BitOperations.PopCount((uint)lanes);
    }

    private void Grow(int needed)
    {
        // An odd number of cache lines between columns spreads them over the cache's sets.
        int wider = ((2 * needed / 8) | 1) * 8;
        var larger = new AlignedBuffer((long)wider * Columns * sizeof(double));
        for (int column = 0; column < Columns; column++)
        {
            new Span<double>(Column(column), Count).CopyTo(new Span<double>((double*)larger.Start + column * wider, wider));
        }
        GC.KeepAlive(memory);
        memory = larger;
        cells = (double*)larger.Start;
        stride = wider;
        packings = (T*)Packings.Start;
    }

    private static AlignedBuffer CreatePackings()
    {
        var table = new AlignedBuffer(sizeof(T) << T.Width);
        for (int lanes = 0; lanes < 1 << T.Width; lanes++)
        {
            long* sources = (long*)table.Start + lanes * T.Width;
            for (int rest = lanes; rest != 0; rest &= rest - 1) *sources++ = T.Source(BitOperations.TrailingZeroCount(rest));
        }
        return table;
    }
}
