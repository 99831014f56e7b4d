using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Cpu;

/// <summary>Counts, for each of the wavefront's families, the children that have yet to deliver.</summary>
internal unsafe struct PendingChildren()
{
    private int[] counts = [], complete = [];
    private byte[] left = [];

    [MethodImpl(Hot.Inline)]
    public void Set(int family, int children)
    {
        if (family >= counts.Length) Array.Resize(ref counts, 2 * family + 64);
        counts[family] = children;
    }

    /// <summary>Counts off a child for each slot, whose upper half names its family. Returns the families with none left.</summary>
    [MethodImpl(Hot.Stage)]
    public ReadOnlySpan<int> Arrive(long* slots, int count)
    {
        int chunk = Vector128<byte>.Count, found = 0;
        if (left.Length < count + chunk) (left, complete) = (new byte[2 * count + chunk], new int[2 * count + chunk]);
        fixed (int* children = counts, done = complete)
        fixed (byte* after = left)
        {
            // Which delivery is a family's last cannot be predicted, so the counts are noted first and searched afterwards.
            int i = 0;
            for (; i + 4 <= count; i += 4)
            {
                long a = slots[i] >> 32, b = slots[i + 1] >> 32, c = slots[i + 2] >> 32, d = slots[i + 3] >> 32;
                *(int*)(after + i) = --children[a] | (--children[b] << 8) | (--children[c] << 16) | (--children[d] << 24);
            }
            for (; i < count; i++) after[i] = (byte)--children[slots[i] >> 32];
            Vector128<byte>.One.Store(after + count);

            for (i = 0; i < count; i += chunk)
            {
                uint zeros = Vector128.Equals(Vector128.Load(after + i), Vector128<byte>.Zero).ExtractMostSignificantBits();
                for (; zeros != 0; zeros &= zeros - 1) done[found++] = (int)(slots[i + BitOperations.TrailingZeroCount(zeros)] >> 32);
            }
        }
        return complete.AsSpan(0, found);
    }
}
