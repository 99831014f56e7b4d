using BranchingBoltzmann.Solving;
using static System.FormattableString;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// Tunes the flights of one run. Plain flights, with or without control variates, race against guided ones, which are split and
/// aimed: both get ever longer trials, until one is clearly dearer. It counts steps, never seconds.
/// </summary>
internal sealed class FlightPilot(FlightSetup setup, PlanRequest request)
{
    /// <summary>A run of less work than this is not worth a search for a better one.</summary>
    private const double Cheap = 1 << 25;

    /// <summary>With no larger relative variance of one flight's score, splitting and aiming could gain little.</summary>
    private const double TameVariance = 16;

    /// <summary>The search may take this share of the work of the best run that it has found.</summary>
    private const double SearchShare = 1.0 / 32;

    /// <summary>
    /// In a duct, a few flights that get through give the control variates, which save far more than they took.
    /// </summary>
    private const double LongestTrial = 1 << 26, LongestInDuct = 1 << 28;

    /// <summary>Windows from fewer flights than this follow their luck, and split without bound.</summary>
    private const int FewestForWindows = 500;

    private const int MostRounds = 8;

    private const double LeastStrength = 1.0 / 9;

    private static readonly CensusBudget Glance = new(1 << 20, 1 << 14), Study = new(1 << 22, 1 << 17);

    /// <summary>For flights through a long pump-down.</summary>
    private static readonly CensusBudget ThroughTime = new(1 << 24, 1 << 11);

    private ITrialRunner trials = null!;
    private IEnumerator<FlightTrial?>? search;
    private int plainRounds, guidedRounds;
    private long spent;
    private bool isDone;

    /// <summary>The best trial so far; null if there is none.</summary>
    public FlightTrial? Best { get; private set; }

    private double Precision => request.Precision ?? 0.01;

    /// <summary>Goes on to the end. Null if flights are too long to follow.</summary>
    public FlightTrial? Run(ITrialRunner runner)
    {
        Advance(double.PositiveInfinity, runner);
        return Best;
    }

    /// <summary>Goes on until it has done about so much work in all.</summary>
    public void Advance(double work, ITrialRunner runner)
    {
        (trials, search) = (runner, search ?? Search().GetEnumerator());
        while (!isDone && 2 * spent < work)
        {
            isDone = !search.MoveNext() || (search.Current is { } trial && (IsSettled(Best = trial) || OutspendsCount(trial)));
        }
    }

    /// <summary>The work of a trusted result of one probe; null before any trial.</summary>
    public Forecast? Forecast(int probe)
    {
        if (Best is not { } trial) return isDone ? Methods.Forecast.Refused : null;
        var (appraisal, bias) = (trial.Probes[probe], new FlightBiases(trial, probe).Total);
        double work = appraisal.Flights * trial.FlightWork;
        double least = !isDone ? spent : appraisal.IsResolved ? work : spent / (Precision * Precision);
        bool mayFit = appraisal.Target > 0 && bias <= appraisal.Target;
        return !appraisal.IsResolved ? mayFit ? Methods.Forecast.Glimpsed(least) : Methods.Forecast.Unresolved(least)
            : bias > appraisal.Target ? Methods.Forecast.Untrusted
            : Methods.Forecast.Measured(least, work) with { IsBiased = bias > appraisal.Target / 10 };
    }

    /// <summary>The one that resolves more probes, or else the cheaper.</summary>
    private static FlightTrial Better(FlightTrial plain, FlightTrial? guided) =>
        guided is not null && (guided.Unresolved, guided.Work).CompareTo((plain.Unresolved, plain.Work)) < 0 ? guided : plain;

    /// <summary>Whether a trial would be the dearer even if it was unlucky, and the other lucky.</summary>
    private static bool IsOut(FlightTrial trial, FlightTrial? other) =>
        other is { Unresolved: 0 } && trial.LeastWork > other.Work;

    /// <summary>Whether the noisiest probe gains nothing by the windows. It then needs more births, and fewer copies.</summary>
    private static bool IsSplitInVain(FlightTrial guided, FlightTrial plain) =>
        guided.Probes.Zip(plain.Probes).MaxBy(pair => pair.First.NoisyFlights) is var (split, whole)
        && guided.Probes.All(probe => probe.Target > 0 || probe.IsZero) && whole.IsResolved
        && whole.NoisyFlights < split.NoisyFlights;

