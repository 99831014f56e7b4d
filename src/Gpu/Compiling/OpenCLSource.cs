using System.Text.RegularExpressions;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>Mends the text that ILGPU hands to an OpenCL driver.</summary>
internal static partial class OpenCLSource
{
    // Some drivers print their warnings about ILGPU's code on the user's terminal.
    private const string Quiet = "#pragma clang diagnostic ignored \"-Weverything\"\n";

    // Products are rounded before they are added, as on the CPU; PtxSource says why.
    private const string Unfused = "#pragma OPENCL FP_CONTRACT OFF\n";

    // ILGPU writes a negative 64-bit constant as its unsigned value with no suffix, which drivers take for 128 bits wide.
    public static string Mend(string source) => Quiet + Unfused + LongLiteral().Replace(source, "$0UL");

    [GeneratedRegex(@"(?<![\w.])\d{19,20}(?![\w.])")]
    private static partial Regex LongLiteral();
}
