namespace BranchingBoltzmann.Solving.Ranks;

/// <summary>The blocks of a round that no rank has yet been given.</summary>
internal sealed class Backlog(IReadOnlyList<BlockRange> ranges, int ranks)
{
    private readonly List<BlockRange> left = [.. ranges];

    public static double Steps(BlockRange range) => range.Blocks * StepsPerBlock(range);

    /// <summary>The next blocks: about so many steps, but fewer towards the end, so that the ranks finish together.</summary>
    /// <param name="steps">The work that the rank should get.</param>
    /// <param name="fewestBlocks">Enough to keep all its threads busy.</param>
    public List<BlockRange> Take(double steps, int fewestBlocks)
    {
        left.RemoveAll(range => range.Blocks == 0 || !range.Sink.IsOpen);
        steps = Math.Min(steps, left.Sum(Steps) / (2 * ranks));

        List<BlockRange> taken = [];
        long blocksWanted = fewestBlocks;
        for (int i = 0; i < left.Count && (steps > 0 || blocksWanted > 0); i++)
        {
            long blocks = Math.Min(left[i].Blocks, Math.Max(blocksWanted, (long)Math.Ceiling(steps / StepsPerBlock(left[i]))));
            taken.Add(left[i] with { End = left[i].First + blocks });
            left[i] = left[i] with { First = taken[^1].End };
            (steps, blocksWanted) = (steps - Steps(taken[^1]), blocksWanted - blocks);
        }
        return taken;
    }

    private static double StepsPerBlock(BlockRange range) => range.Plan.BlockSize * Math.Max(1, range.Plan.StepsPerTree);
}
