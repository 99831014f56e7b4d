using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>Every answer that bboltz is held to. The tests and the `cases` benchmark both read this table.</summary>
internal static class ReferenceCases
{
    private const string Exact = "closed form", Cpp = "separate C++ program", Particles = "particle simulation";
    private const string Dsmc = "SPARTA", Sone = "Sone, Takata and Ohwada";
    private const double Mass = 6.63e-26, Diameter = 3.66e-10, Boltzmann = 1.380649e-23;
    private const double FreeCouette = 1.1284, FreeTube = 0.514231;

    private const string Trees =
        " --method trees", Stress = "run streams.toml --only stress" + Trees, Free = " --set gas.model=none";
    private const string Vhs =
        " --set gas.model=vhs --set gas.diameter=4.17e-10 --set gas.omega=0.81 --set gas.reference_temperature=273";
    private const string Orbital =
        "run sphere.toml --set surface.stream.velocity=7800,0,0 --set surface.stream.temperature=1000";

    public static IReadOnlyList<ReferenceCase> All { get; } = [.. Paper(), .. Gases(), .. Walls(), .. Molecules()];

    private static ReferenceCase[] Paper() =>
    [
        Bkw("f at c = 0", "--velocity 0,0,0", 1, 2.739793e-2),
        Bkw("f at c = 3", "--velocity 3,0,0", 1, 4.866298e-4),
        Bkw("f at c = 3", "--velocity 3,0,0", 2, 5.627993e-4) with { QuickPrecision = 0.005 },
        Bkw("f at c = 5", "--velocity 5,0,0", 1, 7.247686e-9) with { QuickPrecision = 0.005 },
        Bkw("fraction above speed 2", "--speed-above 2", 1, 0.2569715),
        Bkw("fraction above speed 6", "--speed-above 6", 1, 1.334459e-10) with { Precision = 0.005, QuickPrecision = 0.01 },
        new("BKW f at c = 3, t = 4", "bkw --velocity 3,0,0 --time 4", Exact, 0.01, [new("", 6.460701e-4)]),
        new("BKW f at c = 3, t = 6", "bkw --velocity 3,0,0 --time 6", Exact, 0.01, [new("", 6.804527e-4)])
        {
            QuickPrecision = 0.05, IsSlow = true,
        },
        new("toy", "toy --time 1,2 --majorant 2.5", Exact, 0.002,
            new("t = 1", 1.0 / 2, 0, 2 * Math.Exp(2.5) - 1), new("t = 2", 1.0 / 3, 0, 2 * Math.Exp(5) - 1)),
        Trap(0, 0.25, 0.001, new("", 3.5550e-4, 1.5e-7, 3.0)),
        Trap(0, 0.5, 0.001, new("", 7.1641e-4, 3.2e-7, 9.7)),
        Trap(0, 1, 0.002, new("", 1.2688e-3, 9.3e-7, 48.5)),
        Trap(0, 2, 0.005, new("", 2.0391e-3, 4.6e-6, 785)),
        Trap(0, 3, 0.02, new("", 2.566e-3, 3e-5, 11_000)),
        Trap(2, 0.25, 0.0001, new("", 4.65677e-4, 9e-9, 2.0)),
        Trap(2, 0.5, 0.001, new("", 4.1723e-5, 2.1e-8, 4.0)),
        Trap(2, 1, 0.002, new("", 7.9400e-5, 5.5e-8, 14.2)),
        Trap(2, 2, 0.005, new("", 1.4407e-4, 2.3e-7, 176)),
        Trap(2, 3, 0.01, new("", 1.9735e-4, 9.7e-7, 2160)),
        new("trap fraction at one period", Invariant($"trap --radius-above 1,3,5.5 --time {Math.Tau} --estimator paper"), Cpp,
            0.002, new("r > 1", 0.80109, 0.00021), new("r > 3", 0.029286, 4e-6), new("r > 5.5", 1.2225e-6, 1.3e-10))
        {
            QuickPrecision = 0.005,
        },
    ];

