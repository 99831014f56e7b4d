using MathNet.Numerics;
using static BranchingBoltzmann.Tests.Forward.FlightCase;

namespace BranchingBoltzmann.Tests.Forward;

/// <summary>Steady flows without collisions whose answers are known.</summary>
internal static class SteadyCases
{
    public const string Cll = """boundary = "cll", normal_accommodation = 0.6, tangential_accommodation = 0.5""";

    public static IReadOnlyDictionary<string, FlightCase> All { get; } = new Dictionary<string, FlightCase>
    {
        ["cold tube"] = new(Tube(20, "temperature = 77"), 0.025, 0.10932),
        ["getter pipe"] = new(Tube(400, "temperature = 300, sticking = 0.1"), 0.05, 6.403e-6),
        ["equilibrium, diffuse"] = Equilibrium("""boundary = "diffuse" """, atPoints: true),
        ["equilibrium, cll"] = Equilibrium(Cll, atPoints: true),
        ["equilibrium, maxwell"] = Equilibrium("""boundary = "maxwell", accommodation = 0.3""", atPoints: false),
        ["sphere in a stream"] = Sphere(),
        ["plate in an endless stream"] = Plate(),
        ["hot plane"] = HotPlane(),
        ["spinning cylinder"] = Spinning(),
        ["outgassing, with a trace"] = Outgassing(),
        ["weak leak behind a strong one"] = TwoLeaks(),
        ["beam"] = Beam(),
    };

    public static string Tube(double radii, string wall) => Diatomic + FormattableString.Invariant($$"""
        surface = [
          { name = "in", shape = "disc", center = [0, 0, 0], normal = [1, 0, 0], radius = 1, boundary = "reservoir", density = 1e17, temperature = 300 },
          { name = "wall", shape = "cylinder", gas = "inside", from = [0, 0, 0], to = [{{radii}}, 0, 0], radius = 1, boundary = "diffuse", {{wall}} },
          { name = "out", shape = "disc", center = [{{radii}}, 0, 0], normal = [-1, 0, 0], radius = 1, boundary = "vacuum" },
        ]
        measure = [{ quantity = "transmission", from = "in", to = "out" }]
        """);

    /// <summary>Whatever the wall's law, a vessel at its reservoir's temperature holds that Maxwellian.</summary>
    private static FlightCase Equilibrium(string law, bool atPoints)
    {
        const double Density = 1e17, Pressure = Density * Boltzmann * 300;
        double flux = Flux(Density, 300), fast = 1000 / Spread(300);
        string points = """
            { quantity = "density", position = [0.3, 0.6, 0.5] },
            { quantity = "pressure", position = [0.3, 0.6, 0.5] },
            { quantity = "temperature", position = [0.3, 0.6, 0.5] },
            { quantity = "rotational-temperature", position = [0.3, 0.6, 0.5] },
            { quantity = "fraction", position = [0.3, 0.6, 0.5], speed_above = 500 },
            { name = "spot", quantity = "incident-flux", surface = "box", position = [0.5, 0.4, 1] },
            { name = "push", quantity = "traction", surface = "port", position = [0, 0.5, 0.6], components = ["x"] },
            """;
        string text = Diatomic + $$"""
            surface = [
              { name = "box", shape = "box", gas = "inside", min = [0, 0, 0], max = [1, 1, 1], temperature = 300, {{law}} },
              { name = "port", shape = "disc", center = [0, 0.5, 0.5], normal = [1, 0, 0], radius = 0.45, boundary = "reservoir", density = 1e17, temperature = 300 },
              { name = "lid", shape = "disc", center = [1, 0.5, 0.5], normal = [-1, 0, 0], radius = 0.4, temperature = 300, {{law}} },
            ]
            measure = [
              { quantity = "incident-flux", surface = "lid" },
              { name = "fast", quantity = "incident-flux", surface = "lid", speed_above = 1000 },
              { quantity = "traction", surface = "lid", components = ["x"] },
              { quantity = "heat-transfer", surface = "lid", tolerance = 1e-3 },
              {{(atPoints ? points : "")}}
            ]
            """;
        double[] inGas = [Density, Pressure, 300, 300, Faster(500 / Spread(300)), flux, -Pressure];
        return new(text, 0.075, [flux, flux * Faster(fast, 3), Pressure, 0, .. atPoints ? inGas : []]);
    }

