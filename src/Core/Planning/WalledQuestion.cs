using BranchingBoltzmann.Estimators;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Measuring;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Planning;

/// <summary>A question about a gas among surfaces.</summary>
internal sealed class WalledQuestion : ProblemQuestion
{
    private readonly Scene scene;
    private readonly WalledModel model;
    private readonly Lazy<Measurement> measurement;
    private readonly double time;

    public WalledQuestion(Setting setting, Scene scene, Measure measure, ResultLabel label) : base(setting, measure, label)
    {
        this.scene = scene;
        time = label.Time / setting.Units.Time ?? WallLimits.Steady;
        model = setting.Among(scene, isSteady: label.Time is null);
        measurement = new(() => measure.Quantity.IsInGas()
            ? new GasMeasurement(setting, measure, label, Survey())
            : new SurfaceMeasurement(setting, scene, model, measure, label, time));
    }

    protected override Measurement Measurement => measurement.Value;

    /// <summary>
    /// A moment may take off any reference. f and its tails take off none, since its integral there is not known.
    /// </summary>
    private int References => Measurement is SurfaceMeasurement surface
        ? surface.References.Count
        : Measure.Quantity is Quantity.F or Quantity.Fraction ? 1 : model.References.Count;

    private string Density => FormattableString.Invariant(
        $"The Knudsen number is {model.Knudsen:G2} on a length of {scene.Length:G2} m, ")
        + "and this method needs about 1 or more; use DSMC for denser flows";

    public override Plan Plan(PlanRequest request, ITrialRunner trials)
    {
        var pilot = new Pilot(this, request.Seed, trials);
        var laws = WallTuner.ChooseLaws(pilot, model, References, request.Estimator != EstimatorKind.Paper)
            ?? throw new ProblemException(
                $"{Subject}: flights bounce tens of thousands of times before they reach a reservoir, if they ever do. "
                + "Check that the probe's part of the gas is open to one.");
        var depth = Setting.Collides
            ? new GenerationChoice(pilot, Measurement, model, request, Measure.Tolerance).Choose(laws, Label.Time is null)
            : new(laws with { Tuning = laws.Tuning with { Generations = SolveOptions.UnlimitedGenerations } });
        if (depth is null)
        {
            throw new ProblemException(
                $"{Subject}: trees this deep are too large to walk, or never end; give fewer --generations. {Density}.");
        }
        if (depth.IsTooDense && request.Generations is null)
        {
            throw new ProblemException($"{Subject}: the gas is too dense to converge. {Density}.");
        }

        int generations = depth.Trial.Tuning.Generations;
        bool isLimited = generations != SolveOptions.UnlimitedGenerations;
        bool isExact = model.IsAtEquilibrium || IsDeterministic();
        return PlanOf(depth.Trial, isExact) with
        {
            Layout = LayoutOf(generations),
            Generations = isLimited ? generations : null,
            Contraction = depth.Contraction,
            KnownUnreliable = depth.IsTooDense ? $"the gas is too dense for the generations to converge. {Density}" : null,
            FewestRealizations = isExact
                ? 0
                : model.FewestTrees(Label.Position is { } probe ? Setting.Position(probe).Length : 0),
            LostFlights = new(scene.Center, scene.Length),
        };
    }

    public override TreeJob Job(Tuning tuning, Philox random)
    {
        var table = new TableBuilder();
        var gas = model.Write(table, tuning);
        var inGas = (Measurement as GasMeasurement)?.Write(table, tuning);
        var onSurface = (Measurement as SurfaceMeasurement)?.Write(table, tuning);

        // With a limit of 0 the tree still goes one generation deep, to measure what the limit leaves out.
        int enclosed = Label.Time is null || scene.Encloses ? 1 : 0;
        var limits =
            new WallLimits(Setting.Collides ? Math.Max(tuning.Generations, 1) : 0, tuning.Boost, tuning.Closure, enclosed);
        var job = new WalledJob(
            inGas, onSurface, gas, limits, table.ToArray(), scene.Table, LayoutOf(tuning.Generations), Setting.Units, random);
        return OwnDistribution.Apply(Setting.Problem.Distribution, job);
    }

    private ScoreLayout LayoutOf(int generations) =>
        Measurement.Layout with { Walls = true, ScoredValue = generations == 0 ? 1 : 0 };

    /// <summary>f with no collisions and no wall that scatters draws no random number.</summary>
    private bool IsDeterministic() =>
        Measure.Quantity == Quantity.F
            && (time == 0 || (!Setting.Collides && Setting.Walls.All(wall => wall.Keeps * wall.Scatters == 0)));

    private Surroundings Survey()
    {
        var probe = scene.IntoGas(Setting.Position(Label.Position ?? default));
        var beams = model.Initial.Select(part => part.Smoothed(_ => true)).Where(part => !part.IsUniform)
            .Select(part => (Part: FreeFlight.At(part, default, probe, time), Share: 0.3));
        var walls = model.IsMild ? [] : model.Sources.Select(source => (Part: source, Share: 0.7 / model.Sources.Count));
        return new(
            probe, time,
            [.. model.Cover().Concat(walls).Concat(beams).Select(one => (Surroundings.LawAt(probe, one.Part), one.Share))],
            model.Equilibrium, [.. model.References.Select(part => part is null ? [] : new[] { part })], null);
    }
}
