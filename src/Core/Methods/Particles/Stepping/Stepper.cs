using System.Runtime.InteropServices;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// The order of a step's kernels, on one launcher. A step is Strang's splitting: half of its collisions, its flights, and the
/// other half. Two halves that meet are done as one, unless the gas is looked at between them.
/// </summary>
internal sealed class Stepper : IDisposable
{
    /// <summary>Fewer particles than this stay in the cache in any order.</summary>
    private const int FewestToRearrange = 5000;

    /// <summary>In so many steps a particle moves a few cells, and rearranging costs about as much as one of them.</summary>
    private const int StepsBetweenRearranging = 16;

    private readonly Workspace space;
    private readonly RunSetup setup;
    private readonly Emitter emitter;
    private readonly Population population;
    private readonly Sorter sorter;
    private readonly Collider collider;
    private readonly Fly fly;
    private readonly Locate locate;
    private readonly ChooseSides sides;
    private readonly Move move;
    private Progress progress;

    public Stepper(RunSetup setup, Launcher launcher, Philox key)
    {
        (this.setup, space) = (setup, new(setup, launcher, key));
        Log = new(space);
        (emitter, population, sorter, collider) = (new(space, Log), new(space), new(space), new(space));
        var (rooms, memory) = (setup.Rooms, space.Memory);
        fly = new(space.Scene, space.Gas, setup.Tables.Walls, setup.Domain.IsBounded ? 0 : Hit<Numerics.Scalar>.Never);
        locate = new(new(rooms.Grid.Tiling), memory.Share(rooms.Grid.Table).Entries);
        move = new(fly, locate);
        if (rooms.AnyDivided) sides = new(space.Scene, memory.Share(rooms.SideTable), new(setup.Arena.Symmetry), rooms.Outside);
    }

    public Launcher Launcher => space.Launcher;

    public ParticleStore Store => space.Store;

    public WallLog Log { get; }

    public Sampler Sampler => field ??= new(space);

    public double Time => progress.Time;

    public bool IsComplete => space.State.Tick > 0 && progress.Owed == 0;

    public long ParticleSteps => progress.ParticleSteps;

    /// <summary>The particles that the sources have given.</summary>
    public long Entered => progress.Entered;

    public long Collisions => space[Counter.Collisions];

    public long Work => progress.Work + progress.Counted;

    /// <summary>A trial costs about as much as so many steps.</summary>
    private int TrialWork => setup.ChoosesNear ? 3 : setup.KeepsKin ? 2 : 1;

    private Saved Head => new(progress, collider.Majorant, space.State.Key, space.State.Tick, Store.Count, setup.Rooms.Count);

    /// <summary>Makes a step, but for its last half of collisions.</summary>
    /// <returns>How many events the <see cref="Log"/> has fetched.</returns>
    public int Advance(double duration)
    {
        (progress.Owed, progress.OwedSteps) = (progress.Owed + duration / 2, progress.OwedSteps + 0.5);
        Complete();
        progress.Time += duration;
        Begin(duration);
        bool moves = setup.Model.Scene is not null || setup.Arena.Symmetry.Dimensions > 0;
        if (setup.Model.Scene is not null) MoveAmongSurfaces();
        else if (moves || setup.Motion.Acceleration != default) space.Launch(new MoveFreely(setup.Motion, locate), Store.Count);
        int events = Log.Fetch();
        progress.Entered = space[Counter.Entered];
        progress.Counted = space[Counter.Casts] + TrialWork * space[Counter.Trials];
        collider.UpdateMajorant();
        if (moves) Settle(rearranges: progress.Steps % StepsBetweenRearranging == StepsBetweenRearranging - 1);

        (progress.Owed, progress.OwedSteps, progress.Steps) = (duration / 2, 0.5, progress.Steps + 1);
        progress.ParticleSteps += Store.Count;
        progress.Work += Store.Count + setup.Rooms.Count / 8 + 32;
        return events;
    }

    /// <summary>Ends the last step, so that the store holds the gas at <see cref="Time"/>, listed by room.</summary>
    public void Complete()
    {
        if (space.State.Tick == 0)
        {
            Begin(0);
            space.Launch(locate, Store.Count);
            Settle(rearranges: true);
        }
        if (progress.Owed == 0) return;
        space.State.Duration = progress.Owed;
        if (setup.Model.Scene is not null && !setup.Motion.IsFree) space.Launch(new Kick(setup.Motion), Store.Count);
        collider.Collide(progress.Owed, progress.OwedSteps);
        (progress.Owed, progress.OwedSteps) = (0, 0);
    }

