using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// A realization is a field of its own with the flights through it, so the error bar holds the field's noise. Half of the same
/// flights go through the rough field of the round before, and the difference measures the bias.
/// </summary>
internal sealed class ThinGasJob(IReadOnlyList<ProbeSpec> probes, FlightReach reach, Plan plan, ulong seed) : CpuJob
{
    /// <summary>An error bar takes this many fields.</summary>
    public const int FewestRuns = 16;

    public const int BiasesEach = 2;

    /// <summary>A run is at fault if it loses more than this share of its flights, and more than one.</summary>
    private const double HarmfulShare = 1e-5;

    private readonly FlightSetup setup = new(probes, reach, ThinField.Empty(probes[0].Model.Mixture.Count));
    private readonly FlightTuning tuning = FlightTuning.Of(plan);
    private readonly int[][] places = ScoreLayout.Places([.. plan.Parts.Select(part => part.Layout)]);
    private readonly Lock dividing = new();
    private Rounds? rounds;

    public override ScoreLayout Layout => plan.Layout;

    /// <summary>A component's biases, in the order of its extra channels.</summary>
    public static Bias[] Biases(int component) =>
    [
        // A rough field's error is 2.8 times a fine one's where that goes as the cells' width, and more where it goes otherwise.
        new("the cells and the rounds of the gas that flights collide with", "run longer, or " + MethodAdvice.TryAnother)
        {
            Extra = BiasesEach * component,
            Factor = 1 / 1.8,
            Errors = 0,
        },

        // Where a few flights outweigh the rest, those that no run has met yet may add about as much as the largest one. That is
        // twice a run's largest after the fewest runs, and grows no faster than their root if the variance is finite.
        new("rare flights that outweigh the rest", "run longer")
        {
            Extra = BiasesEach * component + 1,
            Factor = 2 / Math.Sqrt(FewestRuns),
            Dwindles = true,
        },
    ];

    public override bool Run(
        long first, int count, ScoreSheet sheet, Func<TreeJob, IBlockWalker> createWalker, CancellationToken cancellation)
    {
        lock (dividing) rounds ??= Rounds.Of(probes[0], reach, seed, createWalker, cancellation);
        int half = (int)plan.Settings["flights"] / 2;
        for (int row = 0; row < count; row++)
        {
            string name = FormattableString.Invariant($"run {first + row}");
            var fields = rounds?.Run((int)plan.Settings["rounds"], name, createWalker, cancellation);
            FlightJob? Through(Round? round) =>
                round is null ? null : setup.Through(round.Field).Job(tuning, setup.Random(seed, "thin gas " + name));
            Tally? Fly(FlightJob? flights, int from)
            {
                var tally = flights?.Fly(from, half, plan.Settings["stepsEach"], createWalker, cancellation);
                sheet.Steps += (long)(setup.LegWork(plan.Settings["stepsEach"], tuning) * (tally?.Steps ?? 0));
                sheet.Edges += tally?.Edges ?? 0;
                return tally;
            }

            var fine = Through(fields?.Fine);
            sheet.Steps += (long)(fields?.Fine.Work ?? 0);
            if ((Fly(fine, 0), Fly(fine, half), Fly(Through(fields?.Rough), 0)) is ({ } paired, { } rest, { } rough))
            {
                Write(sheet, row, Tally.Merge(paired, rest), paired, rough);
            }
            else
            {
                for (int channel = 0; channel < Layout.Channels; channel++) sheet.Column(channel)[row] = double.NaN;
            }
        }
        return true;
    }

    private void Write(ScoreSheet sheet, int row, Tally all, Tally paired, Tally rough)
    {
        int[][] channels = ScoreLayout.Places([.. setup.Measurements.Select(measurement => measurement.Layout)]);
        foreach (var (probe, own) in channels.Index())
        {
            for (int i = 0; i < own.Length; i++) sheet.Column(places[probe][i])[row] = all.Channel(own[i]).Mean;
            for (int i = 0, extra = own.Length; i < plan.Parts[probe].Components.Count; i++)
            {
                double mean = all.Channel(own[i]).Mean;
                var (highest, lowest) = all.Extremes[own[i]];
                sheet.Column(places[probe][extra++])[row] = rough.Channel(own[i]).Mean - paired.Channel(own[i]).Mean;
                sheet.Column(places[probe][extra++])[row] =
                    highest.Take(1).Concat(lowest.Take(1)).Append(mean).Max(score => Math.Abs(score - mean)) / all.Count;
            }
        }
        sheet.Column(Layout.FaultValue)[row] = all.Faults > Math.Max(HarmfulShare * all.Count, 1) ? all.FaultCode : 0;
    }
}