    private static double LeastTarget(FlightTrial trial) =>
        trial.Census.Tuning.ByPlace.Where(weight => weight > 0).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>
    /// The best trial after each round. It is broken off once that is good enough. Null is a pause within a long round, at which
    /// the race may turn to another method.
    /// </summary>
    private IEnumerable<FlightTrial?> Search()
    {
        // A map's triangles get no control variates, and must add up to the total.
        double[] controls = new double[request.Map ? 0 : setup.Controls * setup.Columns.Scores.Count];
        if (Try(new(FirstShares()) { Controls = controls }, Glance) is not { } plain) yield break;
        if (setup.Sources.Any(source => source.IsInitial) && WindowFit.WithTimes(plain.Census) is { } timed)
        {
            // Windows in time take several trials, and until then this one is the estimate.
            Best = plain;
            foreach (var next in SplitInTime(timed))
            {
                plain = next ?? plain;
                if (spent > Cheap) yield return null;
            }
        }
        if (setup.Sources.Count > 1) plain = Again(plain, IsSplitInTime(plain) ? ThroughTime : Glance, byPlace: false);
        yield return Controlled(plain);
        var (budget, guided) = (IsSplitInTime(plain) ? ThroughTime : Study, default(FlightTrial));
        var best = Controlled(plain = Again(plain, budget));
        yield return best;

        List<Census> lit = plain.Census.ByPlace.Sums.Sum() > 0 ? [plain.Census] : [];
        var (mayGuide, isReaching, strength) = (lit.Count > 0, true, 1.0);
        for (budget = Study; ;)
        {
            // Each round of windows reaches thinner gas than the last. The trials grow only once the least target stops falling.
            bool isLast = budget.Work >= (best.Unresolved > 0 && setup.Duct is not null ? LongestInDuct : LongestTrial);
            bool isGuidedIn =
                mayGuide && (guided is null ? plain.Census.Flights >= FewestForWindows || isLast : !IsOut(guided, best));
            bool isPlainIn = false;
            if (!isGuidedIn && best.Unresolved == 0 && (guided is not null || !mayGuide)) yield break;
            if (!(isGuidedIn && isReaching && guidedRounds < MostRounds))
            {
                // Longer trials cannot be expected to find what very many flights have not even glimpsed.
                if (isLast || (Better(best, guided).IsDark && plain.Census.Flights >= Study.Flights)) yield break;
                (budget, isPlainIn) = (new(4 * budget.Work, 4 * budget.Flights), !IsOut(best, guided));
            }

            var (before, next) = (guided ?? plain, default(FlightTrial));
            if (isGuidedIn && guided is not null && IsSplitInVain(guided, plain))
            {
                strength = Math.Max(strength / WeightWindows.Width, LeastStrength);
            }
            double[] windows = isGuidedIn ? WindowFit.ByPlace(lit, strength) : [];
            trials.ForEach(isPlainIn && isGuidedIn ? 2 : 1, runner =>
            {
                if (isPlainIn && runner == 0) best = Controlled(plain = Again(plain, budget));
                else if (isGuidedIn) next = Guided(before, windows, guided is null ? FirstGuided(before) : budget);
            });
            if (isGuidedIn)
            {
                mayGuide = next is not null;
                isReaching = next is not null && LeastTarget(next) < LeastTarget(before) / 3;
            }
            guided = next ?? guided;
            if (plain.Census.ByPlace.Sums.Length > 0 && !lit.Contains(plain.Census)) lit.Add(plain.Census);
            if (next is not null) lit.Add(next.Census);
            yield return Better(best, guided);
        }
    }

    private static bool IsSplitInTime(FlightTrial trial) => trial.Census.Tuning.ByTime.Length > 0;

    private bool IsSettled(FlightTrial trial) => trial.Unresolved == 0
        && (trial.Work < Math.Max(Cheap, spent / SearchShare)
            || trial.Probes.All(probe => probe.Flights * Precision * Precision < TameVariance));

