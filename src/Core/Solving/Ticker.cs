using System.Runtime.ExceptionServices;

namespace BranchingBoltzmann.Solving;

/// <summary>
/// Does a chore at intervals on a thread of its own, so that it is done even while every walker is inside a huge tree.
/// </summary>
internal sealed class Ticker : IDisposable
{
    private readonly ManualResetEventSlim ended = new(false, spinCount: 0);
    private readonly Thread thread;
    private Exception? failure;

    /// <param name="pause">The seconds between one call's end and the next call.</param>
    /// <param name="chore">If it throws, it is not called again, and <see cref="Finish"/> throws the same.</param>
    /// <param name="stop">Cancelled if the chore throws.</param>
    public Ticker(Func<double> pause, Action chore, CancellationTokenSource stop)
    {
        thread = new(() =>
        {
            try
            {
                while (!ended.Wait((int)Math.Clamp(Math.Ceiling(1000 * pause()), 1, int.MaxValue))) chore();
            }
            catch (Exception exception)
            {
                failure = exception;
                stop.Cancel();
            }
        })
        { IsBackground = true, Name = "Ticker" };
        thread.Start();
    }

    public void Finish()
    {
        Dispose();
        if (failure is not null) ExceptionDispatchInfo.Throw(failure);
    }

    public void Dispose()
    {
        ended.Set();
        thread.Join();
    }
}
