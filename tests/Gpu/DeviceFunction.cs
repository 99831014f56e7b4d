using BranchingBoltzmann.Gpu.Devices;
using ILGPU;
using ILGPU.Runtime;

namespace BranchingBoltzmann.Tests.Gpu;

/// <summary>Numbered functions of two doubles. They share one kernel, since each kernel takes a while to load.</summary>
internal interface IFunctions
{
    static abstract double At(int function, double x, double y);
}

internal static class DeviceFunction
{
    public static Delegate KernelOf<TFunctions>() where TFunctions : struct, IFunctions => Evaluate<TFunctions>;

    /// <summary>Asserts that a device gives what .NET gives: the same bits, or else the same to a relative tolerance.</summary>
    public static void AssertSame<TFunctions>(
        string device, int function, IEnumerable<(double X, double Y)> points, double tolerance = 0)
        where TFunctions : struct, IFunctions
    {
        double[] arguments = [.. points.SelectMany(point => new[] { point.X, point.Y })];
        using var queue = new DeviceQueue(TestDevices.Open(device));
        var view = queue.NewBuffer().Upload<double>(arguments);
        var kernel = queue.Device.Load<Action<AcceleratorStream, KernelConfig, int, ArrayView<double>>>(KernelOf<TFunctions>());
        queue.Launch(kernel, arguments.Length / 2, (evaluate, stream, grid) => evaluate(stream, grid, function, view));
        double[] results = queue.Read(view);

        for (int i = 0; i < arguments.Length; i += 2)
        {
            double wanted = TFunctions.At(function, arguments[i], arguments[i + 1]), actual = results[i];
            bool same = tolerance == 0
                ? BitConverter.DoubleToInt64Bits(wanted) == BitConverter.DoubleToInt64Bits(actual)
                : wanted.Equals(actual)
                    || (double.IsFinite(wanted) && Math.Abs(actual - wanted) <= tolerance * Math.Abs(wanted) + 1e-320);
            Assert.True(same, $"Function {function} of ({arguments[i]:R}, {arguments[i + 1]:R}) is {actual:R}, not {wanted:R}.");
        }
    }

    private static void Evaluate<TFunctions>(int function, ArrayView<double> values) where TFunctions : struct, IFunctions
    {
        int index = 2 * Grid.GlobalIndex.X;
        if (index < values.IntLength) values[index] = TFunctions.At(function, values[index], values[index + 1]);
    }
}
