namespace BranchingBoltzmann.Solving;

/// <summary>One of the parts that a fixed count is cut into, at whole blocks.</summary>
/// <param name="Number">From 1.</param>
/// <param name="Count">How many parts there are.</param>
internal readonly record struct Shard(int Number, int Count)
{
    public static Shard Whole => new(1, 1);

    /// <summary>This part's first block, and one past its last. It is empty if there are fewer blocks than parts.</summary>
    public (long First, long End) Blocks(long realizations, int blockSize)
    {
        Int128 blocks = (realizations - 1) / blockSize + 1;
        return ((long)((blocks * (Number - 1) + Count - 1) / Count), (long)((blocks * Number + Count - 1) / Count));
    }

    public override string ToString() => FormattableString.Invariant($"{Number}/{Count}");
}
