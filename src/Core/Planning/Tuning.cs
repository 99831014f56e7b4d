using BranchingBoltzmann.Estimators;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Planning;

/// <summary>Everything that a pilot may choose. A plan stores it as named numbers.</summary>
internal sealed record Tuning
{
    public bool Guided { get; init; }

    public Window Window { get; init; }

    public GuideShape Guide { get; init; }

    /// <summary>The share of collisions that draw the two incoming velocities, not the partner's.</summary>
    public double Carleman { get; init; }

    /// <summary>Which of the question's known distributions is taken off f at the root; 0 for none.</summary>
    public int Reference { get; init; }

    /// <summary>The share of a wall's own flux law in the law of what arrives there.</summary>
    public double OwnShare { get; init; }

    /// <summary>How far the last generation's flights relax towards the equilibrium; 0 leaves them collisionless.</summary>
    public double Closure { get; init; }

    /// <summary>The factor on ν̂ along a root's own path among walls.</summary>
    public double Boost { get; init; } = 1;

    public int Generations { get; init; }

    /// <summary>The moments at which a non-linear quantity is linearized.</summary>
    public IReadOnlyList<double> Moments { get; init; } = [];

    public static Tuning Of(Plan plan)
    {
        double Get(string name) => plan.Settings.GetValueOrDefault(name);
        return new()
        {
            Guided = plan.Estimator == EstimatorKind.Guided,
            Window = new(Get("events"), Get("rootLever"), Get("splitting"), Get("doubt"), Get("lossShare")),
            Guide = new(Get("relaxation"), Get("damping")),
            Carleman = Get("carleman"),
            Reference = (int)Get("reference"),
            OwnShare = Get("ownShare"),
            Boost = Get("boost"),
            Closure = Get("closure"),
            Generations = plan.Generations ?? SolveOptions.UnlimitedGenerations,
            Moments = [.. Enumerable.Range(0, plan.Layout.Moments).Select(i => Get(MomentName(i)))],
        };
    }

    public Dictionary<string, double> ToSettings()
    {
        var settings = new Dictionary<string, double>
        {
            ["events"] = Window.Events,
            ["rootLever"] = Window.RootLever,
            ["splitting"] = Window.Splitting,
            ["doubt"] = Window.Doubt,
            ["lossShare"] = Window.LossShare,
            ["relaxation"] = Guide.Relaxation,
            ["damping"] = Guide.Damping,
            ["carleman"] = Carleman,
            ["reference"] = Reference,
            ["ownShare"] = OwnShare,
            ["boost"] = Boost,
            ["closure"] = Closure,
        };
        for (int i = 0; i < Moments.Count; i++) settings[MomentName(i)] = Moments[i];
        return settings;
    }

    private static string MomentName(int index) => FormattableString.Invariant($"moment{index}");
}
