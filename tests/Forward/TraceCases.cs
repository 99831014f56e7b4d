using static BranchingBoltzmann.Tests.Forward.FlightCase;

namespace BranchingBoltzmann.Tests.Forward;

/// <summary>Traces that collide with a carrier.</summary>
internal static class TraceCases
{
    public static IReadOnlyDictionary<string, FlightCase> All { get; } = new Dictionary<string, FlightCase>
    {
        // The value, to ± 0.002e12, is from a separate program that flies hard spheres through the stream. It is in
        // proportion to the collision rate.
        ["return flux"] = new("""
            species = [
              { name = "vapour", mass = 2.99e-26, model = "hard-sphere", diameter = 4e-10 },
              { name = "ambient", mass = 2.66e-26, model = "hard-sphere", diameter = 3e-10 },
            ]
            surface = [
              { name = "air", shape = "sphere", gas = "inside", center = [0, 0, 0], radius = 20, boundary = "reservoir", composition = "ambient", density = 1e15, temperature = 1000, velocity = [7800, 0, 0] },
              { name = "craft", shape = "sphere", gas = "outside", center = [0, 0, 0], radius = 1, boundary = "diffuse", temperature = 300, sticking = 1, composition = "vapour", outgassing = 1e15 },
            ]
            measure = [{ quantity = "incident-flux", surface = "craft", species = "vapour" }]
            """, 0.035, 1.435e12),
        ["equilibrium in a dense carrier"] = Equilibrium(),
    };

    /// <summary>
    /// However often it collides, a trace from the carrier's own reservoir is at equilibrium, and so is its rotation.
    /// </summary>
    private static FlightCase Equilibrium() => new("""
        species = [
          { name = "dirt", mass = 1.2e-25, model = "vss", diameter = 5e-10, omega = 0.8, alpha = 1.4, reference_temperature = 273, rotational_dof = 3, rotational_collisions = 2 },
          { name = "carrier", mass = 4.65e-26, model = "vss", diameter = 4e-10, omega = 0.7, alpha = 1.3, reference_temperature = 273, rotational_dof = 2, rotational_collisions = 2 },
        ]
        surface = [
          { name = "room", shape = "sphere", gas = "inside", center = [0, 0, 0], radius = 0.02, boundary = "reservoir", composition = { carrier = 1, dirt = 1e-9 }, density = 1e20, temperature = 300 },
          { name = "ball", shape = "sphere", gas = "outside", center = [0, 0, 0], radius = 0.012, boundary = "diffuse", temperature = 300 },
        ]
        measure = [
          { quantity = "incident-flux", surface = "ball", species = "dirt" },
          { quantity = "heat-transfer", surface = "ball", species = "dirt", tolerance = 6e-10 },
        ]
        """, 0.05, Flux(1e11, 300, 1.2e-25), 0);
}
