using System.Globalization;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Cli.Options;

/// <summary>
/// What <c>--shard slurm</c> stands for: a shard for each task of a job array, or else for each task of an srun.
/// </summary>
internal static class SlurmShard
{
    private const string ArrayTask = "SLURM_ARRAY_TASK_ID", StepTasks = "SLURM_STEP_NUM_TASKS";

    /// <summary>
    /// Whether this command line makes srun's tasks shards of their own, so that they must not join as MPI ranks.
    /// </summary>
    public static bool TakesEachTask(string[] args, Func<string, string?> environment) =>
        environment(ArrayTask) is null
        && string.Join(' ', args).Replace('=', ' ').Contains("--shard slurm", StringComparison.OrdinalIgnoreCase);

    /// <param name="environment">Gives a variable's value, or null.</param>
    /// <param name="tasksAreRanks">The tasks of an srun have joined by MPI, and share one shard.</param>
    /// <exception cref="FormatException">The environment names no shard.</exception>
    public static Shard Read(Func<string, string?> environment, bool tasksAreRanks)
    {
        long Number(string name, long? fallback = null) => environment(name) is not { } text
            ? fallback ?? throw new FormatException($"'slurm' needs {name}, which is not set.")
            : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number
            : throw new FormatException($"{name} is '{text}', which is not a whole number.");

        bool inArray = environment(ArrayTask) is not null, inStep = environment(StepTasks) is not null && !tasksAreRanks;
        if (!inArray && !inStep)
        {
            throw new FormatException($"'slurm' needs a job array or srun, but neither {ArrayTask} nor {StepTasks} is set.");
        }

        (long index, long count) = (0, 1);
        if (inArray)
        {
            long first = Number("SLURM_ARRAY_TASK_MIN"), step = Math.Max(1, Number("SLURM_ARRAY_TASK_STEP", 1));
            (index, count) = ((Number(ArrayTask) - first) / step, Number("SLURM_ARRAY_TASK_COUNT"));
            if (Number("SLURM_ARRAY_TASK_MAX", first + (count - 1) * step) != first + (count - 1) * step)
            {
                throw new FormatException("'slurm' needs an array without gaps, such as --array=1-8. Name single shards as 3/8.");
            }
        }
        if (inStep) (index, count) = (index * Number(StepTasks) + Number("SLURM_PROCID"), count * Number(StepTasks));
        return index >= 0 && index < count && count <= int.MaxValue
            ? new((int)index + 1, (int)count)
            : throw new FormatException($"Slurm's variables name task {index + 1} of {count}.");
    }
}
