using MathNet.Numerics;
using static BranchingBoltzmann.Tests.Forward.FlightCase;

namespace BranchingBoltzmann.Tests.Forward;

/// <summary>Flows in time without collisions whose answers are known.</summary>
internal static class TimedCases
{
    private const string Ball = """shape = "sphere", gas = "inside", center = [0, 0, 0], radius = 0.1""";

    public static IReadOnlyDictionary<string, FlightCase> All { get; } = new Dictionary<string, FlightCase>
    {
        ["exchange"] = Exchange(),
        ["cloud"] = Cloud(),
        ["at rest, diffuse"] = AtRest("""boundary = "diffuse", temperature = 300""", atPoints: true),
        ["at rest, cll"] = AtRest(SteadyCases.Cll + ", temperature = 300", atPoints: true),
        ["at rest, mirrors"] = AtRest("""boundary = "specular" """, atPoints: false),
        ["half a box"] = HalfBox(),
        ["pump-down"] = PumpDown(),
    };

    /// <summary>
    /// At the centre of a reservoir, what is faster than R/t has come from it, and the rest was there at the start.
    /// </summary>
    private static FlightCase Exchange()
    {
        double Density(double time) => 3e16 * Faster(0.1 / time / Spread(900)) + 1e16 * (1 - Faster(0.1 / time / Spread(300)));
        return new(Diatomic + $$"""
            initial = [{ density = 1e16, temperature = 300 }]
            surface = [{ name = "rim", {{Ball}}, boundary = "reservoir", density = 3e16, temperature = 900 }]
            measure = [{ quantity = "density", position = [0, 0, 0], time = [8e-5, 2e-4, 2e-3] }]
            """, 0.025, Density(8e-5), Density(2e-4), Density(2e-3));
    }

    /// <summary>A tiny cloud reaches a sphere round it with the speed R/t.</summary>
    private static FlightCase Cloud()
    {
        double x = 0.1 / 2e-4 / Spread(300), molecules = 1e24 * Math.Pow(Math.Tau * 1e-10, 1.5);
        double flow = molecules * Math.Sqrt(2 / Math.PI) * x * x * x * Math.Exp(-x * x / 2) / 2e-4;
        return new(Diatomic + $$"""
            initial = [{ density = 1e24, temperature = 300, rotational_temperature = 2000, cloud = { center = [0, 0, 0], width = 1e-5 } }]
            surface = [{ name = "rim", {{Ball}}, boundary = "vacuum" }]
            measure = [
              { quantity = "flow", surface = "rim", time = 2e-4 },
              { quantity = "heat-transfer", surface = "rim", time = 2e-4 },
            ]
            """, 0.01, flow, flow * (0.5 * Mass * 500 * 500 + Boltzmann * 2000) / (4 * Math.PI * 0.01));
    }

    /// <summary>A closed gas at its walls' temperature stays as it is.</summary>
    private static FlightCase AtRest(string law, bool atPoints)
    {
        double flux = Flux(1e17, 300), fast = flux * Faster(600 / Spread(300), 3);
        return new(Diatomic + $$"""
            initial = [{ density = 1e17, temperature = 300 }]
            surface = [
              { name = "vessel", {{Ball}}, {{law}} },
              { name = "bead", shape = "sphere", gas = "outside", center = [0.03, 0, 0], radius = 0.04, {{law}} },
            ]
            measure = [
              { quantity = "incident-flux", surface = "bead", time = [1e-4, 1e-3] },
              { name = "fast", quantity = "incident-flux", surface = "vessel", time = 5e-4, speed_above = 600 },
              {{(atPoints ? """{ quantity = "pressure", position = [-0.05, 0, 0], time = 1e-3 },""" : "")}}
            ]
            """, 0.075, [flux, flux, fast, .. atPoints ? [1e17 * Boltzmann * 300] : Array.Empty<double>()]);
    }

    /// <summary>Hot gas in half of a box, and a puff, have long since spread and cooled.</summary>
    private static FlightCase HalfBox() => new(Diatomic + """
        initial = [
          { density = 2e18, temperature = [900, 600, 300], region = { min = [-inf, -inf, -inf], max = [0.05, inf, inf] } },
          { density = 1e27, temperature = 300, region = { min = [0.07, 0.07, 0.07], max = [0.0701, 0.0701, 0.0701] } },
        ]
        surface = [{ name = "box", shape = "box", min = [0, 0, 0], max = [0.1, 0.1, 0.1], gas = "inside", boundary = "diffuse", temperature = 300 }]
        measure = [{ quantity = "pressure", position = [0.05, 0.04, 0.06], time = 5e-3 }]
        """, 0.05, 2e18 * Boltzmann * 300);

    /// <summary>
    /// In a sphere the flux on the wall is even, and obeys a renewal equation: what arrives now is what is left of the initial
    /// gas, and what left the wall one flight ago. The gas falls by 1e4 to the level that outgassing keeps up.
    /// </summary>
    private static FlightCase PumpDown()
    {
        const double Step = 1e-5, Sticking = 0.1, Outgassing = 1e15;
        const int Steps = 6000;

        // A chord is 2R cos θ, where cos θ has the density 2 cos θ, and the speed that of a flux.
        double Longer(double time) =>
            time <= 0 ? 1 : Integrate.GaussLegendre(
                cosine => 2 * cosine * (1 - Faster(0.2 * cosine / time / Spread(300), 3)), 0, 1, 32);
        double[] longer = [.. Enumerable.Range(0, Steps + 2).Select(i => Longer((i - 0.5) * Step))], flux = new double[Steps + 1];
        for (int i = 0; i <= Steps; i++)
        {
            double sum = Flux(1e18, 300) * longer[i + 1] + Outgassing * (1 - longer[i + 1]);
            for (int lag = 1; lag <= i; lag++) sum += (1 - Sticking) * flux[i - lag] * (longer[lag] - longer[lag + 1]);
            flux[i] = sum / (1 - (1 - Sticking) * (1 - longer[1]));
        }

        double At(int step) => (flux[step - 1] + flux[step]) / 2;
        return new(Diatomic + $$"""
            initial = [{ density = 1e18, temperature = 300 }]
            surface = [{ name = "vessel", {{Ball}}, boundary = "diffuse", temperature = 300, sticking = 0.1, outgassing = 1e15 }]
            measure = [{ quantity = "incident-flux", surface = "vessel", time = [0.003, 0.02, 0.06, 10] }]
            """, 0.1, At(300), At(2000), At(Steps), Outgassing / Sticking);
    }
}
