using System.Globalization;
using nietras.SeparatedValues;

namespace BranchingBoltzmann.Cli.Output;

internal static class ResultCsv
{
    /// <summary>A row for each result. Every column is always there, and empty where it does not apply.</summary>
    public static string Of(IEnumerable<Result> results) => Of(results.Select(Cells));

    /// <summary>Any rows of named numbers and texts.</summary>
    public static string Of(IEnumerable<IEnumerable<(string Column, object? Value)>> rows)
    {
        using var csv = Sep.New(',').Writer(options => options with { Escape = true }).ToText();
        foreach (var cells in rows)
        {
            using var row = csv.NewRow();
            foreach (var (column, value) in cells) row[column].Set(Spell(value));
        }
        return csv.ToString();
    }

    private static IEnumerable<(string, object?)> Cells(Result result)
    {
        foreach (var field in ResultFields.All)
        {
            object? value = field.Value(result);
            if (!field.IsVector) yield return (field.Name, value);
            else for (int axis = 0; axis < 3; axis++) yield return (field.Name + "XYZ"[axis], (value as Vector3D?)?[axis]);
        }
    }

    // A spreadsheet would run text that starts like a formula.
    private static string Spell(object? value) => value switch
    {
        string text => (text is ['=' or '+' or '-' or '@', ..] ? "'" : "") + Text.Printable(text),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
