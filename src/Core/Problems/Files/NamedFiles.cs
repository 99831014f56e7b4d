namespace BranchingBoltzmann.Problems;

/// <summary>The other files that a problem file names: meshes and species.</summary>
/// <param name="directory">What their paths are relative to.</param>
internal sealed class NamedFiles(string directory)
{
    public List<string> Paths { get; } = [];

    /// <summary>Takes either kind of slash, since the file may have been written on Windows.</summary>
    public string Resolve(string path)
    {
        Paths.Add(Path.Combine(directory, path.Replace('\\', '/')));
        return Paths[^1];
    }
}