    private static ReferenceCase[] Gases() =>
    [
        Stresses("hard spheres", Stress, 1.3188, 1.1981, 1.0319),
        Stresses("VHS", Stress + Vhs, 1.3456, 1.2403, 1.0842),
        Stresses("VSS argon", "run streams-argon.toml" + Trees, 1.3456, 1.2402, 1.0841),
        new("streams, fraction above 1500 m/s", "run streams.toml --only fast" + Trees, Particles, 0.01,
            [new("", 3.36e-5, 0.05e-5)])
        {
            QuickPrecision = 0.02,
        },
        new("streams, fraction above 2200 m/s", "run streams.toml --only fastest" + Trees, Cpp, 0.02,
            [new("", 1.95e-11, 0.03e-11)])
        {
            QuickPrecision = 0.04,
        },
        new("streams, f sideways", "run streams.toml --only sideways" + Trees, Cpp, 0.01,
            new("20 µs", 6.86e10, 0.02e10), new("40 µs", 7.99e10, 0.01e10)),
        new("rubidium, fraction above 20 kT", "run rubidium.toml", Exact, 0.01, [new("", 4.5551e-7)]),
    ];

    private static ReferenceCase[] Walls() =>
    [
        Clausing(0.5, 0.801271), Clausing(1, 0.671984), Clausing(2, 0.514231),
        Clausing(4, 0.356573), Clausing(10, 0.190942), Clausing(20, 0.10932),
        Drag("700 m/s", "run sphere.toml", 700, 3.07425),
        Drag("7800 m/s", Orbital, 7800, 2.06722),
        new("Couette stress, Pa", "run couette.toml" + Trees, Sone, 0.005, [new("", -7.655e-6, 0.001e-6) { Free = -9.844e-6 }])
        {
            WasFitted = true, QuickPrecision = 0.01,
        },
        Couette(1.128, 0.7374) with { Precision = 0.01, QuickFlags = " --generations 3", Cap = 0.04, MustBeTrusted = false },
        Couette(2.257, 0.8775), Couette(4.514, 0.9779), Couette(11.28, 1.0578), Couette(22.57, 1.0903),
        Couette(22.57, FreeCouette) with
        {
            Name = "Couette, no collisions", Command = CouetteCommand(22.57) + Free, Source = Exact,
            Answers = [new("", FreeCouette, 1e-4)],
        },
        new("slab flux at 3e19", "run slab.toml" + Trees, Dsmc, 0.001, [new("", 2.9269e21, 0.0003e21) { Free = 2.991e21 }]),
        new("slab flux at 1e20", "run slab.toml --set surface.left.density=1e20 --set surface.right.density=5e19", Dsmc,
            0.002,
            [new("", 9.444e21, 0.001e21) { Free = 9.971e21 }]) { QuickPrecision = 0.004 },
        new("tube at 3e19", "run tube.toml" + Trees, Dsmc, 0.002, [new("", 0.5155, 0.0002)])
        {
            WasFitted = true, IsTested = false,
        },
        new("tube at 1e20", "run tube.toml --set surface.inlet.density=1e20 --generations 2", Dsmc, 0.005,
            [new("", 0.5188, 0.0002)])
        {
            WasFitted = true, IsTested = false,
        },
        new("tube at 1e20, by auto", "run tube.toml --set surface.inlet.density=1e20", Dsmc, 0.003,
            [new("", 0.5188, 0.0002) { Free = FreeTube }])
        {
            QuickPrecision = 0.001, IsSlow = true,
        },
        new("sphere drag at 700 m/s, N", "run sphere.toml" + Trees, Dsmc, 0.005,
            [new("", 1.5182e-4, 0.002e-4) { Free = 1.5688e-4 }])
        {
            WasFitted = true, QuickPrecision = 0.004, IsSlow = true,
        },
        new("sphere drag at 7800 m/s, N", Orbital + " --set surface.stream.density=1e18" + Trees, Cpp, 0.005,
            [new("", 1.290e-3, 0.002e-3) { Free = 1.3098e-3 }])
        {
            QuickPrecision = 0.002, QuickFlags = " --generations 1 --set measure.components=x", Cap = 0.011,
            MustBeTrusted = false, IsSlow = true,
        },
    ];

