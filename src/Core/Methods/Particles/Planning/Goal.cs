namespace BranchingBoltzmann.Methods.Particles;

/// <summary>The runs that would reach the precision soonest, as one stage's trials foretell them.</summary>
/// <param name="Design">Of each run, but for its probes.</param>
/// <param name="Work">The counted steps of them all.</param>
internal sealed record Goal(Design Design, double Work)
{
    /// <summary>A result is corrected only where that cuts the work at least so many times.</summary>
    private const double Saving = 1.2;

    /// <summary>Runs that take fewer steps than this at the usual fineness are made no coarser.</summary>
    private const double Cheap = 4e6;

    /// <param name="sizing">Of the flow.</param>
    /// <param name="tried">The stage's design.</param>
    /// <param name="trials">Of the probes that must reach it.</param>
    /// <param name="coarsest">The largest fineness that is allowed.</param>
    /// <param name="isCounted">Whether the user counts the batches, so that each is as small as it can be.</param>
    public static Goal Of(Sizing sizing, Design tried, IReadOnlyList<ProbeTrial> trials, double coarsest, bool isCounted)
    {
        double exposure = isCounted ? 0 : tried.SurveyedRuns * sizing.Exposure(tried);
        Goal At(double fineness)
        {
            double shortfall =
                trials.Max(one => one.Shortfall * (sizing.MayCorrect(one, fineness) ? one.NoiseGain(fineness) : 1));
            var (design, work) = sizing.For(fineness, exposure * shortfall, Resolution.LevelsAt(fineness));
            return new(design, work);
        }
        if (sizing.IsUniform) return At(Resolution.Usual);
        if (sizing.IsSlow) coarsest = Math.Min(coarsest, SlowFlow.Coarsest);
        if (coarsest > Resolution.Usual && sizing.Work(sizing.Smallest(Resolution.Usual)) < Cheap) coarsest = Resolution.Usual;
        double Wanted(double allowance) =>
            trials.Min(one => Math.Min(one.Wanted(allowance), one.Converges ? coarsest : Resolution.Resolved));
        var plain = At(Math.Min(coarsest, Wanted(1)));
        if (sizing.IsSlow) return plain;

        // Runs that were not corrected have said how fine such runs must be. Corrected ones may be coarser.
        if (!tried.Probes.Any(probe => probe.IsCorrected))
        {
            coarsest = Math.Min(coarsest / Math.Sqrt(Correction.Share), Math.Max(coarsest, tried.Resolution.Fineness));
        }
        var corrected = At(Math.Min(coarsest, Wanted(1 / Correction.Share)));
        return corrected.Work < plain.Work / Saving ? corrected : plain;
    }
}
