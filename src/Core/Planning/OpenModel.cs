using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Physics;

namespace BranchingBoltzmann.Planning;

/// <summary>Derives the majorant, the sampling laws and the guide of a gas without walls, as one probe sees it.</summary>
internal sealed class OpenModel
{
    /// <summary>ν̂ over the expected collision frequency, for the paper's estimator. The guided one does best at 1.</summary>
    private const double PaperRaise = 1.2;

    /// <summary>
    /// A cloud's true density lies between its free flight's and its equilibrium's; this is the latter's share of ν̂.
    /// </summary>
    private const double MixedShare = 0.4;

    /// <summary>
    /// The largest share of each of <see cref="Hot"/> in the guide, which keeps its far tail from being much too low.
    /// </summary>
    private const double HotShare = 0.02;

    private const double CoolingStep = 4;
    private const int MostBeams = 8;

    private const double Never = 1e100;

    private readonly Setting setting;
    private readonly double overlap;

    /// <param name="setting">The problem.</param>
    /// <param name="position">The probe; null for a whole cloud.</param>
    /// <param name="time">Its time.</param>
    public OpenModel(Setting setting, Vector3D? position, double time)
    {
        this.setting = setting;
        var parts = setting.Parts;
        bool isBounded = parts.All(part => double.IsFinite(part.Molecules));
        Gaussians = [.. parts.Select(part => part.Smoothed(setting.IsTrapped))];
        overlap = Equilibria.Densest(parts) / parts.Sum(part => part.Density);
        if (position is not { } probe || setting.Motion.Omega != default || (isBounded && parts.All(part => part.Region is null)))
        {
            Equilibrium = Equilibria.OfClouds([.. parts.Select(part => part.Smoothed(_ => true))], setting.Motion);
        }
        else
        {
            // Only the gas that can reach the probe matters, so that far from a shock tube's diaphragm the guide is exact.
            Equilibrium = Equilibria.Of(
                parts, [.. parts.Select(part => FreeFlight.Density(part, setting.Motion, probe, time) + 1e-14 * part.Density)]);
        }

        IsShaped = Gaussians.Any(part => part.Sharpness != default);
        Expansion = Vector3D.ByAxis(
            axis => setting.IsTrapped(axis) ? 0 : Gaussians.Min(part => part.Sharpness[axis] * part.Variance[axis]));
        ExpansionTime = Expansion == default ? Never : 1 / Math.Sqrt(Expansion.Largest);

        // A Gaussian cloud's molecules see 2^(−1/2) of its peak density for each bounded axis.
        double Seen(Part part) =>
            part.Density * Math.Pow(0.5, Enumerable.Range(0, 3).Count(axis => part.Sharpness[axis] > 0) / 2.0);
        double fastest =
            parts.Max(part => (part.MeanVariance + Equilibrium.MeanVariance + (part.Drift - Equilibrium.Drift).Square / 3) / 2);
        CollisionRate =
            overlap * Gaussians.Sum(Seen) * setting.CrossSection.MeanRate(Math.Max(fastest, Equilibrium.MeanVariance));
        Hot = [.. HotParts()];
        CollisionTimes = CollisionRate * Enumerable.Range(0, 200).Sum(step => Dilution(time, step));
    }

    /// <summary>The parts as the sampling laws see them: a box is endless, or a cloud along a trapped axis.</summary>
    public IReadOnlyList<Part> Gaussians { get; }

    /// <summary>What the gas would relax to, as a state at t = 0.</summary>
    public Part Equilibrium { get; }

    /// <summary>
    /// Gas that is hotter than the equilibrium for a while, each with the density that the guide gives it. Collisions turn the
    /// molecules of a hot axis or of a thin, fast beam in every direction long before they cool them.
    /// </summary>
    public IReadOnlyList<Part> Hot { get; }

    /// <summary>The mean collision frequency at t = 0, of the part that collides most.</summary>
    public double CollisionRate { get; }

    /// <summary>The mean number of collisions of a molecule up to the probe's time.</summary>
    public double CollisionTimes { get; }

    public double ExpansionTime { get; }

    /// <summary>Whether f is Maxwellian everywhere and for ever, so that collisions change nothing.</summary>
    public bool StaysMaxwellian => !setting.HasOwnDistribution && IsBalanced(Equilibrium) && setting.Parts.All(part =>
        part is { Bkw: false, Region: null } && Equilibria.Gap(part, Equilibrium) < 1e-12
        && (part.Sharpness - Equilibrium.Sharpness).Length <= 1e-12 * part.Sharpness.Length
        && (part.Center - Equilibrium.Center).Square * part.Sharpness.Length < 1e-24);

