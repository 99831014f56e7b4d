using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Physics;

namespace BranchingBoltzmann.Planning;

/// <summary>Derives the majorant and the sampling laws of a gas among surfaces.</summary>
internal sealed class WalledModel
{
    private const double Raise = 1.2;

    /// <summary>Within this <see cref="Equilibria.Gap"/>, one Maxwellian samples another with little variance.</summary>
    private const double Near = 0.15;

    private readonly Setting setting;
    private readonly Scene scene;
    private readonly Part[] feeds, walls, echoes;

    public WalledModel(Setting setting, Scene scene, bool isSteady)
    {
        (this.setting, this.scene) = (setting, scene);
        Initial = isSteady ? [] : setting.Parts;
        Part[] reservoirs = [.. setting.Walls.Where(wall => wall.Emits > 0).Select(wall => wall.Maxwellian)];
        feeds = Distinct(reservoirs.Concat(Initial.Select(part => new Part(part.Density, part.Drift, part.Variance))));
        walls = Distinct(setting.Walls.Where(wall => wall is { IsSource: true, Emits: 0 }).Select(wall => wall.Maxwellian));
        Sources = Distinct(feeds.Concat(walls));
        echoes = Distinct(Echoes.Of(Sources, setting.Walls, scene));

        double[] densities = [.. setting.Walls.Where(wall => wall.Keeps == 0).Select(wall => wall.Emits)];
        if (!isSteady) densities = [.. densities, Equilibria.Densest(Initial)];
        Equilibrium = Equilibria.Of(Sources, [.. Sources.Select(_ => 1.0)]) with { Density = densities.Average() };
        Density = (densities.Max() + densities.Average()) / 2;
        Gap = Sources.Concat(echoes).Max(source => Equilibria.Gap(source, Equilibrium));
        IsClosed = setting.Walls.All(wall => wall.Keeps is 0 or 1)
            && Initial.All(part => part is { IsUniform: true, Bkw: false });
        DensityGap = 1 - densities.Min() / densities.Max();
        Rate = Majorant();
    }

    public IReadOnlyList<Part> Initial { get; }

    /// <summary>Every distinct Maxwellian of the reservoirs, the initial state and the walls.</summary>
    public IReadOnlyList<Part> Sources { get; }

    /// <summary>What equal amounts of them would reach together, at the mean density of the reservoirs.</summary>
    public Part Equilibrium { get; }

    /// <summary>The density that ν̂ is set for.</summary>
    public double Density { get; }

    /// <summary>Whether all sources have nearly one temperature and drift.</summary>
    public bool IsMild => Gap < Near;

    /// <summary>Whether f is close to the equilibrium everywhere.</summary>
    public bool IsNearEquilibrium => IsMild && IsClosed && DensityGap < 2 * Near;

    /// <summary>Whether a fast stream piles gas up on a wall.</summary>
    public bool HasHalo => Rate.Halo.Density > 0;

    /// <summary>The stream's drift over the thermal speed of what the coldest wall emits, where there is a halo.</summary>
    public double SpeedRatio => Rate.Background.Drift.Length / Math.Sqrt(Rate.Halo.Spread / RateBound.SpreadPerVariance);

    /// <summary>The collisions with the stream of a molecule that a body emits, within one radius of it.</summary>
    public double HaloCollisions =>
        Rate.Background.At<Scalar>(default, 0).Value / Raise * Rate.HaloRadius * SpeedRatio / Rate.Background.Drift.Length;

    public bool IsAtEquilibrium => !setting.HasOwnDistribution && IsClosed && Gap < 1e-12 && DensityGap < 1e-12;

    /// <summary>The mean free path at <see cref="Density"/>, over the size of the geometry.</summary>
    public double Knudsen => Math.Sqrt(RateBound.SpreadPerVariance * Equilibrium.MeanVariance) / CollisionRate;

    public double CollisionRate => Density * setting.CrossSection.MeanRate(Equilibrium.MeanVariance);

    /// <summary>The Maxwellians that a root may take off f. The first is none.</summary>
    public IReadOnlyList<Part?> References => [null, Equilibrium, .. feeds.Take(3)];

    private WallRate Rate { get; }

    private double Gap { get; }

    private double DensityGap { get; }

    /// <summary>No wall is a pump, and the initial state is a plain Maxwellian.</summary>
    private bool IsClosed { get; }

