namespace BranchingBoltzmann;

/// <summary>The input is wrong, or asks for what the method cannot do. The message names each fault's place and cause.</summary>
public sealed class ProblemException : Exception
{
    internal ProblemException(params IReadOnlyList<string> faults) : base(string.Join('\n', faults)) => Faults = faults;

    /// <summary>Every fault that was found, a line each.</summary>
    public IReadOnlyList<string> Faults { get; }
}
