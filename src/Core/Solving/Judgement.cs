namespace BranchingBoltzmann.Solving;

/// <summary>What a verdict rests on, as far as the stopping rule cares.</summary>
internal enum Finding
{
    Healthy,

    /// <summary>Trusted: the problem makes every score the same.</summary>
    Exact,

    /// <summary>Inconclusive: too few scores, or signs that may yet settle.</summary>
    Unsettled,

    /// <summary>Inconclusive: the scores are all equal, perhaps by luck.</summary>
    EqualScores,

    /// <summary>Inconclusive: the error bar is sound, but the limit on generations leaves too large a bias.</summary>
    Truncated,

    /// <summary>Unreliable.</summary>
    Hopeless,
}

/// <summary>A component's numbers and the verdict on them.</summary>
internal sealed record Judgement(Reading Reading, Finding Finding, string? Reason)
{
    public Verdict Verdict => Finding switch
    {
        Finding.Healthy or Finding.Exact => Verdict.Trusted,
        Finding.Hopeless => Verdict.Unreliable,
        _ => Verdict.Inconclusive,
    };
}
