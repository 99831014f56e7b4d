namespace BranchingBoltzmann.Cli;

/// <summary>The exit statuses that scripts rely on.</summary>
internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A device or a disk failed.</summary>
    public const int Failure = 1;

    public const int BadInput = 2;

    /// <summary>With --strict, a verdict was not trusted.</summary>
    public const int NotTrusted = 3;

    public const int Interrupted = 130;
}
