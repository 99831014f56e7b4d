using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// Refines the runs of some probes, all steady or all in time, in stages. The first takes a fraction of a second, however rough
/// that makes it. Each next one takes its cells, weights and warm-up from what the last one saw, and has several times its work,
/// spent on finer cells or on less noise, whichever is further from the goal. An instance is the review of one stage.
/// </summary>
internal sealed partial class Ladder
{
    /// <summary>The counted steps of the first stage, and how many times more each next one may take.</summary>
    public const double FirstWork = 8e6, Growth = 7;

    /// <summary>
    /// A fineness or a warm-up is held to what it should have been only to within this factor, for their noise.
    /// </summary>
    private const double Slack = 1.5;

    private const string Rough = "this is a first estimate, from runs that are still being refined; run longer";

    private readonly Domain domain;
    private readonly IReadOnlyList<ProbeSpec> probes;
    private readonly Plan plan;
    private readonly Tally tally;
    private readonly PlanRequest request;
    private readonly ITrialRunner runner;
    private readonly Design design;
    private readonly Climb climb;
    private readonly Survey survey;
    private readonly Sizing sizing;
    private readonly Gauge[] gauges;
    private readonly Leaders leaders;

    /// <summary>One for each leader; none if a run overflowed.</summary>
    private readonly ProbeTrial[] trials;

    /// <summary>The counted steps of the surveyed runs, as they were planned.</summary>
    private readonly double planned;

    /// <inheritdoc cref="Sizing.Equivalent"/>
    private readonly double fineness;

    private readonly double?[] costs;
    private double? foundFineness;

    public Ladder(Arena arena, IReadOnlyList<ProbeSpec> probes, Plan plan, Tally tally, PlanRequest request, ITrialRunner runner)
    {
        (domain, this.probes, this.plan, this.tally, this.request, this.runner) =
            (new(arena, probes), probes, plan, tally, request, runner);
        (design, climb) = (Design.Read(plan, domain), Climb.Read(plan));
        if (request.Precision is not null) climb = climb with { Precision = Sizing.PrecisionOf(request) };
        RunNote[] notes = [.. tally.Notes.Select(RunNote.Read)];
        survey = Survey.Of(domain, design, climb.Number, notes, tally.Steps, runner.ForEach);
        gauges = [.. design.Probes.Zip(probes, (choice, probe) => choice.Gauge(arena, probe))];
        leaders = new(gauges);
        Realization[] samples = notes.All(note => note.Samples.Length > 0) ? [.. notes.SelectMany(note => note.Samples)] : [];
        (trials, costs) = (new ProbeTrial[samples.Length > 0 ? leaders.Gauges.Length : 0], new double?[leaders.Gauges.Length]);
        sizing = new(survey, climb.Precision)
        {
            Slowdown = Slowdown(),
            IsThrifty = true,
            Needs = Needs.Of(survey.Sketch, gauges),
        };
        fineness = survey.IsConfirmed ? sizing.Equivalent(design.Resolution) : design.Resolution.Fineness;
        var aim = (climb.Precision, sizing.SafeFineness());
        runner.ForEach(trials.Length, i => trials[i] = new(leaders.Gauges[i], i, samples, design, fineness, aim));
        sizing.Patience = climb.Patience * (survey.IsConfirmed && Array.Exists(trials, one => one.Remembers) ? 2 : 1);
        planned = design.SurveyedRuns * sizing.Work(design);
    }

    /// <summary>Whether a result could ever be trusted.</summary>
    public bool IsHopeless => survey.Settling is { IsHopeless: true };

    /// <summary>Whether its cells resolve the free path, so that what it foretells is no mere guess.</summary>
    public bool IsResolved => design.Resolution.Fineness <= Resolution.Resolved;

    /// <summary>The stage's plan, with the doubts that are left of it and of each probe.</summary>
    public Plan Checked => field ??= climb.StoreIn(plan) with
    {
        Provisional = IsSound ? null : Rough,
        Parts = [.. plan.Parts.Select((part, i) => part with { Provisional = IsSound ? Doubt(i) : null })],
    };

    /// <inheritdoc cref="Forecast.FieldWork"/>
    public double FieldWork => survey.IsConfirmed ? sizing.Work(sizing.Smallest(Resolution.Usual)) : 0;

