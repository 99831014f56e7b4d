using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving;

/// <summary>
/// Holds back the blocks that finish early, and scores only the unbroken prefix: keeping whichever had finished when a run
/// stops would favour small trees. It is not thread-safe, but for <see cref="Earlier"/>.
/// </summary>
internal sealed class BlockQueue(long first, BlockTree tree, Extremes[]? earlier = null)
{
    private readonly Dictionary<long, Subtree> waiting = [];
    private volatile Extremes[]? earlier = earlier;

    /// <summary>The first block that is not scored.</summary>
    public long Next { get; private set; } = first;

    public long Realizations { get; private set; }

    public long Steps { get; private set; }

    public BlockTree Tree { get; private set; } = tree;

    public Extremes[]? Earlier => earlier;

    public void Hold(Subtree subtree) => waiting[subtree.First] = subtree;

    /// <summary>Lets go of the tallies, and keeps the counts.</summary>
    public void Empty()
    {
        (Tree, earlier) = (new(), null);
        waiting.Clear();
    }

    /// <summary>Scores the next subtree, if it has come.</summary>
    public bool Advance()
    {
        if (!waiting.Remove(Next, out var subtree)) return false;
        Tree.Append(subtree);
        earlier = earlier is null ? subtree.Tally.Extremes : Tally.Merge(earlier, subtree.Tally.Extremes);
        (Next, Realizations, Steps) = (subtree.End, Realizations + subtree.Tally.Count, Steps + subtree.Tally.Steps);
        return true;
    }
}