    /// <summary>Schaaf and Chambré's drag and heating of a diffuse sphere, a thousandth of its reservoir's size.</summary>
    private static FlightCase Sphere()
    {
        double s = 1500 / (Math.Sqrt(2) * Spread(800)), bell = Math.Exp(-s * s) / Math.Sqrt(Math.PI);
        double erf = SpecialFunctions.Erf(s);
        double drag = (2 * s * s + 1) * bell / (s * s * s) + (4 * s * s * s * s + 4 * s * s - 1) * erf / (2 * s * s * s * s)
            + 2 * Math.Sqrt(Math.PI * 300 / 800) / (3 * s);

        // The sphere meets n π R² ⟨c⟩ molecules, which bring n π R² m ⟨c³⟩ / 2 of translation.
        double unit = 1e16 * Math.Sqrt(2) * Spread(800) / 4, flux = unit * (bell + (s + 0.5 / s) * erf);
        double brought = unit * Boltzmann * 800 * ((s * s + 2.5) * bell + (s * s * s + 3 * s + 0.75 / s) * erf);
        double force = drag * 0.5 * 1e16 * Mass * 1500 * 1500 * Math.PI * 1e-6;
        return new(Diatomic + """
            surface = [
              { name = "air", shape = "sphere", gas = "inside", center = [0, 0, 0], radius = 1, boundary = "reservoir", density = 1e16, temperature = 800, velocity = [1500, 0, 0] },
              { name = "ball", shape = "sphere", gas = "outside", center = [0.1, 0.2, 0], radius = 0.001, boundary = "diffuse", temperature = 300 },
            ]
            measure = [
              { quantity = "force-coefficient", surface = "ball", reference_area = 3.14159265e-6, components = ["drag"] },
              { quantity = "torque", surface = "ball", about = [0, 0, 0], components = ["z"] },
              { quantity = "heat-transfer", surface = "ball" },
            ]
            """, 0.015, drag, -0.2 * force, brought + flux * Boltzmann * (800 - 3 * 300));
    }

    /// <summary>A plate that keeps all, in a stream from a plane: no molecule can be drawn from the plane's side.</summary>
    private static FlightCase Plate() => new(Diatomic + """
        surface = [
          { name = "sky", shape = "plane", point = [0, 0, 0], normal = [1, 0, 0], boundary = "reservoir", density = 1e16, temperature = 300, velocity = [200, 50, 0] },
          { name = "plate", shape = "disc", center = [1, 0, 0], normal = [-1, 0, 0], radius = 0.1, boundary = "vacuum" },
        ]
        measure = [{ quantity = "incident-flux", surface = "plate" }]
        """, 0.015, Flux(1e16, 300) * Math.Exp(-0.5 * Math.Pow(200 / Spread(300), 2))
            + 1e16 * 100 * SpecialFunctions.Erfc(-200 / (Math.Sqrt(2) * Spread(300))));

    /// <summary>Each molecule takes 2k ΔT of translation and k ΔT of rotation, and a share of the wall's sliding.</summary>
    private static FlightCase HotPlane() => new(Diatomic + """
        surface = [
          { name = "left", shape = "plane", point = [0, 0, 0], normal = [1, 0, 0], boundary = "reservoir", density = 5e19, temperature = 300 },
          { name = "wall", shape = "plane", point = [0.01, 0, 0], normal = [-1, 0, 0], boundary = "maxwell", accommodation = 0.7, temperature = 600, velocity = [0, 400, 0] },
        ]
        measure = [
          { quantity = "heat-transfer", surface = "wall" },
          { quantity = "traction", surface = "left", components = ["y"] },
        ]
        """, 0.025, 0.7 * Flux(5e19, 300) * (0.5 * Mass * 400 * 400 - 3 * Boltzmann * 300), 0.7 * Flux(5e19, 300) * Mass * 400);

    /// <summary>Every molecule arrives with no spin on average, and leaves with the wall's. The far wall takes that up.</summary>
    private static FlightCase Spinning()
    {
        double torque = Flux(1e17, 300) * Math.Tau * 0.1 * 0.4 * Mass * 3000 * 0.1 * 0.1;
        return new(Diatomic + """
            surface = [
              { name = "room", shape = "sphere", gas = "inside", center = [1, 0, 0], radius = 0.3, boundary = "reservoir", density = 1e17, temperature = 300 },
              { name = "rotor", shape = "cylinder", gas = "outside", from = [1, 0, -0.2], to = [1, 0, 0.2], radius = 0.1, boundary = "diffuse", temperature = 300, spin = 3000 },
              { name = "top", shape = "disc", center = [1, 0, 0.2], normal = [0, 0, 1], radius = 0.1, boundary = "specular" },
              { name = "bottom", shape = "disc", center = [1, 0, -0.2], normal = [0, 0, -1], radius = 0.1, boundary = "specular" },
            ]
            measure = [
              { name = "brake", quantity = "torque", surface = "rotor", about = [1, 0, 0], components = ["z"] },
              { name = "drive", quantity = "torque", surface = "room", about = [1, 0, 0], components = ["z"] },
            ]
            """, 0.1, -torque, torque);
    }

