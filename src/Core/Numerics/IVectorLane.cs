namespace BranchingBoltzmann.Numerics;

/// <summary>A lane type whose lanes can be reordered, as the wavefront's queues need.</summary>
internal unsafe interface IVectorLane<T> : ILane<T> where T : unmanaged, IVectorLane<T>
{
    /// <summary>The bit patterns of consecutive whole numbers.</summary>
    static abstract T Count(long first);

    /// <summary>The mask of the lanes that have a bit: the inverse of <see cref="ILane{T}.Signs"/>.</summary>
    static abstract T Mask(int lanes);

    /// <summary>A bit for each lane that holds this very pattern.</summary>
    static abstract int Holds(T a, long pattern);

    /// <summary>What <see cref="Pack"/> needs for the lanes that have a bit. It is slow, and meant for filling a table.</summary>
    static abstract T Packing(int lanes);

    /// <summary>Stores the lanes that have a bit side by side. Up to a whole vector's room is overwritten.</summary>
    static abstract void Pack(T a, T packing, uint lanes, double* to);
}
