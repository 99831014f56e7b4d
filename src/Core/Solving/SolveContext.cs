namespace BranchingBoltzmann.Solving;

/// <summary>Where a solve runs, and whom it tells.</summary>
internal sealed record SolveContext
{
    /// <summary>The part of a fixed count to compute.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>The other processes that share the work, if any.</summary>
    public ICluster? Cluster { get; init; }

    /// <summary>Called about ten times a second, from a thread of the solver's, and once at the end.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>Takes a line for the user, from any thread.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(30);
}

/// <summary>The ranks of a parallel job. Only the thread that runs the solve calls it.</summary>
internal interface ICluster
{
    /// <summary>This process's number; rank 0 leads.</summary>
    int Rank { get; }

    int Size { get; }

    /// <summary>Starts a message on its way. Those to one rank arrive in order.</summary>
    void Send(int rank, byte[] message);

    /// <summary>A message that has come, or null; it does not wait.</summary>
    (int Rank, byte[] Message)? Receive();
}
