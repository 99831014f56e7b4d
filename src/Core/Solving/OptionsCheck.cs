namespace BranchingBoltzmann.Solving;

/// <summary>
/// Refuses options that a program could set but that mean nothing. The command line has checked its own by then.
/// </summary>
internal static class OptionsCheck
{
    private const int MostThreads = 4096;

    public static void Validate(SolveOptions options)
    {
        List<string> faults = [];
        void Require(bool holds, string name, object? value, string rule)
        {
            if (!holds) faults.Add(FormattableString.Invariant($"SolveOptions.{name} is {value}, but must be {rule}."));
        }

        Require(options.Realizations is null or > 0, nameof(options.Realizations), options.Realizations, "at least 1");
        Require(
            options.Precision is null or (> 0 and <= 1), nameof(options.Precision), options.Precision, "above 0 and at most 1");
        Require(options.MaxTime is not { Ticks: <= 0 }, nameof(options.MaxTime), options.MaxTime, "positive");
        Require(options.Generations is null or >= 0, nameof(options.Generations), options.Generations, "at least 0");
        Require(
            options.Threads is null or (> 0 and <= MostThreads), nameof(options.Threads), options.Threads, $"1 to {MostThreads}");
        Require(options.StackDepth is null or > 0, nameof(options.StackDepth), options.StackDepth, "at least 1");
        Require(Enum.IsDefined(options.Estimator), nameof(options.Estimator), options.Estimator, "a named EstimatorKind");
        Require(Enum.IsDefined(options.Backend), nameof(options.Backend), options.Backend, "a named BackendKind");
        Require(
            options.Devices?.All(index => index >= 0) ?? false, nameof(options.Devices), "null or negative", "a list of indices");
        Require(options.Checkpoint?.Trim() is not "", nameof(options.Checkpoint), "empty", "a file's path");
        if (faults.Count > 0) throw new ProblemException(faults);
    }
}
