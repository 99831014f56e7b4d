using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Solving;

/// <summary>A planned run at one moment. It does not change as the run goes on.</summary>
/// <param name="stages">Those that were replaced and are still worth showing, and last the one that is being run.</param>
/// <param name="limits">What ends it.</param>
/// <param name="isCounted">Whether it has reached its count.</param>
/// <param name="isOpen">Whether it wants more work.</param>
internal sealed class RunState(IReadOnlyList<ScoredStage> stages, RunLimits limits, bool isCounted, bool isOpen)
{
    private readonly (RunReader Reader, Tally? Total)[] read =
        [.. stages.Select(stage => (new RunReader(stage.Plan), BlockTree.Total(stage.Subtrees, withByProducts: false)))];

    public IReadOnlyList<ScoredStage> Stages => stages;

    /// <summary>The stage whose field or map is the best: the last that has a block.</summary>
    public ScoredStage Finest => stages.LastOrDefault(stage => stage.Subtrees.Count > 0) ?? stages[^1];

    /// <summary>Null for a question that wants more work. In a shared run one may have enough while another has not.</summary>
    public StopReason? StoppedBy(int part) => StoppedBy(() => Judge(stages.Count - 1, part));

    /// <param name="part">The question's place in the run.</param>
    /// <param name="label">What it asks.</param>
    /// <param name="otherwise">What ended the work if the question itself had not had enough.</param>
    /// <param name="secondsPerStep">How fast the work went; NaN if that is not known.</param>
    public IEnumerable<Result> Report(int part, ResultLabel label, StopReason otherwise, double secondsPerStep = double.NaN)
    {
        var judge = Judge(stages.Count - 1, part);
        return Report(part, label, judge, StoppedBy(() => judge) ?? otherwise, secondsPerStep);
    }

    /// <summary>The same where the reason for the stop is known.</summary>
    public IEnumerable<Result> ReportStopped(int part, ResultLabel label, StopReason stoppedBy) =>
        Report(part, label, Judge(stages.Count - 1, part), stoppedBy, double.NaN);

    /// <summary>
    /// Whether a later stage should be shown in place of an earlier: unless that one has passed its checks and is better, as it
    /// is while the later one has only a run or two.
    /// </summary>
    private static bool Replaces(Judge? later, Judge earlier, bool hasPassed)
    {
        static bool IsTrusted(Judge judge) => judge.Components.All(one => one.Verdict == Verdict.Trusted);
        static double Error(Judge judge) =>
            judge.Components.Max(one => double.Hypot(one.Reading.StandardError, one.Reading.Truncation?.Size ?? 0));
        return later is not null && (IsTrusted(earlier) ? IsTrusted(later) && Error(later) <= Error(earlier)
            : !double.IsFinite(Error(earlier)) || IsTrusted(later)
                || (hasPassed && Error(earlier) > 0 ? Error(later) <= Error(earlier) : double.IsFinite(Error(later))));
    }

    private IEnumerable<Result> Report(int part, ResultLabel label, Judge? judge, StopReason stoppedBy, double secondsPerStep)
    {
        bool isCutOff = stoppedBy is StopReason.MaxTime or StopReason.Interrupted;
        double steps = isCutOff ? StepsLeft(judge) : double.NaN;
        int shown = stages.Count - 1;
        for (int stage = shown - 1; stage >= 0 && (isCutOff || judge is null); stage--)
        {
            // A map or a field is the finest stage's, and its totals should be too.
            bool hasPassed = stages[stage].Plan is { HasPassed: true, Layout.ByProducts: 0 };
            if (Judge(stage, part) is { } earlier && !Replaces(judge, earlier, hasPassed)) (shown, judge) = (stage, earlier);
        }
        return Results.Of(label, stages[shown].Plan.Part(part), judge, stoppedBy, steps * secondsPerStep);
    }

    /// <summary>About the work from here to the precision asked for; NaN if none was, or nothing tells.</summary>
    private double StepsLeft(Judge? judge)
    {
        if (limits.Precision is null) return double.NaN;

        // A result that has had enough may be waiting for its map, of whose work its own error tells nothing.
        if (stages[^1].Plan.Layout.ByProducts > 0 && judge is not null && StopRule.Decide(judge, limits) is not null)
        {
            return double.NaN;
        }
        double done = read[^1].Total?.Steps ?? 0, all = stages[^1].Plan.Stage?.StepsToGoal ?? 0;
        if (judge is { Target: > 0, HasErrorBar: true }) all = Math.Max(all, done / StopRule.Fraction(judge));
        all = Math.Max(
            all, judge?.Components.Max(one => one.StepsNeeded) is < double.PositiveInfinity and double unseen ? unseen : 0);
        return all > done ? all - done : double.NaN;
    }

    private Judge? Judge(int stage, int part) =>
        read[stage].Total is { } total ? read[stage].Reader.Judge(part, total, limits.Precision) : null;

    private StopReason? StoppedBy(Func<Judge?> judge)
    {
        var plan = stages[^1].Plan;
        if (isCounted) return StopReason.Realizations;
        if (limits.OnlyCountStops || (isOpen && plan.Parts.Count < 2) || judge() is not { } judged) return null;

        // A finer stage may yet take out a bias that this one would stop with.
        bool isPending = isOpen && plan.Stage is not null && judged.Components.Any(one => one.Verdict != Verdict.Trusted);
        return isPending ? null : StopRule.Decide(judged, limits);
    }
}
