using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Gpu.Compiling;

/// <summary>
/// What a kernel calls in place of the <see cref="Math"/> method of the same name and parameters. A user's own distribution may
/// use these. On PTX, ILGPU lacks them, has slow and inexact CORDIC loops for them, or (CopySign) swaps their arguments.
/// </summary>
/// <remarks>
/// Unlike <see cref="Elementary"/>, they take any argument. They test for NaN first, since ILGPU's comparisons may not.
/// </remarks>
internal static class KernelMath
{
    private const double Ln2 = 0.6931471805599453, Ln10 = 2.302585092994046, TwoTo60 = 1152921504606846976;

    public static double Exp(double x)
    {
        // Beyond the polynomial's range the result is the square of one within it, which overflows and underflows as it should.
        bool isFar = Math.Abs(x) > 700;
        double power = Elementary.Exp<Scalar>(isFar ? 0.5 * x : x).Value;
        return double.IsNaN(x) ? x : isFar ? power * power : power;
    }

    public static double Log(double x)
    {
        if (double.IsNaN(x) || x < 0) return double.NaN;
        if (x == 0) return double.NegativeInfinity;
        if (double.IsInfinity(x)) return x;
        double scale = x < 1e-300 ? TwoTo60 : x > 1e300 ? 1 / TwoTo60 : 1, shift = x < 1e-300 ? -60 : x > 1e300 ? 60 : 0;
        return Elementary.Log<Scalar>(x * scale).Value + shift * Ln2;
    }

    public static double Log(double x, double newBase) => Log(x) / Log(newBase);

    public static double Log2(double x) => Log(x) / Ln2;

    public static double Log10(double x) => Log(x) / Ln10;

    public static double Pow(double x, double y)
    {
        if (double.IsNaN(y)) return y;
        if (y == 0) return 1;
        if (double.IsNaN(x)) return x;
        double size = Math.Abs(x) == 1 ? 1 : Exp(y * Log(Math.Abs(x)));
        if (x >= 0) return size;
        return Math.Floor(y) != y ? double.NaN : 2 * Math.Floor(0.5 * y) == y ? size : -size;
    }

    public static double Cbrt(double x) => CopySign(Exp(Log(Math.Abs(x)) / 3), x);

    public static double Sin(double x) => SinCos(x).Sin;

    public static double Cos(double x) => SinCos(x).Cos;

    public static double Tan(double x)
    {
        var (sine, cosine) = SinCos(x);
        return sine / cosine;
    }

    public static (double Sin, double Cos) SinCos(double x)
    {
        Elementary.SinCos<Scalar>(x, out var sine, out var cosine);
        return (sine.Value, cosine.Value);
    }

    public static double Sinh(double x) => CopySign(0.5 * Exp(Math.Abs(x)) * OneLessExp(2 * Math.Abs(x)), x);

    public static double Cosh(double x)
    {
        double grown = Exp(Math.Abs(x));
        return 0.5 * (grown + 1 / grown);
    }

    public static double Tanh(double x)
    {
        double lost = OneLessExp(2 * Math.Abs(x));
        return double.IsNaN(x) ? x : CopySign(lost / (2 - lost), x);
    }

    public static double Atan(double x) => Atan2(x, 1);

    public static double Asin(double x) => Atan2(x, Math.Sqrt((1 - x) * (1 + x)));

    public static double Acos(double x) => Atan2(Math.Sqrt((1 - x) * (1 + x)), x);

    public static double Atan2(double y, double x)
    {
        if (double.IsNaN(x) || double.IsNaN(y)) return double.NaN;
        double rise = Math.Abs(y), run = Math.Abs(x);
        double slope = rise == run ? Math.Min(Math.Ceiling(rise), 1) : Math.Min(rise, run) / Math.Max(rise, run);

        // Three halvings of the angle, by tan(a/2) = t / (1 + √(1 + t²)), leave a slope under 0.1 for the Taylor series.
        for (int halving = 0; halving < 3; halving++) slope /= 1 + Math.Sqrt(1 + slope * slope);
        double series = 0;
        for (int power = 17; power > 0; power -= 2) series = 1.0 / power - slope * slope * series;

        double angle = 8 * slope * series;
        if (rise > run) angle = Math.PI / 2 - angle;
        return CopySign(BitConverter.DoubleToInt64Bits(x) < 0 ? Math.PI - angle : angle, y);
    }

    public static double CopySign(double x, double y) => BitConverter.Int64BitsToDouble(
        (BitConverter.DoubleToInt64Bits(x) & long.MaxValue) | (BitConverter.DoubleToInt64Bits(y) & long.MinValue));

    /// <summary>Rounded twice, unless the device's own compiler fuses it.</summary>
    public static double FusedMultiplyAdd(double x, double y, double z) => x * y + z;

    public static double Ceiling(double x) => -Math.Floor(-x);

    public static double Round(double x)
    {
        double below = Math.Floor(x), rest = x - below;
        return rest > 0.5 || (rest == 0.5 && 2 * Math.Floor(0.5 * below) != below) ? below + 1 : below;
    }

    private static double OneLessExp(double x) => Elementary.OneLessExp<Scalar>(x).Value;
}
