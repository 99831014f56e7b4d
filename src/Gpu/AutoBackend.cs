using System.Diagnostics;
using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Gpu.Devices;
using BranchingBoltzmann.Gpu.Walking;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Gpu;

/// <summary>The CPU, until the work proves long enough to be worth loading a GPU; and the CPU again if that GPU fails.</summary>
/// <param name="options">The user's options.</param>
/// <param name="findDevices">Called at most once, and only for long work. It gives nothing where there is no GPU to use.</param>
/// <param name="patience">The steps that the CPU takes in about the time that loading a kernel does.</param>
/// <param name="warn">Takes a line for the user.</param>
internal sealed class AutoBackend(
    SolveOptions options, Func<IReadOnlyList<DeviceInfo>> findDevices, double patience, Action<string> warn)
    : IBackend
{
    private readonly CpuBackend cpu = CpuBackend.Vectorized(options.Threads);
    private DeviceBackend? gpu;
    private TimeSpan searchTime;
    private double stepsTaken;
    private bool hasLooked, hasFailed;

    public string Name => Current.Name;

    public string Device => Current.Device;

    public TimeSpan CompileTime => searchTime + (gpu?.CompileTime ?? TimeSpan.Zero);

    private IBackend Current => gpu is null || hasFailed ? cpu : gpu;

    public void Run(IReadOnlyList<BlockRange> ranges, CancellationToken cancellation)
    {
        if (!hasLooked)
        {
            if (!IsPlainlyLong(ranges)) ranges = RunWhilePatient(ranges, cancellation);
            if (cancellation.IsCancellationRequested || !ranges.Any(range => range.Sink.IsOpen)) return;
            Look();
        }

        if (gpu is not null && !hasFailed)
        {
            var dealer = new BlockDealer(ranges);
            try
            {
                gpu.Run(dealer, cancellation);
                return;
            }
            catch (DeviceException failure)
            {
                warn($"{failure.Message}. Going on with the CPU.");
                (hasFailed, ranges) = (true, dealer.Remaining);
            }
        }
        cpu.Run(ranges, cancellation);
    }

    public void Dispose()
    {
        cpu.Dispose();
        gpu?.Dispose();
    }

    // A fixed count is judged as a whole, so that its shards and its resumed runs all choose alike.
    private bool IsPlainlyLong(IReadOnlyList<BlockRange> ranges) =>
        options is { Realizations: { } count, Precision: null }
        && count * ranges.Sum(range => range.Plan.StepsPerTree) > patience;

    /// <returns>What is left.</returns>
    private IReadOnlyList<BlockRange> RunWhilePatient(IReadOnlyList<BlockRange> ranges, CancellationToken cancellation)
    {
        long Affordable(BlockRange range) =>
            (long)Math.Ceiling(Math.Clamp((patience - stepsTaken) / StepsPerBlock(range), 1, 1e12));

        var dealer = new BlockDealer(ranges);
        List<BlockRange> parts = [];
        while (stepsTaken < patience && dealer.Deal(Affordable) is { } part)
        {
            parts.Add(part);
            stepsTaken += (part.Blocks - 1 + (double)part.Size(part.End - 1) / part.Plan.BlockSize) * StepsPerBlock(part);
            dealer.Finish(part);
        }
        cpu.Run(parts, cancellation);
        return dealer.Remaining;
    }

    private static double StepsPerBlock(BlockRange range) => range.Plan.BlockSize * Math.Max(1, range.Plan.StepsPerTree);

    private void Look()
    {
        long start = Stopwatch.GetTimestamp();
        hasLooked = true;
        if (findDevices() is { Count: > 0 } devices) gpu = new(devices, WalkSettings.Of(options));
        searchTime = Stopwatch.GetElapsedTime(start);
    }
}
