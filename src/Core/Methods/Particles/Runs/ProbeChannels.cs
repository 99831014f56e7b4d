using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>What a channel of a probe measures, beside its value.</summary>
internal enum Difference
{
    /// <summary>The result one level coarser, less the result.</summary>
    Coarsening,
    Widening,
    Memory,
}

/// <summary>
/// One probe's part of a plan, and the scores that fill it: its components, the features that they are made of, and for each
/// component the differences that measure its biases.
/// </summary>
internal sealed class ProbeChannels(Gauge gauge, ProbeChoice choice)
{
    private readonly Formula formula = gauge.Formula;
    private readonly Linearization? known = choice.Point is { } point ? new(gauge.Formula, point) : null;

    /// <summary>The rung that is scored, and the next if there is one.</summary>
    public int[] Rungs => gauge.HasWidth ? [choice.Rung, choice.Rung + 1] : [choice.Rung];

    /// <summary>Whether conservation gives every run the same value.</summary>
    public bool IsExact => gauge.Surface < 0
        ? gauge.Quantity == Quantity.Density && gauge.Arena.Symmetry.Dimensions == 0
        : gauge.Probe.Surfaces.Select(surface => gauge.Arena.Model.Walls[surface]).All(wall => wall.Heading == default
            && gauge.Probe.CountedSpecies.All(species => wall.Returns[species] == 1 && wall.Emits[species] == 0)
            && (gauge.Quantity is Quantity.NetFlux or Quantity.Flow
                || (gauge.Quantity == Quantity.HeatTransfer && !wall.IsThermal)));

    private Difference[] Differences { get; } =
    [
        .. Enum.GetValues<Difference>().Where(one => one switch
        {
            Difference.Widening => gauge.HasWidth,
            Difference.Memory => gauge.Probe.Time is null,
            _ => true,
        }),
    ];

    private int[] Moments => formula.IsLinear ? [] : formula.Used;

    /// <summary>What one of its plan's biases measures; null for one that is only bounded.</summary>
    public Difference? KindOf(Bias? bias) => bias?.Extra is { } extra ? Differences[extra % Differences.Length] : null;

    public Plan Part(Design design) => new()
    {
        Layout = new(formula.Components.Count, Moments.Length) { Extras = formula.Components.Count * Differences.Length },
        Components =
        [
            .. formula.Components.Select((terms, component) => new ComponentReading
            {
                Name = gauge.Probe.ComponentNames[component],
                Scale = formula.Scale,
                Magnitude = IsExact ? 1 : 0,
                Terms = formula.IsLinear ? []
                    : [.. terms.Select(term => term with { Powers = [.. Moments.Select(i => term.Powers[i])] })],
                Biases =
                [
                    .. Differences.Select((one, i) => BiasOf(one) with { Extra = component * Differences.Length + i }),
                    .. gauge.PatternBias > 0 ? [Shadows.BiasOf(0) with { Share = gauge.PatternBias }] : Array.Empty<Bias>(),
                ],
            }),
        ],
        Unseen = IsExact || known is null ? null : RareParticle.Of(gauge, choice.Rung, known, design),
        ScoresAreExact = IsExact,
        IsRatio = gauge.Probe.IsRatio,
        IsNonNegative = gauge.Probe.IsNonNegative,
        Advice = "particles count only what is common: for a rare speed, species or place " + MethodAdvice.TryAnother,
    };

    /// <summary>A batch's score in each channel of <see cref="Part"/>.</summary>
    /// <param name="run">Its realization.</param>
    /// <param name="row">Its number there.</param>
    /// <param name="probe">The probe's.</param>
    /// <param name="first">The place of the scored rung among those that were read.</param>
    public IEnumerable<double> Scores(Realization run, int row, int probe, int first)
    {
        double[] features = run.Features(row, probe, first, choice.Taken);
        var components = Enumerable.Range(0, formula.Components.Count);

        // The levels are compared at the wider rung, which has less noise.
        int wider = first + Rungs.Length - 1;
        var linear = known ?? new(formula, ProbeTrial.Usable(formula, [.. Realization.At(run.Fine, row, probe, wider)]));
        double Measured(int component, Difference difference) => difference switch
        {
            Difference.Coarsening => run.Coarsening(linear, component, row, probe, wider),
            Difference.Widening => run.Widening(linear, component, row, probe, first),
            _ => run.Memory(linear, component, row, probe, wider),
        };
        return
        [
            .. components.Select(component => linear.Value(component, features)),
            .. Moments.Select(i => features[i]),
            .. components.SelectMany(component => Differences.Select(difference => Measured(component, difference))),
        ];
    }

    private Bias BiasOf(Difference difference) => difference switch
    {
        Difference.Coarsening =>
            new("the cells, the time step and the number of particles", "run longer, and finer ones are used")
            {
                Factor = choice.Left,
                Errors = 0,
            },
        Difference.Widening => new("averaging about the probe", "move the probe off the front, edge or wall that it lies at")
        {
            Factor = 1 / (gauge.Growth(choice.Rung) - 1),
            Errors = 0,
        },
        _ => new("how the runs began", "the flow has not settled: ask for it at some times instead") { Errors = -3 },
    };
}
