using BranchingBoltzmann.Planning;
using BranchingBoltzmann.Problems;

namespace BranchingBoltzmann.Cli.Output;

/// <summary>One value of a problem, in SI.</summary>
/// <param name="Key">As problem files spell it.</param>
/// <param name="Value">A number, a text, a vector, or a list of one of these; null where it does not apply.</param>
/// <param name="Unit">Empty for a pure number or a text.</param>
internal sealed record Fact(string Key, object? Value, string Unit = "");

/// <summary>A problem as it was understood, table by table.</summary>
internal static class ProblemSummary
{
    public static Fact[] Of(Gas gas) =>
    [
        new("model", Wording.Spell(gas.Model)),
        new("mass", gas.Mass, "kg"),
        .. If(gas.Model == CollisionModel.Maxwell, new Fact("rate_coefficient", gas.RateCoefficient, "m³/s")),
        .. If(gas.Model is not (CollisionModel.None or CollisionModel.Maxwell), new Fact("diameter", gas.Diameter, "m")),
        .. If(
            gas.Model is CollisionModel.Vhs or CollisionModel.Vss,
            new("omega", gas.Omega),
            new("reference_temperature", gas.ReferenceTemperature, "K")),
        .. If(gas.Model == CollisionModel.Vss, new Fact("alpha", gas.Alpha)),
    ];

    public static Fact[] OfForce(Problem problem) =>
    [
        .. If(problem.Acceleration != default, new Fact("acceleration", problem.Acceleration, "m/s²")),
        .. If(problem.TrapFrequency != default, new Fact("trap_frequency", problem.TrapFrequency, "Hz")),
    ];

    public static Fact[] Of(InitialPart part) =>
    [
        new("distribution", part.Bkw ? "bkw" : "maxwell"),
        .. Density(part.Density, part.Temperature.Dot(Vector3D.All(1)) / 3),
        new("temperature", part.Temperature, "K"),
        new("velocity", part.Velocity, "m/s"),
        .. If(part.Cloud is not null, new("cloud.center", part.Cloud?.Center, "m"), new("cloud.width", part.Cloud?.Width, "m")),
        .. If(part.Region is not null, new("region.min", part.Region?.Min, "m"), new("region.max", part.Region?.Max, "m")),
    ];

    public static Fact[] Of(Surface surface) => [new("name", surface.Name), .. Of(surface.Shape), .. Of(surface.Boundary)];

    public static Fact[] Of(Measure measure) =>
    [
        new("name", measure.Name),
        new("quantity", measure.Quantity.FileName()),
        new("unit", measure.Quantity.Unit()),
        measure.Times.Count == 0 ? new("time", "steady") : new("time", measure.Times, "s"),
        .. new Fact[]
        {
            new("components", measure.Components),
            new("position", measure.Positions, "m"),
            new("velocity", measure.Velocities, "m/s"),
            new("speed_above", measure.SpeedAbove, "m/s"),
            new("energy_above", measure.EnergyAbove, "J"),
            new("radius_above", measure.RadiusAbove, "m"),
            new("surface", measure.Surface),
            new("about", measure.Quantity == Quantity.Torque ? measure.About : null, "m"),
            new("from", measure.From),
            new("to", measure.To),
            new("tolerance", measure.Tolerance, measure.Quantity.Unit() == "1" ? "" : measure.Quantity.Unit()),
        }.Where(fact => fact.Value is not (null or System.Collections.ICollection { Count: 0 })),
    ];

    public static Fact[] Of(ProblemScales scales) =>
    [
        new("temperature", scales.Temperature, "K"),
        new("mean_free_path", scales.MeanFreePath, "m"),
        new("knudsen_number", scales.Knudsen),
        new("collision_time", scales.CollisionTime, "s"),
        new("viscosity", scales.Viscosity, "Pa·s"),
        new("time_within_reach", scales.Horizon, "s"),
    ];

    private static Fact[] Of(Shape shape)
    {
        Fact side = new("gas", Wording.Spell(shape.Gas));
        Fact[] flatSide = If(shape.Gas == GasSide.Both, side);
        return shape switch
        {
            PlaneShape s => [Kind("plane"), new("point", s.Point, "m"), new("normal", s.Normal.Unit), .. flatSide],
            DiscShape s =>
            [
                Kind("disc"), new("center", s.Center, "m"), new("normal", s.Normal.Unit), new("radius", s.Radius, "m"),
                .. If(s.InnerRadius > 0, new Fact("inner_radius", s.InnerRadius, "m")), .. flatSide,
            ],
            CylinderShape s =>
                [Kind("cylinder"), new("from", s.From, "m"), new("to", s.To, "m"), new("radius", s.Radius, "m"), side],
            SphereShape s => [Kind("sphere"), new("center", s.Center, "m"), new("radius", s.Radius, "m"), side],
            BoxShape s => [Kind("box"), new("min", s.Min, "m"), new("max", s.Max, "m"), side],
            _ => [Kind("mesh"), .. Of(((MeshShape)shape).Mesh), side],
        };

        static Fact Kind(string name) => new("shape", name);
    }

    // Its extent shows a wrong unit or rotation at a glance.
    private static Fact[] Of(Geometry.TriangleMesh mesh)
    {
        var extent = Geometry.Extent.Of(mesh.Vertices);
        return [new("triangles", (double)(mesh.Corners.Length / 3)), new("min", extent.Min, "m"), new("max", extent.Max, "m")];
    }

    private static Fact[] Of(Boundary boundary) =>
    [
        new("boundary", Wording.Spell(boundary.Kind)),
        .. If(boundary.Kind == BoundaryKind.Reservoir, Density(boundary.Density, boundary.Temperature)),
        .. If(boundary.Temperature > 0, new("temperature", boundary.Temperature, "K"), new("velocity", boundary.Velocity, "m/s")),
        .. If(boundary.Kind == BoundaryKind.Maxwell, new Fact("accommodation", boundary.Accommodation)),
        .. If(
            boundary.Kind == BoundaryKind.Cll,
            new("normal_accommodation", boundary.NormalAccommodation),
            new("tangential_accommodation", boundary.TangentialAccommodation)),
        .. If(boundary.Sticking > 0, new Fact("sticking", boundary.Sticking)),
    ];

    private static Fact[] Density(double density, double temperature) =>
        [new("density", density, "1/m³"), new("pressure", density * PhysicalConstants.Boltzmann * temperature, "Pa")];

    private static Fact[] If(bool applies, params Fact[] facts) => applies ? facts : [];
}
