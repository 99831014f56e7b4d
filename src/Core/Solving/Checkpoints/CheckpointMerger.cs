namespace BranchingBoltzmann.Solving.Checkpoints;

/// <summary>
/// Adds up the shards of one run. Their subtrees fall into the places that they have in a run that was never cut.
/// </summary>
internal sealed class CheckpointMerger
{
    private const int MostListed = 20;

    private readonly (string Path, Checkpoint Checkpoint)[] shards;
    private readonly Checkpoint sum;

    /// <exception cref="ProblemException">A file cannot be read, is of another run, or repeats a shard.</exception>
    public CheckpointMerger(IReadOnlyList<string> paths)
    {
        shards = [.. paths.Select(path => (path, CheckpointFormat.Read(path)))];
        var (firstPath, first) = shards[0];
        Dictionary<Shard, string> seen = [];
        foreach (var (path, checkpoint) in shards)
        {
            if (Mismatch(checkpoint, first) is { } mismatch)
            {
                throw CheckpointFormat.Refusal(path, $"{mismatch}, so it cannot be merged with '{firstPath}'");
            }
            if (!seen.TryAdd(checkpoint.Shard, path))
            {
                throw CheckpointFormat.Refusal(
                    path, $"holds shard {checkpoint.Shard}, as '{seen[checkpoint.Shard]}' does: it is given twice");
            }
        }

        Array.Sort(shards, (a, b) => a.Checkpoint.Shard.Number.CompareTo(b.Checkpoint.Shard.Number));
        sum = shards[0].Checkpoint with
        {
            Shard = Shard.Whole,
            Seconds = shards.Sum(shard => shard.Checkpoint.Seconds),
            Entries = [.. first.Entries.Select((_, index) => Add(index))],
        };
    }

    private int ShardCount => shards[0].Checkpoint.Shard.Count;

    /// <param name="saveTo">A new file for the sum, as the checkpoint of one whole run that a larger count can extend.</param>
    public Solution Solution(string? saveTo = null) => new()
    {
        CheckpointFailure = saveTo is null ? null : Save(saveTo),
        Backend = sum.Backend,
        Device = sum.Device,
        Seed = sum.Seed,
        Seconds = sum.Seconds,
        Results = [.. sum.Entries.SelectMany(one =>
            Results.Of(one.Label, one.ComponentNames, one.Plan, BlockTree.Total(one.Decode()), sum.Precision, one.StoppedBy))],
    };

    /// <summary>A line for the shards that are missing, and one for each that is unfinished.</summary>
    public IEnumerable<string> Gaps()
    {
        if (shards.Length < ShardCount)
        {
            int count = ShardCount - shards.Length;
            var missing = Enumerable.Range(1, ShardCount).Except(shards.Select(shard => shard.Checkpoint.Shard.Number));
            string list = string.Join(", ", missing.Take(MostListed).Select(number => new Shard(number, ShardCount)));
            yield return count == 1
                ? $"Shard {list} is missing."
                : $"{count} shards are missing: {list}{(count > MostListed ? ", ..." : ".")}";
        }
        foreach (var (path, checkpoint) in shards)
        {
            if (checkpoint.Entries.Any(entry => entry.StoppedBy is StopReason.Interrupted or StopReason.MaxTime))
            {
                yield return $"Checkpoint '{path}' is unfinished; its command goes on from it.";
            }
        }
    }

    private string? Save(string path)
    {
        using var file = new CheckpointFile(path);
        if (file.Exists) throw CheckpointFormat.Refusal(path, "exists already. Choose a new file for the sum");
        if (ShardCount > 1 && Gaps().FirstOrDefault() is { } gap)
        {
            throw new ProblemException($"{gap} Only a whole run can be saved to '{path}'.");
        }
        return file.Save(sum);
    }

    private static string? Mismatch(Checkpoint one, Checkpoint other) =>
        one.Mismatch(other) ?? (
            one.Sampling != other.Sampling ? $"was written by version {one.Version}, which draws other trees than {other.Version}"
            : one.Shard.Count != other.Shard.Count ? $"is one of {one.Shard.Count} shards, not of {other.Shard.Count}"
            : one.Shard.Count > 1 && one.Realizations != other.Realizations
                ? $"is a shard of {one.Realizations} realizations, not {other.Realizations}"
            : null);

    private CheckpointEntry Add(int index)
    {
        var planned = shards.Select(shard => (shard.Path, Entry: shard.Checkpoint.Entries[index]))
            .Where(one => one.Entry.Plan is not null)
            .ToList();
        if (planned.Count == 0) return shards[0].Checkpoint.Entries[index];

        var (firstPath, first) = planned[0];
        byte[] plan = StoredJson.Write(first.Plan);
        var tree = new BlockTree();
        foreach (var (path, entry) in planned)
        {
            if (!StoredJson.Write(entry.Plan).AsSpan().SequenceEqual(plan))
            {
                throw CheckpointFormat.Refusal(
                    path,
                    $"has another pilot's choice for {entry.Describe()} than '{firstPath}'. Run all shards on one kind of CPU");
            }
            entry.Decode().ForEach(tree.Append);
        }

        var stoppedBy = planned.Count < ShardCount ? StopReason.Interrupted : planned.Max(one => one.Entry.StoppedBy);
        return first with { StoppedBy = stoppedBy, Subtrees = SubtreeCodec.Encode(tree.Parts) };
    }
}
