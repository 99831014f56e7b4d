using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Gpu.Devices;
using BranchingBoltzmann.Gpu.Kernels;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Tests.Gpu;
using ILGPU;
using ILGPU.Runtime;
using static BranchingBoltzmann.Tests.Gpu.TestDevices;

namespace BranchingBoltzmann.Tests.Geometry;

[Trait("Category", "Slow")]
public class DeviceCastTests
{
    private const int Stride = 7;

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void A_device_draws_and_casts_as_the_host_does(string device)
    {
        using var queue = new DeviceQueue(Open(device));
        var kernel = queue.Device.Load<Action<AcceleratorStream, KernelConfig, ArrayView<double>, ArrayView<double>>>(Kernel);
        var random = new Random(9);
        foreach (string name in SampleScenes.ClosedNames)
        {
            Scene scene = SampleScenes.Closed(name);
            double[] uniforms = [.. Enumerable.Range(0, Stride * (device == Ptx ? 16 : 400)).Select(_ => random.NextDouble())];
            var (table, values) = (queue.NewBuffer().Upload<double>(scene.Table), queue.NewBuffer().Upload<double>(uniforms));
            queue.Launch(kernel, uniforms.Length / Stride, (start, stream, grid) => start(stream, grid, table, values));
            double[] results = queue.Read(values);
            for (int at = 0; at < uniforms.Length; at += Stride)
            {
                Sight expected = Fly(new HostTable(scene.Table), new HostTable(uniforms), at).Lane(0);
                Assert.Equal(expected.Surface, results[at + 6]);
                SampleScenes.AssertNear(expected.Point, new(results[at], results[at + 1], results[at + 2]));
                SampleScenes.AssertNear(expected.Normal, new(results[at + 3], results[at + 4], results[at + 5]));
            }
        }
    }

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void A_device_aims_as_the_host_does(string device)
    {
        using var queue = new DeviceQueue(Open(device));
        var kernel = queue.Device
            .Load<Action<AcceleratorStream, KernelConfig, ArrayView<double>, ArrayView<double>, ArrayView<double>>>(AimKernel);
        var random = new Random(9);
        foreach (Scene scene in ((string[])["orifice", "can in sphere", "meshes"]).Select(SampleScenes.Closed))
        {
            var builder = new TableBuilder();
            Targets.Write(builder, scene, _ => 1, _ => 1);
            double[] targets = builder.ToArray();
            double[] uniforms = [.. Enumerable.Range(0, Stride * (device == Ptx ? 16 : 400)).Select(_ => random.NextDouble())];
            var (table, values) = (queue.NewBuffer().Upload<double>(scene.Table), queue.NewBuffer().Upload<double>(uniforms));
            var list = queue.NewBuffer().Upload<double>(targets);
            queue.Launch(kernel, uniforms.Length / Stride, (start, stream, grid) => start(stream, grid, table, list, values));
            double[] results = queue.Read(values);
            for (int at = 0; at < uniforms.Length; at += Stride)
            {
                double expected = Connect(new HostTable(scene.Table), new(targets), targets.Length, new(uniforms), at);
                Assert.Equal(expected, results[at], 1e-7 * Math.Abs(expected));
            }
        }
    }

    /// <summary>The density of a draw; negative if it is void.</summary>
    private static double Connect<TTable>(TTable scene, TTable targets, int size, TTable u, int at) where TTable : struct, ITable
    {
        var aim = new Aim<Scalar, TTable>(targets, scene, new(0, size / TargetLayout.TargetSize));
        Vec3<Scalar> point = 0.2 * Vec3<Scalar>.Read(u, at + 4);
        aim.Draw(point, u[at], u[at + 1], u[at + 2], u[at + 3], out Aimed<Scalar> aimed);
        new RayCaster<Scalar, TTable>(scene).Cast(point, aimed.Direction, Scalar.Bits(-1), out Hit<Scalar> hit);
        return (Scalar.Select(aimed.Missed(hit), -1.0, 1.0) * aim.Density(point, aimed.Direction, hit)).Value;
    }

    private static void AimKernel(ArrayView<double> scene, ArrayView<double> targets, ArrayView<double> values)
    {
        int at = Stride * Grid.GlobalIndex.X;
        if (at >= values.IntLength) return;
        values[at] = Connect(new DeviceTable(scene), new(targets), targets.IntLength, new(values), at);
    }

    private static Hit<Scalar> Fly<TTable>(TTable scene, TTable u, int at) where TTable : struct, ITable
    {
        var caster = new RayCaster<Scalar, TTable>(scene);
        caster.SamplePoint((int)(u[at + 4] * scene[0]), u[at], u[at + 1], u[at + 2], u[at + 3], out var point, out var normal);
        Vec3<Scalar> direction = normal + new Vec3<Scalar>(u[at + 4] - 0.5, u[at + 5] - 0.5, u[at + 6] - 0.5);
        caster.Cast(point, direction, Scalar.Bits(-1), out Hit<Scalar> hit);
        return hit;
    }

    private static void Kernel(ArrayView<double> scene, ArrayView<double> values)
    {
        int at = Stride * Grid.GlobalIndex.X;
        if (at >= values.IntLength) return;
        Hit<Scalar> hit = Fly(new DeviceTable(scene), new DeviceTable(values), at);
        values[at] = hit.Point.X.Value;
        values[at + 1] = hit.Point.Y.Value;
        values[at + 2] = hit.Point.Z.Value;
        values[at + 3] = hit.Normal.X.Value;
        values[at + 4] = hit.Normal.Y.Value;
        values[at + 5] = hit.Normal.Z.Value;
        values[at + 6] = Scalar.Select(hit.Back, -2.0, hit.Surface).Value;
    }
}
