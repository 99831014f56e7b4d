namespace BranchingBoltzmann.Numerics;

/// <summary>A lane type whose lanes can be reordered, as the wavefront's queues need.</summary>
internal interface IVectorLane<T> : ILane<T> where T : unmanaged, IVectorLane<T>
{
    /// <summary>The bit patterns of consecutive whole numbers.</summary>
    static abstract T Count(long first);

    /// <summary>The bit pattern that makes <see cref="Permute"/> take a lane from <paramref name="lane"/>.</summary>
    static abstract long Source(int lane);

    static abstract T Permute(T a, T sources);
}
