using ILGPU;
using ILGPU.IR;
using ILGPU.IR.Values;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>
/// Keeps the bits of constant doubles. ILGPU writes every NaN into OpenCL as <c>NAN</c>, an infinity as a float and −0 as the
/// integer 0, which destroys a lane's masks and bit patterns. Such constants become casts of 64-bit integers.
/// </summary>
internal static class ExactConstants
{
    public static void Spell(Method.Builder builder)
    {
        foreach (var block in builder.SourceBlocks)
        {
            foreach (var constant in block.Select(entry => entry.Value).OfType<PrimitiveValue>().Where(IsMisspelt).ToArray())
            {
                var code = builder[block];
                var at = constant.Location;
                code.SetupInsertPosition(constant);

                // A cast of a constant would be folded straight back, so it is built on a stand-in that is replaced afterwards.
                Value bits = code.CreatePrimitiveValue(at, BitConverter.DoubleToInt64Bits(constant.Float64Value));
                Value index = code.CreateGroupIndexValue(at, DeviceConstantDimension3D.X);
                Value standIn = code.CreateConvertToInt64(at, index);
                constant.Replace(code.CreateIntAsFloatCast(at, standIn));
                standIn.Replace(bits);
                code.Remove(constant);
                code.Remove(standIn);
                code.Remove(index);
            }
        }
    }

    private static bool IsMisspelt(PrimitiveValue constant) =>
        constant.BasicValueType == BasicValueType.Float64
        && (!double.IsFinite(constant.Float64Value) || BitConverter.DoubleToInt64Bits(constant.Float64Value) == long.MinValue);
}
