namespace BranchingBoltzmann.Problems;

/// <summary>From a problem file's text to a validated problem, or else to all of its faults, each with its line.</summary>
/// <param name="file">What messages call the file.</param>
/// <param name="directory">What its paths are relative to.</param>
internal sealed class ProblemReader(string file, string directory)
{
    /// <summary>The newest version of the format that this reader knows.</summary>
    public const int Format = 1;

    public static readonly string[] Lists = ["initial", "surface", "measure"];

    public static readonly string[] Tables = ["gas", "force", .. Lists];

    private readonly string fileName = Wording.Plain(file, 400);
    private readonly Findings findings = new();
    private readonly NamedFiles files = new(directory);
    private Node root = Node.NewTable(0);

    public static Problem Load(string path, IEnumerable<string> overrides, IReadOnlyCollection<string> only) =>
        new ProblemReader(path, Path.GetDirectoryName(path) ?? "").Read(TextFile.Read(path), overrides, only);

    /// <param name="text">The TOML.</param>
    /// <param name="overrides">Settings such as "gas.model=none".</param>
    /// <param name="only">The names of the measures to keep; none for all.</param>
    public Problem Read(string text, IEnumerable<string> overrides, IReadOnlyCollection<string> only)
    {
        root = text.Length <= Limits.FileBytes
            ? TomlTree.Parse(text, fileName)
            : throw new ProblemException($"{fileName}: {TextFile.TooLarge}");
        if (root.Keys!.Count == 0)
        {
            throw new ProblemException($"{fileName}: is empty; `bboltz example` lists files to start from");
        }

        CheckFormat();
        List<string> faults =
        [
            .. from setting in overrides
               let cause = Overrides.Apply(root, setting)
               where cause is not null
               select $"--set {Wording.Plain(setting)}: {cause}",
        ];

        Problem problem = ReadTables();
        string[] names = [.. problem.Measures.Select(measure => measure.Name)];
        faults.AddRange(only.Except(names, StringComparer.OrdinalIgnoreCase).Select(
            name => $"--only {Wording.Plain(name)}: {fileName} has no such measure; {Wording.Suggest(name, names)}"));
        bool IsKept(int measure) => only.Count == 0 || only.Contains(names[measure], StringComparer.OrdinalIgnoreCase);

        ProblemValidator.Check(problem, findings, IsKept);
        faults.AddRange(Describe(findings.Faults));
        return faults.Count > 0
            ? throw Wording.Refusal(faults)
            : problem with
            {
                Measures = [.. problem.Measures.Where((_, i) => IsKept(i))],
                Warnings = [.. Describe(findings.Warnings)],
                NamedFiles = files.Paths,
            };
    }

    // A newer file may be right in ways that this version cannot know, so nothing else is said about it.
    private void CheckFormat()
    {
        if (root["format"] is { Value: not (double and Format) } node)
        {
            string cause = node.Value is double number and > Format
                ? $"the file is in format {Wording.Number(number)}, and this version reads format {Format}; get a newer version"
                : Values.Expected($"the number {Format}", node).Message;
            throw new ProblemException($"{fileName}:{node.Line}: format: {cause}");
        }
    }

    private Problem ReadTables()
    {
        foreach (var (key, node) in root.Keys!.Where(pair => pair.Key != "format" && !Tables.Contains(pair.Key)))
        {
            findings.Add(new Place(key), node.Entries is [{ Keys: not null }, ..]
                ? $"unknown table; {Wording.Suggest(key, Tables)}"
                : "unknown key, outside any table; does it lack a heading such as [gas] above it?");
        }

        TableReader force = Table("force", ["acceleration", "trap_frequency"]);
        InitialPart[] initial = [.. Entries("initial", InitialReader.Keys, Limits.InitialParts).Select(InitialReader.Read)];
        Surface[] surfaces =
            [.. Entries("surface", SurfaceReader.Keys, Limits.Surfaces).Select(t => SurfaceReader.Read(t, files))];
        return new Problem
        {
            Gas = GasReader.Read(Table("gas", GasReader.Keys), files),
            Initial = initial,
            Acceleration = force.Vector("acceleration", Dimension.Acceleration, Vector3D.All(0)),
            TrapFrequency = force.Has("trap_frequency") ? force.OneOrThree("trap_frequency", Dimension.Frequency) : default,
            Surfaces = surfaces,
            Measures = [.. ReadMeasures(surfaces, initial.Length > 0)],
        };
    }

    // A few bytes can ask for a long line, so reading stops at the first measure past the limit, which the validator refuses.
    private IEnumerable<Measure> ReadMeasures(Surface[] surfaces, bool hasInitialState)
    {
        double probes = 0;
        foreach (var table in Entries("measure", MeasureReader.Keys, Limits.Measures).TakeWhile(_ => probes <= Limits.Probes))
        {
            Measure measure = MeasureReader.Read(table, surfaces, hasInitialState);
            probes += measure.ProbeCount;
            yield return measure;
        }
    }

    private TableReader Table(string name, string[] keys) => new(root[name] ?? Node.NewTable(0), new Place(name), findings, keys);

    private IEnumerable<TableReader> Entries(string name, string[] keys, int limit)
    {
        IReadOnlyList<Node> entries = root[name]?.Entries ?? [];
        return ProblemValidator.CheckCount(name, entries.Count, limit, findings)
            ? entries.Select((entry, i) => new TableReader(entry, new Place(name, i), findings, keys))
            : [];
    }

    private IEnumerable<string> Describe(IEnumerable<Finding> found) =>
        from finding in found
        let entry = finding.Place.Index is int i ? root[finding.Place.Table]?.Entries[i] : root[finding.Place.Table]
        let node = finding.Place.Key.Split('.').Aggregate(entry ?? root, (table, key) => table[key] ?? table)
        let origin = node.Override is { } setting ? $"--set {Wording.Plain(setting)}" : $"{fileName}:{Math.Max(node.Line, 1)}"
        orderby node.Line
        select $"{origin}: {finding.Place.Describe(entry?.Name)}: {finding.Cause}";
}
