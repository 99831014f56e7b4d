using System.Collections.Concurrent;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using BranchingBoltzmann.Numerics;
using ILGPU.Runtime.Cuda;
using static ILGPU.Runtime.Cuda.CudaError;

namespace BranchingBoltzmann.Tests.Gpu;

/// <summary>
/// A stand-in for NVIDIA's driver library, which is no GPU: its memory is the process's, and <see cref="PtxProgram"/> runs its
/// kernels. It shows that the program and ILGPU make the driver's calls in a valid order, with a context, and with arguments laid
/// out as the PTX declares them. Every call ends before it returns, so it shows nothing of races or of speed.
/// </summary>
internal static unsafe class StandInDriver
{
    /// <summary>The environment's variables that set what it does: an error's number, bytes, or a count.</summary>
    public const string StartError = "STAND_IN_START_ERROR", FreeBytes = "STAND_IN_FREE", UsableBytes = "STAND_IN_USABLE",
        CompilerLog = "STAND_IN_LOG", Launches = "STAND_IN_LAUNCHES", Registers = "STAND_IN_REGISTERS",
        Multiprocessors = "STAND_IN_MULTIPROCESSORS";

    /// <summary>Those that name a file, which gets a line for each allocation refused, launch made, or module loaded.</summary>
    public const string Refusals = "STAND_IN_REFUSALS", Grids = "STAND_IN_GRIDS", Loads = "STAND_IN_LOADS";

    public const string Name = "stand-in driver, not a GPU", TreeKernel = "Kernel_Walk";

    private const long TotalBytes = 16L << 30;
    private const int GuardBytes = 256;
    private const byte Garbage = 0xA5;

    private static readonly ConcurrentDictionary<nint, long> Allocations = [];
    private static readonly ConcurrentDictionary<nint, PtxProgram> Modules = [];
    private static long handles, launched;

    [ThreadStatic]
    private static nint context;

    private static CudaError InContext => context == 0 ? CUDA_ERROR_INVALID_CONTEXT : CUDA_SUCCESS;

    private static long Allocated => Allocations.Values.Sum();

    [UnmanagedCallersOnly(EntryPoint = "cuInit")]
    public static CudaError Start(int flags) => (CudaError)Setting(StartError, 0);

    [UnmanagedCallersOnly(EntryPoint = "cuGetErrorName")]
    public static CudaError ErrorName(CudaError error, nint* text) => Give(text, Marshal.StringToCoTaskMemUTF8($"{error}"));

    [UnmanagedCallersOnly(EntryPoint = "cuGetErrorString")]
    public static CudaError ErrorText(int error, nint* text) => Give(text, Marshal.StringToCoTaskMemUTF8($"words for {error}"));

    [UnmanagedCallersOnly(EntryPoint = "cuDriverGetVersion")]
    public static CudaError Version(int* version) => Give(version, 12040);

    [UnmanagedCallersOnly(EntryPoint = "cuDeviceGetCount")]
    public static CudaError Count(int* count) => Give(count, 2);

    [UnmanagedCallersOnly(EntryPoint = "cuDeviceGet")]
    public static CudaError Device(int* device, int ordinal) => Give(device, ordinal);

    [UnmanagedCallersOnly(EntryPoint = "cuDeviceGetName")]
    public static CudaError DeviceName(byte* name, int length, int device) => Write(Name, name, length, CUDA_SUCCESS);

    [UnmanagedCallersOnly(EntryPoint = "cuDeviceTotalMem_v2")]
    public static CudaError TotalMemory(long* bytes, int device) => Give(bytes, TotalBytes);

