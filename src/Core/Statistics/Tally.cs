namespace BranchingBoltzmann.Statistics;

/// <summary>What is kept of a run of realizations.</summary>
internal sealed class Tally
{
    public long Count { get; init; }
}
