using BranchingBoltzmann.Scoring;

namespace BranchingBoltzmann.Methods;

/// <summary>The probes of one measure that the same methods can answer. One of those gets them all.</summary>
internal sealed class Heat(IReadOnlyList<ProblemQuestion> questions, List<IMethod> methods)
{
    public IReadOnlyList<ProblemQuestion> Questions => questions;

    public ProbeSpec First => questions[0].Probe;

    /// <summary>Those that may answer it.</summary>
    public List<IMethod> Methods => methods;

    /// <summary>Those that race for it.</summary>
    public List<Bid> Bids { get; } = [];

    /// <summary>Those that are not meant for the problem, and get it only if all the others refuse.</summary>
    public List<Bid> Reserves { get; } = [];

    /// <summary>The one that would get it if the race ended now.</summary>
    public Bid Leader { get; set; } = null!;
}

/// <summary>A method's runner, with the questions that it has entered for.</summary>
internal sealed class Entrant(IMethod method, IRunner runner, IReadOnlyList<ProblemQuestion> questions)
{
    public IMethod Method => method;

    public IRunner Runner => runner;

    public IReadOnlyList<ProblemQuestion> Questions => questions;

    public List<Bid> Bids { get; } = [];

    /// <summary>The least work that its first run could take: a shared one, or that of its cheapest heat.</summary>
    public double Least => Bids.Exists(bid => bid.Shared.Count > 0) ? Bids.Max(bid => bid.Least) : Bids.Min(bid => bid.Least);

    /// <summary>The factor on the work that its trials foretell.</summary>
    public double Handicap { get; init; } = 1;

    public Forecast Forecast(int probe) => runner.Forecast(probe) is var own && Handicap * own.Likely < Methods.Forecast.Never / 2
        ? own with { Least = Handicap * own.Least, Likely = Handicap * own.Likely }
        : own;
}

/// <summary>What one runner foretells for one heat.</summary>
/// <param name="entrant">The runner.</param>
/// <param name="heat">The heat.</param>
/// <param name="numbers">Its probes, as the runner knows them.</param>
internal sealed class Bid(Entrant entrant, Heat heat, int[] numbers)
{
    /// <summary>A result with a bias must be this much cheaper than one without.</summary>
    private const double BiasPenalty = 1.5;

    /// <summary>What the roughest shared run was said to take, before any trial. A first trial is often too hopeful.</summary>
    private double? roughest;

    public Entrant Entrant => entrant;

    public Heat Heat => heat;

    public int[] Numbers => numbers;

    /// <summary>The likely work of the probes that have runs of their own.</summary>
    public double Own { get; private set; }

    /// <summary>That of each run that it would share.</summary>
    public Dictionary<int, double> Shared { get; } = [];

    /// <summary>The least work, and the likely, were it the runner's only heat.</summary>
    public double Least { get; private set; }

    /// <inheritdoc cref="Least"/>
    public double Likely { get; private set; }

    /// <inheritdoc cref="Forecast.FieldWork"/>
    public double FieldWork { get; private set; }

    /// <inheritdoc cref="Forecast.CountingWork"/>
    public double? CountingWork { get; private set; }

    public bool IsMeasured { get; private set; }

    public bool IsBiased { get; private set; }

    public bool IsRefused => double.IsPositiveInfinity(Likely);

    /// <summary>Asks the runner again.</summary>
    public void Update()
    {
        double own = 0, shared = 0;
        (Own, IsMeasured, IsBiased) = (0, true, false);
        Shared.Clear();
        var all = Array.ConvertAll(numbers, entrant.Forecast);
        CountingWork = all.Max(told => told.CountingWork);
        foreach (var told in all)
        {
            FieldWork = Math.Max(FieldWork, told.FieldWork);
            roughest ??= told is { SharedRun: not null, IsMeasured: false, Least: < Forecast.Never } ? told.Least : 0;
            var forecast = Bounded(told);
            double likely = !forecast.IsMeasured ? forecast.Likely
                : (forecast.IsBiased ? BiasPenalty : 1) * Math.Max(forecast.Likely, roughest.Value);
            (IsMeasured, IsBiased) = (IsMeasured && forecast.IsMeasured, IsBiased || forecast.IsBiased);
            if (forecast.SharedRun is { } run)
            {
                (Shared[run], shared) = (Math.Max(Shared.GetValueOrDefault(run), likely), Math.Max(shared, forecast.Least));
            }
            else
            {
                // What stands for no result ranks a heat, and does not add up.
                (Own, own) = (likely < Forecast.Never ? Own + likely : Math.Max(Own, likely), own + forecast.Least);
            }
        }
        Least = own + shared;
        Likely = Shared.Values.Append(Own).Max() is >= Forecast.Never and var rank ? rank : Own + Shared.Values.Sum();
    }

    /// <summary>
    /// What the others have found may spare a method its trials: that free flights will do, or what its fields would cost.
    /// </summary>
    private Forecast Bounded(Forecast forecast)
    {
        if (forecast.IsMeasured || forecast.Least >= Forecast.Never) return forecast;
        double least = forecast.Fields * heat.Bids.Select(other => other.FieldWork).DefaultIfEmpty().Max();
        bool isFree =
            entrant.Method.CollidesMolecules && heat.Bids.Exists(other => other.IsMeasured && other.Entrant.Method.FliesFreely);

        // Fields have the particles' own cells, so they gain only where those are short of counts.
        bool isCommon = forecast.Fields > 0 && heat.Bids.Exists(other => other.CountingWork < Math.Max(least, forecast.Least));
        if (isFree || isCommon)
        {
            return forecast with { Least = Forecast.Never, Likely = Math.Max(forecast.Likely, Forecast.Never) };
        }
        return least <= forecast.Least ? forecast
            : forecast with { Least = least, Likely = Math.Max(forecast.Likely, Forecast.Untried(least).Likely) };
    }
}
