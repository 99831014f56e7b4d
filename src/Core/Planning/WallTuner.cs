namespace BranchingBoltzmann.Planning;

/// <summary>Chooses the sampling laws of a problem with surfaces, from trials one generation deep.</summary>
internal static class WallTuner
{
    private const long TrialSteps = 1 << 16, MostSteps = 1 << 21;

    /// <summary>The trial of the chosen laws; null if even a few paths are too long.</summary>
    /// <param name="pilot">The question's pilot.</param>
    /// <param name="model">The gas.</param>
    /// <param name="references">How many references the root may choose from.</param>
    /// <param name="tunes">False to keep the default laws.</param>
    public static Trial? ChooseLaws(Pilot pilot, WalledModel model, int references, bool tunes)
    {
        var start = new Tuning
        {
            Guided = tunes,
            Generations = 1,
            OwnShare = model.IsMild ? 1 : model.HasHalo ? 0.05 : 0.5,
            Carleman = model.IsMild ? 0 : 0.5,
            Reference = model.IsNearEquilibrium && references > 1 ? 1 : 0,
        };
        if (pilot.Try(start, TrialSteps, MostSteps) is not { } best) return null;
        if (!tunes || model.IsAtEquilibrium) return best;

        // A reference that is the very answer leaves equal scores, which prove nothing; so the scores must vary.
        foreach (int reference in Enumerable.Range(0, references).Where(i => i != start.Reference))
        {
            if (pilot.Try(start with { Reference = reference }, TrialSteps, MostSteps) is not { } trial || !Varies(trial)) continue;
            if (Varies(best) ? trial.Beats(best) : start.Reference != 0) best = trial;
        }

        // In a fast stream the harm of a large own share lies in rare events, which a trial would not see.
        if (model.IsMild || model.HasHalo) return best;
        return pilot.Best(best, [best.Tuning with { OwnShare = 0.9 }, best.Tuning with { OwnShare = 0.08 }], TrialSteps);
    }

    /// <summary>Scores are about 1 in the solver's units, which sets what counts as rounding.</summary>
    private static bool Varies(Trial trial) => Enumerable.Range(0, trial.Components).Any(i => trial.Tally.Unusual(i, 10) >= 20);
}
