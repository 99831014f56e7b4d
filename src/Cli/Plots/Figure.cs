using System.Text;
using OxyPlot;

namespace BranchingBoltzmann.Cli.Plots;

/// <summary>Panels in rows, as one SVG.</summary>
/// <example>
/// <c>new Figure([new("Cost", new("time"), new("seconds", Logarithmic: true), [new("paper", SeriesStyle.JoinedCircles, points)])])</c>
/// </example>
internal sealed record Figure(IReadOnlyList<Panel> Panels, int Columns = 1)
{
    public string ToSvg()
    {
        int rows = (Panels.Count + Columns - 1) / Columns;
        var (width, height) = Panels.Count == 1 ? (720, 460) : (600, 380);
        using var stream = new MemoryStream();
        var measurer = new PdfRenderContext(width, height, OxyColors.White);

        // With the workaround, text is placed without dominant-baseline, which some viewers ignore.
        using (var svg = new SvgRenderContext(
            stream, Columns * width, rows * height, true, measurer, OxyColors.White, useVerticalTextAlignmentWorkaround: true))
        {
            for (int i = 0; i < Panels.Count; i++)
            {
                IPlotModel model = PanelModel.Of(Panels[i]);
                model.Update(true);
                model.Render(svg, new OxyRect(i % Columns * width, i / Columns * height, width, height));
            }
            svg.Complete();
            svg.Flush();
        }
        return Encoding.UTF8.GetString(stream.ToArray()).TrimStart('\ufeff') + "\n";
    }
}
