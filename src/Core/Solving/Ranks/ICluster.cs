namespace BranchingBoltzmann.Solving.Ranks;

/// <summary>The ranks of a parallel job. Only the thread that runs the solve calls it.</summary>
internal interface ICluster
{
    /// <summary>This process's number; rank 0 leads.</summary>
    int Rank { get; }

    int Size { get; }

    MachinePlace Place { get; }

    /// <summary>Starts a message on its way. Those to one rank arrive in order.</summary>
    void Send(int rank, byte[] message);

    /// <summary>A message that has come, or null; it does not wait.</summary>
    (int Rank, byte[] Message)? Receive();
}

/// <summary>Where a rank runs: hashes of its machine's name, and of the set of cores that it may use.</summary>
internal readonly record struct Seat(long Machine, long Cores);

/// <summary>A rank's share of its machine.</summary>
/// <param name="Index">Its number among the machine's ranks, from 0.</param>
/// <param name="Count">How many those are.</param>
/// <param name="Threads">Its part of the cores that it shares with others.</param>
internal sealed record MachinePlace(int Index, int Count, int Threads)
{
    /// <param name="rank">This rank.</param>
    /// <param name="seats">Every rank's.</param>
    /// <param name="cores">How many this rank may use.</param>
    public static MachinePlace Of(int rank, Seat[] seats, int cores)
    {
        (int Index, int Count) Among(Func<Seat, bool> isPeer) => (seats.Take(rank).Count(isPeer), seats.Count(isPeer));
        var (index, count) = Among(seat => seat.Machine == seats[rank].Machine);
        var sharers = Among(seat => seat == seats[rank]);
        return new(index, count, Math.Max(1, (cores + sharers.Count - 1 - sharers.Index) / sharers.Count));
    }
}
