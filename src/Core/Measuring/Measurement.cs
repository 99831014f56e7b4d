using BranchingBoltzmann.Planning;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Measuring;

/// <summary>The host's side of a root law: which scores a measure needs, and how they are read.</summary>
internal abstract class Measurement(Measure measure)
{
    public abstract ScoreLayout Layout { get; }

    /// <summary>The components asked for; one null for a scalar.</summary>
    public IReadOnlyList<string?> Names { get; } =
        measure.Components.Count > 0 ? [.. measure.Components] : [.. measure.Quantity.ComponentNames().DefaultIfEmpty()];

    public abstract IReadOnlyList<ComponentReading> Readings(Tuning tuning);

    /// <summary>The known integrals of the reference, for the moment channels.</summary>
    public virtual IReadOnlyList<double> MomentOffsets(Tuning tuning) => [];

    /// <summary>A trial's tuning, linearized at the moments that the trial found.</summary>
    public virtual Tuning Refine(Trial trial) => trial.Tuning;

    /// <summary>The size of the largest component by a trial, in the scores' unit.</summary>
    public double Size(Trial trial)
    {
        double[] moments = Moments(trial);
        return Readings(trial.Tuning)
            .Select((reading, i) => reading.Terms.Count == 0
                ? reading.Offset + trial.Tally.Channel(i).Mean
                : MomentTerm.Sum(reading.Terms, moments))
            .Max(Math.Abs);
    }

    protected double[] Moments(Trial trial) =>
        [.. MomentOffsets(trial.Tuning).Select((offset, i) => offset + trial.Tally.Channel(Layout.Components + i).Mean)];
}