    private bool IsShaped { get; }

    private Vector3D Expansion { get; }

    public OpenGasConstants Write(TableBuilder table, Tuning tuning)
    {
        double raise = tuning.Guided ? 1 : PaperRaise, mixed = Equilibrium.IsUniform ? 0 : MixedShare;
        var motion = setting.Motion;
        EnvelopePart[] envelope =
        [
            .. Gaussians.Select(part => new EnvelopePart(part, 1, 1, raise * overlap * (1 - mixed), false)),
            new(IsShaped ? Equilibrium : Equilibrium with { Sharpness = default }, 1, 1, raise * mixed, true),
            .. Hot.Select(part => new EnvelopePart(IsShaped ? part : part with { Sharpness = default }, 0.5, 0.5, 0, true)),
        ];
        double density = IsShaped
            ? envelope.Sum(one => one.RateWeight * MostCompressed(one.Part))
            : raise * Equilibria.Densest(setting.Parts);
        return new(
            PartSum.Write(table, setting.Parts),
            PartSum.Write(table, [Equilibrium, .. Hot], tuning.Guide),
            Envelope.Write(table, envelope, motion),
            new(setting.CrossSection, density, Equilibrium.Drift, RateBound.SpreadPerVariance * Equilibrium.MeanVariance),
            Fall: Vector3D.ByAxis(axis => setting.IsTrapped(axis) ? 0 : motion.Acceleration[axis]),
            Sag: Vector3D.ByAxis(axis => setting.IsTrapped(axis) ? motion.Acceleration[axis] / motion.Stiffness[axis] : 0),
            Expansion,
            ExpansionTime,
            tuning.Guide.Relaxation * CollisionRate,
            tuning.Carleman);
    }

    private IEnumerable<Part> HotParts()
    {
        var parts = setting.Parts;
        double cool = Equilibrium.MeanVariance,
            density = Math.Min(HotShare, parts.Min(part => part.Density) / parts.Sum(part => part.Density));
        Part Heated(double variance, Vector3D drift) =>
            Equilibrium with { Density = density * Equilibrium.Density, Drift = drift, Variance = Vector3D.All(variance) };

        double hottest = parts.Max(part => part.Variance.Largest);
        if (hottest > 1.2 * cool) yield return Heated(hottest, Equilibrium.Drift);

        // However thin a part is, its collisions with the rest make a gas like equal amounts of both; that then cools by steps.
        foreach (var part in parts.OrderByDescending(part => (part.Drift - Equilibrium.Drift).Square).Take(MostBeams))
        {
            var shared = Equilibria.Of([part, Equilibrium], [1, 1]);
            if (shared.MeanVariance > 1.5 * Math.Max(cool, hottest)) yield return Heated(shared.MeanVariance, shared.Drift);
        }
        double top = parts.Max(part => Equilibria.Of([part, Equilibrium], [1, 1]).MeanVariance);
        for (double variance = top / CoolingStep; variance > 1.5 * cool; variance /= CoolingStep)
        {
            yield return Heated(variance, Equilibrium.Drift);
        }
    }

    /// <summary>A cloud stays isotropic if every axis is at rest in its trap, or if all of them swing alike.</summary>
    private bool IsBalanced(Part cloud)
    {
        var stiffness = setting.Motion.Stiffness;
        return (cloud.MeanVariance * cloud.Sharpness - stiffness).Length <= 1e-12 * stiffness.Length
            || (stiffness.Largest == stiffness.Smallest
                && cloud.Sharpness.Largest - cloud.Sharpness.Smallest <= 1e-12 * cloud.Sharpness.Largest);
    }

    /// <summary>A cloud's peak density when a trap has focused it most.</summary>
    private double MostCompressed(Part cloud) => Enumerable.Range(0, 3).Where(setting.IsTrapped).Aggregate(
        cloud.Density,
        (density, axis) => density * Math.Sqrt(
            Math.Max(1, setting.Motion.Stiffness[axis] / (cloud.Sharpness[axis] * cloud.Variance[axis]))));

    /// <summary>
    /// One of the geometrically shrinking pieces of the integral over time of the density over its initial value.
    /// </summary>
    private double Dilution(double time, int step)
    {
        const double Ratio = 0.85;
        double end = time * Math.Pow(Ratio, step), middle = end * (1 + Ratio) / 2;
        var growth = Vector3D.All(1) + middle * middle * Expansion;
        return end * (1 - Ratio) / Math.Sqrt(growth.X * growth.Y * growth.Z);
    }
}
