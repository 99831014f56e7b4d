using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace BranchingBoltzmann.Numerics;

/// <summary>
/// SHA-256 (FIPS 180-4), for checksums and fingerprints. On Linux .NET's own needs OpenSSL, and aborts where that is missing.
/// </summary>
internal sealed class Sha256
{
    public const int DigestBytes = 32;

    private const int BlockBytes = 64, Rounds = 64;

    private static readonly uint[] Start = RootsOfPrimes(8, Math.Sqrt), RoundConstants = RootsOfPrimes(Rounds, Math.Cbrt);

    private readonly uint[] state = [.. Start];
    private readonly byte[] pending = new byte[BlockBytes];
    private long length;

    public static byte[] Of(ReadOnlySpan<byte> bytes)
    {
        var hash = new Sha256();
        hash.Append(bytes);
        return hash.Finish();
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int held = (int)(length % BlockBytes), taken = Math.Min(BlockBytes - held, bytes.Length);
            bytes[..taken].CopyTo(pending.AsSpan(held));
            bytes = bytes[taken..];
            length += taken;
            if (held + taken == BlockBytes) Compress();
        }
    }

    /// <summary>The digest. Nothing may be appended after it.</summary>
    public byte[] Finish()
    {
        byte[] padding = new byte[BlockBytes - (length + sizeof(long)) % BlockBytes + sizeof(long)];
        byte[] digest = new byte[DigestBytes];
        padding[0] = 0x80;
        BinaryPrimitives.WriteInt64BigEndian(padding.AsSpan(^sizeof(long)), 8 * length);
        Append(padding);
        for (int i = 0; i < state.Length; i++) BinaryPrimitives.WriteUInt32BigEndian(digest.AsSpan(4 * i), state[i]);
        return digest;
    }

    /// <summary>The standard's constants: the first 32 bits of the fractions of the first primes' roots.</summary>
    private static uint[] RootsOfPrimes(int count, Func<double, double> root)
    {
        uint[] words = new uint[count];
        for (int number = 2, found = 0; found < count; number++)
        {
            int divisor = 2;
            while (number % divisor != 0) divisor++;
            if (divisor == number) words[found++] = (uint)Math.ScaleB(root(number) % 1, 32);
        }
        return words;
    }

    private static uint Turn(uint word, int bits) => BitOperations.RotateRight(word, bits);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Compress()
    {
        Span<uint> words = stackalloc uint[Rounds];
        for (int i = 0; i < 16; i++) words[i] = BinaryPrimitives.ReadUInt32BigEndian(pending.AsSpan(4 * i));
        for (int i = 16; i < Rounds; i++)
        {
            uint far = words[i - 15], near = words[i - 2];
            words[i] = words[i - 16] + (Turn(far, 7) ^ Turn(far, 18) ^ (far >> 3))
                + words[i - 7] + (Turn(near, 17) ^ Turn(near, 19) ^ (near >> 10));
        }

        uint a = state[0], b = state[1], c = state[2], d = state[3], e = state[4], f = state[5], g = state[6], h = state[7];
        for (int i = 0; i < Rounds; i++)
        {
            uint choice = h + RoundConstants[i] + words[i] + (Turn(e, 6) ^ Turn(e, 11) ^ Turn(e, 25)) + (g ^ (e & (f ^ g)));
            uint majority = (Turn(a, 2) ^ Turn(a, 13) ^ Turn(a, 22)) + ((a & b) | (c & (a | b)));
            (h, g, f, e, d, c, b, a) = (g, f, e, d + choice, c, b, a, choice + majority);
        }
        ReadOnlySpan<uint> mixed = [a, b, c, d, e, f, g, h];
        for (int i = 0; i < state.Length; i++) state[i] += mixed[i];
    }
}
