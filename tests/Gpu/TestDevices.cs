using System.Reflection;
using BranchingBoltzmann.Gpu.Devices;
using Xunit.Sdk;

namespace BranchingBoltzmann.Tests.Gpu;

/// <summary>The places where the tests run kernels.</summary>
internal static class TestDevices
{
    public const string Pocl = "Portable Computing Language", Intel = "Intel(R) OpenCL";
    public const string Emulator = "emulator", Ptx = "PTX", Gpu = "GPU";

    private static readonly Lazy<OpenDevice> Interpreted = new(() => new PtxDevice());

    /// <summary>Why a test that needs a missing component is skipped. In CI it is not, and so it fails.</summary>
    public static string? Unless(bool present, string component) =>
        present || Environment.GetEnvironmentVariable("CI") == "true"
            ? null
            : $"{component} is not installed; see .ci/components.";

    public static string? Skip(string name) => name == Gpu
        ? Find(name) is null ? "This machine has no GPU with double precision." : null
        : Unless(Find(name) is not null, $"The OpenCL runtime '{name}'");

    public static DeviceInfo Info(string name) =>
        Find(name) ?? throw new InvalidOperationException($"'{name}' is not installed.");

    public static OpenDevice Open(string name) => name == Ptx ? Interpreted.Value : OpenDevice.Of(Info(name));

    public static SolveOptions Options(params string[] names) =>
        new() { Backend = Info(names[0]).Kind, Devices = [.. names.Select(name => Info(name).Index).OfType<int>()] };

    private static DeviceInfo? Find(string name) => name switch
    {
        Emulator or Ptx => DeviceInfo.Emulator,
        Gpu => DeviceCatalog.All.FirstOrDefault(device => device is { IsUsable: true, IsGpu: true }),
        _ => DeviceCatalog.All.FirstOrDefault(
            device => device is { IsUsable: true, IsGpu: false } && device.Name.EndsWith(name, StringComparison.Ordinal)),
    };
}

/// <summary>Runs a theory on a device, whose name is its first argument.</summary>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
internal class OnAttribute(string device) : DataAttribute
{
    public string Device => device;

    public override string? Skip { get => TestDevices.Skip(device); set { } }

    public override IEnumerable<object[]> GetData(MethodInfo testMethod) => [[device]];
}

/// <summary>Runs a theory on a device, for each known case. Their names are its two arguments.</summary>
internal sealed class EveryCaseOnAttribute(string device) : OnAttribute(device)
{
    public override IEnumerable<object[]> GetData(MethodInfo testMethod) =>
        BranchingBoltzmann.Gpu.Proving.KnownCase.All.Select(known => new object[] { Device, known.Name });
}

/// <summary>A test that needs both OpenCL runtimes.</summary>
internal sealed class OpenCLFactAttribute : FactAttribute
{
    public OpenCLFactAttribute() => Skip = TestDevices.Skip(TestDevices.Pocl) ?? TestDevices.Skip(TestDevices.Intel);
}
