using System.Runtime.CompilerServices;
using BranchingBoltzmann.Solving;
using MathNet.Numerics.Distributions;

namespace BranchingBoltzmann.Methods.Particles;

// Whether a stage whose flow is confirmed gives way to another, and to which.
internal sealed partial class Ladder
{
    /// <summary>Stages that find nothing at a probe grow until they take this many steps.</summary>
    private const double BlindWork = 6e7;

    /// <summary>A probe that is still too wide after so many narrowings lies on a front, and no width will do.</summary>
    private const int MostNarrowings = 3;

    /// <summary>
    /// A stage may be reviewed several times, and finding its gauges can take seconds. The key is its first note.
    /// </summary>
    private static readonly ConditionalWeakTable<double[], Gauge[]> FoundGauges = [];

    /// <summary>Null to stay.</summary>
    private Plan? Next(Plan own)
    {
        var judges = Judges(own);
        double precision = climb.Precision;
        bool isSound = own.HasPassed;
        bool isDone = isSound && Array.TrueForAll(judges, judge => judge.Components.All(one =>
            one.Diagnosis is Diagnosis.Exact
                || (one.Diagnosis is Diagnosis.Healthy && one.Reading.StandardError <= judge.Target)));
        if (isDone) return null;

        // A bias that stands out from its noise is cured at its source.
        bool isCoarse = !IsResolved || foundFineness > Slack * Resolution.Resolved;
        double coarsest = isCoarse && own.Parts.Any(part => part.Provisional is not null) ? 0.8 * fineness : fineness;
        bool[] narrows = new bool[probes.Count];
        bool waits = false;
        foreach (var (probe, judge) in judges.Index().Where(_ => IsSound))
        {
            foreach (var reading in judge.Components.Select(one => one.Reading))
            {
                double allowed = request.Precision is null ? Math.Max(judge.Target, reading.StandardError) : judge.Target;
                double size = reading.Truncation?.Size ?? 0, largest = judge.Components.Max(one => Math.Abs(one.Reading.Mean));
                bool isEnding = Runs < plan.Stage!.ReviewAt;
                bool isKnown = largest > 3 * reading.StandardError || plan.Parts[probe].Tolerance > 0;
                if (!(size > allowed && isKnown && (isEnding || reading.LeastTruncation > 0.7 * allowed))) continue;
                if (request.Precision is null)
                {
                    precision = Math.Min(precision, Math.Max(allowed / largest, climb.Precision / 8) / 2);
                }
                switch (Channels(probe).KindOf(reading.LargestBias))
                {
                    case Difference.Coarsening:
                        coarsest = Math.Min(coarsest, fineness * Math.Clamp(Math.Sqrt(0.5 * allowed / size), 0.5, 0.8));
                        break;
                    case Difference.Widening:
                        narrows[probe] = design.Probes[probe] is { Rung: > 0, Narrowings: < MostNarrowings };
                        break;
                    case Difference.Memory:
                        waits = climb.Patience < 64;
                        break;
                }
            }
        }
        if (sizing.IsUniform) coarsest = fineness;
        bool isFaulty = !isSound || coarsest < fineness || waits || narrows.Contains(true);
        if (!isFaulty && climb.IsLast) return null;

        if (waits) sizing.Patience = 2 * climb.Patience;
        double tighter = Math.Pow(climb.Precision / precision, 2);
        bool isBlind = planned < BlindWork && gauges.Where((_, i) => !TrialOf(i).IsSeenAtAll && !Channels(i).IsExact).Any();
        var goal = Goal.Of(sizing, design, [.. trials.Select(one => one.Times(tighter))], coarsest,
            request is { FixedCount: true, Precision: null });
        if (!isFaulty && !isBlind && IsWorthMore(goal, judges)) return null;

        double ratio = design.SurveyedRuns * sizing.Work(goal.Design) / planned;
        bool isLast = ratio <= Growth && !(isBlind && !request.FixedCount);
        var next = isLast ? goal.Design
            : Towards(goal, coarsest, isBlind ? Growth : Math.Pow(ratio, 1 / Math.Ceiling(Math.Log(ratio, Growth))));
        if (!Reach.Fits(next.Resolution)) return null;
        double steps = Dearness * (goal.Work + (isLast ? 0 : Growth / (Growth - 1) * design.SurveyedRuns * sizing.Work(next)));
        if (trials.All(one => one.IsResolved) && !climb.IsRough)
        {
            Reach.WarnOfTime(steps, request, earlier: climb.Number > 1 ? plan.Stage!.StepsToGoal : 0);
        }

        var found = Array.ConvertAll(Gauges(), gauge => Spans.For(next.Resolution, gauge));
        next = next with { Probes = [.. found.Select((gauge, i) => Choice(i, gauge, next, narrows[i]))] };
        return PlanOf(found, request, sizing, next, Following() with { IsLast = isLast, Precision = precision }, steps);
    }

