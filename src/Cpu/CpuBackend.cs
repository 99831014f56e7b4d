using System.Globalization;
using System.Runtime.InteropServices;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Cpu;

/// <summary>Threads that each take the next block, of whichever range, and walk it with a walker of their own.</summary>
internal sealed class CpuBackend(string name, Func<TreeJob, IBlockWalker> createWalker, int? threads) : IBackend
{
    private readonly ThreadTeam team = new(threads ?? Environment.ProcessorCount);
    private readonly Workbench?[] benches = new Workbench?[threads ?? Environment.ProcessorCount];

    public string Name => name;

    public string Device => string.Create(
        CultureInfo.InvariantCulture,
        $"{RuntimeInformation.ProcessArchitecture} CPU, {team.Size} thread{(team.Size == 1 ? "" : "s")}");

    public static CpuBackend Vectorized(int? threads) => new("cpu", Walkers.Vectorized, threads);

    public static CpuBackend Reference(int? threads) => new("reference", Walkers.Reference, threads);

    public void Run(IReadOnlyList<BlockRange> ranges, CancellationToken cancellation)
    {
        long[] taken = new long[ranges.Count];
        team.Run(ranges.Sum(range => range.Blocks), member =>
        {
            var bench = benches[member] ??= new(createWalker);
            for (int i = 0; i < ranges.Count; i++)
            {
                var range = ranges[i];
                while (range.Sink.IsOpen && !team.HasFailed && !cancellation.IsCancellationRequested)
                {
                    long block = range.First + Interlocked.Increment(ref taken[i]) - 1;
                    if (block >= range.End) break;
                    var sheet =
                        bench.Walk(range.Job, range.FirstRealization(block), range.Size(block), long.MaxValue, cancellation);
                    if (sheet is null) return;
                    range.Deliver(block, Tally.Of(sheet, range.Sink.Earlier));
                }
            }
        });
    }

    public void Dispose() => team.Dispose();
}
