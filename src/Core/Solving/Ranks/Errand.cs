namespace BranchingBoltzmann.Solving.Ranks;

/// <summary>Some ranges being walked in the background, while the rank's own thread listens for messages.</summary>
internal sealed class Errand : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly ManualResetEventSlim ended = new(false, spinCount: 0);
    private readonly Task walk;

    public Errand(IBackend backend, IReadOnlyList<BlockRange> ranges)
    {
        void Walk()
        {
            try
            {
                backend.Run(ranges, stop.Token);
            }
            finally
            {
                ended.Set();
            }
        }
        walk = Task.Factory.StartNew(Walk, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public void Stop() => stop.Cancel();

    /// <summary>Waits a little, and says whether the walk has ended. If it failed, this throws what it threw.</summary>
    public bool Wait(TimeSpan timeout)
    {
        if (!ended.Wait(timeout)) return false;
        walk.GetAwaiter().GetResult();
        return true;
    }

    public void Dispose()
    {
        stop.Cancel();
        ended.Wait();
        stop.Dispose();
    }
}
