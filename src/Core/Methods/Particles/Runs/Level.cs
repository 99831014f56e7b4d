namespace BranchingBoltzmann.Methods.Particles;

/// <summary>What one or more runs gave.</summary>
/// <param name="Rows">For each batch, the sums of a <see cref="Readout"/>.</param>
/// <param name="Work">In steps of about 20 ns.</param>
/// <param name="Lost">If a run lost a share of its particles that could matter, where.</param>
internal sealed record Outcome(double[][][] Rows, long Work, Losses? Lost);

/// <summary>What the runs of one realization share.</summary>
/// <param name="Journal">How far it has come.</param>
/// <param name="Surveyor">Null unless it is one of a stage's first.</param>
/// <param name="Cancellation">Cuts it off.</param>
internal sealed record Sitting(Journal Journal, Surveyor? Surveyor, CancellationToken Cancellation);

/// <summary>
/// Runs at one of a design's levels. Each level's cells, step and amplitude are twice those of the one before, and its pairs
/// collide four times as readily. Every bias is then four times as large.
/// </summary>
internal sealed class Level
{
    /// <summary>The work of the direct meters' rays, over that of the particles.</summary>
    private const double RayShare = 0.3;

    /// <summary>In a time as long as a probe's own.</summary>
    private const double MostLooks = 512;

    private readonly Design design;
    private readonly RunSetup[] signs;
    private readonly int[][] rungs;
    private readonly int[] inGas;
    private readonly int number, refinement, stride;
    private readonly double scale, longestStep, rays;
    private readonly double[][] atRest = [];

    public Level(Campaign campaign, int number, Rooms rooms)
    {
        var (domain, resolution, slow) = (campaign.Domain, campaign.Design.Resolution, campaign.Slow);
        (design, Gauges, rungs, this.number) = (campaign.Design, campaign.Gauges, campaign.Rungs, number);
        (refinement, longestStep) = (1 << (resolution.Levels - 1 - number), resolution.Step * (1 << (resolution.Levels - 1)));
        scale = slow?.Scale(resolution.Fineness) is > 1 and var fine ? fine * (1 << number) : 1;
        Drive[] drives = scale > 1 ? [slow!.Scaled(scale), slow.Scaled(-scale)] : [Drive.Of(domain.Arena.Model)];
        int direct = Gauges.Count(gauge => gauge.Settings.Direct != 0);
        signs = [.. drives.Select(drive => design.Setup(domain, rooms, drive, number, keepsLineages: direct > 0))];

        (GasMeters, WallMeters) = (new GasMeter?[Gauges.Count], new WallMeter?[Gauges.Count]);
        for (int probe = 0; probe < Gauges.Count; probe++)
        {
            if (Gauges[probe].Surface < 0) GasMeters[probe] = new(Gauges[probe], rungs[probe], rooms, Step, refinement);
            else WallMeters[probe] = new(Gauges[probe], rungs[probe]);
        }
        inGas = [.. Enumerable.Range(0, Gauges.Count).Where(probe => Gauges[probe].Surface < 0)];
        Map = campaign.Map;
        Field = campaign.KeepsField && number == 0 ? new(domain.Arena, resolution.Grid(1), rooms) : null;
        if (scale > 1)
        {
            double[] inCells = FieldMeter.Features(slow!.AtRest(domain.Arena.Model.Mixture.Numbers));
            atRest = [.. Gauges.Select(slow.AtRest), Map?.AtRest(slow) ?? [], inCells];
        }

        // Reading a particle costs a few steps of it. The gas is read so seldom that this stays the smaller part.
        double read = inGas.Sum(probe => (double)GasMeters[probe]!.Rooms / rooms.Count) + (Field is null ? 0 : 0.5);
        stride = Math.Max(2 >> number, (int)(8 * read) + 1);
        rays = RayShare * stride * resolution.Particles * resolution.Weight / signs[0].Weight / (direct * DirectMeter.StepsEach);
    }

    public IReadOnlyList<Gauge> Gauges { get; }

    public GasMeter?[] GasMeters { get; }

    public WallMeter?[] WallMeters { get; }

    public FieldMeter? Field { get; }

    public MapMeter? Map { get; }

    public double[][] NewSums() =>
    [
        .. rungs.Select(some => new double[some.Length * GasFeature.Size]),
        new double[Map?.Cells ?? 0],
        new double[Field?.Size ?? 0],
    ];

    /// <summary>Whether its runs have the problem's own drive, as every level's then do.</summary>
    public bool IsUnscaled => scale == 1;

    /// <summary>A steady run's time step.</summary>
    private double Step => longestStep / refinement;

    /// <summary>A run's own, for each probe that has one.</summary>
    public DirectMeter?[] DirectMeters(Simulation run) =>
        [.. Gauges.Zip(GasMeters, (gauge, meter) =>
            gauge.Settings.Direct == 0 ? null : new DirectMeter(gauge, meter!, run, rays, Step))];

    /// <summary>A run with no particles yet, for coarser runs to leave theirs to; or that run as a journal has it.</summary>
    public Simulation Heir(ulong seed, string identity, Journal journal) =>
        journal.Heir is { } saved ? Simulation.Load(signs[0], saved) : Simulation.Create(signs[0], new(seed, identity));

    /// <summary>Runs on from the steady state that an heir was left.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, and has noted its place in the journal.</exception>
    public Outcome Continue(Simulation heir, Sitting sitting) =>
        sitting.Journal.Once(() => Score(heir, Start.Full, isHeir: true, sitting));

