using System.Runtime.InteropServices;

namespace BranchingBoltzmann.Gpu.Devices;

/// <summary>Looks for drivers without ILGPU, which a machine that has no GPU should never pay to load.</summary>
internal static unsafe class Drivers
{
    private static readonly Lazy<nint> CudaLibrary = new(
        () => Load("libcuda.so.1", "nvcuda.dll", "/usr/lib/wsl/lib/libcuda.so.1"));
    private static readonly Lazy<nint> OpenCLLibrary = new(() => Load("libOpenCL.so.1", "OpenCL.dll"));

    /// <summary>NVIDIA's driver, or 0.</summary>
    public static nint Cuda => CudaLibrary.Value;

    /// <summary>The OpenCL loader, or 0.</summary>
    public static nint OpenCL => OpenCLLibrary.Value;

    public static bool MayHaveGpu => HasGpuNode && (Cuda != 0 || HasOpenCLDevice(gpu: true));

    // Asking OpenCL loads every driver, and one for the CPU brings a whole compiler. On Linux a GPU also has a file under /dev.
    private static bool HasGpuNode =>
        !OperatingSystem.IsLinux()
        || Array.Exists(["/dev/dri", "/dev/kfd", "/dev/nvidiactl", "/proc/driver/nvidia", "/dev/nvmap", "/dev/dxg"], Path.Exists);

    private static bool HasOpenCLDevice(bool gpu)
    {
        const ulong gpuType = 4, everyType = 0xFFFFFFFF;
        const int most = 64;
        if (OpenCL == 0) return false;
        var getPlatforms = (delegate* unmanaged<uint, nint*, uint*, int>)NativeLibrary.GetExport(OpenCL, "clGetPlatformIDs");
        var getDevices =
            (delegate* unmanaged<nint, ulong, uint, nint*, uint*, int>)NativeLibrary.GetExport(OpenCL, "clGetDeviceIDs");
        nint* platforms = stackalloc nint[most];
        uint count = 0, devices = 0;
        if (getPlatforms(most, platforms, &count) != 0) return false;
        for (int i = 0; i < Math.Min(count, most); i++)
        {
            if (getDevices(platforms[i], gpu ? gpuType : everyType, 0, null, &devices) == 0 && devices > 0) return true;
        }
        return false;
    }

    /// <summary>Why a back end has no device at all.</summary>
    public static string Absence(BackendKind kind) => kind switch
    {
        BackendKind.Cuda when Cuda == 0 => "no NVIDIA driver is installed",
        BackendKind.Cuda => "the NVIDIA driver offers no GPU that ILGPU supports",
        _ when OperatingSystem.IsMacOS() => "Apple's OpenCL is version 1.2, and ILGPU needs 2.0",
        _ when OpenCL == 0 => "no OpenCL loader is installed",
        _ when HasOpenCLDevice(gpu: false) => "ILGPU could not read the OpenCL driver's devices",
        _ => "no OpenCL driver offers a device",
    };

    private static nint Load(params string[] names) =>
        names.Select(name => NativeLibrary.TryLoad(name, out nint library) ? library : 0).FirstOrDefault(library => library != 0);
}
