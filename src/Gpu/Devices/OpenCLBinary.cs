using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BranchingBoltzmann.Gpu.Compiling;
using ILGPU.Runtime.OpenCL;

namespace BranchingBoltzmann.Gpu.Devices;

/// <summary>A kernel's machine code, for the OpenCL drivers that keep none themselves.</summary>
internal static unsafe class OpenCLBinary
{
    /// <summary>NVIDIA's driver and PoCL have caches, and PoCL would compile the kernel a second time to give its code.</summary>
    public static bool IsWorthKeeping(CLAccelerator device) =>
        device.Vendor != CLDeviceVendor.Nvidia && !device.PlatformName.Contains("Portable Computing Language");

    /// <returns>Null if the driver gives none.</returns>
    public static byte[]? Of(CLKernel kernel)
    {
        try
        {
            return kernel.LoadBinaryRepresentation();
        }
        catch (Exception failure) when (failure is CLException or IndexOutOfRangeException)
        {
            return null;
        }
    }

    /// <summary>ILGPU loads only text. So it is given an empty kernel, whose program is then exchanged for this one.</summary>
    /// <returns>Null if the driver refuses it.</returns>
    public static CLKernel? Load(CLAccelerator device, MethodInfo method, byte[] binary)
    {
        var create = (delegate* unmanaged<nint, uint, nint*, nint*, byte**, int*, int*, nint>)NativeLibrary.GetExport(
            Drivers.OpenCL, "clCreateProgramWithBinary");
        nint id = device.DeviceId, length = binary.Length, program;
        fixed (byte* bytes = binary) program = create(device.NativePtr, 1, &id, &length, &bytes, null, null);
        if (program == 0) return null;

        var api = CLAPI.CurrentAPI;
        string name = KernelCompiler.Package(device.Backend, method, "").Name;
        if (api.BuildProgram(program, id, $"-cl-std={device.CLStdVersion}") != CLError.CL_SUCCESS
            || api.CreateKernel(program, name, out nint entry) != CLError.CL_SUCCESS)
        {
            api.ReleaseProgram(program);
            return null;
        }

        var kernel = (CLKernel)device.LoadKernel(KernelCompiler.Package(device.Backend, method, $"kernel void {name}() {{ }}"));
        api.ReleaseKernel(kernel.KernelPtr);
        api.ReleaseProgram(kernel.ProgramPtr);
        (ProgramOf(kernel), EntryOf(kernel)) = (program, entry);
        return kernel;
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "programPtr")]
    private static extern ref nint ProgramOf(CLKernel kernel);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "kernelPtr")]
    private static extern ref nint EntryOf(CLKernel kernel);
}
