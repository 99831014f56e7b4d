namespace BranchingBoltzmann.Cli.Plots;

/// <summary>One pair of axes, and what is drawn on them.</summary>
internal sealed record Panel(string Title, PlotAxis X, PlotAxis Y, IReadOnlyList<Series> Series);

/// <param name="Label">With its unit.</param>
/// <param name="Logarithmic">Values that are not above 0 are then marked at the axis's foot.</param>
internal sealed record PlotAxis(string Label, bool Logarithmic = false)
{
    /// <summary>A value that the axis reaches, whatever the points.</summary>
    public double Including { get; init; } = double.NaN;

    /// <summary>For an axis that only sets things side by side: the names of the places 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }
}

internal enum SeriesStyle
{
    Circles,
    Triangles,
    JoinedCircles,
    Line,
    Dashes,
    Dots,
}

/// <param name="Name">For the legend; null to leave it out.</param>
/// <param name="Style">Markers carry error bars, and lines do not.</param>
/// <param name="Points">Those that are not finite are skipped.</param>
internal sealed record Series(string? Name, SeriesStyle Style, IReadOnlyList<PlotPoint> Points)
{
    /// <summary>The <see cref="Color"/> of a reference curve.</summary>
    public const int Ink = -1;

    /// <summary>An index into the palette; null for the series' place in its panel.</summary>
    public int? Color { get; init; }

    /// <summary>A function drawn as a smooth line.</summary>
    public static Series Curve(string? name, double from, double to, Func<double, double> y, SeriesStyle style = SeriesStyle.Line)
    {
        const int Segments = 400;
        var xs = Enumerable.Range(0, Segments + 1).Select(i => from + (to - from) * i / Segments);
        return new(name, style, [.. xs.Select(x => new PlotPoint(x, y(x)))]);
    }
}

/// <param name="X">Along the horizontal axis.</param>
/// <param name="Y">Along the vertical axis.</param>
/// <param name="Error">Half of the error bar's length.</param>
/// <param name="Trusted">A point that is not has a hollow marker.</param>
/// <param name="Truncation">Lengthens each end of the error bar, in a paler shade.</param>
internal sealed record PlotPoint(double X, double Y, double Error = 0, bool Trusted = true, double Truncation = 0);
