using System.Runtime.CompilerServices;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>One probe on one surface of a map.</summary>
/// <param name="Probe">Its number in the run.</param>
/// <param name="Surface">The surface's.</param>
/// <param name="Bins">The surface's bins.</param>
/// <param name="Width">Each bin has a count of events, and then this many values: three for a vector, and otherwise one.</param>
/// <param name="Start">The first bin's first cell.</param>
internal sealed record MappedProbe(int Probe, int Surface, SurfaceBins Bins, int Width, int Start)
{
    public int End => Cell(Bins.Count);

    /// <summary>That of a bin's count.</summary>
    public int Cell(int bin) => Start + bin * (1 + Width);
}

/// <summary>The cells of a map: what one batch of a run sums, and what the batches add to their tally.</summary>
internal sealed class MapLayout
{
    /// <summary>
    /// A tally has this many sums for each cell: of its value and its square, and of what the next level adds to it and that
    /// square. They come last among its by-products.
    /// </summary>
    public const int SumsEach = 4;

    private const double MostCells = 1 << 22;

    private static readonly ConditionalWeakTable<Arena, SurfaceBins?[]> Known = [];

    /// <exception cref="ProblemException">The map is too large.</exception>
    public MapLayout(Arena arena, IReadOnlyList<ProbeSpec> probes)
    {
        var bins = Known.GetValue(arena, _ => new SurfaceBins?[arena.Model.Walls.Count]);
        List<MappedProbe> layers = [];
        foreach (var (number, probe) in probes.Index().Where(one => LayerReader.IsMapped(one.Item)))
        {
            int width = probe.WallIntegrals()[0].Sum == WallSum.Momentum ? 3 : 1;
            foreach (int surface in probe.Surfaces)
            {
                layers.Add(new(number, surface, bins[surface] ??= new(arena, surface), width, Cells));
                if ((Cells = layers[^1].End) <= MostCells) continue;
                throw new ProblemException(FormattableString.Invariant(
                    $"--map would hold over {MostCells} values of particles; map fewer times, species or measures at once."));
            }
        }
        Layers = layers;
    }

    public IReadOnlyList<MappedProbe> Layers { get; }

    public int Cells { get; }

    /// <summary>The length of its part of a tally's by-products.</summary>
    public int Sums => SumsEach * Cells;

    /// <summary>Null if a plan keeps no map.</summary>
    public static MapLayout? Of(Arena arena, IReadOnlyList<ProbeSpec> probes, Plan plan) =>
        SumsIn(plan) > 0 ? new(arena, probes) : null;

    public static int SumsIn(Plan plan) => (int)plan.Settings.GetValueOrDefault("mapSums");

    /// <summary>The same plan with room for the map. A triangle's bias is held to the precision.</summary>
    public Plan StoreIn(Plan plan, double precision) => plan.With("mapSums", Sums).With("mapPrecision", precision) with
    {
        Layout = plan.Layout with { ByProducts = plan.Layout.ByProducts + Sums },
    };

    /// <summary>Adds a realization's batches. Each is corrected as its probe's total is, so the map adds up to that.</summary>
    public void Add(Realization run, IReadOnlyList<ProbeChoice> choices, double[] byProducts)
    {
        var sums = byProducts.AsSpan(^Sums);
        for (int row = 0; row < run.Fine.Length; row++)
        {
            double[] fine = run.Fine[row][Readout.Map], full = run.FromFull[row][Readout.Map];
            double[] empty = run.FromEmpty[row][Readout.Map];
            foreach (var layer in Layers)
            {
                for (int cell = layer.Start; cell < layer.End; cell++)
                {
                    double step = (cell - layer.Start) % (1 + layer.Width) == 0 ? 0 : (full[cell] + empty[cell]) / 2 - fine[cell];
                    double value = fine[cell] - choices[layer.Probe].Taken * step;
                    sums[SumsEach * cell] += value;
                    sums[SumsEach * cell + 1] += value * value;
                    sums[SumsEach * cell + 2] += step;
                    sums[SumsEach * cell + 3] += step * step;
                }
            }
        }
    }
}
