using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Trees;

/// <summary>Trees in the race. A few probes of each measure are tried, and stand for their neighbours.</summary>
internal sealed class TreeRunner(TreeMethod method, IReadOnlyList<ProbeSpec> probes, PlanRequest request) : IRunner
{
    /// <summary>
    /// A measure with more probes than the most pilots shares them. The more probes it has, the less work each gets, and the less
    /// there is to gain by a pilot of its own. Fewer still are run to compare methods.
    /// </summary>
    private const int MostPilots = 32, FewestPilots = 8, PilotsToCompare = 3;

    /// <summary>The least work of a pilot; and of a result past the trees' horizon, by which any is worth a trial.</summary>
    private const double LeastWork = 1 << 22, LeastPastHorizon = 1 << 30;

    /// <summary>
    /// Trees seldom converge in a gas that is thicker than this, at a Knudsen number of 1. There they are tried only once the
    /// other methods prove dear.
    /// </summary>
    private const double Thickest = 0.5;

    /// <summary>A sample of more work than this has shown what it can.</summary>
    private const double LongestSample = 1 << 24;

    /// <summary>Collisions among walls take as many trials again, to choose the generations.</summary>
    private double PilotWork => probes[0].Model is { Collides: true, Scene: not null } ? 2 * LeastWork : LeastWork;

    /// <summary>For each probe, the trial that stands for it.</summary>
    private Sample[] Samples => field ??= ChooseSamples();

    public void Advance(IReadOnlyList<int> numbers, double work, ITrialRunner trials)
    {
        var open = numbers.Select(i => Samples[i]).Distinct()
            .Where(one => Race.RunPerTrial * work >= Math.Min(one.Forecast.Least, LeastPastHorizon) || one.Choice is not null)
            .OrderBy(one => one.Work).ToList();

        // A pilot that is begun gets what it usually needs. Those that are left when the work is spent go first next time.
        double each = Math.Max(work / Math.Max(open.Count, 1), PilotWork), left = Math.Max(work, PilotWork);
        foreach (var sample in open.TakeWhile(_ => left > 0))
        {
            double before = sample.Work;
            Advance(sample, (sample.Choice is null ? before + each : each) / sample.Trees.StepWork, trials);

            // One that needs little more than a pilot has as good as won, and the next may spare other methods their trials.
            if (!(sample.Forecast.Likely < 2 * PilotWork)) left -= sample.Work - before;
        }
    }

    public Forecast Forecast(int probe) => Samples[probe].Forecast;

    public Rehearsal? Rehearsal(int probe) =>
        Samples[probe] is { Choice: { } choice, Trial: { } trial } sample && sample.Number == probe
            ? new("trees", sample.Trees.Describe(choice, request), trial.Tally)
            : null;

    public IEnumerable<(IReadOnlyList<int> Probes, Func<ITrialRunner, Plan> Plan)> Accept(
        IReadOnlyList<int> numbers, ITrialRunner trials)
    {
        foreach (int[] measure in Measures(numbers))
        {
            int pilots = Math.Clamp(MostPilots * MostPilots / measure.Length, FewestPilots, MostPilots);
            var runs = Neighbours(measure, pilots).Select(run => (Members: run, Choice: SharedPilot(run[^1]))).ToList();
            (IReadOnlyList<int>, Func<ITrialRunner, Plan>) Of(int probe, Func<ITrialRunner, TreeChoice> choice, bool isOwn) =>
                ([probe], runner => method.Of(probes[probe]).PlanFrom(choice(runner), request, runner, isOwn));

            // Those that run the pilots come first, so that threads run them side by side and do not all wait for one.
            foreach (var (members, choice) in runs) yield return Of(members[^1], choice, isOwn: true);
            foreach (var (members, choice) in runs)
            {
                foreach (int probe in members.SkipLast(1)) yield return Of(probe, choice, isOwn: false);
            }
        }
    }

    /// <summary>Consecutive runs of a measure's probes, whose trees are much alike.</summary>
    private static IEnumerable<int[]> Neighbours(int[] measure, int runs) => measure.Chunk((measure.Length + runs - 1) / runs);

