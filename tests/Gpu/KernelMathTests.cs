using static BranchingBoltzmann.Tests.Gpu.TestDevices;

namespace BranchingBoltzmann.Tests.Gpu;

public class KernelMathTests
{
    private static readonly double[] Sizes = [0, 1e-310, 1e-9, 0.001, 0.3, 0.5, 1, 1.5, 2, 2.5, 3, 17.3, 640];

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void The_functions_that_users_may_call_agree_with_the_runtime(string device)
    {
        double[] numbers = [.. Sizes, .. Sizes.Skip(1).Select(size => -size)];
        for (int function = 0; function < Functions.Count; function++)
        {
            DeviceFunction.AssertSame<Functions>(device, function, numbers.SelectMany(x => numbers.Select(y => (x, y))), 3e-13);
        }
    }

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    [Trait("Category", "Slow")]
    public void Exponentials_logarithms_and_powers_take_any_argument(string device)
    {
        double[] numbers =
            [double.NaN, double.NegativeInfinity, -800, -720, -1, 0, 1, 709.5, 800, 1.7e308, double.PositiveInfinity];
        foreach (int function in (int[])[0, 1, 2])
        {
            DeviceFunction.AssertSame<Functions>(
                device, function, numbers.SelectMany(x => new[] { (x, 0), (x, -1), (x, 2.0) }), 3e-13);
        }
    }

    internal readonly struct Functions : IFunctions
    {
        public const int Count = 24;

        public static double At(int function, double x, double y) => function switch
        {
            0 => Math.Exp(x),
            1 => Math.Log(x),
            2 => Math.Pow(x, y),
            3 => Math.Sin(x),
            4 => Math.Cos(x),
            5 => Math.Tan(x),
            6 => Math.Sinh(x),
            7 => Math.Cosh(x),
            8 => Math.Tanh(x),
            9 => Math.Asin(x),
            10 => Math.Acos(x),
            11 => Math.Atan(x),
            12 => Math.Atan2(x, y),
            13 => Math.Cbrt(x),
            14 => Math.CopySign(x, y),
            15 => Math.FusedMultiplyAdd(x, x, Math.Abs(y)),
            16 => Math.Log2(x) + Math.Log10(x) + Math.Log(x, 3),
            17 => Math.Round(x),
            18 => Math.Ceiling(x) + 1000 * Math.Floor(y),
            19 => Math.Truncate(x) + 1000 * Math.Sign(y),
            20 => Math.Clamp(x, -1, 2),
            21 => Math.SinCos(x).Cos,
            22 => Math.Sqrt(Math.Max(x, 0)) + Math.Min(y, 1),
            _ => double.Exp(-double.Abs(x)) + double.Sqrt(double.Max(y, 0)),
        };
    }
}
