using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Sampling;

/// <summary>
/// The paper's law for a speed or a radius beyond a threshold x₀, in thermal units: density a / (a + x − x₀)², where
/// a = x₀ / (x₀² − 2) past a threshold of 2, and 2 up to there.
/// </summary>
internal readonly struct ThresholdLaw(double threshold)
{
    private readonly double scale = threshold > 2 ? threshold / (threshold * threshold - 2) : 2;

    /// <summary>Draws an isotropic vector of such a length, and returns 1 over its density in three dimensions.</summary>
    [MethodImpl(Hot.Stage)]
    public T Draw<T>(in Words<T> words, out Vec3<T> vector) where T : unmanaged, ILane<T>
    {
        T inverse = 1 / Laws.Uniform(words.A), length = T.MultiplyAdd(scale, inverse - 1, threshold);
        Laws.Direction(words.B, words.C, out var direction);
        vector = length * direction;
        return 4 * Math.PI * scale * (length * length) * (inverse * inverse);
    }
}
