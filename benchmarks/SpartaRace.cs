using System.Diagnostics;
using System.Globalization;
using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>
/// The time to a standard error on one thread, beside SPARTA's. Ours is that of the whole process. SPARTA's is its warm-up and
/// as many blocks as its own spread asks for, on cells and a step that were chosen by hand.
/// </summary>
internal static class SpartaRace
{
    private const int WarmBlocks = 5;
    private const double Boltzmann = 1.380649e-23;

    private const string Species = "hs 39.93 6.63e-26 0 0 0 0 0 1 0\nN2 28.0 4.65e-26 2 0.2 0 0 0 1 0\n";
    private const string Models = "hs 3.66e-10 0.5 273.15 1.0\nN2 4.11e-10 0.74 273.15 1.36\n";

    /// <summary>A particle's molecules in the tube, and the particles that enter it in a step.</summary>
    private const double TubeWeight = 3e10, TubeStep = 4e-7;

    private static readonly double Entering =
        1e21 * Math.Sqrt(Boltzmann * 300 / (Math.Tau * 6.63e-26)) * Math.PI * 1e-4 * TubeStep / TubeWeight;

    private static readonly Deck[] Decks =
    [
        new(KnownFlows.Couette(0.1, 1, 1.4169, 0.005), 600, "s p p", "0 0.01 0 1", "80 1", 1.68025e21, 1.68025e15, 2e-7, """
            mixture gas hs temp 300
            create_particles gas n 0
            surf_collide down diffuse 300 1.0 translate 0 -353.476 0
            surf_collide up diffuse 300 1.0 translate 0 353.476 0
            bound_modify xlo collide down
            bound_modify xhi collide up
            compute face boundary all shy
            """, Face: 1),
        new(KnownFlows.Nitrogen, 1200, "os p p", "0 0.01 0 1", "60 1", 1e21, 1e15, 3e-7, """
            mixture gas N2 temp 300
            create_particles gas n 0
            fix inflow emit/face gas xlo
            surf_collide hot diffuse 600 1.0
            bound_modify xhi collide hot
            compute face boundary all etot
            """, Face: 2) { Gas = "N2" },
        new(KnownFlows.Tube(1e21, 0.5571), 400, "o as p", "0 0.02 0 0.01", "48 24", 1e21, TubeWeight, TubeStep, """
            mixture gas hs temp 300
            fix inflow emit/face gas xlo
            surf_collide wall diffuse 300 1.0
            bound_modify yhi collide wall
            compute face boundary all n
            """, Face: 2) { Factor = 1 / Entering },
        new(KnownFlows.BowShock, 200, "o ao p", "-0.04 0.04 0 0.04", "161 80", 3e20, 2.41e13, 4e-7, """
            global weight cell radius/only surfmax 1000
            mixture gas hs vstream 700 0 0 temp 300
            fix inflow emit/face gas xlo xhi yhi
            read_surf body
            surf_collide wall diffuse 300 1.0
            surf_modify all collide wall
            create_particles gas n 0
            compute each surf all all fx
            compute drag reduce sum c_each[1]
            """, Face: null) { Blocks = 8 },
    ];

    public static int Run(string? binary, string[] names)
    {
        if (binary is null) Console.WriteLine("No SPARTA binary was given, so only our own times are shown.");
        Markdown.Header("flow", "error", "ours", "our seconds", "SPARTA", "its seconds");
        var folder = Directory.CreateTempSubdirectory("bboltz");
        try
        {
            foreach (var deck in Decks.Where(deck => names.Length == 0 || names.Any(deck.Flow.Name.Contains)))
            {
                Race(deck, binary is null ? null : Path.GetFullPath(binary), folder.FullName);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
        return 0;
    }

    private static void Race(Deck deck, string? binary, string folder)
    {
        File.WriteAllText(Path.Join(folder, "flow"), deck.Flow.Text);
        var start =
            Command.Bboltz(Invariant($"run flow --method particles --threads 1 --format json --precision {deck.Flow.Precision}"));
        start.WorkingDirectory = folder;
        var clock = Stopwatch.StartNew();
        var result = Command.Json(start).FirstResult();
        double seconds = clock.Elapsed.TotalSeconds, error = result.GetProperty("standardError").GetDouble();
        string ours = Invariant($"{deck.Flow.Name} | {error:G2} | {result.GetProperty("mean").GetDouble():G5}");
        if (binary is null)
        {
            Markdown.Row($"{ours} | {seconds:0.0} | | ");
            return;
        }

        foreach (var (name, text) in new[] { ("in", deck.Input), ("species", Species), ("models", Models), ("body", Body()) })
        {
            File.WriteAllText(Path.Join(folder, name), text);
        }
        string output = Command.Output(new(binary, ["-in", "in", "-log", "none"]) { WorkingDirectory = folder });
        int blocks = deck.Blocks;
        double[][] rows =
        [
            .. output[output.LastIndexOf("\nStep ", StringComparison.Ordinal)..].Split(
                '\n')[2..(3 + WarmBlocks + blocks)].Select(row =>
                row.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(one => double.Parse(one, CultureInfo.InvariantCulture)).ToArray()),
        ];
        double[] values = [.. rows[^blocks..].Select(row => deck.Factor * row[2])];
        double mean = values.Average(), variance = values.Sum(one => (one - mean) * (one - mean)) / (blocks - 1);
        double warming = rows[WarmBlocks][1], theirs = warming + (rows[^1][1] - warming) / blocks * variance / (error * error);
        Markdown.Row($"{ours} | {Markdown.Target($"{seconds:0.0}", seconds < theirs)} | {mean:G5} | {theirs:0.0}");
    }

    /// <summary>Half of a polygon whose sides straddle the circle of 1 cm.</summary>
    private static string Body()
    {
        const int Sides = 90;
        double radius = 0.01 / Math.Sqrt(Math.Cos(Math.PI / (2 * Sides)));
        var points = Enumerable.Range(0, Sides + 1).Select(i =>
            Invariant(
                $"{i + 1} {-radius * double.CosPi((double)i / Sides)} {Math.Abs(radius * double.SinPi((double)i / Sides))}\n"));
        var lines = Enumerable.Range(1, Sides).Select(i => Invariant($"{i} {i} {i + 1}\n"));
        return Invariant(
            $"sphere\n\n{Sides + 1} points\n{Sides} lines\n\nPoints\n\n{string.Concat(points)}\nLines\n\n{string.Concat(lines)}");
    }

    /// <summary>A flow in SPARTA's terms. Its value is that of a face of the box, or else the compute called drag.</summary>
    private sealed record Deck(
        KnownFlow Flow, int Block, string Boundary, string Box, string Cells, double Density, double Weight,
            double Step, string Rest,
        int? Face)
    {
        public string Gas { get; init; } = "hs";

        /// <summary>How many are scored.</summary>
        public int Blocks { get; init; } = 24;

        /// <summary>From SPARTA's value to ours.</summary>
        public double Factor { get; init; } = 1;

        public string Input => Invariant($"""
            seed 1
            dimension 2
            boundary {Boundary}
            create_box {Box} -0.5 0.5
            create_grid {Cells} 1
            global nrho {Density} fnum {Weight}
            species species {Gas}
            timestep {Step}
            {Rest}
            collide vss species models
            collide_modify rotate smooth vibrate no
            fix mean ave/time 1 {Block} {Block} {(Face is null ? "c_drag" : "c_face[1] mode vector")}
            stats {Block}
            stats_style step cpu f_mean{(Face is null ? "" : Invariant($"[{Face}]"))}
            run {Block * (WarmBlocks + Blocks)}

            """);
    }
}
