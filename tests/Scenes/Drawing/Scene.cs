namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>A problem file with the right answer to each of its measures.</summary>
/// <param name="Text">The file.</param>
/// <param name="Meshes">The files that it names, by name.</param>
/// <param name="Truths">In the order of its results.</param>
/// <param name="Collides">Whether its gas has collisions.</param>
internal sealed record Scene(string Text, IReadOnlyDictionary<string, string> Meshes, IReadOnlyList<Truth> Truths, bool Collides)
{
    /// <summary>Triangles of the map of its first measure.</summary>
    public IReadOnlyList<Patch> Patches { get; init; } = [];

    /// <summary>The methods that it is meant for; empty if any may be given it.</summary>
    public IReadOnlyList<MethodKind> Methods { get; init; } = [];

    /// <summary>The same scene in another form, whose results are to be the truths.</summary>
    public Scene? Original { get; init; }
}

/// <summary>The right answer on the triangle that has its middle at this place in the file.</summary>
internal sealed record Patch(double X, double Y, double Z, Truth Truth);
