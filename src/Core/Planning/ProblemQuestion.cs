using BranchingBoltzmann.Measuring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Planning;

/// <summary>A question about a user's problem.</summary>
internal abstract class ProblemQuestion(Setting setting, Measure measure, ResultLabel label) : TunedQuestion
{
    public override ResultLabel Label => label;

    public override string Fingerprint => string.Join(
        '|', setting.Fingerprint, Identity, string.Join(',', measure.Components), Text(measure.About),
        setting.SurfaceNumber(label.Surface), setting.SurfaceNumber(measure.From));

    public override IReadOnlyList<string?> ComponentNames => Measurement.Names;

    public override double? Tolerance => measure.Tolerance;

    protected Setting Setting => setting;

    protected Measure Measure => measure;

    protected abstract Measurement Measurement { get; }

    /// <summary>The start of a message that refuses the question.</summary>
    protected string Subject => label.Time is { } time
        ? FormattableString.Invariant($"measure \"{label.Name}\" at time {time:G4} s")
        : $"measure \"{label.Name}\"";

    protected Plan PlanOf(Trial trial, bool isExact)
    {
        var tuning = Measurement.Refine(trial);
        return new()
        {
            Estimator = tuning.Guided ? EstimatorKind.Guided : EstimatorKind.Paper,
            BlockSize = BlockSize(trial.StepsPerTree),
            Layout = Measurement.Layout,
            Components = Measurement.Readings(tuning),
            MomentOffsets = Measurement.MomentOffsets(tuning),
            Settings = tuning.ToSettings(),
            StepsPerTree = trial.StepsPerTree,
            ScoresAreExact = isExact,
            Tolerance = measure.Tolerance,
        };
    }
}
