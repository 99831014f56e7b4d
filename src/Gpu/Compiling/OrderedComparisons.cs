using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using ILGPU.IR;
using ILGPU.IR.Values;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>Makes a lane's comparisons with NaN false on a device, as they are on the CPU.</summary>
/// <remarks>
/// ILGPU inverts and swaps comparisons and loses track of which way a NaN should go. So the lane operators are compiled as calls
/// that its optimizer cannot see into, and those calls become plain comparisons once it has finished.
/// </remarks>
internal static class OrderedComparisons
{
    public static Scalar LessThan(Scalar a, Scalar b) => Scalar.Bits(Below(a.Value, b.Value));

    public static Scalar GreaterThan(Scalar a, Scalar b) => Scalar.Bits(Below(b.Value, a.Value));

    public static Scalar LessThanOrEqual(Scalar a, Scalar b) => Scalar.Bits(NotAbove(a.Value, b.Value));

    public static Scalar GreaterThanOrEqual(Scalar a, Scalar b) => Scalar.Bits(NotAbove(b.Value, a.Value));

    public static void Expand(Method.Builder builder)
    {
        foreach (var block in builder.SourceBlocks)
        {
            foreach (var call in block.Select(entry => entry.Value).OfType<MethodCall>().Where(IsComparison).ToArray())
            {
                var code = builder[block];
                var at = call.Location;
                bool strict = call.Target.Source.Name == nameof(Below);
                Value left = call[0], right = call[1];
                code.SetupInsertPosition(call);

                // ILGPU would move a constant to the right by itself, and reverse the outcome for NaN as it did so.
                Value holds = left is PrimitiveValue
                    ? code.CreateCompare(at, right, left, strict ? CompareKind.GreaterThan : CompareKind.GreaterEqual)
                    : code.CreateCompare(at, left, right, strict ? CompareKind.LessThan : CompareKind.LessEqual);
                call.Replace(
                    code.CreatePredicate(at, holds, code.CreatePrimitiveValue(at, -1L), code.CreatePrimitiveValue(at, 0L)));
                code.Remove(call);
            }
            foreach (var value in block.Select(entry => entry.Value).ToArray()) FoldCast(builder[block], value);
        }
    }

    // A comparison of two constants leaves casts of a constant behind, for which ILGPU cannot write PTX. Built anew, they fold.
    private static void FoldCast(BasicBlock.Builder code, Value value)
    {
        if (value is not (IntAsFloatCast or FloatAsIntCast) || value[0].Resolve() is not PrimitiveValue constant) return;
        code.SetupInsertPosition(value);
        value.Replace(value is IntAsFloatCast
            ? code.CreateIntAsFloatCast(value.Location, constant)
            : code.CreateFloatAsIntCast(value.Location, constant));
        code.Remove(value);
    }

    public static bool IsComparison(MethodCall call) =>
        call.Target.HasSource && call.Target.Source.DeclaringType == typeof(OrderedComparisons)
        && call.Target.Source.Name is nameof(Below) or nameof(NotAbove);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long Below(double a, double b) => a < b ? -1L : 0L;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static long NotAbove(double a, double b) => a <= b ? -1L : 0L;
}
