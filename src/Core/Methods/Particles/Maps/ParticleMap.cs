using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>Reads one layer of the particles' map.</summary>
internal sealed class ParticleMap : LayerReader
{
    /// <summary>The variance of the variance of a sum over events, times their number: that of Gaussian ones.</summary>
    private const double UnrestOfOne = 3;

    /// <summary>A triangle's own difference between two levels counts from this many of its errors on.</summary>
    private const double Significant = 3;

    private readonly MappedProbe layer;
    private readonly ProbeChoice choice;
    private readonly Tally tally;
    private readonly Vector3D[] axes;
    private readonly int first;
    private readonly double widening, biasShare;

    private ParticleMap(ProbeSpec probe, MappedProbe layer, ProbeChoice choice, Plan plan, Tally tally)
        : base(probe, layer.Surface, plan.Part(layer.Probe), tally)
    {
        (this.layer, this.choice, this.tally, first) = (layer, choice, tally, tally.ByProducts.Length - MapLayout.SumsIn(plan));
        axes = [.. probe.WallIntegrals().Select(integral => integral.Axis)];
        Tolerated = plan.Settings["mapPrecision"];

        // Batches of one run are no more alike on a triangle than on the whole surface.
        var total = new RunReader(plan).Judge(layer.Probe, tally with { ByProducts = [] }, null);
        widening = Enumerable.Range(0, axes.Length).Max(i => Batches.Widening(total.Tally, i, plan.BlockSize));

        // The whole surface's truncation is shared out by the triangles' values.
        double truncation = total.Components.Max(one => one.Reading.Truncation?.Size ?? 0) / Math.Abs(Scale);
        int[] facets = [.. Enumerable.Range(0, Shape.Count).Where(facet => Area(facet) > 0)];
        double sizes = facets.Sum(facet => Area(facet) * axes.Select((_, i) => Math.Abs(Read(facet, i).Mean)).Max());
        biasShare = sizes > 0 ? truncation * facets.Sum(Area) / sizes : 0;
    }

    protected override double Tolerated { get; }

    public static IEnumerable<LayerReader> Layers(IReadOnlyList<ProbeSpec> probes, Plan plan, Tally tally)
    {
        var arena = ParticleMethod.ArenaOf(probes[0]);
        if (MapLayout.Of(arena, probes, plan) is not { } layout) return [];
        var choices = Design.Read(plan, new(arena, probes)).Probes;
        return layout.Layers.Select(layer => new ParticleMap(probes[layer.Probe], layer, choices[layer.Probe], plan, tally));
    }

    protected override BinEstimate Read(int facet, int component) => Read(facet, component, sum: 0);

    protected override double Truncation(int facet, double size)
    {
        var steps = axes.Select((_, component) => Read(facet, component, sum: 2));
        return Math.Max(
            biasShare * size, choice.Left * steps.Max(step => Math.Abs(step.Mean) - Significant * step.StandardError));
    }

    /// <param name="facet">The triangle.</param>
    /// <param name="component">The probe's.</param>
    /// <param name="sum">0 for its value, and 2 for what the next level adds.</param>
    private BinEstimate Read(int facet, int component, int sum)
    {
        int bin = layer.Bins.Of(facet);
        var sums = tally.ByProducts.AsSpan(first + MapLayout.SumsEach * layer.Cell(bin));
        var axis = layer.Width == 1 ? new(1, 0, 0) : layer.Bins.InBin(axes[component], facet);
        double count = tally.Count, mean = 0, variance = 0, area = layer.Bins.Area(bin);
        for (int i = 0; i < layer.Width; i++)
        {
            int at = MapLayout.SumsEach * (1 + i) + sum;
            double own = sums[at] / count;
            mean += axis[i] * own;
            variance += axis[i] * axis[i] * Math.Max(sums[at + 1] / count - own * own, 0) / Math.Max(count - 1, 1);
        }
        return new(mean / area, widening * Math.Sqrt(variance) / area, UnrestOfOne / Math.Max(sums[0], UnrestOfOne));
    }
}
