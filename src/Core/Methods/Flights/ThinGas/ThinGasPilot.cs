using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>Makes one field for the probes of one time, counts its collisions, and tunes the flights through it.</summary>
internal sealed class ThinGasPilot
{
    /// <summary>
    /// With a larger share of legs that end in a collision, a round no longer takes away most of the error of the one before.
    /// </summary>
    public const double MostCollided = 1.0 / 3;

    /// <summary>The counted steps of a run's flights: over a second, for which a trial stands in.</summary>
    private const double MostWork = 1 << 26;

    private const int FewestFlights = 256, MostRounds = 6;

    /// <summary>A run flies half as many again through its rough field.</summary>
    private const double WithRough = 1.5;

    private readonly PlanRequest request;
    private readonly FlightPilot? flights;
    private readonly Round? gas;

    public ThinGasPilot(IReadOnlyList<ProbeSpec> probes, FlightReach reach, PlanRequest request, ITrialRunner trials)
    {
        this.request = request;
        gas = Rounds.Of(probes[0], reach, request.Seed, trials.CreateWalker, trials.Cancellation)
            ?.Run(2, "pilot", trials.CreateWalker, trials.Cancellation)?.Fine;
        if (gas?.Collided <= MostCollided) flights = new(new(probes, reach, gas.Field), request);
    }

    private double Precision => request.Precision ?? 0.01;

    /// <summary>Each round leaves about the share of legs that collide of the last one's error.</summary>
    private int RoundCount => (int)Math.Clamp(
        Math.Ceiling(Math.Log(Precision / 4) / Math.Log(Math.Max(gas!.Collided, 1e-9))), 2, MostRounds);

    /// <summary>A rough round has a quarter of the work of the fine one.</summary>
    private double FieldWork => gas!.Work * (3.0 + RoundCount) / 5;

    public void Advance(double work, ITrialRunner trials) => flights?.Advance(work, trials);

    /// <summary>Null before any trial of its flights.</summary>
    public Forecast? Forecast(int probe)
    {
        if (flights is null) return Methods.Forecast.Refused;
        if (flights.Forecast(probe) is not { } alone) return null;
        double fields = ThinGasJob.FewestRuns * FieldWork;
        var whole = Methods.Forecast.Measured(fields + WithRough * alone.Least, fields + WithRough * alone.Likely);
        if (alone.IsMeasured) return whole with { IsBiased = true };

        // A trial that has scored once must be repeated for each score that the precision asks for. That is no measurement, but
        // it tells more than a rival's trial that has found nothing.
        return flights.Best is { } trial && trial.Probes[probe] is { IsResolved: false, Target: > 0 }
            ? new(alone.Least, Math.Max(alone.Least, fields + WithRough * trial.Census.Work / (Precision * Precision)))
            : alone;
    }

    /// <summary>One field's flights. They leave out its noise and its bias, so they check no other method.</summary>
    public Rehearsal? Rehearsal(int probe) =>
        flights?.Best is { } trial && new FlightPlan(trial, request).Rehearsal(probe) is var own
            ? own with { Plan = own.Plan with { Provisional = "this is from one sample of the gas; run longer" } }
            : null;

    /// <summary>Null if the gas is too dense, or its flights too long.</summary>
    public Plan? Finish(ITrialRunner trials)
    {
        if (flights?.Run(trials) is not { } trial) return null;
        var (setup, whole) = (trial.Census.Setup, new FlightPlan(trial, request));
        double each = trial.FlightWork, needed = trial.Unresolved > 0 ? double.MaxValue : trial.Work / ThinGasJob.FewestRuns;
        double count = 2 * Math.Ceiling(Math.Max(Math.Max(Math.Min(needed, MostWork), FieldWork) / each, FewestFlights) / 2);

        var plan = Plan.Sharing([.. setup.Probes.Select((_, probe) => Part(whole.Part(probe), count))]).Batched();
        return trial.Tuning.StoreIn(plan)
            .With("flights", count).With("stepsEach", trial.StepsPerFlight).With("rounds", RoundCount) with
        {
            Method = MethodKind.Particles,
            Layout = plan.Layout with { Fault = true },
            StepsPerTree = FieldWork + WithRough * count * each,
            LostFlights = new(setup.Model.Scene!.Center, setup.Model.Scene.Length),
        };
    }

    private static Plan Part(Plan part, double count)
    {
        return part with
        {
            Layout = part.Layout with { Extras = ThinGasJob.BiasesEach * part.Components.Count },
            Components = [.. part.Components.Select((one, i) => one with { Biases = [.. ThinGasJob.Biases(i), .. one.Biases] })],
            Unseen = part.Unseen is { } unseen ? new(unseen.LargestScore / count, unseen.Source, MethodAdvice.TryAnother) : null,
        };
    }
}
