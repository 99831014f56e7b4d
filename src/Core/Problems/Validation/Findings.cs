namespace BranchingBoltzmann.Problems;

/// <summary>A table or a key of a problem, in the terms of its file.</summary>
/// <param name="Table">"gas", "surface" and so on.</param>
/// <param name="Index">Which of a list of tables, from 0.</param>
/// <param name="Key">"cloud.width"; empty for the table as a whole.</param>
internal readonly record struct Place(string Table, int? Index = null, string Key = "")
{
    public Place At(string key) => this with { Key = Key.Length == 0 ? key : $"{Key}.{key}" };

    /// <summary>Whether one of two keys of the same table is, or holds, the other.</summary>
    public bool Overlaps(Place other) => Holds(Key, other.Key) || Holds(other.Key, Key);

    /// <summary>As an override spells it: "surface.body.radius", "initial.2.density".</summary>
    public string Describe(string? name)
    {
        string entry = Index is null ? "" : string.IsNullOrEmpty(name) ? $"{Index + 1}" : name;
        return string.Join('.', new[] { Table, entry, Key }.Where(part => part.Length > 0).Select(part => Wording.Plain(part)));
    }

    private static bool Holds(string outer, string inner) =>
        outer.Length == 0 || outer == inner || inner.StartsWith(outer + ".", StringComparison.Ordinal);
}

internal sealed record Finding(Place Place, string Cause);

/// <summary>
/// Collects a problem's faults and warnings. A key keeps only its first fault, since later ones follow from it.
/// </summary>
internal sealed class Findings
{
    private readonly Dictionary<Place, List<Place>> faultsOfTable = [];

    public List<Finding> Faults { get; } = [];

    public List<Finding> Warnings { get; } = [];

    /// <summary>The keys of a file whose rate was written as pV per second, which means molecules only at a temperature.</summary>
    public HashSet<Place> Throughputs { get; } = [];

    /// <summary>A misspelt table may hold what seems to be missing elsewhere.</summary>
    public bool HasStrayTable => faultsOfTable.Keys.Any(place => !ProblemFile.Tables.Contains(place.Table));

    public bool IsSound(Place place) => faultsOfTable.GetValueOrDefault(place with { Key = "" })?.Exists(place.Overlaps) != true;

    /// <summary>Whether a list of tables, and each of its entries, has no fault.</summary>
    public bool AreSound(string table) => faultsOfTable.Keys.All(place => place.Table != table);

    public void Add(Place place, string cause)
    {
        if (IsSound(place))
        {
            Place table = place with { Key = "" };
            faultsOfTable.TryAdd(table, []);
            faultsOfTable[table].Add(place);
            Faults.Add(new Finding(place, cause));
        }
    }

    public void AddIf(bool isFault, Place place, string cause)
    {
        if (isFault)
        {
            Add(place, cause);
        }
    }

    public void Warn(Place place, string cause)
    {
        if (!Warnings.Contains(new(place, cause))) Warnings.Add(new(place, cause));
    }

    /// <summary>Forgets the faults of a table that will not be used.</summary>
    public void Drop(Place table) => Faults.RemoveAll(fault => fault.Place with { Key = "" } == table);

    /// <param name="nameAt">The name of the entry that a place is in, if it has one.</param>
    public void ThrowIfAny(Func<Place, string?> nameAt)
    {
        if (Faults.Count > 0)
        {
            throw Wording.Refusal([.. Faults.Select(fault => $"{fault.Place.Describe(nameAt(fault.Place))}: {fault.Cause}")]);
        }
    }

    public void Check(Place place, double value, Bounds bounds)
    {
        if (!bounds.Holds(value))
        {
            Add(place, bounds.Explain(value));
        }
    }

    /// <summary>A key that takes one value, or a table of them by species.</summary>
    public void Check(Place place, double value, IReadOnlyDictionary<string, double>? bySpecies, Bounds bounds)
    {
        Check(place, value, bounds);
        foreach (var (name, own) in bySpecies?.ToList() ?? []) Check(place.At(name), own, bounds);
    }

    /// <summary>Returns whether a list of tables is within its limit.</summary>
    public bool CheckCount(string table, int count, int limit)
    {
        AddIf(count > limit, new Place(table), $"there are {count} of them, and the limit is {limit}");
        return count <= limit;
    }

    public void CheckName(Place place, string? name)
    {
        AddIf(string.IsNullOrWhiteSpace(name), place, "is empty");
        AddIf(name?.Length > Limits.NameLength, place, $"is longer than {Limits.NameLength} characters, the limit");
    }

    public void Check(Place place, Vector3D vector, Bounds bounds) => Check(place, [vector.X, vector.Y, vector.Z], bounds);

    public void Check(Place place, IEnumerable<double> values, Bounds bounds)
    {
        foreach (double value in values)
        {
            Check(place, value, bounds);
        }
    }
}
