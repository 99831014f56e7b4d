namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>A molecule's birth, or its meeting with a surface. Velocities are in m/s, and 0 for no molecule.</summary>
/// <param name="Part">Null for a birth in a puff.</param>
/// <param name="Point">In the scene's lengths.</param>
/// <param name="Normal">Into the gas.</param>
/// <param name="Arriving">Its velocity before.</param>
/// <param name="Leaving">And after.</param>
/// <param name="Age">The seconds since its birth.</param>
/// <param name="Puff">Where it was born; null for a surface, which emits from time 0 on.</param>
internal readonly record struct Visit(Part? Part, V Point, V Normal, V Arriving, V Leaving, double Age, Puff? Puff);

/// <summary>
/// The plainest test-particle program: molecules of one species are born, fly and bounce, with no weights. It shares no code with
/// the solver. Its reservoirs are at rest.
/// </summary>
/// <param name="sketch">The scene.</param>
/// <param name="traced">The species; null for the scene's own gas.</param>
/// <param name="time">When the gauges are read; infinite for the steady state.</param>
internal sealed class ForwardProgram(Sketch sketch, Species? traced = null, double time = double.PositiveInfinity)
{
    private const int VisitsPerSource = 1_000_000, FewestScores = 200;

    private readonly Dice dice = new(sketch.Dice.Seed());
    private readonly List<(Func<Visit, double> Score, Action<Truth> Report)> gauges = [];
    private Walker? walker;

    public Sketch Sketch => sketch;

    public Species Gas { get; } = traced ?? sketch.Gas;

    public double Time => time;

    /// <summary>The scene's own gas in equilibrium, which a trace collides with as hard spheres; null for none.</summary>
    public Law? Carrier { get; init; }

    private Walker Walker => walker ??= new(sketch, Gas, Carrier, dice);

    /// <summary>Molecules a second.</summary>
    public double Rate(Part part) => part.Law.Emits != traced ? 0
        : part.Law.Throughput
            + Gas.Flux(part.Law.Density, part.Law.Temperature) * part.Body.WettedArea * sketch.Size * sketch.Size;

    /// <summary>A gauge's truth is its score summed over the visits of all molecules; for surfaces, those of a second.</summary>
    public void Watch(Func<Visit, double> score, Action<Truth> report) => gauges.Add((score, report));

    /// <summary>Runs each source in turn, however weak, and reports to the gauges that each of them has reached often.</summary>
    public void Run()
    {
        (double Strength, Func<Visit> Birth)[] sources =
        [
            .. sketch.Parts.Where(part => Rate(part) > 0).Select(part => (Rate(part), (Func<Visit>)(() => Birth(part)))),
            .. sketch.Puffs.Select(puff => (puff.Molecules, (Func<Visit>)(() => Birth(puff)))),
        ];
        double[] means = new double[gauges.Count], variances = new double[gauges.Count], scores = new double[gauges.Count];
        foreach (var (strength, birth) in sources)
        {
            var sums = new (double First, double Second, int Scores)[gauges.Count];
            int molecules = 0;
            for (Walker.Steps = 0; Walker.Steps < VisitsPerSource; molecules++)
            {
                Array.Clear(scores);
                Follow(birth(), scores);
                for (int i = 0; i < sums.Length; i++)
                {
                    if (scores[i] != 0)
                    {
                        sums[i] = (sums[i].First + scores[i], sums[i].Second + scores[i] * scores[i], sums[i].Scores + 1);
                    }
                }
            }
            foreach (var (i, sum) in sums.Index())
            {
                double mean = sum.First / molecules, variance = Math.Max(0, sum.Second / molecules - mean * mean) / molecules;
                means[i] += strength * mean;
                variances[i] += sum.Scores < FewestScores ? double.PositiveInfinity : strength * strength * variance;
            }
        }
        foreach (var (i, gauge) in gauges.Index()) gauge.Report(new(means[i], Math.Sqrt(variances[i])));
    }

    private Visit Birth(Puff puff) => new(
        null, puff.Center + puff.Width * dice.Normals(), default, default,
        Gas.Spread(puff.Temperature) * dice.Normals(), 0, puff);

    private Visit Birth(Part part)
    {
        V point = part.Body.DrawPoint(dice);
        V normal = part.Body.Inward(point, dice);
        return new(part, point, normal, default, Walls.Emit(dice, Gas, part.Law, normal), 0, null);
    }

    private void Follow(Visit birth, double[] scores)
    {
        for (Visit? next = birth; next is { } visit && visit.Age < time; next = Walker.Fly(visit))
        {
            Walker.Steps++;
            for (int i = 0; i < scores.Length; i++) scores[i] += gauges[i].Score(visit);
            if (visit.Leaving == default) return;
        }
    }
}