    /// <summary>Whether the search has taken more than the flights that the user counted out will.</summary>
    private bool OutspendsCount(FlightTrial trial) =>
        spent > Math.Max(Cheap / 2, request.Realizations * trial.FlightWork ?? 1e300);

    private FlightTrial Again(FlightTrial plain, CensusBudget budget, bool byPlace = true) =>
        Try(plain.Tuning with { Shares = plain.Shares() }, budget, byPlace) ?? plain;

    /// <summary>Room for enough flights to judge the windows by, even where flights are long.</summary>
    private static CensusBudget FirstGuided(FlightTrial plain) =>
        Study with { Work = Math.Clamp(2 * FewestForWindows * plain.FlightWork, Study.Work, LongestTrial) };

    /// <summary>Null if the splitting runs away.</summary>
    private FlightTrial? Guided(FlightTrial last, double[] windows, CensusBudget budget) => Try(
        last.Tuning with { Shares = Unsplit(last.Shares()), ByPlace = windows, Controls = [] }, budget, byPlace: true);

    /// <summary>
    /// Windows split a flight that is born far heavier than the average. More births cost as much, and are independent.
    /// </summary>
    private double[] Unsplit(double[] shares)
    {
        var kinds = setup.Sources.Zip(shares).GroupBy(row => (row.First.Species, row.First.IsInitial))
            .ToDictionary(kind => kind.Key, kind => kind.Sum(row => row.Second) / kind.Sum(row => row.First.Weight));
        double[] raised =
        [
            .. setup.Sources.Zip(shares, (source, share) => source.IsInitial ? share
                : Math.Max(share, source.Weight * kinds[(source.Species, false)] / 2)),
        ];
        double total = raised.Sum();
        return [.. raised.Select(share => share / total)];
    }

    /// <summary>A trial that has summed the control variates, with their best multiples or else without them.</summary>
    private FlightTrial Controlled(FlightTrial trial)
    {
        if (trial.Census.Tuning.Controls.Length == 0) return trial;

        // What the best multiples leave is rare events, which no verdict trusts. So a share of the plain variance is kept, as
        // large as the precision: that takes fewer flights than it does to rule out a way that was missed.
        var with = new FlightTrial(trial.Census.Controlled(1 - Math.Sqrt(Precision)), Precision);
        var without = new FlightTrial(trial.Census.Under([]), Precision);
        return without.Unresolved == 0 && with.Unresolved == 0 && with.Work < without.Work ? with : without;
    }

    /// <summary>Half are even, and half follow the weights among the sources of one species and kind.</summary>
    private double[] FirstShares()
    {
        var kinds = setup.Sources.ToLookup(source => (source.Species, source.IsInitial), source => source.Weight);
        var totals = kinds.ToDictionary(kind => kind.Key, kind => kind.Sum() * kinds.Count);
        double even = 1.0 / setup.Sources.Count;
        return [.. setup.Sources.Select(source => (even + source.Weight / totals[(source.Species, source.IsInitial)]) / 2)];
    }

    private FlightTrial? Try(FlightTuning tuning, CensusBudget budget, bool byPlace = false)
    {
        string purpose = tuning.IsGuided ? Invariant($"guided pilot {guidedRounds++}") : Invariant($"pilot {plainRounds++}");
        var census = Census.Take(setup, tuning, setup.Random(request.Seed, purpose), trials, budget, byPlace);
        Interlocked.Add(ref spent, (long)(census?.Work ?? budget.Work));
        return census is null ? null : new(census, Precision);
    }

    /// <summary>Each trial follows what is left of the initial state some decades further down. The first is null.</summary>
    private IEnumerable<FlightTrial?> SplitInTime(FlightTuning tuning)
    {
        yield return null;
        bool isSettled = false;
        for (int i = 0; i < MostRounds && !isSettled && Try(tuning, ThroughTime) is { } next; i++)
        {
            double[] inventory = [.. next.Census.Inventory.Select(sum => sum / next.Census.Flights)];
            tuning = tuning with { ByTime = WindowFit.ByTime(next.Census, inventory, out isSettled) };
            yield return next;
        }
        yield return Try(tuning, ThroughTime);
    }
}
