namespace BranchingBoltzmann.Solving.Checkpoints;

/// <summary>Starts a solve's runs from its checkpoint, and saves them to it.</summary>
internal sealed class CheckpointKeeper : IDisposable
{
    private readonly IReadOnlyList<QuestionRun> runs;
    private readonly CheckpointFile file;
    private readonly Checkpoint outline;
    private readonly Checkpoint? found;

    /// <exception cref="ProblemException">The file is not this solve's to go on with. It is left as it was.</exception>
    public CheckpointKeeper(IReadOnlyList<QuestionRun> runs, SolveOptions options, SolveContext context)
    {
        this.runs = runs;
        outline = new()
        {
            Version = typeof(Checkpoint).Assembly.GetName().Version!.ToString(3),
            Sampling = Plan.SamplingVersion,
            Seed = options.Seed,
            Estimator = options.Estimator,
            Generations = options.Generations,
            Realizations = options.Realizations,
            Precision = Limits.Of(options).Precision,
            Shard = context.Shard,
            Backend = "",
            Device = "",
            Entries = [.. runs.Select(run => Unplanned(run.Question))],
        };
        file = new(options.Checkpoint!);
        try
        {
            if (file.Exists) Resume(found = CheckpointFormat.Read(file.Name), context.Warn);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <param name="backend">What is walking the trees.</param>
    /// <param name="seconds">This solve's time so far.</param>
    /// <param name="otherwise">What to record for the runs that have not had enough.</param>
    /// <returns>Null, or why it failed.</returns>
    public string? Save(IBackend backend, double seconds, StopReason otherwise)
    {
        if (found is { Sampling: not Plan.SamplingVersion }) return null;
        var entries = runs.Zip(outline.Entries, (run, entry) =>
        {
            var (plan, subtrees, stoppedBy) = run.Snapshot();
            return entry with { Plan = plan, StoppedBy = stoppedBy ?? otherwise, Subtrees = SubtreeCodec.Encode(subtrees) };
        });
        return file.Save(outline with
        {
            Backend = backend.Name,
            Device = backend.Device,
            Seconds = seconds + (found?.Seconds ?? 0),
            Entries = [.. entries],
        });
    }

    public void Dispose() => file.Dispose();

    private static CheckpointEntry Unplanned(Question question) =>
        new(question.Label, StoredJson.Hash(question.Fingerprint), null, default, [])
        {
            ComponentNames = question.ComponentNames,
        };

    private void Resume(Checkpoint kept, Action<string> warn)
    {
        ProblemException Refusal(string cause) => CheckpointFormat.Refusal(file.Name, cause);
        string? outdated = kept.Sampling == Plan.SamplingVersion ? null
            : $"cannot be continued: version {kept.Version} wrote it, and draws other trees. `bboltz merge` prints it";
        if (kept.Mismatch(outline) is { } mismatch)
        {
            throw Refusal(outdated ?? $"{mismatch}. Repeat its command, or choose another file");
        }
        if (kept.Shard != outline.Shard)
        {
            throw Refusal($"holds shard {kept.Shard}, not {outline.Shard}. Give each shard a file of its own");
        }
        if (kept.Shard != Shard.Whole && kept.Realizations != outline.Realizations)
        {
            throw Refusal(
                $"is a shard of {kept.Realizations} realizations. To extend it, merge all the shards with --checkpoint");
        }

        foreach (var (run, entry) in runs.Zip(kept.Entries))
        {
            if (entry.Plan is not null) run.Start(entry.Plan with { Tolerance = run.Question.Tolerance }, entry.Decode());
        }
        if (outdated is not null && runs.Any(run => run.IsOpen)) throw Refusal(outdated);
        if (runs.Any(run => run.Realizations > outline.Realizations))
        {
            warn($"Checkpoint '{file.Name}' already holds more than {outline.Realizations} realizations; all are reported.");
        }
    }
}
