using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>Three columns that hold a vector for each particle.</summary>
internal struct VectorColumns
{
    public Column<double> X, Y, Z;

    /// <summary>Only for columns in the host's memory.</summary>
    public readonly unsafe Vector3D this[int particle]
    {
        [MethodImpl(Hot.Inline)]
        get => new(((double*)X.Start)[particle], ((double*)Y.Start)[particle], ((double*)Z.Start)[particle]);
        [MethodImpl(Hot.Inline)]
        set => (((double*)X.Start)[particle], ((double*)Y.Start)[particle], ((double*)Z.Start)[particle]) = value;
    }

    [MethodImpl(Hot.Inline)]
    public readonly Vec3<T> Load<T, TMemory>(TMemory memory, int first)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory> =>
        new(memory.Load<T>(X, first), memory.Load<T>(Y, first), memory.Load<T>(Z, first));

    [MethodImpl(Hot.Inline)]
    public readonly void Store<T, TMemory>(TMemory memory, int first, in Vec3<T> values)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        memory.Store(X, first, values.X);
        memory.Store(Y, first, values.Y);
        memory.Store(Z, first, values.Z);
    }

    [MethodImpl(Hot.Stage)]
    public readonly void Gather<T, TMemory>(TMemory memory, Column<int> list, int first, out Vec3<T> values)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        T x = memory.Gather<T>(X, list, first), y = memory.Gather<T>(Y, list, first), z = memory.Gather<T>(Z, list, first);
        values.X = x;
        values.Y = y;
        values.Z = z;
    }

    [MethodImpl(Hot.Stage)]
    public readonly void Scatter<T, TMemory>(TMemory memory, Column<int> list, int first, in Vec3<T> values)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        for (int lane = 0; lane < T.Width; lane++) Set(memory, memory.At(list, first + lane), values, lane);
    }

    /// <summary>Gives one particle one lane's vector.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void Set<T, TMemory>(TMemory memory, int particle, in Vec3<T> values, int lane)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        memory.At(X, particle) = memory.Lane(values.X, lane);
        memory.At(Y, particle) = memory.Lane(values.Y, lane);
        memory.At(Z, particle) = memory.Lane(values.Z, lane);
    }
}

/// <summary>A run's particles, a column for each of their numbers, in the solver's units.</summary>
internal struct ParticleColumns
{
    /// <summary>The slack of a particle that has left the gas, and whose place is still to be filled.</summary>
    public const double Gone = 1e305;

    public VectorColumns Position, Velocity;

    /// <summary>The species and the energy of rotation, as <see cref="Transport.Inner{T}"/> packs them.</summary>
    public Column<double> Inner;

    /// <summary>
    /// How long it can fly on without meeting a surface; 0 if that is not known. So a ray is cast once for each flight, and not
    /// at every step. During a move, a negative slack is the time that it has still to fly.
    /// </summary>
    public Column<double> Slack;

    /// <summary>Its room, from the end of a move to the sort. During a move, the list of those that need a ray.</summary>
    public Column<int> Room;

    /// <summary>The particles' numbers, room by room. During a move, each one's bounces; then the list of empty places.</summary>
    public Column<int> Order;

    public Column<double> Spare;

    /// <summary>Its <see cref="Particles.Standing"/>. Only where weights differ.</summary>
    public Column<int> Standing;

    /// <summary>
    /// A number that it shares with its last partner, if positive, or with its clones, if negative; 0 for neither. Only where
    /// <see cref="RunSetup.KeepsKin"/>.
    /// </summary>
    public Column<int> Kin;

    /// <summary>Where it is in its cell, in ten bits for each coordinate. Only where near partners are chosen.</summary>
    public Column<int> Spot;

    /// <summary>Its <see cref="Particles.Lineage"/>. Only where a <see cref="DirectMeter"/> needs it.</summary>
    public Column<int> Lineage;

    [MethodImpl(Hot.Inline)]
    public static bool IsGone(double slack) => slack > Gone / 2;

    /// <summary>A particle's weight is the run's times 2 to this power.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly int LevelOf<TMemory>(TMemory memory, int particle) where TMemory : struct, IMemory<TMemory> =>
        Standing.Exists ? Particles.Standing.Level(memory.At(Standing, particle)) : 0;

    [MethodImpl(Hot.Stage)]
    public readonly void Copy<TMemory>(TMemory memory, int from, int to) where TMemory : struct, IMemory<TMemory>
    {
        Position.Store(memory, to, Position.Load<Scalar, TMemory>(memory, from));
        Velocity.Store(memory, to, Velocity.Load<Scalar, TMemory>(memory, from));
        memory.At(Inner, to) = memory.At(Inner, from);
        memory.At(Slack, to) = memory.At(Slack, from);
        memory.At(Room, to) = memory.At(Room, from);
        if (Standing.Exists) memory.At(Standing, to) = memory.At(Standing, from);
        if (Kin.Exists) memory.At(Kin, to) = memory.At(Kin, from);
        if (Spot.Exists) memory.At(Spot, to) = memory.At(Spot, from);
        if (Lineage.Exists) memory.At(Lineage, to) = memory.At(Lineage, from);
    }
}

