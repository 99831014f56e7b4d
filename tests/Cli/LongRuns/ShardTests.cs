using System.Text.Json;
using BranchingBoltzmann.Cli.Options;
using BranchingBoltzmann.Solving;
using static BranchingBoltzmann.Tests.Cli.LongRuns.CheckpointTests;

namespace BranchingBoltzmann.Tests.Cli.LongRuns;

public sealed class ShardTests : IDisposable
{
    private const string Bkw = "bkw --velocity 3,0,0 --time 1 --estimator paper --backend cpu --format json";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    internal static Func<string, string?> Variables(string settings) =>
        settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(pair => pair.Split('='))
            .ToDictionary(pair => pair[0], string? (pair) => pair[1]).GetValueOrDefault;

    private string[] Shards(int count, string options, string name = "part") => [.. Enumerable.Range(1, count).Select(number =>
    {
        Bits(Bboltz.Line($"{Bkw} {options} --shard {number}/{count} --checkpoint", folder[name + "-{shard}.ckpt"]));
        return folder[$"{name}-{number}.ckpt"];
    })];

    [Theory]
    [InlineData(7, 300_001)]
    [InlineData(4, 100)]
    public void Shards_add_up_to_the_whole_even_if_some_are_empty(int count, long realizations) => Assert.Equal(
        Bits(Bboltz.Line($"{Bkw} -n {realizations}")),
        Bits(Bboltz.Line("merge --format json", [.. Shards(count, $"-n {realizations}").Reverse()])));

    [Fact]
    public void The_sum_of_shards_can_be_extended()
    {
        string[] parts = Shards(3, "-n 100000");
        Bboltz.Line($"{Bkw} -n 200000 --shard 1/3 --checkpoint", parts[0]).AssertRefused(parts[0], "merge all the shards");
        Bboltz.Run("merge", parts[0], parts[2], "--checkpoint", folder["sum"]).AssertRefused("Shard 2/3 is missing");
        Bits(Bboltz.Line("merge --format json --checkpoint", [folder["sum"], .. parts]));
        Bboltz.Line("merge --checkpoint", [folder["sum"], .. parts]).AssertRefused("exists already");
        Assert.Equal(Bits(Bboltz.Line($"{Bkw} -n 200000")), Bits(Bboltz.Line($"{Bkw} -n 200000 --checkpoint", folder["sum"])));
    }

    [Fact]
    public void A_missing_shard_is_said_and_a_wrong_one_refused()
    {
        string[] parts = Shards(3, "-n 100000");
        var partial = Bboltz.Line("merge --format json", parts[2], parts[0]);
        Assert.Contains("Shard 2/3 is missing", partial.Error);
        Assert.InRange(partial.Results[0].GetProperty("realizations").GetInt64(), 50_000, 80_000);

        File.Copy(parts[1], folder["copy"]);
        Bboltz.Line("merge", [.. parts, folder["copy"]]).AssertRefused(folder["copy"], parts[1], "given twice");
        Bboltz.Run("merge", parts[0], Shards(3, "-n 100000 --seed 5", "seed")[1]).AssertRefused("seed-2", "--seed 5");
        Bboltz.Run("merge", parts[0], Shards(3, "-n 1000", "count")[1]).AssertRefused("count-2", "1000 realizations");
        Bboltz.Run("merge", parts[0], Shards(2, "-n 100000", "half")[1]).AssertRefused("half-2", "one of 2 shards");
        Bboltz.Run("merge", parts[0], folder["none"]).AssertRefused(folder["none"], "does not exist");
    }

    [Fact]
    public void Realizations_2_to_the_32_apart_differ_and_agree()
    {
        // Each shard has 2^16 realizations, so these two begin 2^32 apart.
        JsonElement Part(int number) => Bboltz.Line($"{Bkw} -n {1L << 33} --shard {number}/{1 << 17}").Results[0];
        JsonElement[] results = [Part(1), Part(65537)];
        Assert.All(results, result =>
        {
            Assert.Equal(65536, result.GetProperty("realizations").GetInt64());
            Assert.Equal(
                4.866298e-4, result.GetProperty("mean").GetDouble(), 4 * result.GetProperty("standardError").GetDouble());
        });
        Assert.NotEqual(results[0].GetProperty("mean").GetDouble(), results[1].GetProperty("mean").GetDouble());
    }

    [Theory]
    [InlineData("-n 1000 --shard 0/3", "1 to 3")]
    [InlineData("-n 1000 --shard 4/3", "1 to 3")]
    [InlineData("-n 1000 --shard 2", "2/8")]
    [InlineData("--shard 1/3", "--realizations")]
    [InlineData("-n 1000 --precision 1% --shard 1/3", "no --precision")]
    public void A_bad_shard_is_refused(string options, string phrase) =>
        Bboltz.Line($"{Bkw} {options}").AssertRefused("--shard", phrase);

    [Theory]
    [InlineData("SLURM_ARRAY_TASK_ID=0 SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_COUNT=4 SLURM_PROCID=0", false, 1, 4)]
    [InlineData("SLURM_ARRAY_TASK_ID=30 SLURM_ARRAY_TASK_MIN=10 SLURM_ARRAY_TASK_STEP=10 SLURM_ARRAY_TASK_COUNT=4", false, 3, 4)]
    [InlineData("SLURM_PROCID=2 SLURM_STEP_NUM_TASKS=3", false, 3, 3)]
    [InlineData(
        "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_COUNT=2 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=3",
        false,
        5,
        6)]
    [InlineData(
        "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_COUNT=2 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=3",
        true,
        2,
        2)]
    public void Slurm_names_the_shard(string settings, bool tasksAreRanks, int number, int count) =>
        Assert.Equal(new Shard(number, count), SlurmShard.Read(Variables(settings), tasksAreRanks));

    [Theory]
    [InlineData("", "job array or srun")]
    [InlineData("SLURM_ARRAY_TASK_ID=x SLURM_ARRAY_TASK_MIN=1", "not a whole number")]
    [InlineData("SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=7 SLURM_ARRAY_TASK_COUNT=3", "without gaps")]
    public void An_environment_that_names_no_shard_is_refused(string settings, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<FormatException>(() => SlurmShard.Read(Variables(settings), false)).Message);
}
