using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Sampling;

/// <summary>Four random words, each in the low 32 bits of a lane. The high bits mean nothing.</summary>
internal struct Words<T> where T : unmanaged, ILane<T>
{
    public T A, B, C, D;

    /// <summary>The id of child 0 or 1. The two have independent low halves.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly NodeId<T> ChildId(int index) => index == 0 ? NodeId<T>.Of(A, B, C) : NodeId<T>.Of(C, D, A);

    /// <summary>The id of child 0, 1 or 2. The three have independent leading words.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly NodeId<T> PartnerId(int index) =>
        index == 0 ? NodeId<T>.Of(A, D, B) : index == 1 ? NodeId<T>.Of(B, D, C) : NodeId<T>.Of(C, D, A);

    /// <summary>An id whose leading word is independent of those three's.</summary>
    public readonly NodeId<T> FourthId { [MethodImpl(Hot.Inline)] get => NodeId<T>.Of(D, A, C); }
}

/// <summary>Eight random words: all that one collision needs.</summary>
internal struct Draws<T> where T : unmanaged, ILane<T>
{
    public Words<T> First, Second;
}

/// <summary>
/// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011) with its key. The counter is a node's id and a draw index, so random
/// numbers belong to tree nodes, and every walker builds the same tree in whatever order it visits them.
/// </summary>
internal readonly struct Philox(long key0, long key1)
{
    /// <summary>Draw index 0. A draw index is this plus a whole number, which then sits in the low word.</summary>
    public const double FirstDraw = Elementary.WholeNumberBias;

    // The key's words are bumped in 64 bits, where they never wrap; only their low halves count. Every round
    // begins with a bump, so they start one behind.
    private const long Bump0 = 0x9E3779B9, Bump1 = 0xBB67AE85, WordRange = 1L << 32;

    /// <summary>The generator for a seed and for what a result is, whatever its place in a list.</summary>
    public static Philox For(ulong seed, string identity)
    {
        ulong hash = Mix(seed);
        Span<byte> chunk = stackalloc byte[8];
        foreach (byte[] bytes in Encoding.UTF8.GetBytes(identity).Chunk(8))
        {
            chunk.Clear();
            bytes.CopyTo(chunk);
            hash = Mix(hash ^ BinaryPrimitives.ReadUInt64LittleEndian(chunk));
        }
        return new((uint)hash, (uint)(hash >> 32));
    }

    [MethodImpl(Hot.Stage)]
    public void Draw<T>(in NodeId<T> id, in T draw, out Words<T> words) where T : unmanaged, ILane<T>
    {
        T a = id.Low, b = T.ShiftRight(a, 32), c = id.High, d = draw;
        T k0 = T.Bits(key0 + (WordRange - Bump0)), k1 = T.Bits(key1 + (WordRange - Bump1));

        // A round swaps the words' places. After two they are back in their own registers, and need not be moved.
        for (int round = 0; round < 10; round += 2)
        {
            k0 = T.AddBits(k0, Bump0);
            k1 = T.AddBits(k1, Bump1);
            Round(ref a, ref b, ref c, ref d, k0, k1);
            k0 = T.AddBits(k0, Bump0);
            k1 = T.AddBits(k1, Bump1);
            Round(ref a, ref b, ref c, ref d, k0, k1);
        }
        words.A = a;
        words.B = b;
        words.C = c;
        words.D = d;
    }

    /// <summary>Draws <paramref name="draw"/> and the next, side by side, which hides the multiplier's latency.</summary>
    [MethodImpl(Hot.Stage)]
    public void Draw<T>(in NodeId<T> id, in T draw, out Draws<T> draws) where T : unmanaged, ILane<T>
    {
        if (T.IsPair)
        {
            // Two draws would not fit the registers, and one is already two chains.
            Draw(id, draw, out draws.First);
            Draw(id, draw + 1, out draws.Second);
            return;
        }
        T a = id.Low, b = T.ShiftRight(a, 32), c = id.High, d = draw, e = a, f = b, g = c, h = draw + 1;
        T k0 = T.Bits(key0 + (WordRange - Bump0)), k1 = T.Bits(key1 + (WordRange - Bump1));
        for (int round = 0; round < 10; round++)
        {
            k0 = T.AddBits(k0, Bump0);
            k1 = T.AddBits(k1, Bump1);
            Round(ref a, ref b, ref c, ref d, k0, k1);
            Round(ref e, ref f, ref g, ref h, k0, k1);
        }
        draws.First.A = a;
        draws.First.B = b;
        draws.First.C = c;
        draws.First.D = d;
        draws.Second.A = e;
        draws.Second.B = f;
        draws.Second.C = g;
        draws.Second.D = h;
    }

    [MethodImpl(Hot.Inline)]
    private static void Round<T>(ref T a, ref T b, ref T c, ref T d, T k0, T k1) where T : unmanaged, ILane<T>
    {
        T p = T.MultiplyWord(a, 0xD2511F53), q = T.MultiplyWord(c, 0xCD9E8D57);
        a = T.Xor(T.ShiftRight(q, 32), b, k0);
        c = T.Xor(T.ShiftRight(p, 32), d, k1);
        b = q;
        d = p;
    }

    /// <summary>SplitMix64's step: a bijection in which every input bit reaches every output bit.</summary>
    private static ulong Mix(ulong x)
    {
        x += 0x9E3779B97F4A7C15;
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
