using System.Numerics;
using System.Runtime.Intrinsics;

namespace BranchingBoltzmann.Cpu;

/// <summary>For each set of up to eight lanes, given as bits, the numbers of those lanes in order.</summary>
internal static unsafe class LaneNumbers
{
    public static readonly Vector256<int>* Table = Create();

    private static Vector256<int>* Create()
    {
        var table = CacheLines.Allocate<Vector256<int>>(256);
        for (int lanes = 0; lanes < 256; lanes++)
        {
            int* numbers = (int*)(table + lanes);
            for (int rest = lanes; rest != 0; rest &= rest - 1) *numbers++ = BitOperations.TrailingZeroCount(rest);
        }
        return table;
    }
}
