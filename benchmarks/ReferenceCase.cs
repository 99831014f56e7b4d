using System.Text.Json;
using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>A value from outside this program.</summary>
/// <param name="At">Which result of the run it is, in a few words.</param>
/// <param name="Value">In the source's own unit.</param>
/// <param name="Error">Its standard error, or the rounding of its last digit.</param>
/// <param name="Edges">The mean size of the paper's trees, where it is known.</param>
internal sealed record Reference(string At, double Value, double Error = 0, double? Edges = null)
{
    /// <summary>What it would be without collisions, where their effect is what the case tests.</summary>
    public double? Free { get; init; }
}

/// <summary>A run of bboltz whose answers are known: one for the first component of each of its results.</summary>
/// <param name="Name">A few words.</param>
/// <param name="Command">Its arguments, with no limits. A problem file is one of the examples.</param>
/// <param name="Source">Where the answers come from.</param>
/// <param name="Precision">The relative standard error to run to.</param>
/// <param name="Answers">In the order of the results.</param>
internal sealed record ReferenceCase(string Name, string Command, string Source, double Precision, params Reference[] Answers)
{
    /// <summary>From the result's SI value to the source's unit.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>The precision for the test suite, which has less time.</summary>
    public double QuickPrecision { get; init; } = Precision;

    /// <summary>More arguments for the test suite, which spend its time on the value and not on the verdict.</summary>
    public string QuickFlags { get; init; } = "";

    /// <summary>
    /// The most that a result may be off, as a share of its answer, whatever error and truncation it reports. By default that is
    /// what <see cref="QuickPrecision"/> needs.
    /// </summary>
    public double? Cap { get; init; }

    /// <summary>False where collisions change the answer by less than a test could resolve in its time.</summary>
    public bool IsTested { get; init; } = true;

    /// <summary>Whether it takes more than a few seconds at <see cref="QuickPrecision"/>.</summary>
    public bool IsSlow { get; init; }

    /// <summary>False where trees cannot show that their truncation is small, though their value is right.</summary>
    public bool MustBeTrusted { get; init; } = true;

    /// <summary>A constant of the generations' closure or truncation was fitted on it, so it does not validate those.</summary>
    public bool WasFitted { get; init; }

    /// <summary>The whole command line, with the path of an example in place of its name.</summary>
    public static string[] Arguments(string command) =>
    [
        .. command.Split(' ').Select(word =>
            word.EndsWith(".toml", StringComparison.Ordinal) ? Path.Join(AppContext.BaseDirectory, "examples", word) : word),
    ];

    public double CapOn(Reference answer) =>
        Cap ?? 4 * double.Hypot(QuickPrecision, answer.Error / answer.Value) + QuickPrecision;

    public string CommandTo(double? precision) =>
        $"{Command} --backend cpu --format json" + (precision is null ? "" : Invariant($" --precision {precision}"));

    /// <summary>A run that is rougher than the test's has a cap that is wider in proportion.</summary>
    public IReadOnlyList<Comparison> Compare(JsonElement output, double precision)
    {
        var firsts = output.GetProperty("results").EnumerateArray()
            .Where(result => result.GetProperty("component").GetString() is null or "x" or "xx"
                || output.GetProperty("results").GetArrayLength() == Answers.Length).ToList();
        double wider = Math.Max(1, precision / QuickPrecision);
        return firsts.Count == Answers.Length
            ? [.. Answers.Zip(firsts, (answer, result) => new Comparison(answer, result, Scale, wider * CapOn(answer)))]
            : throw new InvalidOperationException($"{Name} has {Answers.Length} answers and {firsts.Count} results.");
    }
}

/// <summary>One result beside its reference, in the reference's unit.</summary>
internal sealed record Comparison(Reference Reference, JsonElement Result, double Scale, double Cap)
{
    public double Mean => Scale * (Number("mean") ?? double.NaN);

    public double Error => Math.Abs(Scale) * (Number("standardError") ?? double.NaN);

    public double? Truncation => Math.Abs(Scale) * Number("truncation");

    public double Edges => Number("meanEdges") ?? double.NaN;

    public string Verdict => Result.GetProperty("verdict").GetString()!;

    /// <summary>In the standard errors of both together.</summary>
    public double Deviation => (Mean - Reference.Value) / JointError;

    public string DeviationText => Invariant($"{Deviation:+0.0;−0.0;0.0}{(Agrees ? "" : " (disagrees)")}");

    /// <summary>Within four standard errors plus the reported truncation, and within the cap.</summary>
    public bool Agrees =>
        Math.Abs(Mean - Reference.Value) <= Math.Min(4 * JointError + (Truncation ?? 0), Cap * Math.Abs(Reference.Value));

    public double JointError => double.Hypot(Error, Reference.Error);

    public double? Number(string field) =>
        Result.GetProperty(field) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : null;
}
