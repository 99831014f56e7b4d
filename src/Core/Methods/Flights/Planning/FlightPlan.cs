using System.Numerics;
using BranchingBoltzmann.Methods.Trees;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>Turns a pilot's best trial into the plan of a shared run.</summary>
internal sealed class FlightPlan(FlightTrial trial, PlanRequest request)
{
    /// <summary>The work of a block, in steps of 20 ns. One with a map must outweigh the adding of all its triangles.</summary>
    private const double BlockWork = 1 << 20, WorkPerSlot = 32;

    /// <summary>
    /// A block's last flights fly alone, so where they are long, it holds at least this many, and at most this work.
    /// </summary>
    private const double FlightsToFillVectors = 1 << 14, MostBlockWork = 1 << 26;

    private const double MostFlights = 1 << 16, MostMappedFlights = 1 << 19, MostCells = 1 << 22, MostSlots = 1 << 24;

    private readonly FlightSetup setup = trial.Census.Setup;
    private readonly FlightTuning tuning = trial.Tuning;

    public Plan Make()
    {
        long slots = request.Map ? new MapSlots(setup).Count : 0;
        if (slots > MostSlots)
        {
            throw new ProblemException(FormattableString.Invariant(
                $"--map would hold {slots} values, and the most is {MostSlots}; map fewer times, species or measures at once."));
        }

        return tuning.StoreIn(Plan.Sharing([.. setup.Probes.Select((_, probe) => Part(probe))]) with
        {
            Method = MethodKind.Particles,
            Layout = setup.Columns.Layout with { ByProducts = MapSlots.Size * (int)slots },
            BlockSize = BlockSize(slots),
            StepsPerTree = trial.StepsPerFlight,
            LostFlights = new(setup.Model.Scene!.Center, setup.Model.Scene.Length),
            Advice = setup.Carrier is null ? MethodAdvice.TryAnother : null,
        });
    }

    public Plan Part(int probe)
    {
        var (measurement, appraisal) = (setup.Measurements[probe], trial.Probes[probe]);
        double scale = measurement.Readings[0].Scale;
        Bias[] biases = [.. new FlightBiases(trial, probe).All.Select(bias => bias with { Size = scale * bias.Size })];
        double magnitude = measurement.Layout.Moments > 0 ? 10 * appraisal.Magnitude : 0;
        var (largest, source) = appraisal.Unseen(tuning);
        Plan part = new()
        {
            Layout = measurement.Layout,
            Components = [.. measurement.Readings.Select(reading => reading with { Biases = biases, Magnitude = magnitude })],
            Unseen = largest > 0 ? new(scale * largest, source.Name, MethodAdvice.TryAnother) : null,
            ScoresAreExact = largest == 0,
            IsRatio = setup.Probes[probe].IsRatio,
            IsNonNegative = setup.Probes[probe].IsNonNegative,
        };
        return request.Map && largest > 0 ? part.With(MapReader.LegShare, appraisal.UnseenLeg(tuning) / largest) : part;
    }

    /// <summary>The trial's own flights, as a result.</summary>
    public Rehearsal Rehearsal(int probe)
    {
        int[] places = ScoreLayout.Places([.. setup.Measurements.Select(measurement => measurement.Layout)])[probe];
        var part = Part(probe);
        return new("forward flights", part, trial.Census.Tally!.Part(part.Layout, places));
    }

    private int BlockSize(long slots)
    {
        double work = trial.StepsPerFlight * setup.LegWork(trial.StepsPerFlight, tuning);
        double cells = setup.Columns.Layout.Columns + setup.Columns.Scores.Count;
        double flights =
            Math.Max(Math.Max(BlockWork, WorkPerSlot * slots) / work, Math.Min(FlightsToFillVectors, MostBlockWork / work));

        // A run looks at its results after each block, so a short one should have several.
        double needed = slots > 0 || trial.Unresolved > 0 ? double.MaxValue : trial.Steps / trial.StepsPerFlight;
        double most = Math.Min(slots > 0 ? MostMappedFlights : MostFlights, MostCells / cells);
        flights = Math.Min(flights, Math.Max(needed / 16, BlockWork / 8 / work));
        return 1 << BitOperations.Log2((uint)Math.Clamp(flights, 1, Math.Max(most, 1)));
    }
}
