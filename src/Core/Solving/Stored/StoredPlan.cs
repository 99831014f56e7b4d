using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving.Stored;

/// <summary>A plan in a checkpoint or a message. The names are the file's: add to them, and never change one.</summary>
internal sealed record StoredPlan
{
    public string Method { get; init; } = "trees";
    public required string Estimator { get; init; }
    public required int BlockSize { get; init; }
    public required StoredLayout Layout { get; init; }
    public required StoredComponent[] Components { get; init; }
    public StoredPlan[]? Parts { get; init; }
    public StoredPlan[]? Paired { get; init; }
    public double[]? MomentOffsets { get; init; }
    public Dictionary<string, double>? Settings { get; init; }
    public Dictionary<string, double[]>? Tables { get; init; }
    public double StepsPerTree { get; init; }
    public bool ScoresAreExact { get; init; }
    public bool IsNonNegative { get; init; }
    public bool IsRatio { get; init; }
    public string? DivisorReason { get; init; }
    public string? Advice { get; init; }
    public string? KnownUnreliable { get; init; }
    public string? Withheld { get; init; }
    public string? Remark { get; init; }
    public StoredUnseen? Unseen { get; init; }
    public long FewestRealizations { get; init; }
    public string? TooFewReason { get; init; }
    public int? Generations { get; init; }
    public double Contraction { get; init; }
    public string? DivergenceAdvice { get; init; }
    public string? TruncationAdvice { get; init; }
    public StoredLostFlights? LostFlights { get; init; }
    public double? Tolerance { get; init; }
    public StoredStage? Stage { get; init; }
    public string? Provisional { get; init; }

    public static StoredPlan Of(Plan plan) => new()
    {
        Method = Words.Methods.Of(plan.Method),
        Estimator = Words.Estimators.Of(plan.Estimator),
        BlockSize = plan.BlockSize,
        Layout = StoredLayout.Of(plan.Layout),
        Components = [.. plan.Components.Select(StoredComponent.Of)],
        Parts = plan.Parts.Count == 0 ? null : [.. plan.Parts.Select(Of)],
        Paired = plan.Paired.Count == 0 ? null : [.. plan.Paired.Select(Of)],
        MomentOffsets = plan.MomentOffsets.Count == 0 ? null : [.. plan.MomentOffsets],
        Settings = plan.Settings.Count == 0 ? null : new(plan.Settings),
        Tables = plan.Tables.Count == 0 ? null : new(plan.Tables),
        StepsPerTree = plan.StepsPerTree,
        ScoresAreExact = plan.ScoresAreExact,
        IsNonNegative = plan.IsNonNegative,
        IsRatio = plan.IsRatio,
        DivisorReason = plan.DivisorReason,
        Advice = plan.Advice,
        KnownUnreliable = plan.KnownUnreliable,
        Withheld = plan.Withheld,
        Remark = plan.Remark,
        Unseen = plan.Unseen is { } unseen ? new(unseen.LargestScore, unseen.Source, unseen.Help) : null,
        FewestRealizations = plan.FewestRealizations,
        TooFewReason = plan.TooFewReason,
        Generations = plan.Generations,
        Contraction = plan.Contraction,
        DivergenceAdvice = plan.DivergenceAdvice,
        TruncationAdvice = plan.TruncationAdvice,
        LostFlights = plan.LostFlights is { } map ? new(StoredVector.Of(map.Center), map.HalfSide) : null,
        Tolerance = plan.Tolerance,
        Stage = plan.Stage is { } stage ? new(stage.Number, stage.ReviewAt, stage.Aim, stage.StepsToGoal) : null,
        Provisional = plan.Provisional,
    };

    public Plan Load() => new()
    {
        Method = Words.Methods.Read(Method),
        Estimator = Words.Estimators.Read(Estimator),
        BlockSize = BlockSize,
        Layout = Layout.Load(),
        Components = [.. Components.Select(component => component.Load())],
        Parts = [.. (Parts ?? []).Select(part => part.Load())],
        Paired = [.. (Paired ?? []).Select(one => one.Load())],
        MomentOffsets = MomentOffsets ?? [],
        Settings = Settings ?? [],
        Tables = Tables ?? [],
        StepsPerTree = StepsPerTree,
        ScoresAreExact = ScoresAreExact,
        IsNonNegative = IsNonNegative,
        IsRatio = IsRatio,
        DivisorReason = DivisorReason,
        Advice = Advice,
        KnownUnreliable = KnownUnreliable,
        Withheld = Withheld,
        Remark = Remark,
        Unseen = Unseen is null ? null : new(Unseen.LargestScore, Unseen.Source, Unseen.Help),
        FewestRealizations = FewestRealizations,
        TooFewReason = TooFewReason,
        Generations = Generations,
        Contraction = Contraction,
        DivergenceAdvice = DivergenceAdvice,
        TruncationAdvice = TruncationAdvice,
        LostFlights = LostFlights is null ? null : new(LostFlights.Center.Load(), LostFlights.HalfSide),
        Tolerance = Tolerance,
        Stage = Stage is null ? null : new(Stage.Number, Stage.ReviewAt) { Aim = Stage.Aim, StepsToGoal = Stage.StepsToGoal },
        Provisional = Provisional,
    };
}

