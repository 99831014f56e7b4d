namespace BranchingBoltzmann.Gpu.Walking;

/// <summary>How a device walks. Only <see cref="StackDepth"/> changes any bit of a result.</summary>
/// <param name="StackDepth">How many nodes may wait for their children on each thread.</param>
/// <param name="ReplayThreads">The most CPU threads that walk overflowed trees.</param>
internal sealed record WalkSettings(int StackDepth, int ReplayThreads)
{
    public const int DefaultStackDepth = 64;

    /// <summary>The longest that a launch should take. A desktop driver resets a GPU that is busy for 2 s.</summary>
    public TimeSpan LaunchTime { get; init; } = TimeSpan.FromSeconds(0.05);

    public static WalkSettings Of(SolveOptions options) =>
        new(options.StackDepth ?? DefaultStackDepth, options.Threads ?? Environment.ProcessorCount);

    /// <summary>The steps of the next launch, from those of the last and the time that it took.</summary>
    public int NextSteps(int steps, TimeSpan took) =>
        (int)Math.Clamp(steps * Math.Min(4, LaunchTime / (took + TimeSpan.FromTicks(1))), 1, 1 << 24);
}
