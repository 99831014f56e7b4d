using System.Globalization;
using BranchingBoltzmann.Cli.Output;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace BranchingBoltzmann.Cli.Plots;

/// <summary>Puts a panel into OxyPlot's terms.</summary>
internal sealed class PanelModel
{
    private const double MarkerSize = 3;
    private const int LongestLabel = 68;

    // Okabe and Ito's colours, which stay apart with colour blindness.
    private static readonly OxyColor[] Palette = Array.ConvertAll(
        ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#7f7f7f"], OxyColor.Parse);

    private static readonly OxyColor Ink = OxyColor.Parse("#333333"), Grid = OxyColor.Parse("#e6e6e6");

    private readonly Panel panel;
    private readonly AxisRange heights;
    private readonly PlotModel model;
    private bool anyHollow, anyBelowAxis, anyTruncation;

    private PanelModel(Panel panel)
    {
        this.panel = panel;
        var points = panel.Series.SelectMany(series => series.Points).ToList();
        heights = AxisRange.Of(points.SelectMany(Extent).Append(panel.Y.Including), panel.Y.Logarithmic);
        string[] title = panel.Title.Length > LongestLabel ? panel.Title.Split(", ", 2) : [panel.Title];
        model = new PlotModel
        {
            Title = Plain(title[0]),
            Subtitle = Plain(title.ElementAtOrDefault(1)),
            SubtitleFontSize = 13,
            TitleFontSize = 14,
            ClipTitle = false,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            PlotAreaBorderColor = Ink,
            Padding = new(12, 10, 24, 10),
        };
        var places = panel.X.Categories is { } names
            ? new(-0.6, names.Count - 0.4)
            : AxisRange.Of(points.Select(point => point.X).Append(panel.X.Including), panel.X.Logarithmic);
        model.Axes.Add(AxisOf(panel.X, places, AxisPosition.Bottom));
        model.Axes.Add(AxisOf(panel.Y, heights, AxisPosition.Left));
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomCenter,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendFontSize = 12,
            LegendSymbolLength = 22,
            LegendPadding = 4,
            LegendItemSpacing = 14,
            LegendLineSpacing = 4,
            LegendMargin = 2,
        });
    }

    public static PlotModel Of(Panel panel)
    {
        var drawing = new PanelModel(panel);
        for (int i = 0; i < panel.Series.Count; i++)
        {
            int color = panel.Series[i].Color ?? i;
            drawing.Draw(panel.Series[i], color == Series.Ink ? Ink : Palette[color % Palette.Length]);
        }
        if (drawing.anyHollow) drawing.AddMarkers("hollow: not trusted", MarkerType.Circle, Ink, hollow: true, []);
        if (drawing.anyBelowAxis) drawing.AddMarkers("not above 0", MarkerType.Cross, Ink, hollow: true, []);
        if (drawing.anyTruncation) drawing.AddLine("with truncation", Pale(Ink), 5, dashes: null, []);
        return drawing.model;
    }

    private static IEnumerable<double> Extent(PlotPoint p) => [p.Y, p.Y - p.Error - p.Truncation, p.Y + p.Error + p.Truncation];

    private static OxyColor Pale(OxyColor color) => OxyColor.FromAColor(70, color);

    // OxyPlot would read ^{ and _{ in a user's text as the start of an index.
    private static string? Plain(string? text)
    {
        if (text is null) return null;
        string shown = text.Length > LongestLabel ? text[..(LongestLabel - 3)] + "..." : text;
        return Text.Printable(shown).Replace("^{", "^\u200b{").Replace("_{", "_\u200b{");
    }

    private static Axis AxisOf(PlotAxis source, AxisRange range, AxisPosition position)
    {
        Axis axis = source.Logarithmic ? new LogarithmicAxis() : new LinearAxis();
        axis.Position = position;
        axis.Title = Plain(source.Label);
        axis.Minimum = range.Least;
        axis.Maximum = range.Most;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = Grid;
        axis.AxisTitleDistance = position == AxisPosition.Left ? 20 : 8;
        axis.IntervalLength = position == AxisPosition.Left ? 36 : 70;

        // A tick at 0 may be computed as a residue of rounding.
        double residue = source.Logarithmic ? 0 : 1e-9 * (range.Most - range.Least);
        double size = Math.Max(Math.Abs(range.Least), Math.Abs(range.Most));
        bool exponents = size is < 0.01 or >= 1e5 || (source.Logarithmic && range.Least < 1e-4);
        string format = exponents ? "0.###########e0" : "g12";
        axis.LabelFormatter = tick => Math.Abs(tick) <= residue ? "0" : tick.ToString(format, CultureInfo.InvariantCulture);
        if (source.Categories is { } names)
        {
            axis.MajorStep = axis.MinorStep = 1;
            axis.LabelFormatter = tick => Plain(names.ElementAtOrDefault((int)Math.Round(tick)));
        }
        return axis;
    }

    private void Draw(Series series, OxyColor color)
    {
        var points = series.Points.Where(p => AxisRange.Shows(p.X, panel.X.Logarithmic) && double.IsFinite(p.Y)).ToList();
        var line = points.Select(p => Shows(p) ? new DataPoint(p.X, p.Y) : DataPoint.Undefined);
        if (series.Style is SeriesStyle.Line or SeriesStyle.Dashes or SeriesStyle.Dots)
        {
            double[]? dashes = series.Style switch { SeriesStyle.Dashes => [6, 4], SeriesStyle.Dots => [1.5, 2.5], _ => null };
            AddLine(series.Name, color, 1.4, dashes, line);
            return;
        }

        if (series.Style == SeriesStyle.JoinedCircles) AddLine(null, color, 1.4, dashes: null, line);
        AddLine(null, Pale(color), 5, dashes: null, points.Where(p => p.Truncation > 0).SelectMany(p => Bar(p, p.Truncation)));
        AddLine(null, color, 1.4, dashes: null, points.Where(p => p.Error > 0).SelectMany(p => Bar(p, 0)));
        var shape = series.Style == SeriesStyle.Triangles ? MarkerType.Triangle : MarkerType.Circle;
        AddMarkers(series.Name, shape, color, hollow: false, points.Where(p => Shows(p) && p.Trusted));
        AddMarkers(null, shape, color, hollow: true, points.Where(p => Shows(p) && !p.Trusted));
        double foot = heights.Least * Math.Pow(heights.Most, 0.02) / Math.Pow(heights.Least, 0.02);
        var below = points.Where(p => panel.Y.Logarithmic && p.Y <= 0).Select(p => p with { Y = foot }).ToList();
        AddMarkers(null, MarkerType.Cross, color, hollow: true, below);
        anyHollow |= points.Any(p => Shows(p) && !p.Trusted);
        anyBelowAxis |= below.Count > 0;
        anyTruncation |= points.Any(p => p.Truncation > 0);
    }

    private bool Shows(PlotPoint point) => AxisRange.Shows(point.Y, panel.Y.Logarithmic);

    // Clamped, since on a log axis a bar may reach down past 0.
    private IEnumerable<DataPoint> Bar(PlotPoint p, double extra) =>
        [new(p.X, heights.Clamp(p.Y - p.Error - extra)), new(p.X, heights.Clamp(p.Y + p.Error + extra)), DataPoint.Undefined];

    private void AddLine(string? name, OxyColor color, double thickness, double[]? dashes, IEnumerable<DataPoint> points)
    {
        var line = new LineSeries
        {
            Title = Plain(name),
            Color = color,
            StrokeThickness = thickness,
            Dashes = dashes,
            MinimumSegmentLength = 0.5,
            EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
        };
        line.Points.AddRange(points);
        if (name is not null || line.Points.Count > 0) model.Series.Add(line);
    }

    private void AddMarkers(string? name, MarkerType shape, OxyColor color, bool hollow, IEnumerable<PlotPoint> points)
    {
        var markers = new ScatterSeries
        {
            Title = Plain(name),
            MarkerType = shape,
            MarkerSize = MarkerSize,
            MarkerFill = hollow ? OxyColors.White : color,
            MarkerStroke = color,
            MarkerStrokeThickness = 1.2,
        };
        markers.Points.AddRange(points.Select(p => new ScatterPoint(p.X, p.Y)));
        if (name is not null || markers.Points.Count > 0) model.Series.Add(markers);
    }
}