    /// <summary>
    /// The trees needed to find every reservoir that matters. Paths end on the openings about in proportion to their areas, so a
    /// pinhole that feeds much of the gas may never be hit, and no statistic would show that.
    /// </summary>
    /// <param name="distance">The probe's from the scene's centre, which sets how much of an endless plane it sees.</param>
    public long FewestTrees(double distance)
    {
        const double Hits = 30, Negligible = 1e-4;
        double sky = 4 * Math.PI * Math.Max(1, distance * distance);
        var sinks =
            setting.Walls.Select((wall, i) => (wall.Emits, Area: (1 - wall.Keeps) * Math.Min(scene.Area(i), sky))).ToList();
        double area = sinks.Sum(sink => sink.Area), fed = sinks.Sum(sink => sink.Emits * sink.Area);
        return (long)sinks.Where(sink => sink.Emits * sink.Area > Negligible * fed)
            .Select(sink => Math.Min(Hits * area / sink.Area, 1e18))
            .DefaultIfEmpty().Max();
    }

    /// <summary>Whether a velocity lies along a surface everywhere.</summary>
    public bool IsAlong(int surface, Vector3D velocity) =>
        scene.Quadrature(surface).All(patch => Math.Abs(patch.Normal.Dot(velocity)) <= 1e-12 * velocity.Length);

    /// <summary>The Maxwellians that cover the gas, with their shares in a law of what arrives somewhere.</summary>
    public IReadOnlyCollection<(Part Part, double Share)> Cover()
    {
        if (IsMild) return [(Equilibrium, 1)];
        List<(Part, double)> cover =
            [.. feeds.Select(feed => (feed, 1.0 / feeds.Length)), .. walls.Select(wall => (wall, 0.2 / walls.Length))];
        cover.AddRange(echoes.Select(echo => (echo, 0.6 / echoes.Length)));
        if (setting.Collides) cover.Add((Equilibrium, 0.3));
        return cover;
    }

    public WalledGasConstants Write(TableBuilder table, Tuning tuning)
    {
        EnvelopePart[] envelope = IsMild
            ? [new(Equilibrium, 1, 1, 0, true)]
            :
            [
                .. Sources.Select(source => new EnvelopePart(source, 1, 1, 0, false)), new(Equilibrium, 0.5, 0.1, 0, true),
                .. echoes.Select(echo => new EnvelopePart(echo, 1.0 / echoes.Length, 1.0 / echoes.Length, 0, false)),
            ];
        var initial = PartSum.Write(table, Initial);
        var equilibrium = PartSum.Write(table, [Equilibrium]);
        var partners = Envelope.Write(table, envelope, default);
        var arrivals = ArrivalLaw.Write(table, Cover());
        int firstWall = table.Next;
        foreach (var wall in setting.Walls) wall.Write(table);
        return new(
            initial, equilibrium, partners, Rate, arrivals, firstWall, setting.Walls.Count, tuning.OwnShare, tuning.Carleman);
    }

    private static Part[] Distinct(IEnumerable<Part> parts) => [.. parts.DistinctBy(part => (part.Drift, part.Variance))];

    private RateBound Bound(Part gas, double density) =>
        new(setting.CrossSection, Raise * density, gas.Drift, RateBound.SpreadPerVariance * gas.MeanVariance);

    private WallRate Majorant()
    {
        var stream = Equilibria.Of(feeds, [.. feeds.Select(feed => feed.Density)]);
        var rate = new WallRate(Bound(stream, Density), default, default, 0);
        bool IsBody(int surface) => setting.Walls[surface].Keeps > 0 && double.IsFinite(scene.Area(surface));
        int[] bodies = [.. Enumerable.Range(0, setting.Walls.Count).Where(IsBody)];
        if (bodies.Length == 0 || stream.Drift.Square < stream.MeanVariance) return rate;

        // What a wall takes in from the stream, it gives back at its own slow thermal speed, into half of all directions.
        var cold = walls.MinBy(wall => wall.MeanVariance) ?? stream with { Drift = default };
        double piled = Density * stream.Drift.Length / Math.Sqrt(cold.MeanVariance / (2 * Math.PI)) / 2;
        var largest = bodies.Select(scene.Bounds).MaxBy(bounds => bounds.Radius);
        double radius = bodies.Select(scene.Bounds).Max(bounds => (bounds.Center - largest.Center).Length + bounds.Radius);
        double filling = Math.Min(1, bodies.Sum(scene.Area) / (4 * Math.PI * radius * radius));
        return rate with { Halo = Bound(cold, filling * piled), HaloCenter = largest.Center, HaloRadius = radius };
    }
}
