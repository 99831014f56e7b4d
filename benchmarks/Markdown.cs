namespace BranchingBoltzmann.Benchmarks;

/// <summary>Prints a table a row at a time.</summary>
internal static class Markdown
{
    public static void Header(params string[] titles)
    {
        Row($"{string.Join(" | ", titles)}");
        Row($"{string.Join(" | ", titles.Select(_ => "---"))}");
    }

    /// <param name="cells">With " | " between them.</param>
    public static void Row(FormattableString cells) => Console.WriteLine($"| {FormattableString.Invariant(cells)} |");

    /// <summary>A target, marked where it is missed.</summary>
    public static string Target(FormattableString target, bool isMet) =>
        FormattableString.Invariant(target) + (isMet ? "" : " (missed)");
}
