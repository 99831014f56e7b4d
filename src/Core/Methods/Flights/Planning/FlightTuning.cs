using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// Everything that a pilot may choose for flights. None of it changes a mean. A plan stores it as named numbers.
/// </summary>
/// <param name="Shares">Each source's share of the flights.</param>
internal sealed record FlightTuning(double[] Shares)
{
    /// <summary>
    /// By species, layer and cell: the target weight of what surfaces emit, if all flights were of that kind. Empty for no
    /// windows. With them, flights are also aimed.
    /// </summary>
    public double[] ByPlace { get; init; } = [];

    /// <summary>By species and time: the same for the initial state.</summary>
    public double[] ByTime { get; init; } = [];

    /// <summary>Between those times.</summary>
    public double TimeStep { get; init; } = 1;

    /// <summary>The pilot's mean of each score.</summary>
    public double[] Means { get; init; } = [];

    /// <summary>
    /// By probe: its flights' mean square over their squared mean, for <see cref="FaintConnections"/>. Empty in release 2.
    /// </summary>
    public double[] Spreads { get; init; } = [];

    /// <summary>The arguments of <see cref="BirthWindow.Favouring"/>, or none.</summary>
    public double[] Births { get; init; } = [];

    /// <summary>By score: the multiples of the control variates to take off it. Empty for none.</summary>
    public double[] Controls { get; init; } = [];

    /// <summary>Guided flights are aimed at no more than so many of the smallest detectors, and as many openings.</summary>
    public int Cones { get; init; } = 16;

    /// <summary>
    /// A long leg may land a flight where the target is a thousandth of its weight. A thousand copies would all share the luck of
    /// that leg, so it is split once at each bounce. Plans of release 2 split it at once.
    /// </summary>
    public bool SplitsOnce { get; init; } = true;

    public bool IsGuided => ByPlace.Length > 0;

    public static FlightTuning Of(Plan plan) => new(plan.Tables["shares"])
    {
        ByPlace = plan.Tables["byPlace"],
        ByTime = plan.Tables["byTime"],
        TimeStep = plan.Settings["timeStep"],
        Cones = (int)plan.Settings.GetValueOrDefault("cones", 4),
        SplitsOnce = plan.Settings.ContainsKey("splitsOnce"),
        Means = plan.Tables["means"],
        Spreads = plan.Tables.GetValueOrDefault("spreads", []),
        Births = plan.Tables.GetValueOrDefault("births", []),
        Controls = plan.Tables["controls"],
    };

    public Plan StoreIn(Plan plan) => plan.With("timeStep", TimeStep).With("cones", Cones).With("splitsOnce", 1) with
    {
        Tables = new Dictionary<string, double[]>(plan.Tables)
        {
            ["shares"] = Shares,
            ["byPlace"] = ByPlace,
            ["byTime"] = ByTime,
            ["means"] = Means,
            ["spreads"] = Spreads,
            ["births"] = Births,
            ["controls"] = Controls,
        },
    };
}
