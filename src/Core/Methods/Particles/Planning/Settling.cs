namespace BranchingBoltzmann.Methods.Particles;

/// <summary>How a steady flow forgets its start.</summary>
/// <param name="Time">When two unlike starts could no longer be told apart, or when the runs ended.</param>
/// <param name="Residue">The share of their first difference that was then left.</param>
/// <param name="CorrelationTime">The time in which what is left falls by a factor of e.</param>
/// <param name="IsReached">False if the runs ended first.</param>
internal sealed record Settling(double Time, double Residue, double CorrelationTime, bool IsReached)
{
    /// <summary>Each look at the zones is at this share of the next one's time.</summary>
    public const double Earlier = 0.7;

    /// <summary>
    /// Differences in standard deviations: one that noise makes, one that it seldom does, and one that it cannot.
    /// </summary>
    private const double Noise = 3, Rare = 5, Clear = 12;

    /// <summary>The counted steps after which the decay so far is extrapolated, and the most that may then be needed.</summary>
    private const double PatientWork = 1e9, MostWork = 1e11;

    /// <summary>Whether the starts draw together too slowly ever to meet, as where a pocket is sealed.</summary>
    public bool IsHopeless { get; init; }

    /// <summary>
    /// From full starts and empty ones. They have settled when they agree in every zone, and when the two together no longer
    /// drift: one run alone can look flat while a large vessel is still filling.
    /// </summary>
    /// <param name="times">Of the looks.</param>
    /// <param name="full">For each time, the <see cref="Zones"/>' sums of each run that began full.</param>
    /// <param name="empty">The same for those that began empty.</param>
    /// <param name="work">The counted steps of the runs.</param>
    public static Settling Of(double[] times, double[][][] full, double[][][] empty, double work)
    {
        double[] distances = [.. full.Zip(empty, Zones.Distance)];
        double[] drifts =
            [0, .. times.Skip(1).Select((_, i) => Zones.Distance([.. full[i + 1], .. empty[i + 1]], [.. full[i], .. empty[i]]))];
        double largest = Math.Max(distances.Max(), Clear);
        double Apart(int look) => Math.Max(distances[look], drifts[look]);
        var looks = Enumerable.Range(0, times.Length);
        int unsettled = looks.LastOrDefault(look => Apart(look) > Rare);
        int[] quiet = [.. looks.Where(look => look > Math.Max(1, unsettled))];

        // Among so many sums, noise often makes one differ by a little more than usual. Starts that are still drawing together
        // do not stay at that for long.
        double noise = quiet.Length < 3 ? Noise : Math.Max(Noise, quiet[..^1].Min(Apart) + 1e-9);
        int agreed = quiet.FirstOrDefault(look => Apart(look) < noise);
        if (agreed == 0)
        {
            double decay = Math.Log(distances[^3] / distances[^1]) / (1 - Earlier * Earlier);
            bool isStuck = distances[^1] > Clear && !(work * Math.Log(distances[^1] / Noise) < MostWork * decay);
            return new(times[^1], distances[^1] / largest, 0, false) { IsHopeless = work > (isStuck ? PatientWork : MostWork) };
        }

        // When the distance fell below a level for good.
        double Below(double level)
        {
            int last = Array.FindLastIndex(distances, agreed, distance => distance >= level);
            return last < 0 ? 0 : double.Lerp(times[last], times[last + 1],
                Math.Log(distances[last] / level) / Math.Log(distances[last] / distances[last + 1]));
        }

        // Early on, fast modes decay too. So the correlation time is also taken from the last stretch alone.
        double time = Math.Max(Below(noise), Math.Sqrt(Earlier) * times[agreed - 1]);
        double late = (time - Below(Clear)) / Math.Log(Clear / noise), overall = time / Math.Log(largest / noise);
        return new(time, noise / largest, Math.Max(late, overall), true);
    }

    /// <summary>When only a share of the difference is left.</summary>
    public double WarmUp(double share) => Time + CorrelationTime * Math.Max(0, Math.Log(Residue / share));
}
