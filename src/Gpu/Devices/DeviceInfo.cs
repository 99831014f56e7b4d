namespace BranchingBoltzmann.Gpu.Devices;

/// <summary>A device that a driver offers. It names no ILGPU type, so choosing among devices does not load ILGPU.</summary>
/// <param name="Index">What <c>--device</c> calls it; null for the emulator.</param>
/// <param name="Kind">Its back end.</param>
/// <param name="Name">The driver's name for it.</param>
/// <param name="IsGpu">False for a driver that runs on the CPU.</param>
/// <param name="Obstacle">Why it cannot be used, or null if it can.</param>
internal sealed record DeviceInfo(int? Index, BackendKind Kind, string Name, bool IsGpu, string? Obstacle = null)
{
    public static DeviceInfo Emulator { get; } = new(null, BackendKind.Emulator, "ILGPU's CPU accelerator", IsGpu: false);

    /// <summary>As <c>--backend</c> spells it.</summary>
    public string Backend => Spell(Kind);

    public bool IsUsable => Obstacle is null;

    public static string Spell(BackendKind kind) => kind.ToString().ToLowerInvariant();

    public override string ToString() => Index is null ? Name : FormattableString.Invariant($"device {Index} ({Name})");
}

/// <summary>A device failed, or gave other trees than the CPU.</summary>
internal sealed class DeviceException(string message, Exception? cause = null) : InvalidOperationException(message, cause);