    /// <inheritdoc cref="Forecast.CountingWork"/>
    public double CountingWork(int probe) => survey.IsConfirmed && TrialOf(probe).IsResolved
        ? Dearness * planned * TrialOf(probe).Shortfall
        : double.PositiveInfinity;

    private long Runs => tally.Count / design.Rows;

    /// <summary>The counted steps that a planned one turned out to be.</summary>
    private double Dearness => tally.Steps > 0 ? tally.Steps / (Runs * sizing.Work(design)) : 1;

    /// <summary>Whether the runs found the flow as it was sketched, and had the time to settle.</summary>
    private bool IsSound => survey.IsConfirmed && !climb.IsRough && sizing.Patience == climb.Patience
        && (!design.IsSteady || sizing.Settled(design.Resolution.Fineness) <= Slack * design.WarmUp);

    /// <summary>The first stage. It runs nothing.</summary>
    /// <exception cref="ProblemException">Even the roughest runs do not fit the memory.</exception>
    public static Plan First(Arena arena, IReadOnlyList<ProbeSpec> probes, PlanRequest request)
    {
        var domain = new Domain(arena, probes);
        var sizing = new Sizing(Survey.Guess(domain, probes[0].Time is null), Sizing.PrecisionOf(request)) { IsThrifty = true };
        var design = sizing.Rough(FirstWork, isFirst: true);
        Reach.CheckMemory(sizing.Sketch, design.Resolution);
        if (!design.IsSteady) Reach.WarnOfFirstRuns(design.SurveyedRuns * sizing.Work(design), sizing.Sketch, request);
        return RoughStage(probes, request, sizing, design, new(0, sizing.Precision) { IsRough = true });
    }

    /// <summary>The counted steps that one probe alone would take; infinite if it was not resolved.</summary>
    public double Cost(int probe) => !survey.IsConfirmed ? double.PositiveInfinity : costs[leaders.Of(probe)] ??=
        TrialOf(probe).IsResolved || Channels(probe).IsExact
            ? Dearness * (GoalOf([TrialOf(probe)], fineness).Work + (IsSound ? 0 : 2 * planned))
            : double.PositiveInfinity;

    public Review Review()
    {
        var later = plan.Stage! with { ReviewAt = 2 * Runs };
        if (IsHopeless)
        {
            string unsettled = FormattableString.Invariant(
                $"the flow does not settle: after {survey.Settling!.Time * domain.Arena.Model.Units.Time:G2} s two starts still ")
                + "differ or drift; ask for it at some times instead, and check that every part of the vessel is open to a source "
                + "and a sink";
            return new(plan with { Provisional = null, KnownUnreliable = unsettled, Stage = null });
        }
        if (!survey.IsConfirmed)
        {
            var rough = sizing.Rough(Math.Max(FirstWork, 3 * planned), isFirst: false);
            return new(plan, RoughStage(probes, request, sizing, rough, Following() with { IsRough = true }));
        }

        var own = Checked;
        if (IsSound && plan.Provisional is not null) foreach (string warning in survey.Warnings) request.Warn(warning);
        if (Next(own) is { } next) return new(own, next);

        // Where the memory caps the ladder, a result keeps its doubt and its bias, but its error bar is still worth having.
        own = (climb with { IsLast = true }).StoreIn(own) with
        {
            Provisional = null,
            Parts = [.. own.Parts.Select(part => Capped(part, part.Provisional ?? own.Provisional))],
        };
        return new(own with { Stage = request.FixedCount ? null : later with { StepsToGoal = StepsToStay(own) } });
    }

    private static Plan Capped(Plan part, string? doubt) => doubt is null ? part : part with
    {
        Provisional = null,
        Withheld = "the cells are wider than a free path, and finer ones do not fit the memory",
    };

