namespace BranchingBoltzmann.Methods.Flights;

/// <summary>A census with what it says of each probe.</summary>
internal sealed class FlightTrial(Census census, double precision)
{
    /// <summary>Every source keeps this share of an even division, in case the pilot has missed what it gives.</summary>
    private const double LeastShare = 0.02;

    /// <summary>What control variates multiply the work of a leg by.</summary>
    private const double ControlledCost = 1.1;

    public Census Census => census;

    public IReadOnlyList<Appraisal> Probes { get; } =
        [.. census.Setup.Probes.Select((_, probe) => new Appraisal(census, probe, precision))];

    /// <summary>Its own, with what it has learnt of the scores.</summary>
    public FlightTuning Tuning => field ??= census.Tuning with
    {
        Means = census.Means,
        Spreads = [.. Probes.Select(probe => probe.Spread)],
        Births = Births(),
    };

    public double StepsPerFlight => (double)census.Steps / census.Flights;

    /// <summary>The steps until every probe that it resolved is done.</summary>
    public double Steps =>
        StepsPerFlight * Probes.Where(probe => probe.IsResolved).Select(probe => probe.Flights).DefaultIfEmpty().Max();

    /// <summary>The counted work of one flight.</summary>
    public double FlightWork => field > 0 ? field : field = StepsPerFlight * census.Setup.LegWork(StepsPerFlight, Tuning)
        * (census.Tuning.IsGuided ? Census.GuidedCost : census.Tuning.Controls.Length > 0 ? ControlledCost : 1);

    /// <summary>The counted work until every probe that it resolved is done.</summary>
    public double Work => Steps / StepsPerFlight * FlightWork;

    /// <summary>What that might be, had the trial been unlucky; with the probes that it did not resolve.</summary>
    public double LeastWork => FlightWork * Probes.Max(probe => probe.FewestFlights);

    /// <summary>Whether some probes are not resolved, and no flight has scored for any of those.</summary>
    public bool IsDark => Unresolved > 0 && !Probes.Any(probe => probe is { IsResolved: false, IsGlimpsed: true });

    /// <summary>The legs of what surfaces emit, had nothing been split.</summary>
    public double LegsPerMolecule =>
        census.Setup.Sources.Where(source => !source.IsInitial).Sum(source => source.Weight) is > 0 and var rate
            ? census.WallHits.Sum() / (census.Flights * rate)
            : 0;

    public int Unresolved => Probes.Count(probe => !probe.IsResolved);

    /// <summary>
    /// Each source's share by what it gives to the probes. One that no flight reached gets as much work as the dearest.
    /// </summary>
    public double[] Shares()
    {
        int count = census.Setup.Sources.Count;
        double[] work = new double[count], born = new double[count];
        foreach (var (book, row) in census.Rows)
        {
            work[book.Sources[row]] += Math.Max(book.Legs[row], 1);
            born[book.Sources[row]]++;
        }
        for (int source = 0; source < count; source++) work[source] = (work[source] + StepsPerFlight) / (born[source] + 1);

        double Work(double[] needs) => needs.Zip(work, (flights, each) => flights * each).Sum();
        double[][] known =
            [.. Probes.Where(probe => probe.IsResolved && !probe.IsZero).Select(probe => probe.Needs(work, probe.Target))];
        double dearest = known.Select(Work).DefaultIfEmpty(1).Max();
        var blind = Probes.Where(probe => !probe.IsResolved).Select(probe => probe.Needs(work, 1))
            .Where(needs => Work(needs) > 0).Select(needs => needs.Select(flights => flights * dearest / Work(needs)).ToArray());

        double[] most = known.Concat(blind).Aggregate(new double[count], (a, b) => [.. a.Zip(b, Math.Max)]);
        double floor = Work(most) > 0 ? LeastShare * Work(most) / count : 1;
        double[] shares = [.. most.Zip(work, (flights, each) => Math.Max(flights, floor / each))];
        return [.. shares.Select(share => share / shares.Sum())];
    }

    /// <summary>Those that count for any probe. Until all probes have had some, they stay as they were.</summary>
    private double[] Births()
    {
        var known = Probes.Where(probe => !probe.IsZero).Select(probe => probe.Births).ToList();
        if (known.Count == 0 || known.Contains(null)) return census.Tuning.Births;
        double mean = known.Average(births => births!.Value.Mean), square = known.Average(births => births!.Value.Square);
        return [mean, Math.Max(square - mean * mean - census.Setup.Births.Blur, 0)];
    }
}