internal sealed record StoredStage(int Number, long ReviewAt, double Aim, double StepsToGoal);

internal sealed record StoredUnseen(double LargestScore, string Source, string Help);

internal sealed record StoredLostFlights(StoredVector Center, double HalfSide);

internal sealed record StoredLayout(
    int Components, int Moments, int Extras, int MomentBand, int ScoredValue, int ByProducts,
    bool Direct, bool Steps, bool Fault, bool Batched)
{
    /// <summary>Format 1's word for steps and a fault together. It is never written.</summary>
    public bool? Walls { get; init; }

    public bool? Notes { get; init; }

    public static StoredLayout Of(ScoreLayout layout) => new(
        layout.Components, layout.Moments, layout.Extras, layout.MomentBand, layout.ScoredValue, layout.ByProducts,
        layout.IsDirect, layout.Steps, layout.Fault, layout.IsBatched)
    {
        Notes = layout.HasNotes ? true : null,
    };

    public ScoreLayout Load() => new(Components, Moments)
    {
        Extras = Extras,
        MomentBand = MomentBand,
        ScoredValue = ScoredValue,
        ByProducts = ByProducts,
        IsDirect = Direct,
        Steps = Walls ?? Steps,
        Fault = Walls ?? Fault,
        IsBatched = Batched,
        HasNotes = Notes ?? false,
    };
}

internal sealed record StoredComponent(
    string? Name, double Scale, double Offset, StoredTerm[]? Terms, double Magnitude, StoredBias[]? Biases, double? Exact)
{
    public StoredOpinion[]? Opinions { get; init; }
    public StoredDerivative? Derivative { get; init; }

    public static StoredComponent Of(ComponentReading one) => new(
        one.Name,
        one.Scale,
        one.Offset,
        one.Terms.Count == 0 ? null : [.. one.Terms.Select(term => new StoredTerm(term.Coefficient, [.. term.Powers]))],
        one.Magnitude,
        one.Biases.Count == 0 ? null : [.. one.Biases.Select(StoredBias.Of)],
        one.Exact)
    {
        Derivative = StoredDerivative.Of(one.Derivative),
        Opinions = one.Opinions.Count == 0 ? null : [.. one.Opinions.Select(StoredOpinion.Of)],
    };

    public ComponentReading Load() => new()
    {
        Name = Name,
        Scale = Scale,
        Offset = Offset,
        Terms = [.. (Terms ?? []).Select(term => new MomentTerm(term.Coefficient, term.Powers))],
        Magnitude = Magnitude,
        Biases = [.. (Biases ?? []).Select(bias => bias.Load())],
        Opinions = [.. (Opinions ?? []).Select(opinion => opinion.Load())],
        Derivative = Derivative?.Load(),
        Exact = Exact,
    };
}

internal sealed record StoredTerm(double Coefficient, int[] Powers);

internal sealed record StoredOpinion(string Method, double Mean, double StandardError, double Truncation)
{
    public static StoredOpinion Of(Opinion one) => new(one.Method, one.Mean, one.StandardError, one.Truncation);

    public Opinion Load() => new(Method, Mean, StandardError, Truncation);
}

internal sealed record StoredBias(string Source, string Help, double Size, int? Extra, double Factor, double Errors)
{
    public double? Share { get; init; }

    public bool? Dwindles { get; init; }

    public static StoredBias Of(Bias bias) => new(bias.Source, bias.Help, bias.Size, bias.Extra, bias.Factor, bias.Errors)
    {
        Share = bias.Share > 0 ? bias.Share : null,
        Dwindles = bias.Dwindles ? true : null,
    };

    public Bias Load() => new(Source, Help)
    {
        Size = Size,
        Share = Share ?? 0,
        Extra = Extra,
        Factor = Factor,
        Dwindles = Dwindles ?? false,
        Errors = Errors,
    };
}
