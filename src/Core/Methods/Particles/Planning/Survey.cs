using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>What is known of a flow: what it looks like, and for a steady one how long it takes to forget its start.</summary>
/// <param name="Sketch">What it looks like.</param>
/// <param name="Fill">The partial densities for a full start.</param>
/// <param name="Settling">How it settles; null for a flow in time.</param>
internal sealed record Survey(Sketch Sketch, double[] Fill, Settling? Settling)
{
    /// <summary>A run whose particles are this many times more or fewer than planned had the wrong cells and step.</summary>
    private const double Surprise = 3;

    /// <summary>
    /// A slow flow that departs this many times further than it was scaled to is no longer near its linear response.
    /// </summary>
    private const double Overdriven = 1.5;

    /// <summary>A gas whose amount is still a surprise after so many stages is taken as it is.</summary>
    private const int MostSurprises = 10;

    /// <summary>Whether runs have found the flow as it was sketched for them, and have settled.</summary>
    public bool IsConfirmed { get; init; }

    /// <summary>That of the runs in which the settling was seen.</summary>
    public double Fineness { get; init; } = Resolution.Resolved;

    /// <summary>What the user should know of the flow.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>From the problem alone.</summary>
    public static Survey Guess(Domain domain, bool isSteady)
    {
        double[] fill = Starts.FirstFill(domain.Arena.Model);
        var sketch = Sketch.Guess(domain, fill, isSteady);
        return new(sketch, fill, isSteady ? new(0, 1, Reach.CorrelationTime(sketch), true) : null);
    }

    /// <summary>From the notes of a stage's first runs.</summary>
    /// <param name="domain">Where the flow is.</param>
    /// <param name="design">The stage's.</param>
    /// <param name="stage">Its number.</param>
    /// <param name="notes">One for each run.</param>
    /// <param name="work">Their counted steps.</param>
    /// <param name="forEach">Shares out work.</param>
    public static Survey Of(
        Domain domain, Design design, int stage, IReadOnlyList<RunNote> notes, double work, Action<int, Action<int>> forEach)
    {
        bool isCrowded = notes.Any(note => note.Samples.Length == 0);
        var all = new Surveyor(domain, design);
        RunNote[] pictured = [.. notes.Where(note => !isCrowded || note.Samples.Length == 0)];
        foreach (var note in pictured)
        {
            foreach (var (i, picture) in all.Pictures.Index()) picture.Add(note.Seen[1 + i]);
        }
        double[][][] ZonesFrom(int first) =>
            [.. all.Times.Select((_, i) => notes.Select(note => note.Seen[1 + all.Pictures.Length + first + i]).ToArray())];
        var settling = !design.IsSteady ? null
            : isCrowded ? new(design.WarmUp / Sizing.Lengthening, 1, 0, false)
            : Settling.Of(all.Times, ZonesFrom(0), ZonesFrom(all.Times.Length), work);

        var (pictures, runs) = (all.Pictures, Array.ConvertAll(pictured, note => note.Seen[1]));
        if (design.IsSteady && pictures is [var fine])
        {
            var grid = fine.WellSeen();
            (pictures, runs) = ([fine.On(grid, fine.Sums)], Array.ConvertAll(runs, sums => fine.On(grid, sums).Sums));
        }
        var seen = Picture.Densest(pictures, runs, forEach);
        var sketch = (seen ?? Sketch.Guess(domain, design.Fill, design.IsSteady)) with { Response = design.Response };
        double ratio = seen is null ? 1 : Population(sketch, design.Resolution) / design.Resolution.Particles;
        var slow = SlowFlow.Of(domain, design.IsSteady, design.Response);
        double excess = slow is null || seen is null || !domain.IsBounded ? 0
            : pictures.Max(one => one.Departure(sketch.Volumes)) / (slow.Size * slow.Scale(design.Resolution.Fineness));
        bool isOverdriven = excess > Overdriven && slow!.Scale(design.Resolution.Fineness) > 1;
        bool isSurprise = isCrowded || (stage < MostSurprises && (isOverdriven || ratio > Surprise || ratio < 1 / Surprise));

        // The next fill is twice the flow's own density, unless the sources have less.
        var walls = domain.Arena.Model.Walls;
        double Most(int species) => walls.Any(wall => !wall.IsReservoir && wall.Emits[species] > 0) ? double.PositiveInfinity
            : Math.Max(design.Fill[species], ratio > Surprise ? double.PositiveInfinity : 0);
        double[] fill = !design.IsSteady ? design.Fill
            : [.. design.Fill.Select((old, i) =>
                old == 0 ? 0 : Math.Min(Most(i), 2 * sketch.Amount * Math.Max(sketch.Shares[i], 1e-9) / sketch.Volumes.Sum()))];
        return new(isOverdriven ? sketch with { Response = excess * design.Response } : sketch, fill, settling)
        {
            IsConfirmed = !isSurprise && settling is not { IsReached: false },
            Fineness = 2 * design.Resolution.Fineness,
            Warnings =
            [
                .. from one in notes[0].Seen[0].Index()
                   where one.Item > 0
                   select StreamWatch.Warning(walls[one.Index].Name, one.Item),
            ],
        };
    }

    /// <summary>
    /// Runs stages with no probes, on cells that resolve the free path, until the flow is confirmed or will never settle.
    /// </summary>
    /// <returns>Null if that takes more counted steps than the budget.</returns>
    public static Survey? Of(Domain domain, bool isSteady, PlanRequest request, ITrialRunner trials, double budget)
    {
        var survey = Guess(domain, isSteady);
        for (int stage = 0; ; stage++)
        {
            var sizing = new Sizing(survey, Sizing.PrecisionOf(request));
            var design =
                sizing.Rough(double.PositiveInfinity, stage == 0, sizing.IsSlow ? SlowFlow.Coarsest : Resolution.Resolved);
            Reach.CheckMemory(survey.Sketch, design.Resolution);
            if ((budget -= design.SurveyedRuns * sizing.Work(design)) < 0) return null;
            var campaign =
                new Campaign(domain, design, Campaign.RoomsOf(domain, design.Resolution, trials.ForEach), [], [], false);
            var (notes, works) = (new RunNote[design.SurveyedRuns], new double[design.SurveyedRuns]);
            string purpose = FormattableString.Invariant($"survey {stage}");
            trials.ForEach(notes.Length, i =>
            {
                var surveyor = new Surveyor(domain, design);
                var run = campaign.Run(i, request.Seed, purpose, new(new(), surveyor, trials.Cancellation));
                (notes[i], works[i]) = (new(surveyor.Seen, run is null ? [] : [run]), run?.Work ?? 0);
            });
            survey = Of(domain, design, stage, notes, works.Sum(), trials.ForEach);
            if (survey is { IsConfirmed: true } or { Settling.IsHopeless: true }) return survey;
        }
    }

    /// <summary>The particles that a resolution's weights make of a sketch's gas.</summary>
    private static double Population(Sketch sketch, Resolution resolution) => resolution.WeightPowers is null
        ? sketch.Amount / resolution.Weight
        : sketch.Gas.Select((gas, cell) =>
            gas.Density * sketch.Volumes[cell] / resolution.WeightAt(sketch.Domain.Symmetry.Place(sketch.Grid.Middle(cell))))
                .Sum();
}
