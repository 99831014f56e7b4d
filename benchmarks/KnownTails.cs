using BranchingBoltzmann.Paper;
using static System.FormattableString;
using static BranchingBoltzmann.Benchmarks.KnownFlows;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>Tails and traces in a dense gas, by the method that auto takes.</summary>
internal static class KnownTails
{
    public const string Streams = Spheres + """
        initial = [
          { density = 5e19, temperature = 300, velocity = [400, 0, 0] },
          { density = 5e19, temperature = 300, velocity = [-400, 0, 0] },
        ]

        """;

    /// <summary>The collision time is 0.1 ms.</summary>
    private const string Bkw = """
        gas = { model = 'maxwell', mass = 6.63e-26, rate_coefficient = 1e-16 }
        initial = [{ density = 1e20, temperature = 300, distribution = 'bkw' }]

        """;

    /// <summary>The first two are from a separate DSMC at two resolutions, and the last from a separate C++ program.</summary>
    private static readonly KnownFlow HotSide = new(
        "ten free paths from a hot gas",
        Spheres + Plates(Reservoir(2.52038e21), "boundary = 'reservoir', density = 8.40125e20, temperature = 900")
            + Measures("quantity = 'incident-flux', surface = 'left', speed_above = [1374.7, 1624.6, 2749.4]"),
        0.03, 2.336e20, 1.94e19, 1.74e13)
    { Doubts = [0.0035, 0.011, 0.052] };

    /// <summary>A heavy trace goes 5 cm up a wind of 100 m/s. The answer is a separate C++ program's.</summary>
    private static readonly KnownFlow GasLock = new(
        "gas lock",
        """
        species = [
          { name = 'carrier', mass = 6.63e-26, model = 'hard-sphere', diameter = 3.66e-10 },
          { name = 'dirt', mass = 2.18e-25, model = 'hard-sphere', diameter = 5e-10 },
        ]

        """
            + Plates(
                Reservoir(1e21) + ", velocity = [100, 0, 0], composition = 'carrier'",
                Reservoir(1e21) + ", velocity = [100, 0, 0], composition = { carrier = 1, dirt = 1e-6 }",
                gap: 0.05)
            + Measures("quantity = 'transmission', from = 'right', to = 'left', species = 'dirt'"),
        0.03, 5.58e-10)
    { Doubts = [0.009] };

    public static IEnumerable<KnownFlow> All => new[]
    {
        BkwF(4), BkwF(20), BkwTail(10), BkwTail(20),
        Fastest("20 µs", 2e-5, 1.95e-11) with { Doubts = [0.015] }, Fastest("1 ms", 1e-3, 4.4375e-9), HotSide, GasLock,
    }.Select(flow => flow with { Method = MethodKind.Auto });

    private static KnownFlow BkwF(int times) => new(
        Invariant($"BKW f at c = 3, t = {times}"),
        Bkw + Measures(Invariant($"quantity = 'f', velocity = [{3 * Thermal}, 0, 0], time = {times * 1e-4}")),
        0.01, 1e20 / Math.Pow(Thermal, 3) * ClosedForms.Bkw(3, times));

    private static KnownFlow BkwTail(int times) => new(
        Invariant($"BKW fraction above speed 7, t = {times}"),
        Bkw + Measures(Invariant($"quantity = 'fraction', speed_above = {7 * Thermal}, time = {times * 1e-4}")),
        0.02, ClosedForms.BkwTail(7, times));

    private static KnownFlow Fastest(string when, double time, double share) => new(
        $"streams, above 2200 m/s at {when}",
        Streams + Measures(Invariant($"quantity = 'fraction', speed_above = 2200, time = {time}")),
        0.02, share);
}
