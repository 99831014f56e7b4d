using BranchingBoltzmann.Measuring;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Solving;
using static System.FormattableString;

namespace BranchingBoltzmann.Planning;

/// <summary>A question about a gas without walls.</summary>
internal sealed class OpenQuestion : ProblemQuestion, IGuidable
{
    /// <summary>About how many mean collision times the guided estimator reaches in minutes.</summary>
    public const double Horizon = 3;

    /// <summary>From here on one tree is too large to walk.</summary>
    private const double Hopeless = 7;

    private const double Relaxation = 0.65;

    private readonly OpenModel model;
    private readonly Lazy<GasMeasurement> measurement;
    private readonly Vector3D? position;
    private readonly double time;

    public OpenQuestion(Setting setting, Measure measure, ResultLabel label) : base(setting, measure, label)
    {
        position = label.Position is { } metres ? setting.Position(metres) : setting.IsUniform ? default(Vector3D) : null;
        time = (label.Time ?? 0) / setting.Units.Time;
        model = new(setting, position, time);
        measurement = new(() => new(setting, measure, label, Survey() with
        {
            IsMaxwellian = model.StaysMaxwellian,
            Pressure = setting.IsUniform && setting.Collides && !setting.HasOwnDistribution
                ? model.Equilibrium.Density * model.Equilibrium.MeanVariance
                : null,
        }));
    }

    public double CollisionTimes => model.CollisionTimes;

    public double CollisionRate => model.CollisionRate;

    public double TailSquare
    {
        get
        {
            var gas = model.Equilibrium;
            if (Label.Velocity is { } velocity)
            {
                return FreeFlight.Distance(gas, Setting.Motion, position ?? default, Setting.Velocity(velocity), time);
            }
            if (Measure.Quantity != Quantity.Fraction || !measurement.Value.IsLinear || Label.RadiusAbove is not null) return 0;
            var threshold = measurement.Value.Threshold;
            return Math.Pow(Math.Max(0, Math.Sqrt(threshold.Level / threshold.Kinetic) - gas.Drift.Length), 2) / gas.MeanVariance;
        }
    }

    public override string? Caution => CollisionTimes > Horizon ? $"{PastHorizon()}, so this may not end in useful time" : null;

    protected override Measurement Measurement => measurement.Value;

    private bool IsMoment => Measure.Quantity is not (Quantity.F or Quantity.Fraction);

    public override void CheckReach(PlanRequest request)
    {
        if (CollisionTimes > Hopeless) throw OutOfReach();
    }

    public override Plan Plan(PlanRequest request, ITrialRunner trials)
    {
        bool isFree = !Setting.Collides || time == 0, isExact = model.StaysMaxwellian
            || (isFree && Measure.Quantity == Quantity.F);
        var paper = new Tuning { Carleman = model.StaysMaxwellian ? 0 : 0.5, Reference = IsMoment && !isFree ? 1 : 0 };
        var guided = paper with { Guided = true, Guide = new(Relaxation, 0) };
        if (isFree && request.Estimator == EstimatorKind.Auto) request = request with { Estimator = EstimatorKind.Paper };
        var trial = EstimatorChoice.Choose(this, request, new(this, request.Seed, trials), paper, guided);
        if (trial is null) throw OutOfReach();
        return PlanOf(trial, isExact) with
        {
            FewestRealizations = isExact ? 0 : EstimatorChoice.FewestTrees(trial.Tuning, CollisionTimes),
        };
    }

    public double GuideMean(Tuning tuning, Pilot pilot) => Measure.Quantity == Quantity.Fraction && !measurement.Value.IsLinear
        ? 0
        : OwnDistribution.Apply<double>(Setting.Problem.Distribution, Describe(tuning, pilot.Random));

    public override TreeJob Job(Tuning tuning, Philox random) =>
        OwnDistribution.Apply<TreeJob>(Setting.Problem.Distribution, Describe(tuning, random));

    private OpenJob Describe(Tuning tuning, Philox random)
    {
        var table = new TableBuilder();
        return new(measurement.Value.Write(table, tuning), model.Write(table, tuning), table.ToArray(), Measurement.Layout,
            Setting.Units, tuning, random);
    }

    private Surroundings Survey()
    {
        var (motion, parts) = (Setting.Motion, Setting.Parts);
        bool isCounted = !Setting.HasOwnDistribution && (Setting.IsUniform || position is null);
        double? molecules = isCounted ? parts.Sum(part => position is null ? part.Molecules : part.Density) : null;
        Part[] clouds = [.. parts.Select(part => part.Smoothed(_ => true))];
        if (position is not { } probe)
        {
            // A box is drawn from a Gaussian half as wide again as the one of its own volume, which covers its corners.
            var laws = clouds.Select((cloud, i) => FreeFlight.Whole(
                parts[i].Region is null ? cloud : cloud with { Sharpness = 0.7 * cloud.Sharpness }, motion, time, false));
            var relaxed = model.Hot.Append(model.Equilibrium).Select(part => (FreeFlight.Whole(part, motion, time, true), 1.0));
            return new(
                default, time, [.. laws.Select(law => (law, 1.0 / clouds.Length)), .. relaxed],
                model.Equilibrium with { Density = parts.Sum(part => part.Molecules) }, [[]], molecules);
        }

        // From afar a box is a narrow beam, which its own Maxwellian would seldom hit; so both cover it.
        Part[] free = [.. model.Gaussians.Union(clouds).Select(part => FreeFlight.At(part, motion, probe, time))];
        double total = free.Sum(part => part.Density) + double.Epsilon, kept = Math.Exp(-Relaxation * CollisionTimes);
        var cover = free.Select(part => (Surroundings.LawAt(probe, part), 0.2 / free.Length + 0.8 * part.Density / total));
        var mixed = FreeFlight.At(model.Equilibrium, motion, probe, time, isMixed: true);
        Part[] guide = parts.Any(part => part.Region is not null)
            ? [mixed]
            : [.. parts.Select(part => Share(kept, FreeFlight.At(part, motion, probe, time) with { Bkw = part.Bkw })),
                Share(1 - kept, mixed)];
        var hot =
            model.Hot.Select(part => (Surroundings.LawAt(probe, FreeFlight.At(part, motion, probe, time, isMixed: true)), 0.3));
        return new(probe, time, [.. cover, .. hot, (Surroundings.LawAt(probe, mixed), Setting.Collides ? 1 : 0.05)], mixed,
            [[], guide], molecules);
    }

    private static Part Share(double share, Part part) => part with { Density = share * part.Density };

    private ProblemException OutOfReach() => new($"{PastHorizon()}; for longer times use DSMC.");

    private string PastHorizon() =>
        Invariant($"{Subject} is {CollisionTimes:0.#} collision times after the start, and trees grow exponentially with that. ")
        + Invariant($"About {Horizon} collision times ({Horizon / CollisionRate * Setting.Units.Time:0.#e0} s) are within reach");
}