    /// <summary>A stage whose gauges come from a sketch that is not yet confirmed.</summary>
    private static Plan RoughStage(
        IReadOnlyList<ProbeSpec> probes, PlanRequest request, Sizing sizing, Design design, Climb climb)
    {
        Gauge Guessed(ProbeSpec probe) => new(sizing.Sketch.Domain.Arena, probe, Spans.Of(sizing.Sketch, probe));
        Gauge[] gauges = [.. probes.Select(probe => Spans.For(design.Resolution, Guessed(probe)))];
        ProbeChoice Choice(Gauge gauge) => ProbeChoice.Of(gauge, Gauge.TopRung - 1) with
        {
            BiasFactor = design.Resolution.BiasFactor(gauge),
        };
        return PlanOf(gauges, request, sizing, design with { Probes = [.. gauges.Select(Choice)] }, climb, stepsToGoal: 0);
    }

    private static Plan PlanOf(Gauge[] gauges, PlanRequest request, Sizing sizing, Design design, Climb climb, double stepsToGoal)
    {
        var plan = Plan.Sharing([.. gauges.Zip(design.Probes, (gauge, choice) => new ProbeChannels(gauge, choice).Part(design))])
            .Batched();
        var units = sizing.Sketch.Domain.Arena.Model.Units;
        int fieldSums = request.Field ? FieldMeter.SumsEach * design.Resolution.Grid(1).Count : 0;
        plan = climb.StoreIn(design.StoreIn(plan)) with
        {
            Method = MethodKind.Particles,
            BlockSize = design.Rows,
            Layout = plan.Layout with { Fault = true, ByProducts = fieldSums, HasNotes = true },
            StepsPerTree = sizing.Work(design) / design.Rows,
            LostFlights = new(units.Origin, units.Length),
            Stage = new(climb.Number, design.SurveyedRuns) { Aim = Sizing.UsualPrecision, StepsToGoal = stepsToGoal },
            Provisional = Rough,
        };
        return !request.Map ? plan : new MapLayout(gauges[0].Arena, [.. gauges.Select(gauge => gauge.Probe)])
            .StoreIn(plan, Sizing.PrecisionOf(request));
    }

    private ProbeTrial TrialOf(int probe) => trials[leaders.Of(probe)];

    private ProbeChannels Channels(int probe) => new(gauges[probe], design.Probes[probe]);

    private Climb Following() => new(climb.Number + 1, climb.Precision)
    {
        Patience = sizing.Patience,
        Slowdown = sizing.Slowdown,
        Settled = survey.IsConfirmed && design.IsSteady ? (survey.Settling!.Time, survey.Fineness) : default,
    };

    /// <summary>How much longer the flow took to settle than in the stage before, for each halving of the cells.</summary>
    private double Slowdown()
    {
        double halvings = Math.Log2(climb.Settled.Fineness / survey.Fineness);
        return survey is { IsConfirmed: true, Settling.Time: var time } && climb.Settled.Time > 0 && halvings > 0.4
            ? Math.Sqrt(climb.Slowdown * Math.Clamp(Math.Pow(time / climb.Settled.Time, 1 / halvings), 1, 4))
            : climb.Slowdown;
    }

    /// <summary>Why one probe of a sound stage cannot be trusted, or null.</summary>
    private string? Doubt(int probe)
    {
        bool isTooWide = design.Probes[probe].Rung > leaders.Rung(probe, trials) + 1
            || Spans.IsBlurred(gauges[probe], design.Resolution);

        // Cells that are wider than a passage give one wrong answer at any size, and only three levels tell that from the right
        // one.
        double widest = Math.Max(design.Resolution.Fineness, (foundFineness ??= sizing.FinenessOf(design.Resolution)) / Slack);
        bool isUnproven = !Channels(probe).IsExact && widest > Resolution.Resolved
            && !(TrialOf(probe).Converges && double.IsFinite(widest));
        return isTooWide || isUnproven ? Rough : null;
    }

    private Goal GoalOf(IReadOnlyList<ProbeTrial> some, double coarsest) =>
        Goal.Of(sizing, design, some, coarsest, request is { FixedCount: true, Precision: null });

    private Judge[] Judges(Plan own)
    {
        var reader = new RunReader(own);
        return [.. Enumerable.Range(0, probes.Count).Select(i => reader.Judge(i, tally, request.Precision))];
    }

    /// <summary>The counted steps of this stage, were it to go on until its noise is small enough.</summary>
    private double StepsToStay(Plan own) => request.Precision is null ? 0 : tally.Steps / Judges(own).Min(StopRule.Fraction);
}