    /// <summary>
    /// Whether more runs of this stage are a better bet than the goal's. They are if it is as fine, and would not take much
    /// longer; or if they cost less than the goal times the chance that their bias then proves small enough.
    /// </summary>
    private bool IsWorthMore(Goal goal, Judge[] judges)
    {
        double wanted = goal.Design.Resolution.Fineness;
        bool isAsFine = wanted > 0.85 * fineness
            && !design.Probes.Where((old, i) => !old.IsCorrected && sizing.MayCorrect(TrialOf(i), wanted)).Any();
        if (request is { FixedCount: true, Precision: null }) return isAsFine;
        double shortfall = Enumerable.Range(0, probes.Count).Max(i =>
            TrialOf(i).ShortfallAt(design.Probes[i].Rung)
                * Correction.NoiseGain(design.Probes[i].Taken));
        double rest = sizing.Work(design) * Math.Max(Sizing.Runs(design, design.SurveyedRuns * shortfall) - Runs, Runs / 2.0);
        return rest < (isAsFine ? 1.2 : request.Precision is null ? 0 : judges.Min(ChanceOfPassing)) * goal.Work;
    }

    /// <summary>That a probe's bias is under the error asked for, once it is measured to about 0.4 of that.</summary>
    private static double ChanceOfPassing(Judge judge) => judge.Components.Select(one => one.Reading).Min(reading =>
        judge.Target > 0 && double.IsFinite(reading.BiasError)
            ? Normal.CDF(reading.Truncation?.Size ?? 0, double.Hypot(reading.BiasError, 0.4 * judge.Target), judge.Target)
            : 0);

    /// <summary>A stage on the way to the goal, with so many times this one's work.</summary>
    private Design Towards(Goal goal, double coarsest, double growth)
    {
        // Noise comes first, since it hides the bias. But cells that are wider than a free path get some of the work in any case.
        double work = growth * planned / design.SurveyedRuns, own = Math.Min(coarsest, fineness);
        double exposure =
            sizing.Exposure(design) * Math.Min(trials.Max(one => one.NextShortfall), IsResolved ? growth : growth / 2);
        Design At(double tried) => sizing.Within(tried, work, sizing.IsSlow ? 2 : Resolution.LevelsAt(tried));
        var best = At(own);
        while (own > goal.Design.Resolution.Fineness)
        {
            var finer = At(own = Math.Max(goal.Design.Resolution.Fineness, 0.84 * own));
            if (sizing.Work(finer) > 1.1 * work || sizing.Exposure(finer) < exposure) break;
            best = finer;
        }
        return best;
    }

    /// <summary>
    /// Those of the next stage. They are found anew until the sketch comes from cells that resolve the free path.
    /// </summary>
    private Gauge[] Gauges() => !climb.IsRough && IsResolved ? gauges : FoundGauges.GetValue(tally.Notes[0], _ =>
    {
        var found = new Gauge[probes.Count];
        double[] jumps = Jumps.At(survey.Sketch, probes, request.Seed, runner);
        runner.ForEach(probes.Count, i =>
        {
            var gauge = new Gauge(domain.Arena, probes[i], Spans.Of(survey.Sketch, probes[i], jumps[i]));
            found[i] = sizing.IsSlow ? gauge : Shadows.Narrowed(survey.Sketch, gauge, climb.Precision, probes.Count);
        });
        return found;
    });

    private ProbeChoice Choice(int probe, Gauge gauge, Design next, bool narrows)
    {
        var (old, trial) = (design.Probes[probe], TrialOf(probe));
        int rung = leaders.Rung(probe, trials), narrowings = old.Narrowings + (narrows ? 1 : 0);

        // Widths that noise chose anew in every stage might never all pass together.
        if (narrowings > 0 || climb.IsLast) rung = Math.Min(rung, old.Rung - (narrows ? 1 : 0));

        // A new gauge keeps the width that was found. If that was the widest on offer, or a beam has set its span, it is tried
        // anew.
        bool isFree = rung == gauges[probe].AtMost(Gauge.TopRung - 1) || gauge.Settings.IsSharp != old.Settings.IsSharp;
        rung = isFree ? Gauge.TopRung - 1 : rung + (int)Math.Floor(Math.Log2(old.Settings.Span / gauge.Settings.Span) + 0.3);
        return ProbeChoice.Of(gauge, Math.Clamp(rung, 0, Gauge.TopRung - 1)) with
        {
            Narrowings = narrowings,
            IsCorrected = sizing.MayCorrect(trial, next.Resolution.Fineness)
                && (next.Resolution.Fineness <= Resolution.Resolved || trial.Converges),
            BiasFactor = trial.BiasFactor(next.Resolution),
            Point = trial.Point,
        };
    }
}
