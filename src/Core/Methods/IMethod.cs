using BranchingBoltzmann.Model;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods;

/// <summary>
/// One way to answer a problem's probes: what it can answer, its runner in the <see cref="Race"/>, and its jobs.
/// </summary>
/// <remarks>Its plans are in SI. The planner adds the user's unit, the tolerance and the geometry's faults.</remarks>
internal interface IMethod
{
    /// <summary>What --method calls it.</summary>
    MethodKind Kind => MethodKind.Particles;

    /// <summary>
    /// Whether each probe has small realizations of its own. A count of realizations then means what the user expects, and a long
    /// list of probes has its first estimates soonest, so for those it is taken without a race.
    /// </summary>
    bool SuitsCount => false;

    /// <summary>Whether it is meant for such a problem. If not, it only takes what every other method has refused.</summary>
    bool Suits(GasModel model) => true;

    /// <summary>Whether it offers to answer a probe when no method was named.</summary>
    bool Volunteers(ProbeSpec probe) => true;

    /// <summary>Whether it follows molecules forwards, and leaves out their collisions with each other.</summary>
    bool FliesFreely => false;

    /// <summary>Whether it follows them with those. It then costs no less than a method that may leave them out.</summary>
    bool CollidesMolecules => false;

    /// <summary>Whether its paths carry the derivatives by sources and pumps.</summary>
    bool CarriesDerivatives => false;

    /// <summary>
    /// Whether it solves equations of which only the coefficients are drawn. Its scores are then the results themselves, with
    /// next to no noise, and its cost grows steeply with the precision.
    /// </summary>
    bool SolvesEquations => false;

    /// <summary>Whether its runs can give a map, or a field.</summary>
    bool Gives(ByProduct kind) => false;

    /// <summary>Null if it can answer a probe; otherwise the end of a sentence that says why not. It runs nothing.</summary>
    string? WhyNot(ProbeSpec probe);

    /// <summary>Whether only a trial can tell that it answers a probe. Advice names such a method last.</summary>
    bool MayGiveUp(ProbeSpec probe) => false;

    /// <summary>What to warn of if it is given a probe, or null. Such probes race apart from the rest of their measure.</summary>
    string? Caution(ProbeSpec probe) => null;

    /// <summary>Its runner for some probes that it can answer. Nothing is run yet.</summary>
    IRunner Enter(IReadOnlyList<ProbeSpec> probes, PlanRequest request);

    /// <summary>The job of a plan that a runner made, which may have come from a checkpoint.</summary>
    IJob CreateJob(IReadOnlyList<ProbeSpec> probes, Plan plan, ulong seed);

    /// <summary>Looks at a stage's tally. The next plan, if there is one, is in SI, as a runner's is.</summary>
    Review Review(IReadOnlyList<ProbeSpec> probes, Plan plan, Tally tally, PlanRequest request, ITrialRunner trials) =>
        throw new InvalidOperationException("This method makes no stages.");

    /// <inheritdoc cref="Planner.CanContinue"/>
    bool CanContinue(Plan plan) => true;

    /// <summary>Whether a run's by-products are good enough, once its probes have had enough.</summary>
    bool HasEnough(IReadOnlyList<ProbeSpec> probes, Plan plan, Tally tally, double? precision) => true;

    /// <summary>The maps that a finished run with by-products holds, in the user's units.</summary>
    IEnumerable<SurfaceMap> Maps(IReadOnlyList<ProbeSpec> probes, Plan plan, Tally tally) => [];

    /// <summary>Writes a field from its finished runs.</summary>
    void Write(ByProduct kind, IReadOnlyList<(IReadOnlyList<ProbeSpec> Probes, SharedRun Run)> runs, Stream stream) =>
        throw new InvalidOperationException("No field was kept.");
}

/// <summary>A method at work on some probes, which it knows by their places in the list that it entered with.</summary>
internal interface IRunner
{
    /// <summary>
    /// Goes on with unscored trials of some probes, until it has done about so much counted work in all. It does less if more
    /// would teach it nothing, and none while its least useful trial is over <see cref="Race.RunPerTrial"/> times that work.
    /// </summary>
    /// <remarks>What it finds that it cannot answer, it forecasts as refused; it throws only when that is accepted.</remarks>
    void Advance(IReadOnlyList<int> numbers, double work, ITrialRunner trials);

    /// <summary>What its trials so far foretell for a probe. It runs nothing.</summary>
    Forecast Forecast(int probe);

    /// <summary>What they found for it, in SI; null if there were none, or they did not measure their biases.</summary>
    Rehearsal? Rehearsal(int probe) => null;

    /// <summary>
    /// Splits the probes that it has won into runs; it may have had no trial. A plan for several probes has a part for each.
    /// </summary>
    /// <exception cref="ProblemException">A probe is beyond the method. The plan may throw this too.</exception>
    IEnumerable<(IReadOnlyList<int> Probes, Func<ITrialRunner, Plan> Plan)> Accept(
        IReadOnlyList<int> numbers, ITrialRunner trials);
}
