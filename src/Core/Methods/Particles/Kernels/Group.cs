using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// Particles whose trials one thread or lane does in turn. A room is one group, unless it has many particles and trials. They are
/// then dealt out afresh in every step, so that any two are as likely to meet as before.
/// </summary>
internal struct Group
{
    /// <summary>The majorant of its trials.</summary>
    public double Bound;

    /// <summary>Its room, where that begins in the order, and the particles there.</summary>
    public int Room, Start, InRoom;

    /// <summary>Its own particles and trials.</summary>
    public int Size, Trials;

    /// <summary>Its number among the room's groups, how many those are, and the random word that deals them.</summary>
    public int Number, Groups, Key;

    /// <summary>Where one of its members is in the order.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly int Place(int member) => Start + (Groups == 1 ? member : Dealt(member));

    [MethodImpl(Hot.Inline)]
    public static int Wrapped(int place, int count) => place - (count & (count - 1 - place) >> 31);

    /// <summary>A number below a count, which looks random and follows from another and the key.</summary>
    [MethodImpl(Hot.Inline)]
    private static int Hash(long number, long key, int count)
    {
        long mixed = (number ^ key) * 0x2C1B3C6D;
        return (int)((((mixed ^ mixed >> 27) & int.MaxValue) * 0x297A2D39 >> 16 & int.MaxValue) * count >> 31);
    }

    /// <summary>
    /// The room is a table with a column for each group. Each of its rows is turned by a random amount, and then each column: two
    /// rounds of Feistel's permutation. The few particles left over wait for a step, so the table begins at a random place.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    private readonly int Dealt(int member)
    {
        int column = Wrapped(Number + Hash(member, Key, Groups), Groups);
        int row = Wrapped(member + Hash(column, Key ^ 0x55555555, Size), Size);
        int place = row * Groups + column - (int)((long)Key * InRoom >> 31);
        return place + (InRoom & place >> 31);
    }
}
