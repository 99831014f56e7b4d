using BranchingBoltzmann.Gpu.Devices;

namespace BranchingBoltzmann.Tests.Gpu;

public class DeviceChoiceTests
{
    private static readonly DeviceInfo[] Workstation =
    [
        new(0, BackendKind.Cuda, "A100", IsGpu: true),
        new(1, BackendKind.Cuda, "A100", IsGpu: true),
        new(2, BackendKind.OpenCL, "Xeon", IsGpu: false),
        new(3, BackendKind.OpenCL, "Iris", IsGpu: true, "it has no double precision"),
        new(4, BackendKind.OpenCL, "A100", IsGpu: true),
        new(5, BackendKind.OpenCL, "A100", IsGpu: true),
    ];

    [Theory]
    [InlineData(BackendKind.Auto, false, new[] { 0 })]
    [InlineData(BackendKind.Auto, true, new[] { 0, 1 })]
    [InlineData(BackendKind.Cuda, true, new[] { 0, 1 })]
    [InlineData(BackendKind.OpenCL, false, new[] { 4 })]
    [InlineData(BackendKind.OpenCL, true, new[] { 4, 5 })]
    public void Usable_GPUs_come_first_and_each_card_is_taken_once(BackendKind backend, bool all, int[] wanted) =>
        Assert.Equal(wanted, Indices(DeviceChoice.Of(new() { Backend = backend, AllDevices = all }, Workstation)));

    [Fact]
    public void Only_a_named_back_end_settles_for_a_CPU_driver()
    {
        Assert.Empty(DeviceChoice.Of(new(), Workstation[2..4]));
        Assert.Equal([2], Indices(DeviceChoice.Of(new() { Backend = BackendKind.OpenCL }, Workstation[2..4])));
    }

    [Theory]
    [InlineData(BackendKind.Auto, new[] { 9 }, "there is no device 9")]
    [InlineData(BackendKind.OpenCL, new[] { 3 }, "device 3 (Iris) cannot be used: it has no double precision")]
    [InlineData(BackendKind.Cuda, new[] { 4 }, "belongs to the back end opencl, not cuda")]
    [InlineData(BackendKind.Auto, new[] { 0, 4 }, "belongs to the back end opencl, not cuda")]
    public void A_wrong_index_is_refused_with_its_cause(BackendKind backend, int[] devices, string cause)
    {
        var refusal = Assert.Throws<ProblemException>(
            () => DeviceChoice.Of(new() { Backend = backend, Devices = devices }, Workstation));
        Assert.StartsWith("--device: ", refusal.Message);
        Assert.Contains(cause, refusal.Message);
    }

    [Fact]
    public void A_back_end_with_only_unusable_devices_says_why() => Assert.StartsWith(
        "--backend opencl: device 3 (Iris) cannot be used: it has no double precision",
        Assert.Throws<ProblemException>(() => DeviceChoice.Of(new() { Backend = BackendKind.OpenCL }, [Workstation[3]])).Message);

    [Fact]
    public void Drivers_that_ILGPU_rejects_are_explained()
    {
        Assert.Contains(
            "OpenCL C 1.2", DeviceCatalog.OpenCLObstacle(new(1, 2), genericAddressSpace: false, doublePrecision: true));
        Assert.Contains(
            "generic address space", DeviceCatalog.OpenCLObstacle(new(3, 0), genericAddressSpace: false, doublePrecision: true));
        Assert.Null(DeviceCatalog.OpenCLObstacle(new(2, 0), genericAddressSpace: true, doublePrecision: true));
    }

    [Fact]
    public void Ranks_share_out_the_GPUs_of_their_machine()
    {
        Assert.Equal([1, 3, 5], Indices(DeviceChoice.Share(Workstation, rank: 1, ranks: 2)));
        Assert.Equal(
            [0, 1, 0], Enumerable.Range(0, 3).SelectMany(rank => Indices(DeviceChoice.Share(Workstation[..2], rank, 3))));
        Assert.Empty(DeviceChoice.Share([], rank: 1, ranks: 2));
    }

    private static IEnumerable<int> Indices(IEnumerable<DeviceInfo> devices) => devices.Select(device => device.Index!.Value);
}