    private static ReferenceCase[] Molecules() =>
    [
        Counterflow(""),
        Counterflow(Trees) with
        {
            Name = "counterflow by trees", Precision = 0.01, Cap = 0.04, MustBeTrusted = false, IsSlow = true,
        },
        Nitrogen(""), Nitrogen(Trees) with { Name = "nitrogen wall by trees, W/m²", Precision = 0.01 },
        new("nitrogen wall without collisions, W/m²", "run nitrogen.toml" + Free, Exact, 0.002, [new("", -73.97, 0.005)]),
    ];

    private static ReferenceCase Counterflow(string method) => new(
        "counterflow", "run counterflow.toml" + method, Dsmc, 0.003,
        new("helium", 1.4450e22, 0.0003e22) { Free = 1.574e22 }, new("argon", 4.482e21, 0.002e21) { Free = 4.986e21 })
    {
        QuickPrecision = 0.01,
    };

    private static ReferenceCase Nitrogen(string method) =>
        new("nitrogen wall, W/m²", "run nitrogen.toml" + method, Dsmc, 0.005, [new("", -64.95, 0.07) { Free = -73.97 }])
        {
            QuickPrecision = 0.01,
            IsSlow = true,
        };

    private static ReferenceCase Bkw(string what, string probe, int time, double value) => new(
        $"BKW {what}, t = {time}", $"bkw {probe} --time {time} --estimator paper", Exact, 0.002,
        [new("", value, 0, 2 * Math.Exp(time) - 1)]);

    private static ReferenceCase Trap(int radius, double periods, double precision, Reference answer) => new(
        Invariant($"trap f at r = {radius}, {periods} periods"),
        Invariant($"trap --position {radius},0,0 --time {periods * Math.Tau} --estimator paper"), Cpp, precision, answer)
    {
        QuickPrecision = 2 * precision,
    };

    private static ReferenceCase Stresses(string gas, string command, params double[] pascals) => new(
        $"streams of {gas}, stress xx", command, Particles, 0.005,
        [.. pascals.Select((value, i) => new Reference($"{10 << i} µs", value, 0.0002) { Free = 1.475 })]);

    private static ReferenceCase Clausing(double lengthOverRadius, double value) => new(
        Invariant($"tube without collisions, L/R = {lengthOverRadius}"),
        Invariant($"run tube.toml{Free} --set surface.wall.to={lengthOverRadius / 100},0,0")
        + Invariant($" --set surface.outlet.center={lengthOverRadius / 100},0,0"),
        "Clausing's equation", 0.001, [new("", value, 5e-6)])
    {
        QuickPrecision = lengthOverRadius < 10 ? 0.002 : 0.005,
    };

    /// <summary>As a drag coefficient.</summary>
    private static ReferenceCase Drag(string name, string command, double speed, double value) =>
        new($"sphere without collisions, Cd at {name}", command + Free, Exact, 0.001, [new("", value, 5e-6)])
        {
            QuickPrecision = 0.002,
            Scale = 2 / (1e19 * Mass * speed * speed * Math.PI * 0.01 * 0.01),
        };

    /// <summary>As 2 |p_xy| v₀ / (p ΔU).</summary>
    private static ReferenceCase Couette(double knudsen, double value) =>
        new(Invariant($"Couette, Kn = {knudsen}"), CouetteCommand(knudsen), Sone, knudsen < 4 ? 0.005 : 0.002,
            [new("", value, 1e-4) { Free = FreeCouette }])
        {
            Scale = -2 * Math.Sqrt(2 * Boltzmann * 300 / Mass) / (CouetteDensity(knudsen) * Boltzmann * 300 * 0.02),
            QuickPrecision = knudsen < 4 ? 0.01 : 0.004,
            WasFitted = knudsen < 4,
        };

    private static string CouetteCommand(double knudsen) =>
        Invariant($"run couette.toml{Trees} --set surface.*.density={CouetteDensity(knudsen)}");

    private static double CouetteDensity(double knudsen) => 1 / (Math.Sqrt(2) * Math.PI * Diameter * Diameter * knudsen * 0.01);
}
