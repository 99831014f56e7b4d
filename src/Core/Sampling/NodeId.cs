using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Sampling;

/// <summary>The 96 bits that name a tree node: all 64 of <see cref="Low"/> and the low 32 of <see cref="High"/>.</summary>
internal struct NodeId<T> where T : unmanaged, ILane<T>
{
    public T Low, High;
}
