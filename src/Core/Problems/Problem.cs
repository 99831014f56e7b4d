using BranchingBoltzmann.Problems;

namespace BranchingBoltzmann;

/// <summary>A gas, where it starts, what bounds it, and what to measure. Every value is in SI units.</summary>
public sealed record Problem
{
    /// <summary>The molecules and how they collide.</summary>
    public required Gas Gas { get; init; }

    /// <summary>The parts that add up to the state at t = 0; none for a vacuum or a steady problem.</summary>
    public IReadOnlyList<InitialPart> Initial { get; init; } = [];

    /// <summary>A uniform acceleration, in m/s².</summary>
    public Vector3D Acceleration { get; init; }

    /// <summary>A harmonic trap about the origin: its frequency along each axis, in Hz.</summary>
    public Vector3D TrapFrequency { get; init; }

    /// <summary>Walls, reservoirs and openings.</summary>
    /// <remarks>The list is copied, since the geometry that is built from it is kept.</remarks>
    public IReadOnlyList<Surface> Surfaces { get; init => field = [.. value]; } = [];

    /// <summary>What to compute.</summary>
    public required IReadOnlyList<Measure> Measures { get; init; }

    /// <summary>What was mended or passed over while its file was read, a line each.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The mesh and species files that were read for it.</summary>
    internal IReadOnlyList<string> NamedFiles { get; init; } = [];

    /// <summary>Reads a problem file.</summary>
    /// <param name="path">The TOML file. The paths inside it are relative to it.</param>
    /// <param name="overrides">Keys to change or add, such as "surface.body.temperature=350".</param>
    /// <exception cref="ProblemException">The file cannot be read, or has faults.</exception>
    public static Problem Load(string path, params string[] overrides) => ProblemReader.Load(path, overrides, []);

    /// <summary>Reads the text of a problem file. The paths inside it are relative to the current directory.</summary>
    /// <param name="text">The TOML.</param>
    /// <param name="overrides">Keys to change or add, such as "surface.body.temperature=350".</param>
    /// <exception cref="ProblemException">The text has faults.</exception>
    public static Problem Parse(string text, params string[] overrides) =>
        new ProblemReader("problem", "").Read(text, overrides, []);

    internal Planning.OwnDistribution? Distribution { get; private init; }

    /// <summary>This problem, starting from a distribution of your own.</summary>
    /// <remarks>
    /// <see cref="Initial"/> then only shapes the sampling: its parts must together be about as dense as the distribution, and
    /// at least as wide in position and in velocity. Narrower parts give heavy-tailed scores, and a poor verdict.
    /// </remarks>
    /// <typeparam name="T">Its type, for which the walkers are compiled.</typeparam>
    /// <param name="distribution">f at t = 0.</param>
    public Problem WithInitialDistribution<T>(T distribution) where T : unmanaged, IInitialDistribution =>
        this with { Distribution = new Planning.OwnDistribution<T>(distribution) };
}
