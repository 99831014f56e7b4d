using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// The particles in the race. Their trials are the first stages of the ladders that they would climb anyway, one for the steady
/// probes and one for those in time, and a winner goes on from there.
/// </summary>
internal sealed class LadderRunner(IReadOnlyList<ProbeSpec> probes, PlanRequest request) : IRunner
{
    private readonly Arena arena = ParticleMethod.ArenaOf(probes[0]);
    private readonly Dictionary<bool, Progress> ladders = [];

    /// <summary>What a stage finds for the user is said again if it wins.</summary>
    private readonly PlanRequest quietly = request with { Warn = _ => { } };

    public void Advance(IReadOnlyList<int> numbers, double work, ITrialRunner trials)
    {
        foreach (bool isSteady in numbers.Select(IsSteady).Distinct().Where(_ => Race.RunPerTrial * work >= Ladder.FirstWork))
        {
            var ladder = ladders.GetValueOrDefault(isSteady) ?? (ladders[isSteady] = Begin(isSteady));
            bool IsAffordable() =>
                ladder.Last is null ? ladder.NextWork <= Race.RunPerTrial * work : ladder.Spent + ladder.NextWork <= 4 * work;

            // Choosing a stage may itself take long, so it is left until the stage could be run.
            while (IsAffordable() && ladder.Next.Value is { } next && IsAffordable()) Run(ladder, next, trials);
        }
    }

    public Forecast Forecast(int probe)
    {
        var forecast = Methods.Forecast.Untried(2 * Ladder.FirstWork);
        if (ladders.GetValueOrDefault(IsSteady(probe)) is { } ladder)
        {
            double least = ladder.Spent + 2 * ladder.NextWork;
            int place = Array.BinarySearch(ladder.Numbers, probe);
            double cost = ladder.Last?.Cost(place) ?? double.PositiveInfinity;
            forecast = ladder switch
            {
                { Last: null, Next.Value: null } => Methods.Forecast.Refused,
                { Last.IsHopeless: true } => Methods.Forecast.Untrusted,
                { Last: { } last } when double.IsFinite(cost) =>
                    Methods.Forecast.Measured(cost / (last.IsResolved ? 2 : 10), cost),
                { Last.Checked.Provisional: null } => Methods.Forecast.Unresolved(least),
                _ => Methods.Forecast.Untried(least),
            };
            if (ladder.Last is { } seen)
            {
                forecast = forecast with { FieldWork = seen.FieldWork, CountingWork = seen.CountingWork(place) };
            }
        }
        return forecast with { IsBiased = true, SharedRun = IsSteady(probe) ? 0 : 1 };
    }

    public Rehearsal? Rehearsal(int probe)
    {
        if (ladders.GetValueOrDefault(IsSteady(probe)) is not { Last.Checked: { } plan, Tally: { } tally } ladder) return null;
        int place = Array.BinarySearch(ladder.Numbers, probe);
        var part = plan.Part(place);
        int[] places = ScoreLayout.Places([.. plan.Parts.Select(one => one.Layout)])[place];
        return new("colliding particles", part, tally.Part(plan.Parts[place].Layout, places))
        {
            // A provisional estimate may be shown, but checks no other method.
            IsOfWholeRuns = part.Provisional is null,
        };
    }

    public IEnumerable<(IReadOnlyList<int> Probes, Func<ITrialRunner, Plan> Plan)> Accept(
        IReadOnlyList<int> numbers, ITrialRunner trials)
    {
        if (request.Map) LayerReader.CheckEndless(probes, request.Warn);
        foreach (int[] some in numbers.GroupBy(IsSteady).Select(same => same.ToArray()))
        {
            var plan = ladders.GetValueOrDefault(IsSteady(some[0])) is { Scored: { } scored } ladder
                && ladder.Numbers.SequenceEqual(some)
                ? scored
                : Ladder.First(arena, Pick(some), request);
            yield return (some, _ => plan);
        }
    }

    private bool IsSteady(int probe) => probes[probe].Time is null;

    private ProbeSpec[] Pick(int[] numbers) => [.. numbers.Select(i => probes[i])];

    private Progress Begin(bool isSteady)
    {
        var ladder = new Progress([.. Enumerable.Range(0, probes.Count).Where(i => IsSteady(i) == isSteady)]);
        try
        {
            ladder.Next = new(Ladder.First(arena, Pick(ladder.Numbers), quietly));
        }
        catch (ProblemException)
        {
            // It is forecast as refused, and says why if it is accepted all the same.
        }
        return ladder;
    }

    private void Run(Progress ladder, Plan stage, ITrialRunner trials)
    {
        var own = Pick(ladder.Numbers);
        var blocks = Stages.Score(new ParticleJob(arena, own, stage, request.Seed), stage, trials);
        var tally = BlockTree.Total(blocks)!;
        var last = ladder.Last = new(arena, own, stage, tally, quietly, trials);
        ladder.Next = new(() => last.Review().Next);
        (ladder.Scored, ladder.Tally, ladder.Spent) = (stage with { Head = blocks }, tally, ladder.Spent + tally.Steps);
    }

    /// <summary>How far the ladder of some probes has come.</summary>
    private sealed class Progress(int[] numbers)
    {
        public int[] Numbers => numbers;

        /// <summary>The last stage that was run, with its blocks.</summary>
        public Plan? Scored { get; set; }

        public Tally? Tally { get; set; }

        public Ladder? Last { get; set; }

        /// <summary>Null once there is none, or if the first was refused.</summary>
        public Lazy<Plan?> Next { get; set; } = new((Plan?)null);

        /// <summary>The counted steps of that stage; a guess until it is chosen.</summary>
        public double NextWork => !Next.IsValueCreated ? 3.0 * Tally!.Steps
            : Next.Value is { } stage ? stage.StepsPerTree * stage.BlockSize * stage.Stage!.ReviewAt : 0;

        public double Spent { get; set; }
    }
}
