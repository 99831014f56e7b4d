namespace BranchingBoltzmann.Numerics;

/// <summary>A lane type whose lanes can be reordered, as the wavefront's queues need.</summary>
internal interface IVectorLane<T> : ILane<T> where T : unmanaged, IVectorLane<T>
{
    /// <summary>The bit patterns of consecutive whole numbers.</summary>
    static abstract T Count(long first);

    /// <summary>The bit pattern that makes <see cref="Permute"/> take a lane from <paramref name="lane"/>.</summary>
    static abstract long Source(int lane);

    /// <summary>The mask of the lanes that have a bit: the inverse of <see cref="ILane{T}.Signs"/>.</summary>
    static abstract T Mask(int lanes);

    /// <summary>A bit for each lane that holds this very pattern.</summary>
    static abstract int Holds(T a, long pattern);

    static abstract T Permute(T a, T sources);
}
