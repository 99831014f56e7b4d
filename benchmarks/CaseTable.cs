using System.Globalization;
using System.Text.Json;
using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>Every reference value beside ours. The exit status is 1 if one disagrees.</summary>
internal static class CaseTable
{
    /// <param name="args">Parts of the names of the cases to run; none for all.</param>
    public static int Run(string[] args)
    {
        var cases = ReferenceCases.All.Where(known =>
            args.Length == 0 || args.Any(part => known.Name.Contains(part, StringComparison.OrdinalIgnoreCase))).ToList();
        if (cases.Count == 0)
        {
            Console.Error.WriteLine(
                $"No case has such a name. There are:\n{string.Join('\n', ReferenceCases.All.Select(known => known.Name))}");
            return 2;
        }
        Markdown.Header("case", "source", "reference", "bboltz", "deviation, σ", "truncation", "verdict", "method", "seconds");
        bool allAgree = true;
        foreach (var known in cases) allAgree &= Print(known);
        return allAgree ? 0 : 1;
    }

    private static bool Print(ReferenceCase known)
    {
        JsonElement output;
        try
        {
            output = Command.Json(Command.Bboltz($"{known.CommandTo(known.Precision)} --max-time 60s"));
        }
        catch (InvalidOperationException failure)
        {
            Markdown.Row($"{known.Name} | {known.Source} | | {failure.Message} | | | | |");
            return false;
        }
        string seconds = Invariant($"{output.Seconds():F1}");
        var comparisons = known.Compare(output, known.Precision);
        foreach (var one in comparisons)
        {
            string name = one.Reference.At == "" ? known.Name : $"{known.Name}, {one.Reference.At}";
            string truncation =
                Invariant($"{one.Truncation:0.0e0}{(one.Number("generations") is { } depth ? $", d = {depth}" : "")}");
            string values = $"{Text(one.Reference.Value, one.Reference.Error)} | {Text(one.Mean, one.Error)}";
            string outcome = $"{one.DeviationText} | {truncation} | {one.Verdict} | {one.Result.GetProperty("method")}";
            Markdown.Row($"{name}{(known.WasFitted ? " †" : "")} | {known.Source} | {values} | {outcome} | {seconds}");
            seconds = "";
        }
        return comparisons.All(one => one.Agrees);
    }

    /// <summary>A value to the first two digits of its error, less a final 0, or to seven digits if it has none.</summary>
    public static string Text(double value, double error)
    {
        if (!double.IsFinite(value) || value == 0) return Invariant($"{value}");
        int power = (int)Math.Floor(Math.Log10(Math.Abs(value))) is var size and (< -2 or > 2) ? size : 0;
        string Format(string format, double x) => x.ToString(format, CultureInfo.InvariantCulture);
        int places = Format("E1", error)[2] == '0' ? 0 : 1;
        string format = error > 0 ? $"F{Math.Clamp(power - (int)Math.Floor(Math.Log10(error) + 0.003) + places, 0, 7)}" : "G7";
        string Digits(double x) => Format(format, x / Math.Pow(10, power)) + (power == 0 ? "" : $"e{power}");
        return error > 0 ? $"{Digits(value)} ± {Digits(error)}" : Digits(value);
    }
}
