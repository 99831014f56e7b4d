namespace BranchingBoltzmann;

/// <summary>The results of a solve, and how they were computed.</summary>
public sealed class Solution
{
    internal Solution() { }

    /// <summary>The back end that walked the trees, as the command line spells it.</summary>
    public string Backend { get; internal init; } = "";

    /// <summary>Its hardware, in a few words.</summary>
    public string Device { get; internal init; } = "";

    /// <summary>The seed that the trees were drawn from.</summary>
    public ulong Seed { get; internal init; }

    /// <summary>The wall time of the solve, with its pilots and without kernel compilation.</summary>
    public double Seconds { get; internal init; }

    /// <summary>One for each measure, time, position, velocity and component, in that order.</summary>
    public IReadOnlyList<Result> Results { get; internal init; } = [];

    /// <summary>What the command line would have warned of, such as a GPU that was passed over for the CPU.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <summary>Why the checkpoint could not be saved at the end, or null. The results are good all the same.</summary>
    public string? CheckpointFailure { get; internal init; }
}

/// <summary>How far a solve has come.</summary>
public sealed class SolveProgress
{
    internal SolveProgress() { }

    /// <summary>An estimate of the share that is done, from 0 to 1.</summary>
    public double Fraction { get; internal init; }

    /// <summary>The wall time so far.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The trees scored so far, for all probes together.</summary>
    public long Realizations { get; internal init; }

    /// <summary>How many probes there are: one for each measure, time and point.</summary>
    public int Probes { get; internal init; }

    /// <summary>How many of them need no more work.</summary>
    public int FinishedProbes { get; internal init; }
}
