using System.Text.RegularExpressions;

namespace BranchingBoltzmann.Problems;

/// <summary>Names the usual slips behind a TOML syntax error.</summary>
internal static partial class SyntaxHints
{
    public const string DecimalComma = "has a decimal comma; write a point, as in 1.5, and no thousands separator";

    public static readonly string TooDeep = $"is nested more than {Limits.Nesting} deep, which is the limit";

    /// <param name="text">The value that failed, or else the whole line.</param>
    /// <param name="isValue">Which of the two it is.</param>
    /// <param name="complaint">The parser's own message.</param>
    public static string Explain(string text, bool isValue, string complaint)
    {
        string written = text.Split('#')[0].Trim();
        if (complaint.Contains("depth", StringComparison.OrdinalIgnoreCase))
        {
            return TooDeep;
        }

        if (written.AsSpan().ContainsAny("“”„‘’"))
        {
            return "has typographic quotes; write plain ones (\")";
        }

        if (written.AsSpan().ContainsAny("\u202F\u200B−–"))
        {
            return "has a typographic space or minus sign; type it again";
        }

        if (!isValue)
        {
            return $"{Wording.Quote(written)} is not TOML: {Wording.Plain(complaint, 160)}";
        }

        return written switch
        {
            "" => "has no value",
            _ when CommaInNumber().IsMatch(written) => $"{Wording.Plain(written)} {DecimalComma}",
            _ when BarePoint().IsMatch(written) => "a number needs a digit on each side of its point, as in 0.5 or 5.0",
            _ when written.Length > 18 && written.All(char.IsAsciiDigit) => "is too long for a whole number; write it as in 5e19",
            _ when written.Contains("10^") => "write a power of ten with an e, as in 5e19",
            _ when LacksBracket(written) && !written.EndsWith('[') && !written.EndsWith(',') => "the list lacks its closing ]",
            ['[' or '{', ..] when UnitInList().IsMatch(written) => "each number with a unit needs quotes, as in [\"2 cm\", 0, 0]",
            ['(', ..] => "a vector or a list takes square brackets, as in [1, 0, 0]",
            _ when char.IsLetter(written[0]) || NumberAndUnit().IsMatch(written) =>
                $"a word, or a number with a unit, needs quotes: {Wording.Quote(written)}",
            ['"', ..] when written.Contains('\\') => "has a backslash between double quotes; write a path with / in its place",
            _ => $"{Wording.Plain(written)} is not a TOML value: {Wording.Plain(complaint, 160)}",
        };
    }

    public static bool LacksBracket(string value) => value.Count('[') > value.Count(']');

    [GeneratedRegex(@"[\[,=] *[+-]?[0-9.]+([eE][+-]?[0-9]+)? *[\p{L}°-[eE]]", RegexOptions.NonBacktracking)]
    private static partial Regex UnitInList();

    [GeneratedRegex(@"^[+-]?[0-9.]+,[0-9]|^\{.*=\s*[+-]?[0-9]+,[0-9]", RegexOptions.NonBacktracking)]
    private static partial Regex CommaInNumber();

    [GeneratedRegex(@"(^|[\s\[,+-])\.[0-9]|[0-9]\.($|[\s\],eE])")]
    private static partial Regex BarePoint();

    [GeneratedRegex(@"^[+-]?[0-9.]+([eE][+-]?[0-9]+)?\s*([^0-9eE\s.,_+-]|eV)", RegexOptions.NonBacktracking)]
    private static partial Regex NumberAndUnit();
}
