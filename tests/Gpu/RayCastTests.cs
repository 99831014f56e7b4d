using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Gpu.Devices;
using BranchingBoltzmann.Gpu.Kernels;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Tests.Geometry;
using ILGPU;
using ILGPU.Runtime;
using static BranchingBoltzmann.Tests.Gpu.TestDevices;

namespace BranchingBoltzmann.Tests.Gpu;

public class RayCastTests
{
    private const int Rays = 600;

    private static readonly Shape[] Shapes =
    [
        Shape.Box(new(-5, -5, -5), new(5, 5, 5), GasSide.Inside),
        Shape.Plane(new(0, 0, -4), new(0, 0.1, 1), GasSide.Both),
        Shape.Disc(new(0, 3, 0), new(1, 1, 0), 1.5, gas: GasSide.Both),
        Shape.Cylinder(new(-3, -2, 0), new(-3, 2, 1), 1, GasSide.Both),
        Shape.Sphere(new(3, 0, 0), 1, GasSide.Outside),
        SampleMeshes.Ball(12).ToShape(GasSide.Outside),
    ];

    [Theory, On(Pocl), On(Intel), On(Ptx)]
    public void Points_drawn_on_every_shape_and_the_rays_from_them_match_the_CPU(string device)
    {
        var scene = Scene.For([.. Shapes.Select((shape, i) => new Surface($"s{i}", shape, Boundary.Vacuum))]);
        var random = new Random(1);
        Ray[] rays = [.. Enumerable.Range(0, Rays).Select(
            i => new Ray(i % Shapes.Length, random.NextDouble(), random.NextDouble(), 0))];

        using var queue = new DeviceQueue(Open(device));
        var table = new DeviceTable(queue.NewBuffer().Upload<double>(scene.Table));
        var view = queue.NewBuffer().Upload<Ray>(rays);
        var cast = queue.Device.Load<Action<AcceleratorStream, KernelConfig, DeviceTable, ArrayView<Ray>>>(CastAll);
        queue.Launch(Rays, (stream, grid) => cast(stream, grid, table, view));

        Ray[] wanted = Array.ConvertAll(rays, ray => Cast(new HostTable(scene.Table), ray));
        Assert.Equal(Shapes.Length, wanted.Where(hit => hit.Surface >= 0).DistinctBy(hit => hit.Surface).Count());
        Assert.All(wanted.Zip(queue.Read(view)), pair =>
        {
            Assert.Equal(pair.First.Surface, pair.Second.Surface);
            Assert.Equal(pair.First.U, pair.Second.U, 1e-12);
            Assert.Equal(pair.First.V, pair.Second.V, 1e-10);
            Assert.Equal(pair.First.W, pair.Second.W, 1e-12);
        });
    }

    private static void CastAll(DeviceTable table, ArrayView<Ray> rays)
    {
        int index = Grid.GlobalIndex.X;
        if (index < rays.IntLength) rays[index] = Cast(table, rays[index]);
    }

    private static Ray Cast<TTable>(TTable table, Ray ray) where TTable : struct, ITable
    {
        var caster = new RayCaster<Scalar, TTable>(table);
        caster.SamplePoint((int)ray.Surface, ray.U, ray.V, 1 - ray.U * ray.V, ray.U * ray.U, out var point, out var normal);
        caster.Cast(point, normal.Plus(0.5, new(ray.V - 0.5, ray.U - 0.5, 0.3)), Scalar.Bits(-1), out var hit);
        Vec3<Scalar> mix = new(1, 2, 3);
        return new(hit.Surface.Value, hit.Point.Dot(mix).Value, hit.Normal.Dot(mix).Value, point.Dot(mix).Value);
    }

    /// <summary>
    /// Going in, a surface and two uniforms; coming out, the surface met and digests of the points and the normal.
    /// </summary>
    private readonly record struct Ray(double Surface, double U, double V, double W);
}
