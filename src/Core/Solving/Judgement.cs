namespace BranchingBoltzmann.Solving;

/// <summary>What a verdict rests on, as far as the stopping rule cares.</summary>
internal enum Diagnosis
{
    Healthy,

    /// <summary>Trusted: the problem makes every score the same.</summary>
    Exact,

    /// <summary>Inconclusive: too few scores, or tests that may yet settle.</summary>
    Unsettled,

    /// <summary>Inconclusive: the scores are all equal, perhaps by luck.</summary>
    EqualScores,

    /// <summary>Inconclusive: a source that was never met could add more than the error and the target.</summary>
    Unseen,

    /// <summary>Inconclusive: the error bar is sound, but the bias is too large.</summary>
    Truncated,

    /// <summary>Unreliable.</summary>
    Hopeless,
}

/// <summary>A component's numbers and the verdict on them.</summary>
internal sealed record Judgement(Reading Reading, Diagnosis Diagnosis, string? Reason)
{
    /// <summary>The plan or another method withholds trust, for a reason which does not bear on when to stop.</summary>
    public bool IsWithheld { get; init; }

    /// <summary>With an unseen source: the work, in all, after which it would no longer matter.</summary>
    public double StepsNeeded { get; init; }

    public Verdict Verdict => Diagnosis switch
    {
        Diagnosis.Healthy or Diagnosis.Exact when !IsWithheld => Verdict.Trusted,
        Diagnosis.Hopeless => Verdict.Unreliable,
        _ => Verdict.Inconclusive,
    };
}
