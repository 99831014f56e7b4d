using BranchingBoltzmann.Model;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// Flights through the gas that earlier flights have found: a vessel with some collisions. See docs/forward.md.
/// </summary>
internal sealed class ThinGasMethod(ForwardMethod forward) : IMethod
{
    public bool Suits(GasModel model) => model is { Scene: not null, Collides: true };

    public bool Volunteers(ProbeSpec probe) => Suits(probe.Model) && forward.Reach.FeelsCollisions(probe);

    public bool CollidesMolecules => true;

    public bool MayGiveUp(ProbeSpec probe) => true;

    public string? WhyNot(ProbeSpec probe) =>
        Suits(probe.Model) ? forward.Reach.WhyNotInThinGas(probe) : "flights through a thin gas need surfaces and collisions";

    public IRunner Enter(IReadOnlyList<ProbeSpec> probes, PlanRequest request) => new Runner(forward.Reach, probes, request);

    public IJob CreateJob(IReadOnlyList<ProbeSpec> probes, Plan plan, ulong seed) =>
        new ThinGasJob(probes, forward.Reach, plan, seed);

    private sealed class Runner(FlightReach reach, IReadOnlyList<ProbeSpec> probes, PlanRequest request) : IRunner
    {
        /// <summary>The counted work of the cells and one field.</summary>
        private const double FieldWork = 1 << 23;

        /// <summary>Each point costs every leg two rays.</summary>
        private const int MostPlaces = 64;

        /// <summary>So many runs are tried, the latest first. Each further one is taken to cost what the last did.</summary>
        private const int MostTried = 8;

        private int[][] runs = [];
        private ThinGasPilot?[] pilots = [];

        public void Advance(IReadOnlyList<int> numbers, double work, ITrialRunner trials)
        {
            if (Race.RunPerTrial * work < FieldWork) return;
            if (runs.Length == 0) runs = [.. Runs(Enumerable.Range(0, probes.Count))];
            Array.Resize(ref pilots, Math.Min(runs.Length, MostTried));
            int[] tried = [.. numbers.Select(probe => Math.Min(Seat(probe).Run, MostTried - 1)).Distinct().Order()];
            trials.ForEach(tried.Length, i => (pilots[tried[i]] ??= Pilot(runs[tried[i]], trials)).Advance(work, trials));
        }

        public Forecast Forecast(int probe)
        {
            var (run, place) = Seat(probe);
            int tried = Math.Min(run, MostTried - 1);
            var told = pilots.ElementAtOrDefault(tried)?.Forecast(place % runs[tried].Length);
            return (told ?? Methods.Forecast.Untried(ThinGasJob.FewestRuns * FieldWork)) with { SharedRun = Math.Max(run, 0) };
        }

        public Rehearsal? Rehearsal(int probe) => pilots.ElementAtOrDefault(Seat(probe).Run)?.Rehearsal(Seat(probe).Place);

        public IEnumerable<(IReadOnlyList<int> Probes, Func<ITrialRunner, Plan> Plan)> Accept(
            IReadOnlyList<int> numbers, ITrialRunner trials)
        {
            foreach (int[] run in Runs(numbers)) yield return (run, runner => Plan(run, runner));
        }

        /// <summary>A time has its own run, since its flights are born for it.</summary>
        private IEnumerable<int[]> Runs(IEnumerable<int> numbers) =>
            from alike in numbers.GroupBy(number => probes[number].Time ?? double.PositiveInfinity)
            orderby alike.Key descending
            from places in alike.GroupBy(number => probes[number].Position).Chunk(MostPlaces)
            select places.SelectMany(place => place).ToArray();

        /// <summary>A probe's run and its place there; −1 before any trial.</summary>
        private (int Run, int Place) Seat(int probe) =>
            Array.FindIndex(runs, run => run.Contains(probe)) is >= 0 and var run ? (run, runs[run].IndexOf(probe)) : (-1, -1);

        private ThinGasPilot Pilot(int[] run, ITrialRunner trials) =>
            new([.. run.Select(number => probes[number])], reach, request, trials);

        private Plan Plan(int[] run, ITrialRunner trials) =>
            (pilots.ElementAtOrDefault(Array.FindIndex(runs, own => own.SequenceEqual(run))) ?? Pilot(run, trials)).Finish(trials)
            ?? throw new ProblemException(
                $"{probes[run[0]].Subject}: the gas is too dense for flights, or they bounce millions of times before they end.");
    }
}
