namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// What one of a stage's first realizations sees of the flow, beside its probes: pictures of the fine run, how the two starts
/// draw together, and whether a body disturbs a stream.
/// </summary>
internal sealed class Surveyor
{
    /// <summary>
    /// A run with this many times the particles that were planned had the wrong cells and step, and is given up.
    /// </summary>
    private const double Overflow = 8;

    /// <summary>
    /// The particles that one look takes in where few will do, and the share of the steps that pictures may add.
    /// </summary>
    private const double Glance = 3000, PictureShare = 0.03;

    private const int ZoneTimes = 10, FewestLooks = 8, MostLooks = 64, LooksInTime = 3;

    /// <summary>The gas in time is pictured in windows that end at these shares of it. Its start may be the densest.</summary>
    private static readonly double[] WindowEnds = [0, 1.0 / 256, 1.0 / 64, 1.0 / 16, 1.0 / 4, 0.6, 1];

    /// <summary>By the flow's dimensions.</summary>
    private static readonly int[] MostSteadyCells = [1, 128, 4096, 8192], MostTimedCells = [1, 64, 1024, 4096];

    private readonly Domain domain;
    private readonly Design design;
    private readonly int looks;
    private readonly double glance;

    public Surveyor(Domain domain, Design design)
    {
        (this.domain, this.design) = (domain, design);
        var (resolution, dimensions) = (design.Resolution, domain.Symmetry.Dimensions);
        looks = (int)Math.Clamp(design.Window / resolution.Step / 2, FewestLooks, MostLooks);
        double worth = PictureShare * resolution.WorkRate * (design.Window + Design.InheritedWarmUp * design.WarmUp) / looks;
        glance = Math.Min(Math.Max(design.IsSteady ? worth : 0, Glance), resolution.Particles);

        // A steady picture is taken finely, since no one knows yet where the particles will be.
        var grid = resolution.Coarsest.WithUpTo(design.IsSteady
            ? Math.Min(design.SurveyedRuns * looks * glance / 50, MostSteadyCells[dimensions])
            : Math.Min(design.SurveyedRuns * LooksInTime * glance / 30, MostTimedCells[dimensions]));
        Pictures = [.. WindowEnds.Take(design.IsSteady ? 1 : WindowEnds.Length).Select(_ => new Picture(domain, grid))];
        double Time(int look) => look == 0 ? 0 : (design.WarmUp + design.Window) * Math.Pow(Settling.Earlier, ZoneTimes - look);
        Times = design.IsSteady ? [.. Enumerable.Range(0, ZoneTimes + 1).Select(Time)] : [];
        (Full, Empty) = ([.. Times.Select(_ => Zones.NewSums(domain))], [.. Times.Select(_ => Zones.NewSums(domain))]);
        Disturbances = new double[domain.Arena.Model.Walls.Count];
    }

    public Picture[] Pictures { get; }

    /// <summary>Those at which a steady flow's zones are looked at.</summary>
    public double[] Times { get; }

    /// <summary>For each of them, the zones' sums in the coarse runs that began full.</summary>
    public double[][] Full { get; }

    public double[][] Empty { get; }

    /// <summary>By surface; see <see cref="StreamWatch"/>.</summary>
    public double[] Disturbances { get; private set; }

    /// <summary>All that it saw, for a note.</summary>
    public double[][] Seen => [Disturbances, .. Pictures.Select(one => one.Sums), .. Full, .. Empty];

    /// <summary>What to do before a run's first step and after each. It throws <see cref="CrowdedException"/>.</summary>
    /// <param name="level">The run's, from 0 for the fine one.</param>
    /// <param name="start">How it began.</param>
    /// <param name="warmUp">How long it goes unscored.</param>
    /// <param name="after">The time up to which it has been watched already.</param>
    public Action<Simulation> Watch(int level, Start start, double warmUp, double after)
    {
        var due = new Queue<(double Time, Action<Simulation> Look)>(
            Looks(level, start, warmUp).Where(look => look.Time > after * (1 + 1e-9)));
        double most = Overflow * design.Resolution.Particles / Math.Pow(Resolution.Thinning(domain.Symmetry), level) + 1000;
        return run =>
        {
            if (run.Count > most)
            {
                Array.Clear(Pictures[^1].Sums);
                Pictures[^1].Look(run, 10 * Glance);
                throw new CrowdedException();
            }
            while (due.TryPeek(out var next) && next.Time <= run.Time * (1 + 1e-9)) due.Dequeue().Look(run);
        };
    }

    /// <summary>Goes on with a steady fine run that has been scored.</summary>
    public void WatchStreams(Simulation run, CancellationToken cancellation) =>
        Disturbances = StreamWatch.Disturbances(run, design.Resolution.Step, cancellation);

    private IEnumerable<(double Time, Action<Simulation> Look)> Looks(int level, Start start, double warmUp)
    {
        for (int window = 0; level == 0 && window < Pictures.Length; window++)
        {
            var picture = Pictures[window];
            var (from, to, count) = design.IsSteady ? (warmUp, warmUp + design.Window, looks)
                : (WindowEnds[Math.Max(0, window - 1)] * domain.Horizon, WindowEnds[window] * domain.Horizon, window == 0
                    ? 1 : LooksInTime);
            for (int look = 1; look <= count; look++)
            {
                yield return (double.Lerp(from, to, (double)look / count), run => picture.Look(run, glance));
            }
        }
        for (int i = 0; level == 1 && i < Times.Length; i++)
        {
            double[] sums = (start == Start.Full ? Full : Empty)[i];
            yield return (Times[i] * (1 + Settling.Earlier) / 2, run => Zones.Look(run, Glance, 0.5, sums));
            yield return (Times[i], run => Zones.Look(run, Glance, 0.5, sums));
        }
    }

    /// <summary>A run has far more particles than were planned.</summary>
    internal sealed class CrowdedException : Exception;
}
