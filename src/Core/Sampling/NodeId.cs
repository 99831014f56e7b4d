using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Sampling;

/// <summary>The 96 bits that name a tree node: all 64 of <see cref="Low"/> and the low 32 of <see cref="High"/>.</summary>
/// <remarks>
/// An id is made of the generator's earlier output, and the generator's output on a new counter is independent of that
/// counter's bits. So a word may both serve as a random number and go into an id.
/// </remarks>
internal struct NodeId<T> where T : unmanaged, ILane<T>
{
    public T Low, High;

    /// <summary>A uniform number in (0, 1) from the top 52 bits of <see cref="Low"/>.</summary>
    public readonly T Uniform { [MethodImpl(Hot.Inline)] get => (T.ShiftRight(Low, 12) | 1.0) - (1 - 1.0 / (1L << 53)); }

    /// <summary>The id on which a realization's root is drawn.</summary>
    [MethodImpl(Hot.Inline)]
    public static NodeId<T> OfRealization(T realization) => new() { Low = realization, High = 0.0 };

    [MethodImpl(Hot.Inline)]
    public static NodeId<T> Of(T leading, T trailing, T high) =>
        new() { Low = T.ShiftLeft(leading, 32) | (trailing & T.Bits(0xFFFFFFFF)), High = high };

    /// <summary>Another id for each <paramref name="index"/>, with the same <see cref="Uniform"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly NodeId<T> Sibling(int index) => new() { Low = Low, High = High ^ T.Bits(index) };
}
