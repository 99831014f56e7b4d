namespace BranchingBoltzmann.Gpu.Devices;

/// <summary>Applies <c>--backend</c> and <c>--device</c> to a list of devices.</summary>
internal static class DeviceChoice
{
    /// <returns>Usable devices of one back end. It is empty only for <c>auto</c> with no index given.</returns>
    /// <exception cref="ProblemException">A named back end or device is missing, or cannot be used.</exception>
    public static IReadOnlyList<DeviceInfo> Of(SolveOptions options, IReadOnlyList<DeviceInfo> found)
    {
        if (options.Devices.Count > 0) return Named(options, found);

        bool auto = options.Backend == BackendKind.Auto;
        var offered = found.Where(device => auto ? device.IsGpu : device.Kind == options.Backend).ToList();

        // CUDA comes first, and OpenCL lists the same cards again. A driver for the CPU serves only where there is no GPU.
        if (offered.Where(device => device.IsUsable).OrderBy(device => !device.IsGpu).FirstOrDefault() is { } first)
        {
            return options.AllDevices
                ? offered.FindAll(d => d.IsUsable && d.Kind == first.Kind && d.IsGpu == first.IsGpu)
                : [first];
        }
        if (auto) return [];
        string cause = offered.Count == 0 ? Drivers.Absence(options.Backend) : string.Join("; ", offered.Select(Unusable));
        throw new ProblemException(
            $"--backend {DeviceInfo.Spell(options.Backend)}: {cause}. 'bboltz devices' lists what there is.");
    }

    /// <summary>The devices of one of the processes that share a machine. They take turns where devices are too few.</summary>
    public static IReadOnlyList<DeviceInfo> Share(IReadOnlyList<DeviceInfo> devices, int rank, int ranks) =>
        [.. devices.Where((_, i) => devices.Count >= ranks ? i % ranks == rank : i == rank % devices.Count)];

    public static string Unusable(DeviceInfo device) => $"{device} cannot be used: {device.Obstacle}";

    private static List<DeviceInfo> Named(SolveOptions options, IReadOnlyList<DeviceInfo> found)
    {
        static ProblemException Fault(FormattableString cause) =>
            new($"--device: {FormattableString.Invariant(cause)}. 'bboltz devices' lists what there is.");

        List<DeviceInfo> chosen = [];
        foreach (int index in options.Devices.Distinct())
        {
            var device = found.FirstOrDefault(device => device.Index == index) ?? throw Fault($"there is no device {index}");
            var kind = options.Backend != BackendKind.Auto ? options.Backend : (chosen.FirstOrDefault() ?? device).Kind;
            if (device.Kind != kind)
            {
                throw Fault($"{device} belongs to the back end {device.Backend}, not {DeviceInfo.Spell(kind)}");
            }
            chosen.Add(device.IsUsable ? device : throw Fault($"{Unusable(device)}"));
        }
        return chosen;
    }
}
