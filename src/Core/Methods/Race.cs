using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods;

/// <summary>
/// Gives each measure to the method that needs the least work for it. Every method gets a little counted work, which is doubled
/// for those that are still in the running. See docs/method.md.
/// </summary>
internal sealed class Race(ProblemPlanner planner, PlanRequest request, ITrialRunner trials)
{
    /// <summary>A runner's trials stop at about this part of the work that they could save.</summary>
    public const double RunPerTrial = 16;

    /// <summary>In steps of 20 ns: a fiftieth of a second, and three seconds.</summary>
    private const double FirstWork = 1 << 20, LastWork = 1 << 27;

    /// <summary>A runner stays while it might yet turn out this many times cheaper than the leader now seems.</summary>
    private const double Margin = 2;

    /// <summary>
    /// However cheap a leader with a bias is, a method without one gets the trials that so much work would earn.
    /// </summary>
    private const double WorthACheck = 1 << 26;

    private const int MostCautions = 10;

    private readonly List<Entrant> entrants = [];
    private List<Heat> heats = [];
    private int cautions;

    public IEnumerable<Assignment> Assign(IReadOnlyList<ProblemQuestion> questions)
    {
        heats = Heats.Of(planner, questions, request);
        foreach (var heat in heats)
        {
            foreach (var (place, question) in heat.Questions.Index()) question.Entry = (heat, place);
        }
        if (heats.Select(heat => StandingShock.Warning(heat.First)).FirstOrDefault(one => one is not null) is { } shock)
        {
            request.Warn(shock);
        }
        foreach (var method in planner.Methods) Enter(method);
        foreach (var heat in heats.Where(heat => request.FixedCount || request.IsHurried(heat.Questions.Count))) Walkover(heat);

        Rank();
        for (double work = FirstWork; work <= LastWork; work *= 2)
        {
            // The one whose trials are cheapest goes first, since it may spare the others theirs.
            foreach (var entrant in entrants.OrderBy(one => one.Least).ToList())
            {
                Advance(entrant, Running(entrant, work), work);
            }
        }
        foreach (var assignment in entrants.SelectMany(Accept)) yield return assignment;
    }

    private void Enter(IMethod method)
    {
        var own = heats.FindAll(heat => heat.Methods.Contains(method));
        if (own.Count == 0) return;
        ProblemQuestion[] questions = [.. own.SelectMany(heat => heat.Questions)];
        var entrant = new Entrant(method, method.Enter(ProblemPlanner.Probes(questions), request), questions)
        {
            Handicap = method.CarriesDerivatives ? 1 : request.PairingCost,
        };
        bool suits = planner.Suits(method);
        int first = 0;
        foreach (var heat in own)
        {
            var bid = new Bid(entrant, heat, [.. Enumerable.Range(first, heat.Questions.Count)]);
            first += heat.Questions.Count;
            (suits ? heat.Bids : heat.Reserves).Add(bid);
            entrant.Bids.Add(bid);
            if (suits && heat.Methods.Count > 1) bid.Update();
        }
        entrants.Add(entrant);
    }

    /// <summary>Leaves a heat to a method that suits a count, unless its trial refuses.</summary>
    private void Walkover(Heat heat)
    {
        if (heat.Bids.Count < 2 || heat.Bids.Find(bid => bid.Entrant.Method.SuitsCount) is not { } first) return;
        if (!request.FixedCount && first.Entrant.Method.Caution(heat.First) is not null) return;
        first.Entrant.Runner.Advance(first.Numbers, double.PositiveInfinity, trials);
        first.Update();
        if (!first.IsRefused) heat.Bids.RemoveAll(bid => bid != first);
    }

    /// <summary>
    /// The bids for which more trials could pay. Nobody is out for good: a leader whose forecast grows lets the others back in.
    /// </summary>
    private static List<Bid> Running(Entrant entrant, double work)
    {
        static double Stake(Bid bid) => bid.Heat.Leader is not { IsMeasured: true } leader ? Forecast.Never
            : leader.IsBiased && !bid.IsBiased && !bid.IsMeasured ? Math.Max(leader.Likely, WorthACheck)
            : leader.Likely;

        // A run that several heats share competes with all of their leaders together, who may share runs too.
        var open = entrant.Bids.FindAll(bid => bid.Heat.Bids.Contains(bid) && bid.Heat.Methods.Count > 1 && HasRival(bid));
        var behind = open.FindAll(bid => bid.Heat.Leader != bid);
        double twice = behind.Select(bid => bid.Heat.Leader).Where(leader => leader.IsMeasured)
            .SelectMany(leader => leader.Shared, (leader, run) => (Run: (leader.Entrant, run.Key), Work: run.Value))
            .GroupBy(one => one.Run, one => one.Work).Sum(works => works.Sum() - works.Max());
        double together = Math.Min(behind.Sum(Stake) - twice, Forecast.Never);
        return open.FindAll(bid => (bid.Heat.Leader != bid && bid.Shared.Count > 0 ? together : Stake(bid))
            > Math.Max(Margin * bid.Least, RunPerTrial * work));
    }

