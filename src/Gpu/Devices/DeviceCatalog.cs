using System.Runtime.Loader;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace BranchingBoltzmann.Gpu.Devices;

/// <summary>The machine's CUDA devices and then its OpenCL devices, usable or not, numbered from 0.</summary>
internal static class DeviceCatalog
{
    private static readonly Lazy<Device[]> Found = new(Find);

    public static IReadOnlyList<DeviceInfo> All => [.. Found.Value.Select(Describe)];

    // The emulator's threads are the system's, and they meet at barriers, so it has the fewest that ILGPU allows.
    public static Device DeviceOf(DeviceInfo info) => info.Index is { } index ? Found.Value[index] : new CPUDevice(2, 1, 1);

    public static string? OpenCLObstacle(CLCVersion language, bool genericAddressSpace, bool doublePrecision) =>
        !doublePrecision ? "it has no double precision"
        : language < CLBackend.MinimumVersion ? $"its driver has OpenCL C {language.Major}.{language.Minor}, and ILGPU needs 2.0"
        : !genericAddressSpace ? "its driver lacks OpenCL's generic address space, which ILGPU needs"
        : null;

    private static Device[] Find()
    {
        // ILGPU asks for libOpenCL.so and libcuda.so, which come only with development packages. An import resolver would be
        // the usual cure, but an assembly has just one, and ILGPU sets its own under WSL.
        AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += (_, name) => name switch
        {
            "OpenCL" => Drivers.OpenCL,
            "cuda" => Drivers.Cuda,
            _ => 0,
        };
        return
        [
            .. Drivers.Cuda == 0 ? [] : CudaDevice.GetDevices(_ => true),
            .. Drivers.OpenCL == 0 ? [] : CLDevice.GetDevices(_ => true),
        ];
    }

    private static DeviceInfo Describe(Device device, int index) => device switch
    {
        CLDevice openCL => new(
            index, BackendKind.OpenCL, $"{openCL.Name.Trim()}, {openCL.PlatformName.Trim()}",
            openCL.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU),
            OpenCLObstacle(openCL.CLStdVersion, openCL.Capabilities.GenericAddressSpace, openCL.Capabilities.Float64)),
        _ => new(index, BackendKind.Cuda, device.Name.Trim(), IsGpu: true, CudaObstacle((CudaDevice)device)),
    };

    private static string? CudaObstacle(CudaDevice device) =>
        device is { Architecture: not null, InstructionSet: { } set } && PTXCodeGenerator.SupportedInstructionSets.Contains(set)
            ? null
            : $"ILGPU has no instruction set for it under driver {device.DriverVersion}; update it, or try --backend opencl";
}
