using System.Runtime.CompilerServices;

namespace BranchingBoltzmann.Numerics;

/// <summary>A problem's constants as a flat, read-only array of doubles, in host or in device memory.</summary>
internal interface ITable
{
    double this[int index] { get; }
}

/// <summary>A table in host memory.</summary>
internal readonly struct HostTable(double[] values) : ITable
{
    public double this[int index] { [MethodImpl(Hot.Inline)] get => values[index]; }
}
