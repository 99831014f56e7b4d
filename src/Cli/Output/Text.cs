using System.Globalization;
using System.Text;

namespace BranchingBoltzmann.Cli.Output;

/// <summary>Text and numbers for people to read.</summary>
internal static class Text
{
    /// <summary>Spells out whatever would steer a terminal, break a line, or be refused by XML.</summary>
    public static string Printable(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~')) return text;
        var safe = new StringBuilder(text.Length);
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (char.IsSurrogatePair(text, i)) safe.Append(c).Append(text[++i]);
            else if (IsUnprintable(c)) safe.Append("\\u").Append(((int)c).ToString("x4", CultureInfo.InvariantCulture));
            else safe.Append(c);
        }
        return safe.ToString();
    }

    /// <summary>All that is written, as one text.</summary>
    public static string Collect(Action<TextWriter> write)
    {
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        write(text);
        return text.ToString();
    }

    /// <summary>Breaks a paragraph between words. The lead starts its first line, and the others are indented as far.</summary>
    public static string Wrap(string text, int width, string lead = "")
    {
        var lines = new StringBuilder(lead);
        int column = lead.Length;
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (column > lead.Length && column + 1 + word.Length >= width)
            {
                lines.AppendLine().Append(' ', column = lead.Length);
            }
            string piece = column > lead.Length ? " " + word : word;
            lines.Append(piece);
            column += piece.Length;
        }
        return lines.AppendLine().ToString();
    }

    /// <summary>A number with at most so many significant digits: 0.25, 2e-05.</summary>
    public static string Number(double value, int digits = 10) => value.ToString("g" + digits, CultureInfo.InvariantCulture);

    /// <summary>A number with exactly so many significant digits: 4.87e-04. One that is not finite is a dash.</summary>
    public static string Scientific(double value, int digits) =>
        double.IsFinite(value) ? value.ToString($"0.{new string('0', digits - 1)}e+00", CultureInfo.InvariantCulture) : "-";

    /// <summary>A number with so many decimals, or a dash.</summary>
    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value) ? value.ToString("f" + decimals, CultureInfo.InvariantCulture) : "-";

    public static string Vector(Vector3D v, int digits = 10) =>
        $"{Number(v.X, digits)},{Number(v.Y, digits)},{Number(v.Z, digits)}";

    // The ranges are the line and paragraph separators and the marks that reverse the direction of writing.
    private static bool IsUnprintable(char c) =>
        char.IsControl(c) || char.IsSurrogate(c)
            || c is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069') or >= '\ufffe';
}