    /// <summary>
    /// A leader needs no trial if nobody else can end trusted, or if all others are too dear to try and to win, unless it
    /// might refuse what another would take. A race is not saved, and the leader's own run is.
    /// </summary>
    private static bool HasRival(Bid bid) => bid.Heat.Leader != bid
        || bid.Heat.Bids.Exists(other => other != bid && other.Least
            < (bid.IsMeasured && !other.IsMeasured ? Math.Max(bid.Likely / Margin, RunPerTrial * LastWork) : Forecast.Never))
        || (bid.Entrant.Method.MayGiveUp(bid.Heat.First) && bid.Heat.Bids.Count + bid.Heat.Reserves.Count > 1);

    private void Advance(Entrant entrant, List<Bid> bids, double work)
    {
        if (bids.Count == 0) return;
        entrant.Runner.Advance([.. bids.SelectMany(bid => bid.Numbers)], work, trials);
        foreach (var bid in entrant.Bids.Where(bid => bid.Heat.Bids.Contains(bid))) bid.Update();
        foreach (var other in entrant.Bids.Where(bid => bid.Heat.Methods.Count > 1).SelectMany(bid => bid.Heat.Bids))
        {
            if (other.Entrant != entrant && !other.IsMeasured) other.Update();
        }
        Rank();
    }

    /// <summary>
    /// Finds the leaders whose work is least in all. A shared run may pay for many heats though for none alone, so each runner
    /// is also tried with its runs paid for in advance.
    /// </summary>
    private void Rank()
    {
        Heat[] order = [.. heats.OrderByDescending(heat => heat.Bids.Select(bid => bid.Likely).DefaultIfEmpty().Min())];
        var best = entrants.Prepend(null).Select(paid => Leaders(order, paid)).MinBy(tried => tried.Work);
        foreach (var (heat, leader) in order.Zip(best.Leaders)) heat.Leader = leader;
    }

    /// <summary>Each heat in turn goes to the bid that adds the least to what is already paid for.</summary>
    private static (List<Bid> Leaders, double Work) Leaders(Heat[] order, Entrant? paid)
    {
        Dictionary<(IMethod, int), double> runs = [];
        double Added(Bid bid) => !bid.IsMeasured ? bid.Likely
            : bid.Own + bid.Shared.Sum(run => Math.Max(0, run.Value - runs.GetValueOrDefault((bid.Entrant.Method, run.Key))));

        var (leaders, work) = (new List<Bid>(order.Length), 0.0);
        foreach (var heat in order)
        {
            var leader = heat.Bids.Where(bid => !bid.IsRefused)
                .MinBy(bid => bid.IsMeasured && bid.Entrant == paid ? bid.Own : Added(bid))
                ?? heat.Reserves.FirstOrDefault() ?? heat.Bids[^1];
            leaders.Add(leader);
            if (leader.Likely < Forecast.Never) work += Added(leader);
            foreach (var (run, cost) in leader.IsMeasured ? leader.Shared : [])
            {
                runs[(leader.Entrant.Method, run)] = Math.Max(cost, runs.GetValueOrDefault((leader.Entrant.Method, run)));
            }
        }
        return (leaders, work);
    }

    private IEnumerable<Assignment> Accept(Entrant entrant)
    {
        var won = entrant.Bids.FindAll(bid => bid.Heat.Leader == bid);
        if (won.Count == 0) yield break;
        foreach (var probe in won.SelectMany(bid => bid.Heat.Questions.DistinctBy(one => one.Label.Time), (_, one) => one.Probe))
        {
            if (entrant.Method.Caution(probe) is not { } caution || ++cautions > MostCautions) continue;
            request.Warn($"{probe.Subject}: {caution}{(cautions < MostCautions ? "" : "; no more are listed")}");
        }

        var seats = won.SelectMany(bid => bid.Numbers.Index(), (bid, seat) => (seat.Item, bid.Heat, seat.Index))
            .ToDictionary(seat => seat.Item, seat => (seat.Heat, seat.Index));
        foreach (var (numbers, plan) in entrant.Runner.Accept([.. seats.Keys.Order()], trials))
        {
            ProblemQuestion[] questions = [.. numbers.Select(i => entrant.Questions[i])];
            var others = numbers.Select(i => Rehearsals(seats[i].Heat, seats[i].Index)).ToList();
            yield return new(questions, runner =>
            {
                try
                {
                    return planner.Complete(entrant.Method, ProblemPlanner.Probes(questions), plan(runner), request, others);
                }
                catch (ProblemException refusal) when (request.Method != MethodKind.Auto)
                {
                    throw planner.Advised(refusal.Message, questions[0].Probe, request);
                }
            })
            { Method = entrant.Method };
        }
    }

    /// <summary>What the methods that lost found for one probe of a heat, in the user's unit.</summary>
    private List<Rehearsal> Rehearsals(Heat heat, int place) =>
    [
        .. from bid in heat.Bids
           where bid != heat.Leader
           let rehearsal = bid.Entrant.Runner.Rehearsal(bid.Numbers[place])
           where rehearsal is not null
           select rehearsal with { Plan = planner.Finish(heat.Questions[place].Probe, rehearsal.Plan) },
    ];
}
