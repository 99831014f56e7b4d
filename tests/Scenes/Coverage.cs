namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>How often some attempts were trusted, and how often the trusted were right.</summary>
internal sealed class Coverage(IReadOnlyCollection<Attempt> attempts)
{
    public const double LeastTrusted = 0.8, LeastTrustedWithCollisions = 0.5, LeastWithinTwo = 0.93;

    public int Results => attempts.Count;

    public int Trusted => attempts.Count(attempt => attempt.IsTrusted);

    public int Refused => attempts.Count(attempt => attempt.Refusal is not null);

    /// <summary>The trusted results that put an error bar to the test. An exact one would only flatter the share below.</summary>
    public int Tested => attempts.Count(attempt => attempt is { IsTrusted: true, TestsErrorBar: true });

    public int WithinTwo =>
        attempts.Count(attempt => attempt is { IsTrusted: true, TestsErrorBar: true, Deviation: >= -2 and <= 2 });

    public double Worst => attempts.Where(attempt => attempt.IsTrusted).Select(a => Math.Abs(a.Deviation)).DefaultIfEmpty().Max();

    /// <summary>Trusted numbers beyond five errors, crashes, and advice that does not fit.</summary>
    public IEnumerable<Attempt> Failures => attempts.Where(attempt => attempt.IsWrong || attempt.Fault is not null);
}
