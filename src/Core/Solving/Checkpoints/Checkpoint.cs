namespace BranchingBoltzmann.Solving.Checkpoints;

/// <summary>
/// All that is needed to go on with a run, or to print it with no problem file. The names are those in the file.
/// </summary>
internal sealed record Checkpoint
{
    /// <summary>The version of the program that wrote it.</summary>
    public required string Version { get; init; }

    /// <summary>That program's <see cref="Plan.SamplingVersion"/>.</summary>
    public required int Sampling { get; init; }

    public required ulong Seed { get; init; }

    /// <summary>What the user asked for; each plan has what its pilot made of that.</summary>
    public required EstimatorKind Estimator { get; init; }

    /// <summary>The same for generations.</summary>
    public int? Generations { get; init; }

    public long? Realizations { get; init; }

    public double? Precision { get; init; }

    public required Shard Shard { get; init; }

    public required string Backend { get; init; }

    public required string Device { get; init; }

    /// <summary>The wall time of all the solves that wrote it.</summary>
    public double Seconds { get; init; }

    public required IReadOnlyList<CheckpointEntry> Entries { get; init; }

    /// <summary>
    /// How the trees of this differ from those of <paramref name="other"/>, to follow the file's name; or null.
    /// </summary>
    public string? Mismatch(Checkpoint other)
    {
        if (Entries.Count != other.Entries.Count)
        {
            return FormattableString.Invariant($"is of another problem (probes: {Entries.Count}, not {other.Entries.Count})");
        }
        foreach (var (mine, theirs) in Entries.Zip(other.Entries))
        {
            if (mine.Fingerprint != theirs.Fingerprint) return $"is of another problem ({mine.Describe()} differs)";
        }

        static string Spell(int? generations) =>
            generations switch { null => "auto", SolveOptions.UnlimitedGenerations => "unlimited", _ => $"{generations}" };
        return Seed != other.Seed ? $"was made with --seed {Seed}, not {other.Seed}"
            : Estimator != other.Estimator ? $"was made with --estimator {Estimator}, not {other.Estimator}".ToLowerInvariant()
            : Generations != other.Generations
                ? $"was made with --generations {Spell(Generations)}, not {Spell(other.Generations)}"
            : null;
    }
}

/// <summary>One question of a checkpoint.</summary>
/// <param name="Label">What it asks.</param>
/// <param name="Fingerprint">A hash of the question's fingerprint.</param>
/// <param name="Plan">Null if its pilot had not finished.</param>
/// <param name="StoppedBy">What ended the work; an interruption, for a run that was going on.</param>
/// <param name="Subtrees">As <see cref="SubtreeCodec"/> writes them.</param>
internal sealed record CheckpointEntry(ResultLabel Label, string Fingerprint, Plan? Plan, StopReason StoppedBy, byte[] Subtrees)
{
    public IReadOnlyList<string?> ComponentNames { get; init; } = [null];

    public List<Subtree> Decode() => Plan is null ? [] : SubtreeCodec.Decode(Subtrees, Plan.Layout);

    public string Describe() =>
        Label.Time is { } time ? FormattableString.Invariant($"'{Label.Name}' at time {time}") : $"'{Label.Name}'";
}
