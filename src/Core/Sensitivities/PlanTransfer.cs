using BranchingBoltzmann.Methods;
using BranchingBoltzmann.Methods.Flights;
using BranchingBoltzmann.Methods.Hybrid;
using BranchingBoltzmann.Methods.Particles;
using BranchingBoltzmann.Methods.Trees;
using BranchingBoltzmann.Paper;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Sensitivities;

/// <summary>
/// Gives a neighbouring problem the choices that a pilot made for this one, with its own units and constants. That saves a
/// pilot, and the two then draw nearly the same paths from a seed.
/// </summary>
internal static class PlanTransfer
{
    /// <summary>Null where the neighbour differs in kind, and needs a pilot of its own.</summary>
    /// <param name="neighbours">The questions in the other problem.</param>
    /// <param name="questions">The same in this one.</param>
    /// <param name="plan">Their run's.</param>
    public static Plan? To(IReadOnlyList<Question> neighbours, IReadOnlyList<Question> questions, Plan plan)
    {
        // An equilibrium is planned as needing no limit and no guide, and its neighbour may be none.
        if (plan.ScoresAreExact) return null;
        if (neighbours[0] is PaperQuestion) return plan;
        if (neighbours[0].Planner is not ProblemPlanner there || questions[0].Planner is not ProblemPlanner here
            || there.Model.Collides != here.Model.Collides || there.Model.Mixture.Count != here.Model.Mixture.Count)
        {
            return null;
        }

        IReadOnlyList<ProbeSpec> probes = ProblemPlanner.Probes(neighbours), own = ProblemPlanner.Probes(questions);
        var method = there.MethodOf(plan);
        if (probes.Any(probe => method.WhyNot(probe) is not null)) return null;
        if (method is TreeMethod trees)
        {
            var measurement = ((TreeMethod)here.MethodOf(plan)).Priors.Of(own[0]).Measure(own[0]);
            return Trees(there, trees.Priors.Of(probes[0]).Measure(probes[0]), measurement, plan);
        }

        // A grid of cells fits only a flow with the same symmetry.
        static (int, bool) SymmetryOf(ProbeSpec probe) =>
            ParticleMethod.ArenaOf(probe).Symmetry is var symmetry ? (symmetry.Dimensions, symmetry.IsAxial) : default;
        if (plan.IsBatched && SymmetryOf(probes[0]) != SymmetryOf(own[0])) return null;

        var parts = method switch
        {
            ForwardMethod flights =>
                Flights(new(probes, flights.Reach), new(own, ((ForwardMethod)here.MethodOf(plan)).Reach), plan),
            { SolvesEquations: true } => [.. probes.Select(_ => new Readout([new()], []))],
            ParticleMethod => Particles(probes, plan),
            HybridMethod hybrid => Hybrid(hybrid, probes, plan),
            _ => null,
        };
        return parts is null ? null : plan with
        {
            Layout = plan.Layout with { ByProducts = 0 },
            Parts = [.. parts.Select(
                (part, i) => Reread(there, probes[i], plan.Parts[i], part.Readings) with { MomentOffsets = part.Offsets })],
        };
    }

    private static Plan? Trees(ProblemPlanner planner, Measurement measurement, Measurement own, Plan plan)
    {
        var tuning = Tuning.Of(plan);
        return measurement.References < own.References || ProblemJob.LayoutOf(measurement, tuning) != plan.Layout
            ? null
            : Reread(planner, measurement.Probe, plan, measurement.Readings(tuning.ScoreRule)) with
            {
                MomentOffsets = measurement.MomentOffsets(tuning.ScoreRule),
            };
    }

    private static Readout[]? Flights(FlightSetup setup, FlightSetup own, Plan plan)
    {
        var tuning = FlightTuning.Of(plan);
        bool fits = setup.Sources.Count == own.Sources.Count && setup.Columns.Layout == own.Columns.Layout
            && setup.Columns.Scores.Count == own.Columns.Scores.Count && setup.Carrier is null == own.Carrier is null
            && (tuning.Controls.Length == 0 || setup.Controls == own.Controls)
            && (!tuning.IsGuided || setup.Survey.Grid.Cells == own.Survey.Grid.Cells);
        return fits ? [.. setup.Measurements.Select(measurement => new Readout(measurement.Readings, []))] : null;
    }

    /// <summary>Null where a probe would be read otherwise, as when conservation no longer fixes it.</summary>
    private static Readout[]? Particles(IReadOnlyList<ProbeSpec> probes, Plan plan)
    {
        var arena = ParticleMethod.ArenaOf(probes[0]);
        var design = Design.Read(plan, new(arena, probes));
        Plan[] parts =
            [.. design.Probes.Zip(probes, (choice, probe) => new ProbeChannels(choice.Gauge(arena, probe), choice).Part(design))];
        return parts.Zip(plan.Parts)
            .All(pair => (pair.First.Layout, pair.First.ScoresAreExact) == (pair.Second.Layout, pair.Second.ScoresAreExact))
            ? [.. parts.Select(part => new Readout(part.Components, part.MomentOffsets))]
            : null;
    }

    private static Readout[] Hybrid(HybridMethod method, IReadOnlyList<ProbeSpec> probes, Plan plan) =>
    [
        .. method.Prepare(probes).Zip(
            HybridDesign.Read(plan, HybridMethod.DomainOf(probes)).Scorings,
            (probe, scoring) => new Readout(probe.Measurement.Readings(scoring), probe.Measurement.MomentOffsets(scoring))),
    ];

    /// <summary>A question's plan with another problem's readings, which are in SI. The biases stay as they were.</summary>
    private static Plan Reread(ProblemPlanner planner, ProbeSpec probe, Plan plan, IReadOnlyList<ComponentReading> readings)
    {
        var finished = planner.Finish(probe, plan with { Components = readings, Unseen = null });
        return finished with
        {
            Unseen = plan.Unseen,
            Components =
            [
                .. finished.Components.Zip(
                    plan.Components, (one, old) => one with { Biases = old.Biases, Magnitude = old.Magnitude }),
            ],
        };
    }

    /// <summary>How one probe's result follows from its scores, in SI.</summary>
    private sealed record Readout(IReadOnlyList<ComponentReading> Readings, IReadOnlyList<double> Offsets);
}
