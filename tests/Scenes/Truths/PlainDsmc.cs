using MathNet.Numerics.Statistics;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>
/// The plainest DSMC of hard spheres, which shares no code with the solver. The gas lies between the heights 0 and 1: between
/// planes, or in a can whose discs and tubes all lie at multiples of 1/8, so that no cell is cut.
/// </summary>
/// <remarks>
/// It runs twice, the second time with cells, step and probes twice as large. Their bias goes as the square, so a third of the
/// difference is the truth's slack.
/// </remarks>
/// <param name="sketch">The scene, whose layers are the start.</param>
/// <param name="density">About the highest that the gas has, which sizes the cells.</param>
/// <param name="radius">The can's; 0 for planes.</param>
/// <param name="time">When the gauges are read; infinite for the steady state.</param>
internal sealed class PlainDsmc(Sketch sketch, double density, double radius = 0, double time = double.PositiveInfinity)
{
    private readonly ulong seed = sketch.Dice.Seed();
    private readonly List<Action<Truth>> reports = [];

    public Sketch Sketch => sketch;

    public double Density => density;

    public double Radius => radius;

    public double Time => time;

    /// <summary>The mean free path at <see cref="Density"/>, in the scene's lengths.</summary>
    public double FreePath => 1 / (Math.Sqrt(2) * Math.PI * sketch.Diameter * sketch.Diameter * density * sketch.Size);

    /// <summary>In m/s². Flights stay straight, so it is for a force along the walls.</summary>
    public V Acceleration { get; init; }

    /// <summary>About how many times a particle is moved in the finer run.</summary>
    public double Moves { get; init; } = 2.5e7;

    public List<DsmcGauge> Gauges { get; } = [];

    /// <summary>Those of a steady run are few, since each must outlast the gas's memory.</summary>
    private int Batches => double.IsFinite(time) ? 48 : 20;

    public void Watch(DsmcGauge gauge, Action<Truth> report)
    {
        Gauges.Add(gauge);
        reports.Add(report);
    }

    public void Run()
    {
        int layers = 16 * (int)Math.Max(2, Math.Ceiling(3 / (16 * FreePath)));
        Truth[] fine = Run(layers, Moves), coarse = Run(layers / 2, Moves / 4);
        foreach (var (i, report) in reports.Index())
        {
            report(fine[i] with { Slack = Math.Abs(coarse[i].Value / fine[i].Value - 1) / 3 });
        }
    }

    private Truth[] Run(int layers, double moves)
    {
        var gas = new DsmcGas(this, layers, new(seed + (ulong)layers));
        var batches = new List<double[]>();
        if (double.IsFinite(time))
        {
            // A gauge is read over the two steps on each side of the time.
            int steps = Math.Max((int)Math.Ceiling(time / gas.LongestStep), layers / 2);
            for (int batch = 1; batch <= Batches; batch++)
            {
                while (gas.Moves < moves * batch / Batches)
                {
                    gas.Restart();
                    for (int step = 1; step <= steps + 2; step++) gas.Advance(time / steps, isWatched: step >= steps - 2);
                }
                batches.Add(gas.Read());
            }
        }
        else
        {
            // Heat takes this many crossings to diffuse. Between planes, the molecules that graze along them must collide too.
            double relaxing = 1 + 0.12 / FreePath, warming = 5 * relaxing + (radius == 0 ? 3 * FreePath : 0);
            double stepsToCross = gas.Crossing / gas.LongestStep;
            gas.Restart();
            for (int step = 0; step < warming * stepsToCross; step++) gas.Advance(gas.LongestStep, isWatched: false);
            double steps = Math.Max(2 * relaxing * stepsToCross, moves / Batches / gas.Count);
            for (int batch = 0; batch < Batches; batch++)
            {
                for (int step = 0; step < steps; step++) gas.Advance(gas.LongestStep, isWatched: true);
                batches.Add(gas.Read());
            }
        }

        // The spread of a few batches is itself uncertain, which gives Student's variance.
        Truth Of(double[] values) =>
            new(values.Mean(), values.StandardDeviation() * Math.Sqrt((Batches - 1.0) / (Batches - 3) / Batches));
        return [.. Gauges.Select((_, i) => Of([.. batches.Select(batch => batch[i])]))];
    }
}