    [UnmanagedCallersOnly(EntryPoint = "cuDeviceGetAttribute")]
    public static CudaError Attribute(int* value, DeviceAttributeKind kind, int device) => Give(value, kind switch
    {
        DeviceAttributeKind.CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR => 8,
        DeviceAttributeKind.CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT => (int)Setting(Multiprocessors, 1),
        DeviceAttributeKind.CU_DEVICE_ATTRIBUTE_WARP_SIZE => 32,
        DeviceAttributeKind.CU_DEVICE_ATTRIBUTE_PCI_BUS_ID => device,
        _ => kind.ToString().Contains("_MAX_", StringComparison.Ordinal) ? 1024 : 0,
    });

    [UnmanagedCallersOnly(EntryPoint = "cuCtxCreate_v2")]
    public static CudaError CreateContext(nint* created, int flags, int device) => Give(created, context = NewHandle());

    [UnmanagedCallersOnly(EntryPoint = "cuCtxSetCurrent")]
    public static CudaError SetContext(nint current) => Give(&current, context = current);

    [UnmanagedCallersOnly(EntryPoint = "cuCtxDestroy_v2")]
    public static CudaError DestroyContext(nint destroyed) => CUDA_SUCCESS;

    [UnmanagedCallersOnly(EntryPoint = "cuCtxGetCacheConfig")]
    public static CudaError Cache(int* setting) => Give(setting, 0);

    [UnmanagedCallersOnly(EntryPoint = "cuCtxGetSharedMemConfig")]
    public static CudaError SharedMemory(int* setting) => Give(setting, 0);

    [UnmanagedCallersOnly(EntryPoint = "cuStreamCreate")]
    public static CudaError CreateStream(nint* stream, int flags) => context == 0 ? InContext : Give(stream, NewHandle());

    [UnmanagedCallersOnly(EntryPoint = "cuStreamSynchronize")]
    public static CudaError Synchronize(nint stream) => InContext;

    [UnmanagedCallersOnly(EntryPoint = "cuStreamDestroy_v2")]
    public static CudaError DestroyStream(nint stream) => InContext;

    [UnmanagedCallersOnly(EntryPoint = "cuMemGetInfo_v2")]
    public static CudaError MemoryInfo(long* free, long* total)
    {
        (*free, *total) = (Setting(FreeBytes, TotalBytes) - Allocated, TotalBytes);
        return InContext;
    }

    /// <summary>Less may be usable than was said to be free, as when another job takes memory later.</summary>
    [UnmanagedCallersOnly(EntryPoint = "cuMemAlloc_v2")]
    public static CudaError Allocate(nint* address, long bytes)
    {
        if (context == 0) return InContext;
        lock (Allocations)
        {
            if (Allocated + bytes > Setting(UsableBytes, Setting(FreeBytes, TotalBytes)))
            {
                Note(Refusals, $"{bytes}");
                return CUDA_ERROR_OUT_OF_MEMORY;
            }
            *address = (nint)NativeMemory.AlignedAlloc((nuint)(bytes + GuardBytes), 256);
            NativeMemory.Fill((void*)*address, (nuint)(bytes + GuardBytes), Garbage);
            Allocations[*address] = bytes;
            return CUDA_SUCCESS;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "cuMemFree_v2")]
    public static CudaError Free(nint address)
    {
        lock (Allocations)
        {
            if (!Allocations.TryRemove(address, out _)) return address == 0 ? CUDA_SUCCESS : CUDA_ERROR_INVALID_VALUE;
            NativeMemory.AlignedFree((void*)address);
            return CUDA_SUCCESS;
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "cuMemcpyAsync")]
    public static CudaError Copy(nint to, nint from, long bytes, nint stream)
    {
        bool IsOnDevice(nint start) => Allocations.Any(block => start >= block.Key && start + bytes <= block.Key + block.Value);
        if (!IsOnDevice(to) && !IsOnDevice(from)) return CUDA_ERROR_INVALID_VALUE;
        Buffer.MemoryCopy((void*)from, (void*)to, bytes, bytes);
        return InContext;
    }

