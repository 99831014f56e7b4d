namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Sums over molecules: for a cubic metre at a point, or for a second on a surface.</summary>
internal readonly record struct Moments(double Number, double Mass, V Momentum, double Energy)
{
    public Moments With(double mass, V velocity, double count) => new(
        Number + count, Mass + count * mass, Momentum + count * mass * velocity,
        Energy + count * mass * velocity.Dot(velocity) / 2);

    public Moments Times(double factor) => new(factor * Number, factor * Mass, factor * Momentum, factor * Energy);
}

/// <summary>What the plain DSMC reads, on a surface or else at a point.</summary>
/// <param name="Read">Makes the quantity from the sums.</param>
internal sealed record DsmcGauge(Func<Moments, double> Read)
{
    public Part? Part { get; init; }

    /// <summary>With y = 0, and between planes x = 0 too.</summary>
    public V Point { get; init; }

    /// <summary>Null for all.</summary>
    public Species? Only { get; init; }

    /// <summary>Whether what leaves the surface is taken off.</summary>
    public bool IsNet { get; init; }

    public double SpeedAbove { get; init; }

    public bool Counts(Species species) => Only is null || ReferenceEquals(Only, species);
}

/// <summary>Measures whose truths come from the plain DSMC. In a can, a vector's is along the axis.</summary>
internal static class DsmcMeasures
{
    public static void AskDensity(this PlainDsmc dsmc, V point, Species? only = null) =>
        dsmc.AskAt("density", new(sums => sums.Number) { Point = point, Only = only });

    /// <summary>Between planes only, since a ring's sums hold no outward flow.</summary>
    public static void AskTemperature(this PlainDsmc dsmc, V point) => dsmc.AskAt(
        "temperature",
        new(sums => (2 * sums.Energy - sums.Momentum.Dot(sums.Momentum) / sums.Mass) / (3 * Species.K * sums.Number))
        {
            Point = point,
        });

    public static void AskVelocity(this PlainDsmc dsmc, V point, V direction)
    {
        var (key, along) = dsmc.Sketch.Component(direction);
        dsmc.AskAt("velocity", new(sums => dsmc.Axial(sums.Momentum).Dot(along) / sums.Mass) { Point = point }, key);
    }

    public static void AskTraction(this PlainDsmc dsmc, Part part, V direction)
    {
        var (key, along) = dsmc.Sketch.Component(direction);
        dsmc.AskOn("traction", new(sums => dsmc.Axial(sums.Momentum).Dot(along)) { Part = part, IsNet = true }, key);
    }

    public static void AskHeat(this PlainDsmc dsmc, Part part) =>
        dsmc.AskOn("heat-transfer", new(sums => sums.Energy) { Part = part, IsNet = true });

    public static void AskFlux(this PlainDsmc dsmc, Part part, Species? only = null, double above = 0) => dsmc.AskOn(
        "incident-flux", new(sums => sums.Number) { Part = part, Only = only, SpeedAbove = above },
        above > 0 ? Key.Above(above) : null);

    private static V Axial(this PlainDsmc dsmc, V vector) => dsmc.Radius == 0 ? vector : vector.Z * V.Ez;

    private static void AskAt(this PlainDsmc dsmc, string quantity, DsmcGauge gauge, string? key = null) => dsmc.Watch(
        gauge,
        truth => dsmc.Sketch.Ask(
            quantity, truth, dsmc.Sketch.At(gauge.Point), Key.Time(dsmc.Time) ?? Key.Steady, Key.Of(gauge.Only), key));

    /// <summary>In a steady state.</summary>
    private static void AskOn(this PlainDsmc dsmc, string quantity, DsmcGauge gauge, string? key = null)
    {
        double area = (dsmc.Radius == 0 ? 1 : gauge.Part!.Body.WettedArea) * dsmc.Sketch.Size * dsmc.Sketch.Size;
        dsmc.Watch(
            gauge,
            truth => dsmc.Sketch.Ask(quantity, truth.Times(1 / area), gauge.Part!.Key, Key.Steady, Key.Of(gauge.Only), key));
    }
}