    /// <summary>
    /// A ball in the middle of a sphere is lit evenly, so the wall's flux is the outgassing over the share that the ball keeps. A
    /// point sees that flux all round, but for the ball's disc.
    /// </summary>
    private static FlightCase Outgassing()
    {
        double ball = (1 - Math.Sqrt(1 - Math.Pow(0.06 / 0.15, 2))) / 2;
        double Density(double outgassing, double sticking, double mass) =>
            outgassing / (0.09 * sticking) / Flux(1, 300, mass) * (1 - sticking * ball);
        double heavy = Density(1e14, 0.8, 6e-26), light = Density(100, 0.4, 6e-27), area = 4 * Math.PI * 0.04;
        return new("""
            gas = { model = "none" }
            species = [{ name = "heavy", mass = 6e-26, model = "none" }, { name = "light", mass = 6e-27, model = "none" }]
            surface = [
              { name = "vessel", shape = "sphere", gas = "inside", center = [0, 0, 0], radius = 0.2, boundary = "diffuse", temperature = 300, outgassing = 1e14, composition = { heavy = 1, light = 1e-12 } },
              { name = "pump", shape = "sphere", gas = "outside", center = [0, 0, 0], radius = 0.06, boundary = "diffuse", temperature = 300, sticking = { heavy = 0.8, light = 0.4 } },
            ]
            measure = [
              { quantity = "density", position = [0.15, 0, 0], species = ["heavy", "light"] },
              { name = "taken", quantity = "flow", surface = "pump" },
              { name = "given", quantity = "flow", surface = "vessel", species = "light" },
              { name = "arriving", quantity = "transmission", from = "vessel", to = "pump", species = "light", count = "arriving" },
              { name = "kept", quantity = "transmission", from = "vessel", to = "pump", species = "light", count = "kept" },
            ]
            """, 0.05, heavy, light, 1e14 * area, -100 * area, 1 / 0.4, 1);
    }

    /// <summary>
    /// Two cosine sources in a sphere that keeps all: the one is 10,000 times stronger, and a hundred times further.
    /// </summary>
    private static FlightCase TwoLeaks()
    {
        double Beamed(double throughput, double radius, double distance) =>
            throughput / (Math.PI * radius * radius) / Flux(1, 300) * (1 - distance / double.Hypot(radius, distance)) / 2;
        return new(Diatomic + """
            surface = [
              { name = "cold", shape = "sphere", gas = "inside", center = [0, 0, 0], radius = 1, boundary = "vacuum" },
              { name = "strong", shape = "disc", center = [-0.9, 0, 0], normal = [1, 0, 0], radius = 1e-3, gas = "both", boundary = "diffuse", temperature = 300, sticking = 1, throughput = 2e16 },
              { name = "weak", shape = "disc", center = [0, 0.009, 0], normal = [0, -1, 0], radius = 4e-3, gas = "both", boundary = "diffuse", temperature = 300, sticking = 1, throughput = 2e12 },
            ]
            measure = [{ quantity = "density", position = [0, 0, 0] }]
            """, 0.05, Beamed(1e16, 1e-3, 0.9) + Beamed(1e12, 4e-3, 0.009));
    }

    /// <summary>Inside a reservoir, the gas is the reservoir's, whose heat flux is zero in its own frame.</summary>
    private static FlightCase Beam() => new(Diatomic + """
        surface = [{ name = "air", shape = "box", gas = "inside", min = [-1, -1, -1], max = [1, 1, 1], boundary = "reservoir", density = 1e16, temperature = 300, velocity = [500, -200, 0] }]
        measure = [
          { quantity = "velocity", position = [0.2, 0, 0.1] },
          { quantity = "stress", position = [0.2, 0, 0.1], components = ["xx", "xy"] },
          { quantity = "heat-flux", position = [0.2, 0, 0.1], components = ["x"], tolerance = 1e-4 },
        ]
        """, 0.025, 500, -200, 0, 1e16 * Boltzmann * 300, 0, 0);
}
