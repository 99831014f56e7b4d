using BranchingBoltzmann.Numerics;
using ILGPU;

namespace BranchingBoltzmann.Gpu.Kernels;

/// <summary>A table in device memory.</summary>
internal readonly struct DeviceTable(ArrayView<double> values) : ITable
{
    public double this[int index] => values[index];

    public T Read<T>(int index) where T : unmanaged, ILane<T> => values[index];
}
