using System.Text.RegularExpressions;
using BranchingBoltzmann.Numerics;
using static BranchingBoltzmann.Tests.Gpu.TestDevices;

namespace BranchingBoltzmann.Tests.Gpu;

/// <summary>
/// A long kernel's methods become functions that take and return fields, which must not change what they compute.
/// </summary>
public class DeviceFunctionsTests
{
    [Theory, On(Pocl), On(Ptx)]
    public void References_that_overlap_or_are_only_sometimes_written_keep_their_meaning(string device) =>
        DeviceFunction.AssertSame<Calls>(device, 0, [(0.3, 0.7), (0.9, -0.4), (-0.2, 0.1)], 1e-9);

    [Fact]
    public void A_method_that_is_called_often_is_compiled_once_and_needs_no_memory()
    {
        string ptx = PtxDevice.PtxOf(DeviceFunction.KernelOf<Calls>().Method);
        Assert.Contains(nameof(Calls.Stir), ptx);
        Assert.InRange(Regex.Count(ptx, @"\bmul\.f64"), 1, 2000);
        Assert.DoesNotContain(".local", ptx);
    }

    private struct Pair
    {
        public double First, Second;
    }

    private readonly struct Calls : IFunctions
    {
        public static double At(int function, double x, double y)
        {
            Pair a = new() { First = x, Second = y }, b = new() { First = y, Second = 2 };
            double sum = Stir(in a, ref b, out int sign) + sign + Stir(in b, ref a, out sign) + sign;
            return sum + Stir(in a, ref a, out sign) + sign + a.First + 3 * a.Second + 5 * b.First + 7 * b.Second
                + Often(Often(x));
        }

        public static double Stir(in Pair source, ref Pair target, out int sign)
        {
            target.First = Waves(source.Second) + 1;
            if (source.Second > 0) target.Second = -target.First;
            sign = source.Second > 0 ? 1 : -1;
            return source.First + Waves(source.First + source.Second);
        }

        // These make the kernel long enough to be given functions.
        private static double Often(double x) => Four(x) + Four(x + 1) + Four(x + 2) + Four(x + 3) + Four(x + 4) + Four(x + 5)
            + Four(x + 6) + Four(x + 7) + Four(x + 8) + Four(x + 9);

        private static double Four(double x) =>
            0.01 * (Waves(x + 0.1) + 0.5 * Waves(x + 0.2) + 0.25 * Waves(x + 0.3) + 0.125 * Waves(x + 0.4));

        private static double Waves(double x) =>
            (Elementary.Sin<Scalar>(x) + Elementary.Sin<Scalar>(2 * x) + Elementary.Sin<Scalar>(3 * x)
            + Elementary.Exp<Scalar>(-x * x) + Elementary.Exp<Scalar>(-2 * x * x) + Elementary.Exp<Scalar>(-3 * x * x)
            + Elementary.Log<Scalar>(1 + x * x) + Elementary.Log<Scalar>(2 + x * x)).Value;
    }
}
