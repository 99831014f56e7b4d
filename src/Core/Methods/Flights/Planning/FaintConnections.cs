namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// A flight makes hundreds of faint connections to a point, each of which costs a ray. Played by roulette up to a score q, they
/// add no more than q times the mean to the mean square of its score, and q is set to make that a small share. A small difference
/// of large scores, such as a velocity, would feel it; so only an amount of gas is scored so.
/// </summary>
internal sealed class FaintConnections(FlightSetup setup, FlightTuning tuning)
{
    private const double Share = 0.1;

    /// <summary>A short trial may overrate the spread many times. Past this one, connections are too few to save much.</summary>
    private const double MostSpread = 32;

    /// <summary>Of the thermal spread. Under one molecule in 200 is slower.</summary>
    private const double SlowShare = 0.25;

    /// <summary>A connection that is made holds up a whole vector of flights, and one that is not still costs its test.</summary>
    private const double Lanes = 8, TestCost = 0.1;

    private readonly bool isDiffuse = setup.IsDiffuse;

    /// <summary>A plan of release 2 goes on with the samples that it began with, which heed neither weight nor spread.</summary>
    private bool IsOfRelease2 => tuning.Spreads.Length == 0;

    /// <summary>Other walls may send a point far more than the cosine law would, and an initial gas scores in other units.</summary>
    private bool Applies => tuning.Means.Length > 0 && ((setup.IsSteady && setup.Carrier is null)
        || (!IsOfRelease2 && isDiffuse && !setup.Sources.Any(source => source.IsInitial)));

    /// <summary>The share of their cost that connections keep, in flights of so many legs.</summary>
    public double Made(double legs) => !Applies ? 1 : Math.Min(1, TestCost + Lanes / (Share * legs) * Enumerable
        .Range(0, setup.Probes.Count).Where(probe => setup.Measurements[probe].Detector.Point is not null)
        .Select(probe => 1 / Spread(probe)).DefaultIfEmpty(1).Average());

    /// <summary>A detector's entries from <see cref="DetectorTable.Faint"/> to <see cref="DetectorTable.SlowSpeed"/>.</summary>
    public double[] Limits(Detector detector)
    {
        double least = detector.Point is null || !Applies ? 0 : Share * Math.PI * Enumerable.Range(0, setup.Probes.Count)
            .Where(probe => setup.Measurements[probe].Detector == detector).Min(Crossings);
        if (setup.Carrier is null) return IsOfRelease2 ? [0, 0, least, 0] : [least, 0, 0, 0];

        // A leg is taken to have a collision at least, after which a heavy molecule keeps much of its direction.
        var (space, masses) = (setup.Survey.Rarefaction, setup.Model.Masses);
        double heaviest = setup.Sources.Max(source => masses[source.Species]);
        double way = 4 * Math.Min(space.FreePath, space.Length) * masses.Min() / heaviest;
        double slow = IsOfRelease2 && setup.Carrier is not ThinField ? 0 : SlowShare * setup.Survey.Bounds.LeastSpread(heaviest);
        return [least, way * least, 0, Math.Max(slow, 1e-100)];
    }

    private double Spread(int probe) => IsOfRelease2 || !isDiffuse ? 1 : Math.Min(tuning.Spreads[probe], MostSpread);

    /// <summary>The weight that must cross a unit of area at a probe's point to score its mean times its spread.</summary>
    private double Crossings(int probe)
    {
        var (quantity, measurement) = (setup.Probes[probe].Measure.Quantity, setup.Measurements[probe]);
        if (quantity is not (Quantity.Density or Quantity.Pressure or Quantity.IncidentFlux)) return 0;
        double Carried(Source source) => setup.Survey.Bounds.Carried(measurement.Scores[0], source.Species);
        double most = IsOfRelease2 ? setup.Sources.Sum(one => one.LargestWeight * Carried(one)) : setup.Sources.Max(Carried);
        return most > 0 ? Spread(probe) * Math.Max(tuning.Means[setup.Columns.Of(measurement)[0]], 0) / most : 0;
    }
}
