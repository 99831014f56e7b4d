using System.Net;

namespace BranchingBoltzmann.Cli.Paper;

/// <summary>The HTML page that shows the figures beside it.</summary>
internal static class PaperPage
{
    public static string Of(IEnumerable<PaperFigure> figures, long realizations, ulong seed) => FormattableString.Invariant($$"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>The paper's figures, redrawn</title>
        <style>
        body { font: 16px/1.5 sans-serif; max-width: 1200px; margin: 2em auto; padding: 0 1em; color: #222; background: #fff; }
        figure { margin: 3em 0; }
        img { max-width: 100%; }
        </style>
        </head>
        <body>
        <h1>The paper's figures, redrawn</h1>
        <p>The data figures of <cite>Addressing the gas kinetics Boltzmann equation with branching-path statistics</cite>
        (Terrée, El Hafi, Blanco, Fournier, Dauchet and Gautrais), computed by bboltz {{Application.Version}} with the paper's
        estimators, {{realizations:N0}} realizations a point and seed {{seed}}. Error bars are one standard error.
        A hollow marker is a result whose error bar is not trusted; the figure's CSV gives the reason.</p>
        {{string.Join('\n', figures.Select(Section))}}
        </body>
        </html>

        """);

    private static string Section(PaperFigure figure) => FormattableString.Invariant($"""
        <figure id="figure-{figure.Number}">
        <figcaption><b>Figure {figure.Number}.</b> {WebUtility.HtmlEncode(figure.Caption)}
        <a href="{figure.FileName}.csv">CSV</a></figcaption>
        <img src="{figure.FileName}.svg" alt="Figure {figure.Number}">
        </figure>
        """);
}