    /// <summary>Writes all that the next steps depend on. Any launcher can go on from it.</summary>
    public void Save(Stream stream)
    {
        var head = Head;
        stream.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<Saved>(in head)));
        byte[] buffer = new byte[Pieces().Max(piece => piece.Bytes)];
        foreach (var (start, bytes) in Pieces())
        {
            Launcher.ReadBytes(start, buffer.AsSpan(0, bytes));
            stream.Write(buffer, 0, bytes);
        }
    }

    /// <summary>Takes the state that a stepper of the same setup saved.</summary>
    /// <exception cref="InvalidDataException">It was saved with other cells.</exception>
    /// <exception cref="EndOfStreamException">It is cut short.</exception>
    public void Load(Stream stream)
    {
        Saved head = default;
        stream.ReadExactly(MemoryMarshal.AsBytes(new Span<Saved>(ref head)));
        if (head.Rooms != setup.Rooms.Count || head.Count < 0 || head.Count > stream.Length / sizeof(double))
        {
            throw new InvalidDataException("The saved run has other cells, or is damaged.");
        }
        Take(head, stream.ReadExactly);
    }

    /// <summary>Takes the state of a stepper of the same setup, on any launcher.</summary>
    public void CopyFrom(Stepper other)
    {
        using var pieces = other.Pieces().GetEnumerator();
        Take(other.Head, bytes => other.Launcher.ReadBytes(pieces.MoveNext() ? pieces.Current.Start : 0, bytes));
    }

    public void Dispose() => Store.Dispose();

    private void Begin(double duration)
    {
        (space.State.Duration, space.State.End, space.State.Tick) = (duration, progress.Time, space.State.Tick + 1);
        space.Reset(Counter.Listed, Counter.Births + 1);
        Population.ReserveBlocks(space, Store.Count);
    }

    private void MoveAmongSurfaces()
    {
        progress.Work += emitter.Emit();
        do
        {
            if (Launcher.HasLanes)
            {
                space.Launch(move, Store.Count);
            }
            else
            {
                space.Reset(Counter.Listed);
                space.Launch(default(Drift), Store.Count);
                space.Launch(fly, Launcher.Listed(space.State.Counters.From(Counter.Listed), Store.Count));
                space.Launch(locate, Store.Count);
            }
            space.State.Duration = 0;
        }
        while (Log.HasOverflowed());
    }

    /// <summary>From the particles' cells to their list by rooms.</summary>
    private void Settle(bool rearranges)
    {
        if (setup.Rooms.AnyDivided) space.Launch(sides, Store.Count);
        population.Renew();
        sorter.Sort();
        if (rearranges && Store.Count >= FewestToRearrange && setup.Rooms.Grid.Count > 1) sorter.Rearrange();
    }

    private void Take(Saved head, Action<Span<byte>> read)
    {
        (progress, collider.Majorant, space.State.Key, space.State.Tick) = (head.Progress, head.Majorant, head.Key, head.Tick);
        Store.Count = 0;
        Store.Reserve(head.Count);
        Store.Count = (int)head.Count;
        byte[] buffer = new byte[Pieces().Max(piece => piece.Bytes)];
        foreach (var (start, bytes) in Pieces())
        {
            read(buffer.AsSpan(0, bytes));
            Launcher.WriteBytes(start, buffer.AsSpan(0, bytes));
        }

        // The rooms and the order follow from the positions.
        space.Launch(locate, Store.Count);
        if (setup.Rooms.AnyDivided) space.Launch(sides, Store.Count);
        sorter.Sort();
    }

    /// <summary>The memory that holds the state, in pieces of a few megabytes at most.</summary>
    private IEnumerable<(long Start, int Bytes)> Pieces()
    {
        const int Most = 1 << 22;
        (long Start, long Bytes)[] columns =
        [
            (space.State.Counters.Start, Counter.Count * sizeof(long)),
            .. Store.Lasting.Select(column => (column.Start, (long)column.Size * Store.Count)),
            .. collider.Lasting.Select(column => (column.Start, (long)column.Size * setup.Rooms.Count)),
        ];
        foreach (var (start, bytes) in columns)
        {
            for (long done = 0; done < bytes; done += Most) yield return (start + done, (int)Math.Min(Most, bytes - done));
        }
    }

    private struct Progress
    {
        /// <summary>The time whose collisions are still to be done, and how many steps that is.</summary>
        public double Owed, OwedSteps;

        public double Time;
        public long Steps, ParticleSteps, Entered;

        /// <summary>The work that the host has counted, and that which the kernels had by the last move.</summary>
        public long Work, Counted;
    }

    private readonly record struct Saved(Progress Progress, RunMajorant Majorant, Philox Key, long Tick, long Count, long Rooms);
}
