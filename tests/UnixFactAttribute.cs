namespace BranchingBoltzmann.Tests;

/// <summary>A test that needs signals, links or a POSIX shell. On Windows it is reported as skipped.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class UnixFactAttribute : FactAttribute
{
    public UnixFactAttribute()
    {
        if (OperatingSystem.IsWindows()) Skip = "It needs a Unix system.";
    }
}
