using System.Runtime.CompilerServices;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>The end of one leg, as a <see cref="Logbook"/> hears of it. Its surface is −1 where it ended in the gas.</summary>
internal readonly record struct LegEnd(
    int Row, int Source, int Surface, int Triangle, Vector3D Position, double Weight, double Age, double Duration)
{
    public double Length { get; init; }

    /// <summary>The time of its flight's birth, if that has a <see cref="BirthWindow"/>.</summary>
    public double Birth { get; init; }
}

/// <summary>One leg through a field, from its start at a time.</summary>
internal readonly record struct Track(
    int Species, Vector3D Start, Vector3D Velocity, double Rotation, double Weight, double Time, double Duration);

/// <summary>Any number of sums for the realizations of one walk, in the host's memory. It serves one thread.</summary>
internal class Logbook(long first, int rows, int columns)
{
    public long First { get; private set; } = first;

    public int Columns => columns;

    /// <summary>Row by row, with room for a vector to be read from the last.</summary>
    public double[] Sums { get; } = new double[rows * columns + 8];

    /// <summary>Whether to be told of every leg.</summary>
    public virtual bool Listens => false;

    /// <summary>Whether to be told of every <see cref="Track"/>.</summary>
    public virtual bool Tracks => false;

    /// <summary>Empties it, for as many realizations from another on.</summary>
    public void Reopen(long next)
    {
        First = next;
        Array.Clear(Sums);
    }

    /// <summary>−1 for a lane that the walker does not use.</summary>
    public int RowOf(double realization) =>
        BitConverter.DoubleToInt64Bits(realization) - First is var row && row >= 0 && row < rows ? (int)row : -1;

    public double Read(int row, int column) => row < 0 ? 0 : Sums[row * columns + column];

    public virtual void Born(int row, int source) { }

    /// <summary>The scores that follow in the same lane belong to this leg.</summary>
    public virtual void Note(int lane, in LegEnd end) { }

    /// <summary>Or else they belong to a connection of this length.</summary>
    public virtual void Connect(int lane, double length) { }

    /// <summary>A leg that neither meets a wall nor collides has ended at a tentative collision.</summary>
    public virtual void Fly(in Track leg, int source, bool meetsWall, bool collides) { }

    public virtual void Add(int lane, int row, int column, double score) => Sums[row * columns + column] += score;
}

/// <summary>
/// A flight carries only its realization's number, and its scores go to a logbook. For the CPU's walkers alone.
/// </summary>
internal readonly struct LoggedLedger<T>(Logbook book) : ILedger<T, T> where T : unmanaged, ILane<T>
{
    private readonly bool listens = book.Listens, tracks = book.Tracks;

    [MethodImpl(Hot.Stage)]
    public void Open(in T realization, in T source, out T sums)
    {
        sums = realization;
        for (int lane = 0; listens && lane < T.Width; lane++)
        {
            if (book.RowOf(At(realization, lane)) is >= 0 and var row) book.Born(row, (int)At(source, lane));
        }
    }

    [MethodImpl(Hot.Inline)] public void Share(in T parent, out T child) => child = parent;

    [MethodImpl(Hot.Inline)] public void Merge(ref T parent, in T child) { }

    [MethodImpl(Hot.Stage)]
    public void Note(ref T sums, in Flight<T> flight, in Hit<T> hit, in T mask)
    {
        if (!listens) return;
        T length = hit.Distance * T.Sqrt(flight.Velocity.Square);
        for (int lanes = T.Signs(mask); lanes != 0; lanes &= lanes - 1)
        {
            int lane = Lanes<T>.First(lanes);
            var position = At(flight.Position, lane);
            book.Note(lane, new(
                book.RowOf(At(sums, lane)), (int)At(flight.Source, lane), (int)At(flight.Surface, lane),
                (int)At(hit.Triangle, lane), position, At(flight.Weight, lane), At(flight.Age, lane), At(hit.Distance, lane))
            {
                Length = At(length, lane),
                Birth = At(flight.Leg.Start, lane),
            });
        }
    }

    [MethodImpl(Hot.Stage)]
    public void Fly(in Flight<T> start, in Flight<T> end, in T duration, in T mask)
    {
        if (!tracks) return;
        T turn = (end.Velocity - start.Velocity).Square, time = start.Clock, species = start.Inner.Species;
        T rotation = start.Inner.Rotation;
        for (int lanes = T.Signs(mask); lanes != 0; lanes &= lanes - 1)
        {
            int lane = Lanes<T>.First(lanes);
            var leg = new Track(
                (int)At(species, lane), At(start.Position, lane), At(start.Velocity, lane), At(rotation, lane),
                At(start.Weight, lane), At(time, lane), At(duration, lane));
            book.Fly(leg, (int)At(start.Source, lane), At(end.Surface, lane) >= 0, At(turn, lane) > 0);
        }
    }

    [MethodImpl(Hot.Stage)]
    public void Connect(in T length)
    {
        for (int lane = 0; listens && lane < T.Width; lane++) book.Connect(lane, At(length, lane));
    }

    [MethodImpl(Hot.Stage)]
    public void Add(ref T sums, int column, in T score)
    {
        for (int lanes = ~T.Signs(T.Abs(score) <= 0) & ((1 << T.Width) - 1); lanes != 0; lanes &= lanes - 1)
        {
            int lane = Lanes<T>.First(lanes);
            book.Add(lane, book.RowOf(At(sums, lane)), column, At(score, lane));
        }
    }

    [MethodImpl(Hot.Stage)]
    public T Read(in T sums, int column)
    {
        // Realizations are numbered by their bit patterns, and one that is out of range reads some other's sum.
        T row = Lanes<T>.Number(sums) - book.First;
        return T.Pick(new HostTable(book.Sums), column, book.Sums.Length - column, book.Columns * row);
    }

    [MethodImpl(Hot.Inline)]
    private static Vector3D At(in Vec3<T> lanes, int lane) => new(At(lanes.X, lane), At(lanes.Y, lane), At(lanes.Z, lane));

    [MethodImpl(Hot.Inline)]
    private static double At(in T lanes, int lane) => Unsafe.Add(ref Unsafe.As<T, double>(ref Unsafe.AsRef(in lanes)), lane);
}
