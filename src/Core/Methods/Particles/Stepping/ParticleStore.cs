using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Solving;
using BranchingBoltzmann.Transport;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// One run's <see cref="ParticleColumns"/>, in a launcher's memory. Its single particles can be reached only where that is the
/// host's, as it is for <see cref="Simulation.Store"/>.
/// </summary>
internal sealed unsafe class ParticleStore : IDisposable
{
    /// <summary>Nine columns of doubles, and the two of integers that every run has.</summary>
    public const int BytesEach = 9 * sizeof(double) + 2 * sizeof(int);

    public ParticleColumns Columns;

    /// <summary>Where each room begins in <see cref="Order"/>, and where the last one ends. A sort sets it.</summary>
    public Column<int> StartColumn;

    private readonly RunSetup setup;
    private readonly double weight;
    private int capacity = -1;

    public ParticleStore(RunSetup setup, Launcher launcher)
    {
        (this.setup, weight, Memory) = (setup, setup.Weight, new(launcher));
        Reserve(0);
    }

    /// <summary>All of the run's columns, its rooms' too.</summary>
    public ColumnSet Memory { get; }

    public int Count { get; set; }

    public long Bytes => Memory.Bytes;

    public ref VectorColumns Position => ref Columns.Position;

    public ref VectorColumns Velocity => ref Columns.Velocity;

    /// <inheritdoc cref="ParticleColumns.Inner"/>
    public double* Inner => (double*)Columns.Inner.Start;

    /// <summary>The particles' numbers, room by room.</summary>
    public int* Order => (int*)Columns.Order.Start;

    /// <inheritdoc cref="StartColumn"/>
    public int* Starts => (int*)StartColumn.Start;

    /// <summary>Each one's <see cref="Lineage"/>, or null if the run keeps none.</summary>
    public int* Lineages => (int*)Columns.Lineage.Start;

    /// <summary>The columns that hold a particle's state, with the bytes of an entry. The others follow from them.</summary>
    public IEnumerable<(long Start, int Size)> Lasting => new (long Start, int Size)[]
    {
        (Position.X.Start, 8), (Position.Y.Start, 8), (Position.Z.Start, 8), (Velocity.X.Start, 8), (Velocity.Y.Start, 8),
        (Velocity.Z.Start, 8), (Columns.Inner.Start, 8), (Columns.Slack.Start, 8), (Columns.Standing.Start, 4),
        (Columns.Kin.Start, 4), (Columns.Lineage.Start, 4),
    }.Where(column => column.Start != 0);

    [MethodImpl(Hot.Inline)]
    public static double PowerOfTwo(int level) => BitConverter.Int64BitsToDouble((1023L + level) << 52);

    [MethodImpl(Hot.Inline)]
    public int SpeciesOf(int particle) => (int)Inner<Scalar>.OfPacked(Inner[particle]).Species.Value;

    [MethodImpl(Hot.Inline)]
    public double RotationOf(int particle) => Inner<Scalar>.OfPacked(Inner[particle]).Rotation.Value;

    /// <summary>The gas that it stands for.</summary>
    [MethodImpl(Hot.Inline)]
    public double WeightOf(int particle) => weight * PowerOfTwo(Columns.LevelOf(default(HostTable), particle));

    /// <summary>Adds a particle that has met nothing yet, and returns its number. The caller gives it its molecule.</summary>
    public int Add(Vector3D point, int level, int lineage = Lineage.Mixed)
    {
        Reserve(1);
        Position[Count] = point;
        ((double*)Columns.Slack.Start)[Count] = 0;
        if (Columns.Standing.Exists) ((int*)Columns.Standing.Start)[Count] = level;
        if (Columns.Kin.Exists) ((int*)Columns.Kin.Start)[Count] = 0;
        if (Lineages != null) Lineages[Count] = lineage;
        return Count++;
    }

    /// <summary>Makes room for so many more.</summary>
    /// <exception cref="InsufficientMemoryException">They are more than integers can count.</exception>
    public void Reserve(long more)
    {
        const int Most = 2_000_000_000;
        if (Count + more <= capacity) return;
        if (Count + more > Most) throw new InsufficientMemoryException("A run cannot hold over two billion particles.");
        int room = (int)Math.Min(Most, (Count + more) * 9 / 8 + 256);
        Memory.Reserve(ref Position.X, room);
        Memory.Reserve(ref Position.Y, room);
        Memory.Reserve(ref Position.Z, room);
        Memory.Reserve(ref Velocity.X, room);
        Memory.Reserve(ref Velocity.Y, room);
        Memory.Reserve(ref Velocity.Z, room);
        Memory.Reserve(ref Columns.Inner, room);
        Memory.Reserve(ref Columns.Slack, room);
        Memory.Reserve(ref Columns.Spare, room);
        Memory.Reserve(ref Columns.Room, room);
        Memory.Reserve(ref Columns.Order, room);
        if (setup.Levels is not null) Memory.Reserve(ref Columns.Standing, room);
        if (setup.KeepsKin) Memory.Reserve(ref Columns.Kin, room);
        if (setup.ChoosesNear) Memory.Reserve(ref Columns.Spot, room);
        if (setup.KeepsLineages) Memory.Reserve(ref Columns.Lineage, room);
        capacity = room;
    }

    public void Dispose() => Memory.Dispose();
}