    /// <summary>ILGPU's two options are the buffer for the compiler's errors, and its size.</summary>
    [UnmanagedCallersOnly(EntryPoint = "cuModuleLoadDataEx")]
    public static CudaError Load(nint* module, sbyte* ptx, int optionCount, int* options, nint* values)
    {
        if (Environment.GetEnvironmentVariable(CompilerLog) is { } log)
        {
            return Write(log, (byte*)values[0], (int)values[1], CUDA_ERROR_INVALID_PTX);
        }
        Note(Loads, Convert.ToHexString(Sha256.Of(MemoryMarshal.CreateReadOnlySpanFromNullTerminated((byte*)ptx))));
        Modules[*module = NewHandle()] = new(new string(ptx));
        return InContext;
    }

    [UnmanagedCallersOnly(EntryPoint = "cuModuleGetFunction")]
    public static CudaError Function(nint* function, nint module, sbyte* name) => Give(function, module);

    [UnmanagedCallersOnly(EntryPoint = "cuModuleUnload")]
    public static CudaError Unload(nint module) => CUDA_SUCCESS;

    [UnmanagedCallersOnly(EntryPoint = "cuOccupancyMaxActiveBlocksPerMultiprocessor")]
    public static CudaError Occupancy(int* groups, nint function, int groupSize, nint sharedBytes) =>
        context == 0 ? InContext : Give(groups, GroupsAtOnce(Modules[function], groupSize));

    /// <summary>The arguments come as one buffer, in the second entry of the last. The fourth has its size.</summary>
    [UnmanagedCallersOnly(EntryPoint = "cuLaunchKernel")]
    public static CudaError Launch(
        nint function, int groups, int groupsY, int groupsZ, int groupSize, int sizeY, int sizeZ, int sharedBytes, nint stream,
        nint arguments, nint* extra)
    {
        if (Interlocked.Increment(ref launched) > Setting(Launches, long.MaxValue)) return CUDA_ERROR_LAUNCH_FAILED;
        if (groups < 1 || groupSize < 1 || groupsY * groupsZ * sizeY * sizeZ != 1) return CUDA_ERROR_INVALID_VALUE;
        var program = Modules[function];
        if (GroupsAtOnce(program, groupSize) == 0) return CUDA_ERROR_LAUNCH_OUT_OF_RESOURCES;
        Note(Grids, $"{program.Name} {groups} {groupSize}");
        program.Run(groups, groupSize, program.Unpack(new((void*)extra[1], (int)*(nint*)extra[3])));
        lock (Allocations)
        {
            bool overran = Allocations.Any(
                block => new Span<byte>((byte*)block.Key + block.Value, GuardBytes).ContainsAnyExcept(Garbage));
            return overran ? CUDA_ERROR_ILLEGAL_ADDRESS : InContext;
        }
    }

    /// <summary>
    /// A multiprocessor has 65,536 registers, for at most 32 groups and 2048 threads. Only the trees need many.
    /// </summary>
    private static int GroupsAtOnce(PtxProgram program, int groupSize) =>
        (int)Math.Min(32, Math.Min(2048, 65_536 / (program.Name == TreeKernel ? Setting(Registers, 128) : 32)) / groupSize);

    private static void Note(string variable, string line)
    {
        if (Environment.GetEnvironmentVariable(variable) is not { } file) return;
        lock (Modules) File.AppendAllText(file, line + '\n');
    }

    private static nint NewHandle() => (nint)Interlocked.Increment(ref handles);

    private static long Setting(string name, long usual) =>
        Environment.GetEnvironmentVariable(name) is { } text ? long.Parse(text, CultureInfo.InvariantCulture) : usual;

    private static CudaError Give<T>(T* place, T value) where T : unmanaged
    {
        *place = value;
        return CUDA_SUCCESS;
    }

    private static CudaError Write(string text, byte* buffer, int length, CudaError status)
    {
        Encoding.UTF8.GetBytes(text + '\0', new Span<byte>(buffer, length));
        return status;
    }
}
