using BranchingBoltzmann.Cli.Plots;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Cli.Paper;

/// <summary>A sweep of one probe, drawn as three panels: the estimates, their relative errors, and the trees' sizes.</summary>
/// <param name="Title">What is held fixed.</param>
/// <param name="X">What is swept.</param>
/// <param name="Y">What is estimated.</param>
/// <param name="Places">The values of x.</param>
/// <param name="Ask">The question at one of them.</param>
internal sealed record PaperColumn(string Title, PlotAxis X, PlotAxis Y, double[] Places, Func<double, Question> Ask)
{
    /// <summary>Curves to draw behind the estimates.</summary>
    public (string Name, SeriesStyle Style, Func<double, double> Value)[] References { get; init; } = [];

    /// <summary>Theory's standard deviation of one score, over the mean.</summary>
    public Func<double, double>? RelativeDeviation { get; init; }

    /// <summary>Theory's mean edges of a tree.</summary>
    public Func<double, double>? Edges { get; init; }

    /// <param name="results">One for each place.</param>
    /// <param name="realizations">The count that theory's error is drawn for.</param>
    public Panel[] Panels(IReadOnlyList<Result> results, long realizations)
    {
        var estimates = References.Select(r => Curve(r.Name, r.Value, r.Style)).ToList();
        estimates.Add(Points(ResultPlot.Estimate, SeriesStyle.Circles, ResultPlot.PointOf));

        var errors = new List<Series>();
        if (RelativeDeviation is { } deviation) errors.Add(Curve("predicted", x => 100 * deviation(x) / Math.Sqrt(realizations)));
        errors.Add(Points("standard error", SeriesStyle.Circles, (r, x) => Percent(x, r.StandardError, r.Mean, r)));
        if (results.All(result => result.Exact is not null))
        {
            static PlotPoint Made(Result r, double x) => Percent(x, r.Mean - r.Exact!.Value, r.Exact.Value, r);
            errors.Add(Points("error made", SeriesStyle.Triangles, Made) with { Color = 1 });
        }

        var sizes = new List<Series>();
        if (Edges is not null) sizes.Add(Curve("predicted", Edges));
        sizes.Add(Points("measured", SeriesStyle.Circles, (r, x) => new(x, r.MeanEdges)));
        bool grows = results.Max(result => result.MeanEdges) > 10 * results.Min(result => result.MeanEdges);
        return
        [
            new(Title, X, Y, estimates),
            new("", X, new("relative error [%]", Logarithmic: true), errors),
            new("", X, new("mean edges of a tree", grows) { Including = 0 }, sizes),
        ];

        Series Points(string name, SeriesStyle style, Func<Result, double, PlotPoint> point) =>
            new(name, style, [.. results.Select((result, i) => point(result, Places[i]))]) { Color = 0 };
    }

    // At t = 0 an estimate is exact, and has no error to draw on a log axis.
    private static PlotPoint Percent(double x, double error, double size, Result result) =>
        new(x, 100 * Math.Abs(error / size) is > 1e-8 and var y ? y : double.NaN, Trusted: result.Verdict == Verdict.Trusted);

    private Series Curve(string name, Func<double, double> value, SeriesStyle style = SeriesStyle.Line) =>
        Series.Curve(name, Places[0], Places[^1], value, style) with { Color = style == SeriesStyle.Dots ? 1 : Series.Ink };
}
