using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Problems;
using BranchingBoltzmann.Transport;
using static System.FormattableString;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// Finds a free stream that is set too near a body. A reservoir sends in the undisturbed stream whatever comes back to it, and
/// that is wrong where what comes back would have collided with the stream outside. So this compares what leaves through a
/// reservoir with what the stream alone would send, at the places from which molecules go on to the body. A wake that leaves
/// downstream does no harm, and does not count.
/// </summary>
internal sealed class StreamWatch : IWallWatcher
{
    /// <summary>A disturbance of this share of the stream's momentum changes a drag by about a percent or two.</summary>
    private const double Harmful = 0.05;

    /// <summary>Where this share of a slow stream heads for a wall, its surface is a duct's inlet.</summary>
    private const double Ducted = 0.8;

    private const double EnoughEvents = 100_000, LeastWork = 2e6;

    /// <summary>The places that are told apart, along each coordinate.</summary>
    private const int Across = 16;

    private readonly Domain domain;
    private readonly Tiling tiling;
    private readonly Drive drive;
    private readonly Dictionary<(int Surface, int Tile), Crossings> tiles = [];
    private long events;

    private StreamWatch(Domain domain, Drive drive)
    {
        (this.domain, this.drive, Watched) = (domain, drive, [.. drive.Walls.Select(IsStream)]);
        tiling = new(domain.Symmetry, domain.Rulers, [Across, Across, domain.Symmetry.Dimensions > 2 ? Across : 1]);
    }

    public bool[] Watched { get; }

    /// <summary>
    /// Watches a run that has settled for a while. For each surface, it gives the share of its stream's momentum that the body
    /// would take, or 0 if that is harmless.
    /// </summary>
    public static double[] Disturbances(Simulation run, double step, CancellationToken cancellation)
    {
        var (walls, domain) = (run.Setup.Drive.Walls, run.Setup.Domain);
        double[] shares = new double[walls.Count];
        bool hasBody = domain.Symmetry.Dimensions > 1 && walls.Any(wall => wall.Reflects);
        if (!hasBody || !walls.Any(IsStream) || !run.Setup.Model.Collides) return shares;

        var watch = new StreamWatch(domain, run.Setup.Drive);
        run.Watcher = watch;
        double end = run.Work + Math.Max(LeastWork, 0.1 * run.Work);
        while (run.Work < end && watch.events < EnoughEvents) run.Advance(1, step, cancellation);
        run.Watcher = null;
        foreach (var own in watch.tiles.GroupBy(one => one.Key.Surface, one => one.Value))
        {
            shares[own.Key] = watch.Disturbance(own);
        }
        return shares;
    }

    public static string Warning(string surface, double share) =>
        Invariant($"the body disturbs the stream at {Wording.Quote(surface)}: what it sends back there would take ")
        + Invariant($"about {100 * share:0} % of the stream's momentum. ")
        + "For a stream from far away, make the domain larger: move that surface out until the results no longer change";

    public void Record(in WallEvent meeting)
    {
        var (wall, arena) = (drive.Walls[meeting.Surface], domain.Arena);
        var key = (meeting.Surface, tiling.Nearest(domain.Symmetry.Coordinates(meeting.Point)));
        if (!tiles.TryGetValue(key, out var tile)) tiles[key] = tile = new();

        // The velocity along the stream in its own frame, as a share of the stream's.
        double Lag(Vector3D velocity) => 1 - velocity.Dot(wall.Velocity) / wall.Velocity.Square;
        if (meeting.Arrives)
        {
            tile.Add(Lag(meeting.Arriving));
            return;
        }

        var entering = HalfFlux.Of(arena.Model, wall.Maxwellian, meeting.Species, meeting.Normal);
        var leaving = HalfFlux.Of(arena.Model, wall.Maxwellian, meeting.Species, -1 * meeting.Normal);
        tile.Add((Lag(1 / arena.Model.Masses[meeting.Species] * leaving.Momentum) - 1 + leaving.Count) / -entering.Count);
        (tile.Entered, events) = (tile.Entered + 1, events + 1);

        var hit = arena.Cast(meeting.Point, meeting.Leaving.Unit);
        if (hit.Surface.Value < 0 || Scalar.Signs(hit.Back) != 0) return;

        // A mirror along the stream is a plane of symmetry, and no body.
        var struck = drive.Walls[(int)hit.Surface.Value];
        if (!struck.Reflects || (struck.Scatters == 0 && Math.Abs(hit.Normal.Plain().Dot(wall.Velocity.Unit)) < 1e-6)) return;
        (tile.Struck, tile.Distance) = (tile.Struck + 1, tile.Distance + hit.Distance.Value);
    }

    private static bool IsStream(Model.Wall wall) => wall is { IsReservoir: true, IsEmitter: true } && wall.Velocity != default;

    private double Disturbance(IGrouping<int, Crossings> own)
    {
        var (wall, model) = (drive.Walls[own.Key], domain.Arena.Model);
        var feeding = own.Where(tile => tile.Struck > 0).ToList();
        double struck = feeding.Sum(tile => tile.Struck);
        if (struck == 0 || (!Drive.IsFast(wall) && struck > Ducted * own.Sum(tile => tile.Entered))) return 0;
        double excess = feeding.Sum(tile => tile.Struck / tile.Entered * tile.Lag) / struck;
        double noise = Math.Sqrt(feeding.Sum(tile => Math.Pow(tile.Struck / tile.Entered, 2) * tile.Square)) / struck;

        // What leaves matters if it collides before it is as far beyond the reservoir as the body is within.
        int species = model.Mixture.Numbers.MaxBy(i => wall.Emits[i]);
        double square = wall.Velocity.Square + 6 * wall.Temperature / model.Masses[species];
        double rate = model.Mixture.Numbers.Sum(i => wall.Emits[i] * model.Pair(species, i).Rate<Scalar>(square).Value);
        double speed = Math.Sqrt(8 / Math.PI * drive.HighestTemperature / model.Masses[species]);
        double collides = 1 - Math.Exp(-rate * feeding.Sum(tile => tile.Distance) / struck / speed);
        return collides * (excess - 3 * noise) < Harmful ? 0 : Math.Min(1, collides * excess);
    }

    /// <summary>What crossed one tile's part of a reservoir.</summary>
    private sealed class Crossings
    {
        public double Entered { get; set; }

        /// <summary>Those of them that were heading for a body, and the sum of their distances from it.</summary>
        public double Struck { get; set; }

        public double Distance { get; set; }

        /// <summary>How far those that left lagged behind the stream, beyond what its own molecules would.</summary>
        public double Lag { get; private set; }

        public double Square { get; private set; }

        public void Add(double lag) => (Lag, Square) = (Lag + lag, Square + lag * lag);
    }
}
