using BranchingBoltzmann.Cpu;
using BranchingBoltzmann.Gpu.Devices;

namespace BranchingBoltzmann.Gpu.Proving;

/// <summary>
/// A back end on one piece of hardware, for <c>devices</c> to list and for <c>validate</c> and <c>bench</c> to try.
/// </summary>
/// <param name="Hardware">Its name and kind, and why it cannot be used if it cannot.</param>
/// <param name="Options">The options that choose it and nothing else.</param>
internal sealed record Target(DeviceInfo Hardware, SolveOptions Options)
{
    /// <summary>
    /// Everything on the machine, usable or not. A back end with no device at all stands once, with the reason.
    /// </summary>
    public static IReadOnlyList<Target> Found(SolveOptions options)
    {
        var found = DeviceCatalog.All;
        IEnumerable<DeviceInfo> OfKind(BackendKind kind) =>
            found.Where(device => device.Kind == kind).DefaultIfEmpty(new(null, kind, "", IsGpu: false, Drivers.Absence(kind)));

        DeviceInfo[] all =
        [
            Processor(BackendKind.Cpu, options), Processor(BackendKind.Reference, options),
            .. OfKind(BackendKind.Cuda), .. OfKind(BackendKind.OpenCL), DeviceInfo.Emulator,
        ];
        return [.. all.Select(hardware => Of(hardware, options))];
    }

    /// <summary>
    /// What <c>--backend</c> and <c>--device</c> name; or, where they name nothing, everything that can be used.
    /// </summary>
    /// <exception cref="ProblemException">What they name is missing, or cannot be used.</exception>
    public static IReadOnlyList<Target> Chosen(SolveOptions options)
    {
        // This refuses what a solve would refuse, in the same words.
        Backends.Open(options, _ => { }).Dispose();
        return options switch
        {
            { Backend: BackendKind.Cpu or BackendKind.Reference } => [Of(Processor(options.Backend, options), options)],
            { Backend: BackendKind.Emulator } => [Of(DeviceInfo.Emulator, options)],
            _ => [.. Found(options).Where(target => target.Hardware.IsUsable && Names(options, target.Hardware))],
        };
    }

    public static Target Cpu(SolveOptions options) => Of(Processor(BackendKind.Cpu, options), options);

    private static bool Names(SolveOptions options, DeviceInfo hardware) => options.Devices.Count > 0
        ? hardware.Index is { } index && options.Devices.Contains(index)
        : options.Backend == BackendKind.Auto || options.Backend == hardware.Kind;

    private static Target Of(DeviceInfo hardware, SolveOptions options) =>
        new(hardware, options with
        {
            Backend = hardware.Kind,
            Devices = hardware.Index is { } index ? [index] : [],
            AllDevices = false,
        });

    private static DeviceInfo Processor(BackendKind kind, SolveOptions options)
    {
        using var backend = kind == BackendKind.Cpu
            ? CpuBackend.Vectorized(options.Threads)
            : CpuBackend.Reference(options.Threads);
        return new(null, kind, backend.Device, IsGpu: false);
    }
}
