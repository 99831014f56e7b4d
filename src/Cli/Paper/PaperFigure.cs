using BranchingBoltzmann.Cli.Output;
using BranchingBoltzmann.Cli.Plots;

namespace BranchingBoltzmann.Cli.Paper;

/// <summary>One of the paper's figures, before its points are computed.</summary>
/// <param name="Number">As in the paper, whose first figure is a diagram.</param>
/// <param name="Name">For its files.</param>
/// <param name="Caption">What it shows.</param>
internal sealed record PaperFigure(int Number, string Name, string Caption)
{
    /// <summary>Columns of Monte Carlo results.</summary>
    public IReadOnlyList<PaperColumn> Columns { get; init; } = [];

    /// <summary>Panels of closed forms alone.</summary>
    public IReadOnlyList<Panel> Curves { get; init; } = [];

    public string FileName => FormattableString.Invariant($"figure-{Number:00}-{Name}");

    /// <param name="results">For each column's places in turn.</param>
    /// <param name="realizations">The count at each.</param>
    public Figure Draw(IReadOnlyList<Result> results, long realizations)
    {
        if (Columns.Count == 0) return new(Curves, Curves.Count);
        var columns = new List<Panel[]>();
        int first = 0;
        foreach (var column in Columns)
        {
            columns.Add(column.Panels([.. results.Skip(first).Take(column.Places.Length)], realizations));
            first += column.Places.Length;
        }
        return new([.. columns[0].SelectMany((_, row) => columns.Select(column => column[row]))], Columns.Count);
    }

    /// <summary>The results as every command writes them, or the points of the curves where there are none.</summary>
    public string Csv(IReadOnlyList<Result> results) => Columns.Count > 0 ? ResultCsv.Of(results) : ResultCsv.Of(
        from panel in Curves
        from curve in panel.Series
        from point in curve.Points
        select new (string, object?)[] { ("panel", panel.Title), ("curve", curve.Name), ("x", point.X), ("y", point.Y) });
}
