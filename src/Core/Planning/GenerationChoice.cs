using BranchingBoltzmann.Measuring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Planning;

/// <summary>A trial at the chosen limit on generations, and the least ratio to assume between its steps.</summary>
internal sealed record Depth(Trial Trial, double Contraction);

/// <summary>Chooses how many generations of partners a tree among walls has.</summary>
internal sealed class GenerationChoice(Pilot pilot, Measurement measurement, WalledModel model, PlanRequest request, double? tolerance)
{
    public Depth Choose(Trial first, Func<string, ProblemException> refusal)
    {
        _ = (measurement, model, tolerance);
        var trial = pilot.Try(first.Tuning with { Generations = request.Generations ?? 2 }, 1 << 17, 1 << 25);
        return new(trial ?? throw refusal("the trees do not end"), 0.5);
    }
}