    /// <summary>Each measure's probes, sorted by all but their positions, which keep their order.</summary>
    private IEnumerable<int[]> Measures(IEnumerable<int> numbers) =>
        from number in numbers
        group number by (probes[number].Label.Name, method.Reach.IsPastHorizon(probes[number])) into measure
        select (
            from number in measure
            let label = probes[number].Label
            orderby probes[number].Species, label.SpeedAbove ?? label.EnergyAbove ?? label.RadiusAbove ?? 0, label.Time ?? 0
            select number).ToArray();

    private Sample[] ChooseSamples()
    {
        var samples = new Sample[probes.Count];
        foreach (int[] measure in Measures(Enumerable.Range(0, probes.Count)))
        {
            foreach (int[] run in Neighbours(measure, request.IsHurried(measure.Length) ? 1 : PilotsToCompare))
            {
                double least = method.Reach.IsPastHorizon(probes[run[^1]]) ? LeastPastHorizon
                    : PilotWork / run.Length * (1 + Math.Pow(Math.Min(method.Thickness(probes[run[^1]]), 1e3) / Thickest, 2));
                var sample =
                    new Sample(run[^1], method.Of(probes[run[^1]]), run.Length) { Forecast = Methods.Forecast.Untried(least) };
                foreach (int probe in run) samples[probe] = sample;
            }
        }
        return samples;
    }

    /// <summary>
    /// First the pilot, and then more trees of the tuning that it chose, but no more than the run that they foretell. With no
    /// limit, only the pilot is wanted.
    /// </summary>
    private void Advance(Sample sample, double steps, ITrialRunner trials)
    {
        if (sample.Forecast.Least >= Methods.Forecast.Never) return;
        bool isRacing = double.IsFinite(steps);
        try
        {
            sample.Choice ??= sample.Pilot.Continue(
                runner => sample.Trees.Converging(sample.Trees.Choose(request, runner, isRacing), request), trials, steps);
        }
        catch (ProblemException)
        {
            sample.Forecast = Methods.Forecast.Refused;
            return;
        }
        if (sample.Choice is not { } choice)
        {
            sample.Forecast = Methods.Forecast.Unresolved(Math.Max(sample.Forecast.Least, sample.Work / sample.Members));
            return;
        }

        if (choice.IsTooShallow)
        {
            sample.Forecast = Methods.Forecast.Untrusted;
            return;
        }

        sample.Trial ??= choice.Trial;
        double wanted = isRacing ? Math.Min(steps - sample.Pilot.Spent, LongestSample / sample.Trees.StepWork) : 0;
        for (Trial? before = null; !ReferenceEquals(before, sample.Trial);)
        {
            var forecast = sample.Forecast = Methods.Forecast.Of(
                sample.Trees.Describe(choice, request) with { Tolerance = probes[sample.Number].Measure.Tolerance },
                sample.Trial.Tally, sample.Trees.Work(sample.Trial), request.Precision ?? 0.01);
            double worth = forecast.Likely / sample.Trees.StepWork;
            sample.Trial = sample.Trees.Pilot(request, trials).Extend(before = sample.Trial, Math.Min(wanted, worth));
        }
    }

    /// <summary>
    /// A probe's pilot, which runs once, for whichever of its neighbours asks first. Trees that won though one generation is too
    /// few are tuned again, as deep as they need.
    /// </summary>
    private Func<ITrialRunner, TreeChoice> SharedPilot(int probe)
    {
        var (gate, sample) = (new Lock(), Samples[probe]);
        var choice = sample.Number == probe && sample.Forecast.Least < Methods.Forecast.Never ? sample.Choice : null;
        return runner =>
        {
            var trees = method.Of(probes[probe]);
            lock (gate) choice ??= trees.Choose(request, runner, isRacing: false);

            // No other method has done better than trees that won a race, and a poor number is better than none.
            return request.Method == MethodKind.Auto ? choice : trees.Converging(choice, request);
        };
    }

    /// <summary>How far one probe's trials have come.</summary>
    private sealed class Sample(int number, TreeProbe trees, int members)
    {
        /// <summary>How many probes it stands for.</summary>
        public int Members => members;

        public int Number => number;

        public TreeProbe Trees => trees;

        public ResumableTrials Pilot { get; } = new();

        public TreeChoice? Choice { get; set; }

        /// <summary>The choice's trial, and the trees that were added to it.</summary>
        public Trial? Trial { get; set; }

        public Forecast Forecast { get; set; }

        /// <summary>The counted work that it has had.</summary>
        public double Work => trees.StepWork * (Pilot.Spent + (Trial?.Tally.Steps ?? 0));
    }
}
