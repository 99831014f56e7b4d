using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Gpu.Walking;

/// <summary>
/// Deals out runs of blocks in order, and remembers which are not yet delivered, for another back end to finish.
/// </summary>
internal sealed class BlockDealer(IReadOnlyList<BlockRange> ranges)
{
    private readonly Lock gate = new();
    private readonly long[] next = [.. ranges.Select(range => range.First)];
    private readonly List<BlockRange> dealt = [];
    private int current;

    public IReadOnlyList<BlockRange> Ranges => ranges;

    /// <summary>What was dealt but not finished, and then what was never dealt.</summary>
    public IReadOnlyList<BlockRange> Remaining
    {
        get
        {
            lock (gate)
            {
                var undealt = ranges.Select((range, i) => range with { First = next[i] });
                return [.. dealt, .. undealt.Where(range => range.Blocks > 0)];
            }
        }
    }

    /// <param name="most">How many blocks of a range the caller wants.</param>
    /// <returns>Null when no more are needed.</returns>
    public BlockRange? Deal(Func<BlockRange, long> most)
    {
        lock (gate)
        {
            for (; current < ranges.Count; current++)
            {
                var range = ranges[current];
                long first = next[current];
                if (first >= range.End || !range.Sink.IsOpen) continue;
                next[current] += Math.Min(most(range), range.End - first);
                dealt.Add(range with { First = first, End = next[current] });
                return dealt[^1];
            }
            return null;
        }
    }

    public void Finish(BlockRange range)
    {
        lock (gate) dealt.RemoveAll(other => ReferenceEquals(other, range));
    }
}
