using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
    private Vector256<int>* numbers;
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
        int count = 0;
        for (int i = 0; i < vectors; i++) count += BitOperations.PopCount(lanes[i]);

        // Packing a register and storing it off its alignment costs as much as moving two lanes singly.
        if (count < (T.IsPair ? 4 : 2) * vectors) PushSingly(items, lanes, vectors);
        else PushPacked(items, lanes, vectors);
    }

    [MethodImpl(Hot.Stage)]
    private void PushSingly(TItem* items, byte* lanes, int vectors)
    {
        // The lanes are listed first, since a loop over each vector's own would be mispredicted.
        int* list = stackalloc int[(vectors + 1) * Vector256<int>.Count], end = list;
        var table = numbers;
        for (int i = 0; i < vectors; i++)
        {
            (table[lanes[i]] + Vector256.Create(i * Columns * T.Width)).Store(end);
            end += BitOperations.PopCount(lanes[i]);
        }

        nint step = stride;
        long* row = (long*)cells + Count;
        Count += (int)(end - list);
        for (; list < end; list++, row++) Move((long*)items + *list, row, step);
    }

    [MethodImpl(Hot.Inline)]
    private static void Move(long* from, long* to, nint step)
    {
        for (long* end = from + Columns / 4 * 4 * T.Width; from < end; from += 4 * T.Width, to += 4 * step)
        {
            to[0] = from[0];
            to[step] = from[T.Width];
            to[2 * step] = from[2 * T.Width];
            to[3 * step] = from[3 * T.Width];
        }
        if (Columns % 4 > 0) to[0] = from[0];
        if (Columns % 4 > 1) to[step] = from[T.Width];
        if (Columns % 4 > 2) to[2 * step] = from[2 * T.Width];
    }

    [MethodImpl(Hot.Stage)]
    private void PushPacked(TItem* items, byte* lanes, int vectors)
    {
        nint step = stride;
        T* table = packings;
        double* row = cells + Count;
        for (byte* last = lanes + vectors; lanes < last; lanes++, items++)
        {
            uint bits = *lanes;
            Write((T*)items, table[bits], bits, row, step);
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
    private static void Write(T* from, T packing, uint lanes, double* to, nint step)
    {
        for (T* end = from + Columns / 4 * 4; from < end; from += 4, to += 4 * step)
        {
            T.Pack(from[0], packing, lanes, to);
            T.Pack(from[1], packing, lanes, to + step);
            T.Pack(from[2], packing, lanes, to + 2 * step);
            T.Pack(from[3], packing, lanes, to + 3 * step);
        }
        if (Columns % 4 > 0) T.Pack(from[0], packing, lanes, to);
        if (Columns % 4 > 1) T.Pack(from[1], packing, lanes, to + step);
        if (Columns % 4 > 2) T.Pack(from[2], packing, lanes, to + 2 * step);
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
        numbers = LaneNumbers.Table;
    }

    private static T* CreatePackings()
    {
        T* table = CacheLines.Allocate<T>(1 << T.Width);
        for (int lanes = 0; lanes < 1 << T.Width; lanes++) table[lanes] = T.Packing(lanes);
        return table;
    }
}
