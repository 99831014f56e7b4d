using System.Text.RegularExpressions;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>Makes NVIDIA's assembler round sums as the CPU does.</summary>
/// <remarks>
/// It fuses a product with any sum that has no rounding mode. Two equal products then differ by one's rounding error, not by 0,
/// and a flight that the CPU finds exactly parallel to a wall goes another way. So every sum gets a mode, but for those that add
/// a polynomial's coefficient: a constant that fills its digits, which nothing cancels exactly.
/// </remarks>
internal static partial class PtxSource
{
    public static string Mend(string ptx) => Sum().Replace(ptx, "$1.rn.f64");

    [GeneratedRegex(@"\b(add|sub)\.f64(?![^;]*0d[0-9A-Fa-f]{8}(?!0{8}))")]
    private static partial Regex Sum();
}
