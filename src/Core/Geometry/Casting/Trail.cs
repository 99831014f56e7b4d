using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Geometry;

/// <summary>The children that still wait in each lane's walk of a <see cref="Bvh"/>.</summary>
/// <remarks>
/// An entry is 32 bits: a node's number, then a bit for each of its children that waits. The entries below the top one are kept
/// in a shift register, two to a word, because a stack that is indexed would go to a GPU thread's slow memory.
/// </remarks>
internal struct Trail<T> where T : unmanaged, ILane<T>
{
    // Word i holds entry i in its low half and entry i + 6 in its high half, which makes Bvh.MostLevels.
    private T top, word0, word1, word2, word3, word4, word5;

    /// <summary>Takes in what a step found, and picks the next child.</summary>
    /// <param name="node">The node that each lane has just visited.</param>
    /// <param name="met">The children of it that the ray meets; none after a leaf.</param>
    /// <param name="next">Eight times a node's number, plus the number of its child to visit next.</param>
    /// <returns>A bit for each lane that has such a child.</returns>
    [MethodImpl(Hot.Stage)]
    public int Advance(T node, T met, out T next)
    {
        T descends = Children(met) > 0.0, stays = Children(top) > 0.0;
        T push = descends & stays, pop = ~(descends | stays);
        T oldest = T.ShiftLeft(word5, 32) | top, newest = word0, above = oldest;
        top = T.Select(descends, T.ShiftLeft(node, Bvh.Fan) | met, T.Select(stays, top, word0 & T.Bits(uint.MaxValue)));
        Shift(push, pop, ref above, ref word0, word1);
        Shift(push, pop, ref above, ref word1, word2);
        Shift(push, pop, ref above, ref word2, word3);
        Shift(push, pop, ref above, ref word3, word4);
        Shift(push, pop, ref above, ref word4, word5);
        Shift(push, pop, ref above, ref word5, T.ShiftRight(newest, 32));

        // A number's highest bit is its exponent alone, and twice that has the bit's place in the last three
        // bits of its exponent.
        T waiting = Children(top), highest = waiting & T.Bits(0x7FFL << 52);
        next = T.ShiftLeft(T.ShiftRight(top, Bvh.Fan), 3) | (T.ShiftRight(highest + highest, 52) & T.Bits(7));
        top ^= Lanes<T>.Pattern(highest);
        return T.Signs(waiting > 0.0);
    }

    [MethodImpl(Hot.Inline)]
    private static T Children(T entry) => Lanes<T>.Number(entry & T.Bits(Bvh.AllChildren));

    [MethodImpl(Hot.Inline)]
    private static void Shift(T push, T pop, ref T above, ref T word, T below)
    {
        T moved = T.Select(push, above, T.Select(pop, below, word));
        above = word;
        word = moved;
    }
}