    /// <summary>One run, or for a slow flow one with each sign. Its particles are left to the heir, to start from.</summary>
    /// <exception cref="OperationCanceledException">It was cancelled, and has noted its place in the journal.</exception>
    public Outcome Run(Start start, ulong seed, string identity, Simulation? heir, Sitting sitting)
    {
        Outcome Run(RunSetup setup, int sign)
        {
            byte[]? saved = sitting.Journal.Paused?.Run;
            using var run = saved is not null ? Simulation.Load(setup, saved)
                : Simulation.Create(setup, new(seed, FormattableString.Invariant($"{identity} {sign}")));
            if (saved is null) run.Begin(start, design.Fill, design.Resolution.FillShares);
            var outcome = Score(run, start, isHeir: false, sign == 0 ? sitting : sitting with { Surveyor = null });
            heir?.Inherit(run.Store, 2 * heir.Setup.Weight / setup.Weight);
            return outcome;
        }

        Outcome[] outcomes = [.. signs.Select((setup, sign) => sitting.Journal.Once(() => Run(setup, sign)))];
        if (outcomes is not [var plus, var minus]) return outcomes[0];
        double[][][] rows = [.. plus.Rows.Select(row => Array.ConvertAll(row, sums => sums.ToArray()))];
        foreach (var (one, other) in rows.Zip(minus.Rows))
        {
            for (int probe = 0; probe < one.Length; probe++) SlowFlow.Unscale(one[probe], other[probe], atRest[probe], scale);
        }
        return new(rows, plus.Work + minus.Work, plus.Lost ?? minus.Lost);
    }

    private Outcome Score(Simulation run, Start start, bool isHeir, Sitting sitting)
    {
        var (paused, warmUp) = (sitting.Journal.Paused, (isHeir ? Design.InheritedWarmUp : 1) * design.WarmUp);
        var watch = sitting.Surveyor?.Watch(number, start, warmUp, after: paused is null ? -1 : run.Time);
        var schedule = new Schedule(run, watch, paused, sitting.Cancellation);
        double[][][] rows = paused?.Rows ?? [.. Enumerable.Range(0, design.Rows).Select(_ => NewSums())];
        var readout = new Readout(this, run) { Sums = rows[0], Seen = paused?.Seen ?? 0 };
        try
        {
            if (design.IsSteady) Steadily(schedule, readout, warmUp, rows);
            else InTime(schedule, readout);
        }
        catch (OperationCanceledException)
        {
            sitting.Journal.Paused = new(isHeir ? null : run.Save(), schedule.Steps, readout.Seen, rows);
            throw;
        }
        sitting.Journal.Paused = null;
        return new(rows, run.Work + 3 * readout.Seen, run.Losses.IfHarmful);
    }

    /// <summary>The steps that a time is cut into. Each level has exactly twice the next one's.</summary>
    private long Steps(double duration) => refinement * (long)Math.Ceiling(duration / longestStep - 1e-9);

    private void Steadily(Schedule schedule, Readout readout, double warmUp, double[][][] sums)
    {
        var (step, rows) = (Step, design.Rows);
        schedule.Advance(Steps(warmUp), step);
        schedule.Run.Watcher = readout;

        long steps = Math.Max(refinement, Steps(design.Window / rows));
        long looks = inGas.Length == 0 && Field is null ? 1 : Math.Max(steps / stride, Math.Min(steps, 4));
        for (int row = 0; row < rows; row++)
        {
            (readout.Sums, readout.WallFactor) = (sums[row], 1 / (steps * step));
            for (long look = 0; look < looks; look++)
            {
                schedule.Advance((long)((Int128)steps * (look + 1) / looks - (Int128)steps * look / looks), step);
                if (schedule.IsPast) continue;
                readout.Look(inGas.Select(probe => (probe, 0)), atField: true, 1.0 / looks);
                readout.FollowRays(1.0 / looks, isLast: look == looks - 1);
            }
        }
    }

    private void InTime(Schedule schedule, Readout readout)
    {
        var byTime = (
            from probe in inGas
            let sides = LooksEachSide(probe)
            from look in Enumerable.Range(-sides[^1], 2 * sides[^1] + 1)
            let narrowest = Array.FindIndex(sides, side => side >= Math.Abs(look))
            select (Time: Gauges[probe].Probe.Time!.Value + look * Pause(probe), Look: (probe, narrowest)))
            .ToLookup(one => one.Time, one => one.Look);
        double last = Gauges.Max(gauge => gauge.Probe.Time) ?? schedule.Run.Setup.Domain.Horizon, now = 0;
        schedule.Run.Watcher = readout;
        double[] stops = [.. byTime.Select(some => some.Key), last, WallMeters.Max(meter => meter?.End) ?? 0];
        foreach (double time in stops.Distinct().Order())
        {
            long steps = Steps(time - now);
            schedule.Advance(steps, (time - now) / steps);
            if (!schedule.IsPast) readout.Look(byTime[time], atField: time == last, 1);
            now = time;
        }

        foreach (int probe in inGas)
        {
            int[] sides = LooksEachSide(probe);
            for (int i = 0; i < readout.Sums[probe].Length; i++) readout.Sums[probe][i] /= 2 * sides[i / GasFeature.Size] + 1;
        }
    }

    /// <summary>The time between two looks at the gas about a probe's time: whole steps of every level.</summary>
    private double Pause(int probe) =>
        longestStep * Math.Ceiling(Gauges[probe].Probe.Time!.Value / longestStep / MostLooks + 1e-9);

    /// <summary>For each of a probe's rungs, the looks before its time, and as many after.</summary>
    private int[] LooksEachSide(int probe) =>
        [.. rungs[probe].Select(rung => (int)(Gauges[probe].HalfDuration(rung) / Pause(probe)))];
}