/// <summary>The places of a run's counters.</summary>
internal static class Counter
{
    /// <summary>
    /// Of the step in hand: the lengths of two lists, events logged, and particles that left or are to be cloned.
    /// </summary>
    public const int Listed = 0, Groups = 1, Events = 2, Deaths = 3, Births = 4;

    /// <summary>Of the whole run. The last is the pattern of the largest gσ among the latest trials.</summary>
    public const int Casts = 5, Entered = 6, Trials = 7, Collisions = 8, LargestRate = 9;

    public const int Count = 10;
}

/// <summary>What random words are drawn for. Some take several draws, and so several numbers.</summary>
internal static class Purpose
{
    public const int Bounce = 0, Birth = 3, Inflow = 6, Roulette = 8, Clone = 9, Split = 10, Trial = 11, Collision = 12;

    public const int Count = 16;
}

/// <summary>What a step's kernels work on.</summary>
internal struct StepState
{
    /// <summary>Births and deaths are counted in blocks of 2 to this power particles.</summary>
    public const int BlockBits = 5;

    public ParticleColumns Particles;
    public long Count;

    public Column<long> Counters;

    /// <summary>
    /// For each block, the particles that have left it and the clones that it is to have; then their prefix sums.
    /// </summary>
    public Column<int> Deaths, Births;

    /// <summary>For each surface, 1 if its events are logged.</summary>
    public Column<int> Watched;

    /// <summary>The log of <see cref="WallRecord"/>s, and how many it has room for.</summary>
    public Column<double> Events;

    public long EventRoom;

    /// <summary>Where each room begins in the order, and where the last one ends.</summary>
    public Column<int> Starts;

    /// <summary>The time that the launch covers, and that at which the step ends.</summary>
    public double Duration, End;

    /// <summary>The launch's first particle, or in a sort its first digit.</summary>
    public long First;

    public Philox Key;

    /// <summary>Counts the run's moves and rounds of collisions, from 1.</summary>
    public long Tick;

    /// <summary>
    /// The words of this run and tick, for each lane's item: a particle or a cell, and above bit 32 a count of its own.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public readonly void Draw<T>(T item, int purpose, out Words<T> words) where T : unmanaged, ILane<T> =>
        Key.Draw(new NodeId<T> { Low = item, High = T.Bits(Tick) }, (T)DrawIndex(purpose), out words);

    [MethodImpl(Hot.Inline)]
    public readonly void Draw<T>(T item, int purpose, out Draws<T> draws) where T : unmanaged, ILane<T> =>
        Key.Draw(new NodeId<T> { Low = item, High = T.Bits(Tick) }, (T)DrawIndex(purpose), out draws);

    /// <summary>Takes a particle out of the gas.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void Remove<TMemory>(TMemory memory, int particle) where TMemory : struct, IMemory<TMemory>
    {
        memory.At(Particles.Slack, particle) = ParticleColumns.Gone;
        memory.Add(Deaths, particle >> BlockBits, 1);
    }

    /// <summary>Adds to a counter, which all threads share, unless there is nothing to add.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly void Tally<TMemory>(TMemory memory, int counter, long amount) where TMemory : struct, IMemory<TMemory>
    {
        if (amount != 0) memory.Add(Counters, counter, amount);
    }

    /// <summary>Fills a list's last vector with copies of its last entry, so that every lane holds a real item.</summary>
    [MethodImpl(Hot.Inline)]
    public static void Pad<T, TMemory>(TMemory memory, Column<int> list, int first, int end)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory>
    {
        if (T.Width == 1) return;
        for (int i = end; ((i - first) & (T.Width - 1)) != 0; i++) memory.At(list, i) = memory.At(list, end - 1);
    }

    /// <summary>A random word of one lane.</summary>
    [MethodImpl(Hot.Inline)]
    public static long Word<T, TMemory>(TMemory memory, in T words, int lane)
        where T : unmanaged, ILane<T>
        where TMemory : struct, IMemory<TMemory> =>
        BitConverter.DoubleToInt64Bits(memory.Lane(words, lane)) & 0xFFFFFFFFL;

    [MethodImpl(Hot.Inline)]
    private readonly double DrawIndex(int purpose) => Philox.FirstDraw + (double)((Tick >> 32) * Purpose.Count + purpose);
}
