using BranchingBoltzmann.Methods.Trees;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// What a census says of one probe: its size, and how many flights from each source it needs. In the scores' unit.
/// </summary>
internal sealed class Appraisal
{
    /// <summary>A source that has scored this often is known to reach the probe.</summary>
    private const double Seen = 20;

    /// <summary>The variance of the variance at which a verdict is passed, and the scores that it needs.</summary>
    private const double Steady = 0.02, FewestScores = 200;

    /// <summary>So many equal scores tell roughly when the flights that count are born.</summary>
    private const double FewestBirths = 4;

    private readonly Census census;
    private readonly FlightMeasurement measurement;
    private readonly double[][] gradients;

    /// <summary>By source: its flights, and the largest of their scores, were all flights born there.</summary>
    private readonly double[] flights, largest;

    /// <summary>By source: the sizes of those scores.</summary>
    private readonly WeightSums sizes;

    /// <summary>
    /// The mean score of a unit of weight from the source that is best placed: of the surfaces, and of the initial state.
    /// </summary>
    private readonly double[] worth = new double[2];

    private readonly double variance, doubt, precision;

    public Appraisal(Census census, int probe, double precision)
    {
        (this.census, measurement, this.precision) = (census, census.Setup.Measurements[probe], precision);
        int[] columns = census.Setup.Columns.Of(measurement);
        double[] means = [.. columns.Select(column => census.Means[column])];
        gradients = measurement.Channels(means)[..measurement.Readings.Count];
        int sources = census.Setup.Sources.Count;
        (flights, largest, sizes) = (new double[sources], new double[sources], new(sources));

        double first = 0, second = 0, fourth = 0, births = 0, squaredBirths = 0;
        foreach (var (book, row) in census.Rows)
        {
            double square = 0;
            foreach (double[] gradient in gradients)
            {
                double score = 0;
                for (int i = 0; i < columns.Length; i++) score += gradient[i] * census.Read(book, row, columns[i]);
                square = Math.Max(square, score * score);
            }

            int source = book.Sources[row];
            double size = Math.Sqrt(square), birth = book.Births.ElementAtOrDefault(row);
            (first, second, fourth) = (first + size, second + square, fourth + square * square);
            (births, squaredBirths) = (births + size * birth, squaredBirths + size * birth * birth);
            double own = size * census.Tuning.Shares[source];
            flights[source]++;
            sizes.Add(source, own);
            largest[source] = Math.Max(largest[source], own);
        }

        bool knowsBirths = census.Setup.Births.Span > 0 && first * first > FewestBirths * second;
        Births = knowsBirths ? (births / first, squaredBirths / first) : null;
        foreach (var (number, source) in census.Setup.Sources.Index().Where(entry => flights[entry.Index] > 0))
        {
            ref double best = ref worth[source.IsInitial ? 1 : 0];
            best = Math.Max(best, sizes.Sums[number] / (flights[number] * source.LargestWeight));
        }

        double Mean(double[] gradient) => gradient.Zip(means, (slope, mean) => slope * mean).Sum();
        variance = Math.Max(second / census.Flights - gradients.Max(gradient => Math.Pow(Mean(gradient), 2)), 0);
        Size = Enumerable.Range(0, gradients.Length).Max(component => Math.Abs(measurement.Value(component, means)));
        Magnitude = gradients.Max(gradient => gradient.Zip(means, (slope, mean) => Math.Abs(slope * mean)).Sum());

        // A known emission, or a ratio that every source shares, has no noise but its rounding.
        doubt = second / census.Flights < Math.Pow(1e-10 * Size, 2) ? 0 : fourth > 0 ? fourth / (second * second) : 1;
        double scale = measurement.Readings[0].Scale, tolerance = (census.Setup.Probes[probe].Measure.Tolerance ?? 0) / scale;
        IsZero = measurement.Scores.All(score =>
            census.Setup.Sources.All(source => score.Factor(census.Setup.Model, source.Species) == 0));
        Target = Math.Max(double.IsFinite(Size) ? precision * Size : 0, tolerance);
    }

    /// <summary>The mean time of birth of what scored, and its mean square; null if too little did, or it is not drawn.</summary>
    public (double Mean, double Square)? Births { get; }

    /// <summary>Of the largest component.</summary>
    public double Size { get; }

    /// <summary>Of the terms that a component's score is the sum of.</summary>
    public double Magnitude { get; }

    /// <summary>The standard error that is enough.</summary>
    public double Target { get; }

    /// <summary>How many times larger it would be if every molecule of its sources scored once.</summary>
    public double Rarity => census.Setup.Sources.Sum(source => source.Weight * Carried(source.Species)) / Size;

    /// <summary>Whether no flight can score, as on a pump that is still shut.</summary>
    public bool IsZero { get; }

    /// <summary>Whether a few scores at least make up its variance.</summary>
    public bool IsResolved => IsZero || (Target > 0 && doubt < 0.5);

    /// <summary>The flights that its variance alone asks for.</summary>
    public double NoisyFlights => Target > 0 ? variance / (Target * Target) : 0;

    /// <summary>The mean square of a flight's score, over the square of the result; 1 if there is none.</summary>
    public double Spread => Size * Size is > 0 and < double.PositiveInfinity ? 1 + variance / (Size * Size) : 1;

    /// <summary>Whether some flights have scored, but too few to know which sources reach the probe.</summary>
    public bool IsGlimpsed => Enumerable.Range(0, flights.Length).Max(sizes.Hits) is > 0 and < 2 * Seen;

