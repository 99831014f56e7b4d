using System.Collections.Concurrent;
using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Gpu.Kernels;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Gpu.Walking;

/// <summary>
/// Walks on the CPU the very realizations that overflowed a device's stack. Dropping them, or drawing others, would bias the mean
/// against large trees.
/// </summary>
internal sealed class Replayer(TreeJob job, int threads)
{
    private readonly ConcurrentStack<Workbench> idle = [];

    /// <summary>Walks one realization, and writes its cells in the order of a <see cref="DeviceSheet"/>'s columns.</summary>
    /// <returns>False if it was cancelled.</returns>
    public static bool WalkRow(Workbench bench, TreeJob job, long realization, Span<double> cells, CancellationToken cancellation)
    {
        if (bench.Walk(job, realization, 1, long.MaxValue, cancellation) is not { } sheet) return false;
        for (int column = 0; column < job.Layout.Columns; column++) cells[column] = sheet.Column(column)[0];
        (cells[^2], cells[^1]) = (sheet.Edges, sheet.Steps);
        return true;
    }

    /// <summary>Starts on a batch whose row 0 is realization <paramref name="first"/>.</summary>
    public Batch Begin(long first, CancellationToken cancellation) => new(this, first, cancellation);

    private double[] Walk(long first, int[] rows, CancellationToken cancellation)
    {
        int width = 1 + DeviceSheet.ColumnsOf(job.Layout);
        var cells = new double[rows.Length * width];
        Parallel.For(
            0, rows.Length, new() { MaxDegreeOfParallelism = threads },
            () => idle.TryPop(out var bench) ? bench : new(Walkers.Vectorized),
            (i, loop, bench) =>
            {
                cells[i * width] = rows[i];
                if (!WalkRow(bench, job, first + rows[i], cells.AsSpan(i * width + 1, width - 1), cancellation)) loop.Stop();
                return bench;
            },
            idle.Push);
        return cells;
    }

    /// <summary>The replays of one batch, which run behind the caller's back. Disposing abandons those that are left.</summary>
    internal sealed class Batch(Replayer replayer, long first, CancellationToken cancellation) : IDisposable
    {
        private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        private readonly List<Task<double[]>> parts = [];

        public void Add(int[] rows)
        {
            if (rows.Length == 0) return;
            var token = stop.Token;
            parts.Add((parts.LastOrDefault() ?? Task.CompletedTask).ContinueWith(
                _ => replayer.Walk(first, rows, token),
                CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default));
        }

        /// <returns>The rows as <see cref="SheetKernels.FillReplayed"/> takes them, or null if it was cancelled.</returns>
        public double[]? Finish()
        {
            double[] cells = [.. parts.SelectMany(part => part.GetAwaiter().GetResult())];
            return stop.IsCancellationRequested ? null : cells;
        }

        public void Dispose()
        {
            stop.Cancel();
            if (parts.Count > 0) Task.WaitAny(parts[^1]);
            stop.Dispose();
        }
    }
}
