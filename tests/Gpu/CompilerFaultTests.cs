using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using static BranchingBoltzmann.Tests.Gpu.TestDevices;

namespace BranchingBoltzmann.Tests.Gpu;

/// <summary>Code that ILGPU 1.5.3 compiles wrongly, or not at all, without the repairs in Gpu/Compiling and in Scalar.</summary>
public class CompilerFaultTests
{
    private const double Fused = 1e-14;

    private static readonly double[] Awkward = [double.NaN, double.NegativeInfinity, -1, -0.0, 0, 1, 2, double.PositiveInfinity];

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Loops_keep_the_values_of_the_path_not_taken(string device)
    {
        DeviceFunction.AssertSame<Growth>(device, 0, [(0.4, 0), (2, 0), (10, 0)], Fused);
        DeviceFunction.AssertSame<Faults>(device, Faults.Swap, [(1, 0), (2, 0), (5, 0)]);
    }

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Random_words_stay_unsigned_when_they_become_doubles(string device)
    {
        DeviceFunction.AssertSame<Faults>(device, Faults.HighWord, [(4e9, 0), (3e9, 0), (1, 0)]);
        DeviceFunction.AssertSame<Faults>(device, Faults.Uniform, Enumerable.Range(0, 64).Select(i => (-i * 0.37, i * 1.1)));
    }

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Lane_comparisons_with_NaN_are_false_whichever_side_has_a_constant(string device) =>
        DeviceFunction.AssertSame<Faults>(device, Faults.Compare, Awkward.SelectMany(x => Awkward.Select(y => (x, y))));

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Constant_masks_infinities_and_negative_zero_keep_their_bits(string device) =>
        DeviceFunction.AssertSame<Faults>(device, Faults.Constants, [(0, 0), (1, 0), (2, 0), (3, 0)]);

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Structs_of_one_size_keep_their_own_nesting(string device) =>
        DeviceFunction.AssertSame<Faults>(device, Faults.Nesting, [(3, 5)]);

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Constants_that_are_folded_together_keep_their_signs(string device) =>
        DeviceFunction.AssertSame<Faults>(device, Faults.Folding, [(3, 5), (-7, 0.5)]);

    // Folding the parts of π/2 or ln 2 into one constant would lose digits far from zero, and near a zero of the sine.
    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Range_reduction_keeps_its_digits(string device)
    {
        DeviceFunction.AssertSame<Faults>(device, Faults.Sine, [(Math.PI, 0), (1000 * Math.PI, 0), (987654.321, 0)], Fused);
        DeviceFunction.AssertSame<Faults>(device, Faults.Exp, [(700.1, 0), (-700.1, 0), (0.3, 0)], 1e-15);
        DeviceFunction.AssertSame<Faults>(device, Faults.Log, [(1 + 1e-12, 0), (1 - 1e-9, 0), (1e-300, 0)], 1e-15);
    }

    private readonly struct Growth : IFunctions
    {
        public static double At(int function, double x, double y)
        {
            double sum = 0;
            while (x < 9)
            {
                double before = x;
                x = x * 1.5 + 0.1;
                if (x >= 3) sum += Math.Sqrt(before);
            }
            return sum;
        }
    }

    private readonly struct Faults : IFunctions
    {
        public const int Swap = 0, HighWord = 1, Uniform = 2, Compare = 3, Constants = 4, Nesting = 5, Folding = 6;
        public const int Sine = 7, Exp = 8, Log = 9;

        public static double At(int function, double x, double y) => function switch
        {
            Swap => Swapped((int)x),
            HighWord => BitConverter.DoubleToInt64Bits(
                Scalar.ShiftRight(Scalar.MultiplyWord(Scalar.Bits((long)x), 0xD2511F53), 32).Value),
            Uniform => Drawn(x, y),
            Compare => Compared(x, y) + 16 * Compared(1, x) + 256 * Compared(y, 1) + 4096 * Compared(1, 2),
            Constants => x == 0 ? Scalar.Bits(-1).Value
                : x == 1 ? -0.0
                : x == 2 ? Scalar.Bits(long.MaxValue).Value : double.NegativeInfinity,
            Nesting => Cut(new TwoAndThree { Head = new(x, y), Tail = new(y, x, 2) })
                .Dot(Cut(new ThreeAndTwo { Head = new(x, 7, y), Tail = new(1, x) })).Value,
            Folding => (1 - (4 - x)) + 100 * ((y - 1) - 8),
            Sine => Sin(x),
            Exp => Elementary.Exp<Scalar>(x).Value,
            _ => Elementary.Log<Scalar>(x).Value,
        };

        private static int Swapped(int times)
        {
            int a = 1, b = 2;
            do (a, b) = (b, a);
            while (--times > 0);
            return 10 * a + b;
        }

        private static double Drawn(double low, double high)
        {
            new Philox(0xFFFFFFFF, 0xA4093822).Draw<Scalar>(
                new() { Low = low, High = high }, Philox.FirstDraw, out Words<Scalar> words);
            return words.ChildId(0).Uniform.Value + Laws.Uniform(words.D).Value;
        }

        private static int Compared(Scalar a, Scalar b) =>
            Scalar.Signs(a < b) + 2 * Scalar.Signs(a <= b) + 4 * Scalar.Signs(a > b) + 8 * Scalar.Signs(a >= b);

        private static double Sin(double x)
        {
            Elementary.SinCos<Scalar>(x, out var sine, out _);
            return sine.Value;
        }

        private static Vec3<Scalar> Cut(TwoAndThree five) => five.Head.First * five.Tail;

        private static Vec3<Scalar> Cut(ThreeAndTwo five) => five.Tail.Second * five.Head;
    }

    private readonly record struct Pair(Scalar First, Scalar Second);

    private struct TwoAndThree
    {
        public Pair Head;
        public Vec3<Scalar> Tail;
    }

    private struct ThreeAndTwo
    {
        public Vec3<Scalar> Head;
        public Pair Tail;
    }
}