    /// <summary>
    /// The flights that a trusted result would take. The variance is raised where the sample is too thin to show all of it.
    /// </summary>
    public double Flights => IsZero ? FewestScores : !IsResolved ? double.PositiveInfinity : Math.Max(
        Math.Max(NoisyFlights * (1 + 2 * Math.Sqrt(doubt)), 3 * Unseen(census.Tuning).Score / Target),
        Math.Max(FewestScores, census.Flights * doubt / Steady));

    /// <summary>
    /// The same, were the trial's variance too high by as much. A result that has not shown in N flights needs as many for each
    /// score, and so many scores unless a duct's control variates take their place.
    /// </summary>
    public double FewestFlights => Math.Min(
        Target > 0 || IsZero ? Math.Max(NoisyFlights / (1 + 2 * Math.Sqrt(doubt)), FewestScores) : double.PositiveInfinity,
        IsResolved ? double.PositiveInfinity : census.Flights
            * (census.Setup.Duct is not null && !census.Tuning.IsGuided ? FewestScores : 1 / (precision * precision)));

    /// <summary>The flights that each source should have, given the work of one: in all, the least work to the target.</summary>
    public double[] Needs(IReadOnlyList<double> work, double target)
    {
        double[] roots = [.. sizes.Squares.Zip(flights, (sum, count) => count > 0 ? Math.Sqrt(sum / count) : 0)];
        double total = roots.Zip(work, (root, cost) => root * Math.Sqrt(cost)).Sum();
        return
        [
            .. roots.Select((root, source) =>
                Math.Max(root / Math.Sqrt(work[source]) * total / target, 3 * Largest(source, census.Tuning)) / target),
        ];
    }

    /// <summary>The source whose one flight could score most by a way that none has taken, with that score.</summary>
    public (double Score, Source Source) Unseen(FlightTuning tuning) => census.Setup.Sources
        .Select((source, number) => (Score: Largest(number, tuning) / tuning.Shares[number], source)).MaxBy(one => one.Score);

    /// <summary>The most that one leg of any flight could score in that way.</summary>
    public double UnseenLeg(FlightTuning tuning) =>
        tuning.Shares.Select((share, number) => Largest(number, tuning, wholeLife: false) / share).Max();

    /// <summary>
    /// The most that a flight of a source could score, were all flights born there: its weight, in one leg at its best, or in a
    /// whole life next to the best-placed source. Where flights are split in time, the weight is that of the window. Where every
    /// last leg can be an aimed one, and the source is known to reach the probe, no way to it is rare, and the largest score that
    /// was seen stands in. So it does for flights that diffuse, or are aimed at every opening, once they are enough to have
    /// passed through the narrowest gap; but not for a trace at a point, which every flight reaches by a connection, collided or
    /// not.
    /// </summary>
    private double Largest(int number, FlightTuning tuning, bool wholeLife = true)
    {
        var (setup, source) = (census.Setup, census.Setup.Sources[number]);
        bool isSeen = sizes.Hits(number) >= Seen;
        bool isKnown = tuning.IsGuided && !source.IsInitial && isSeen;
        if (isKnown && measurement.Scores.All(score => setup.IsCovered(score.Detector, tuning))) return largest[number];

        bool isHeld = setup.Model.Walls.Any(wall => wall.Holds);
        double weight = source.LargestWeight * (source.Timing?.WeightBefore(measurement.Scores[0].Gate.Time, isHeld) ?? 1);
        if (tuning.Births.Length > 0) weight /= BirthWindow.Even;
        if (source.IsInitial && Left(tuning, source.Species) is > 0 and var left)
        {
            weight =
                Math.Min(weight, WeightWindows.Width * left * tuning.Shares[number] / setup.Share(tuning, source.Species, true));
        }
        double oneLeg =
            Combined(score => setup.Survey.Bounds.Largest(score, source.Species, source.IsInitial ? -1 : source.Emitter));
        oneLeg = Math.Max(oneLeg, Carried(source.Species) * setup.CollidedView(measurement.Detector, source.Species));
        double most = oneLeg > 0 ? weight * Math.Max(oneLeg, wholeLife ? worth[source.IsInitial ? 1 : 0] : 0) : 0;
        bool findsWays = setup.IsThin ? setup.AimsAtAllOpenings(tuning) : measurement.Detector.Point is null;
        if (!isKnown || !findsWays) return most;
        double throughGaps = Target * Seen / (3 * Math.Pow(setup.Model.Scene!.NarrowestPassage, 2));
        return Math.Min(most, Math.Max(largest[number], throughGaps));
    }

    /// <summary>
    /// About what a fast molecule adds to a component, on reaching the surface or crossing a unit of area at the point.
    /// </summary>
    public double Carried(int species) => Combined(score => census.Setup.Survey.Bounds.Carried(score, species));

    private double Combined(Func<Score, double> bound)
    {
        double[] bounds = [.. measurement.Scores.Select(bound)];
        return gradients.Max(gradient => gradient.Zip(bounds, (slope, most) => Math.Abs(slope) * most).Max());
    }

    /// <summary>
    /// The window's molecules of the initial state, a step before the probe begins to count; 0 if there is no window.
    /// </summary>
    public double Left(FlightTuning tuning, int species)
    {
        int times = tuning.ByTime.Length / census.Setup.Model.Mixture.Count;
        if (times == 0) return 0;
        var gate = measurement.Scores[0].Gate;
        double node = Math.Clamp((gate.Time - gate.Window) / tuning.TimeStep - 1, 0, times - 1);
        return tuning.ByTime[species * times + (int)node];
    }
}
