using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>All that was chosen for one stage's runs, in the solver's units. A plan stores it as numbers.</summary>
/// <param name="Resolution">Of the runs that are scored.</param>
/// <param name="WarmUp">How long a steady run goes unscored; 0 for runs in time.</param>
/// <param name="Window">How long it is then scored for.</param>
/// <param name="Fill">The partial densities of <see cref="Start.Full"/>.</param>
/// <param name="Response">See <see cref="Sketch.Response"/>.</param>
internal sealed record Design(Resolution Resolution, double WarmUp, double Window, double[] Fill, double Response = 1)
{
    /// <summary>
    /// A fine run that goes on from the coarse ones needs this share of the warm-up, about three correlation times. It has only
    /// their bias to forget, and not a start.
    /// </summary>
    public const double InheritedWarmUp = 0.4;

    /// <summary>A steady run is scored in so many parts of its window.</summary>
    public const int SteadyBatches = 4;

    public bool IsSteady => Window > 0;

    /// <summary>The batches of a run.</summary>
    public int Rows => IsSteady ? SteadyBatches : 1;

    /// <summary>So many of a stage's first runs leave the notes from which the next stage is chosen.</summary>
    public int SurveyedRuns => IsSteady ? 4 : 8;

    /// <summary>One for each probe.</summary>
    public ProbeChoice[] Probes { get; init; } = [];

    public static Design Read(Plan plan, Domain domain)
    {
        int[] Whole(string name) => [.. plan.Tables[name].Select(number => (int)number)];
        var (numbers, grid) =
            (plan.Settings, new CellGrid(new(domain.Symmetry, domain.Rulers, Whole("tiles")), Whole("divisions")));
        var resolution = new Resolution(
            numbers["fineness"], grid, numbers["step"], numbers["weight"], numbers["particles"], (int)numbers["levels"])
        {
            WeightPowers = plan.Tables.ContainsKey("weightPowers") ? Whole("weightPowers") : null,
            FillShares = plan.Tables.GetValueOrDefault("fillShares"),
        };
        return new(
            resolution, numbers["warmUp"], numbers["window"], plan.Tables["fill"], numbers.GetValueOrDefault("response", 1))
        {
            Probes = [.. plan.Tables.GetValueOrDefault("probes", []).Chunk(ProbeChoice.Size).Select(ProbeChoice.Of)],
        };
    }

    public Plan StoreIn(Plan plan)
    {
        var tables = new Dictionary<string, double[]>(plan.Tables)
        {
            ["tiles"] = [.. Resolution.Coarsest.Tiling.Counts],
            ["divisions"] = [.. Resolution.Coarsest.Divisions],
            ["fill"] = Fill,
            ["probes"] = [.. Probes.SelectMany(probe => probe.Numbers)],
        };
        if (Resolution.WeightPowers is { } powers) tables["weightPowers"] = [.. powers];
        if (Resolution.FillShares is { } shares) tables["fillShares"] = shares;
        return plan with
        {
            Settings = new Dictionary<string, double>(plan.Settings)
            {
                ["fineness"] = Resolution.Fineness,
                ["step"] = Resolution.Step,
                ["weight"] = Resolution.Weight,
                ["particles"] = Resolution.Particles,
                ["levels"] = Resolution.Levels,
                ["warmUp"] = WarmUp,
                ["window"] = Window,
                ["response"] = Response,
            },
            Tables = tables,
        };
    }

    /// <summary>The constants of the runs at a level, counted from 0 for the fine one.</summary>
    public RunSetup Setup(Domain domain, Rooms rooms, Drive drive, int level, bool keepsLineages = false) =>
        new(domain, rooms, drive, Resolution.Weight * Math.Pow(Resolution.Thinning(domain.Symmetry), level))
        {
            KeepsLineages = keepsLineages,
            IsMinor = level > 0
                && Resolution.Particles < ILender.FewestItems * Math.Pow(Resolution.Thinning(domain.Symmetry), level),
            Levels = Resolution.WeightPowers,
            Candidates = Resolution.CandidatesIn(domain),
            BarsLastPartner = domain.Symmetry.Dimensions > 0,
            MostCollisionsEach = Resolution.MostCollisionsEach,
        };
}
