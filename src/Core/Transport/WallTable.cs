using System.Runtime.CompilerServices;
using BranchingBoltzmann.Model;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Transport;

/// <summary>The walls in a table.</summary>
/// <param name="Start">The first entry.</param>
/// <param name="Count">How many surfaces there are.</param>
/// <param name="Species">The species.</param>
/// <param name="Remembers">1 if any wall is not plainly diffuse.</param>
/// <param name="Moves">1 if any has a velocity, and 2 if any spins.</param>
internal readonly record struct WallTable(int Start, int Count, SpeciesTable Species, int Remembers, int Moves)
{
    private const int Temperature = 0, Scatters = 1, NormalMemory = 2, TangentMemory = 3, RotationMemory = 4;
    private const int Velocity = 5, Spin = 8, BySpecies = 11;

    public static WallTable Write(TableBuilder table, IReadOnlyList<Wall> walls, SpeciesTable species)
    {
        int moves = walls.Any(wall => wall.Spin != default) ? 2 : walls.Any(wall => wall.Velocity != default) ? 1 : 0;
        var written = new WallTable(table.Next, walls.Count, species, walls.Any(wall => wall.Remembers) ? 1 : 0, moves);
        table.AddColumn(walls, wall => wall.Temperature);
        table.AddColumn(walls, wall => wall.Scatters);
        table.AddColumn(walls, wall => wall.NormalMemory);
        table.AddColumn(walls, wall => wall.TangentMemory);
        table.AddColumn(walls, wall => wall.RotationMemory);
        for (int axis = 0; axis < 3; axis++) table.AddColumn(walls, wall => wall.Velocity[axis]);
        for (int axis = 0; axis < 3; axis++) table.AddColumn(walls, wall => wall.Spin[axis]);
        table.AddColumn(walls.SelectMany(wall => wall.Returns), share => share);
        table.AddColumn(walls.SelectMany(wall => wall.Emits), density => density);
        return written;
    }

    /// <summary>The law of each lane's surface at a point of it. A lane with no surface gets some numbers.</summary>
    [MethodImpl(Hot.Stage)]
    public void Read<T, TTable>(TTable table, in T surface, in T species, in Vec3<T> point, out WallLaw<T> law)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        int rows = Count * Species.Count, first = Start + BySpecies * Count;
        T number = T.Max(surface, 0), row = T.MultiplyAdd(number, Species.Count, species);
        law.Returns = T.Pick(table, first, rows, row);
        law.Emits = T.Pick(table, first + rows, rows, row);
        law.Temperature = Column(table, Temperature, number);
        law.Variance = Species.Count == 1 ? law.Temperature : law.Temperature / Species.Mass(table, species);
        law.Scatters = 1;
        law.NormalMemory = law.TangentMemory = law.RotationMemory = 0;
        law.Velocity = default;
        if (Remembers != 0)
        {
            law.Scatters = Column(table, Scatters, number);
            law.NormalMemory = Column(table, NormalMemory, number);
            law.TangentMemory = Column(table, TangentMemory, number);
            if (Species.Rotates != 0) law.RotationMemory = Column(table, RotationMemory, number);
        }
        if (Moves > 0) Move(table, number, point, out law.Velocity);
    }

    /// <summary>That law's <see cref="WallLaw{T}.Returns"/> alone.</summary>
    [MethodImpl(Hot.Inline)]
    public T Returns<T, TTable>(TTable table, T surface, T species) where T : unmanaged, ILane<T> where TTable : struct, ITable =>
        T.Pick(table, Start + BySpecies * Count, Count * Species.Count, T.MultiplyAdd(surface, Species.Count, species));

    [MethodImpl(Hot.Stage)]
    private void Move<T, TTable>(TTable table, in T number, in Vec3<T> point, out Vec3<T> velocity)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        velocity = Vector(table, Velocity, number);
        if (Moves > 1) velocity += Vector(table, Spin, number).Cross(point);
    }

    [MethodImpl(Hot.Inline)]
    private Vec3<T> Vector<T, TTable>(TTable table, int column, T number)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable =>
        new(Column(table, column, number), Column(table, column + 1, number), Column(table, column + 2, number));

    [MethodImpl(Hot.Inline)]
    private T Column<T, TTable>(TTable table, int column, T number) where T : unmanaged, ILane<T> where TTable : struct, ITable =>
        T.Pick(table, Start + column * Count, Count, number);
}
