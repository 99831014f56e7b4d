using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Gpu;

/// <summary>
/// Lets the CPU walk blocks until something else is ready to take over. No block in hand is lost, and no thread waits.
/// </summary>
internal static class CpuShift
{
    /// <param name="cpu">It takes each range's blocks in order, so those that it has walked are the first.</param>
    /// <param name="ranges">The work.</param>
    /// <param name="walked">Told the steps of each block, from any thread.</param>
    /// <param name="isOver">Asked before each block, from any thread. Once true, it must stay so.</param>
    /// <param name="cancellation">What it returns then means nothing.</param>
    /// <returns>What is left.</returns>
    public static IReadOnlyList<BlockRange> Run(
        IBackend cpu, IReadOnlyList<BlockRange> ranges, Action<long> walked, Func<bool> isOver, CancellationToken cancellation)
    {
        Counted[] sinks = [.. ranges.Select(range => new Counted(range.Sink, walked, isOver))];
        cpu.Run([.. ranges.Zip(sinks, (range, sink) => range with { Sink = sink })], cancellation);
        return [.. ranges.Zip(sinks, (range, sink) => range with { First = range.First + sink.Blocks })];
    }

    private sealed class Counted(IBlockSink sink, Action<long> walked, Func<bool> isOver) : IBlockSink
    {
        private long blocks;

        public long Blocks => blocks;

        public bool IsOpen => sink.IsOpen && !isOver();

        public Extremes[]? Earlier => sink.Earlier;

        public void Add(Subtree subtree)
        {
            long steps = subtree.Tally.Steps;
            sink.Add(subtree);
            Interlocked.Increment(ref blocks);
            walked(steps);
        }
    }
}
