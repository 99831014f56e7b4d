using System.Globalization;
using System.Text;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Model;

/// <summary>
/// Hashes fields by the names that they are given here. A field at its default adds nothing, so a later version can add one
/// without changing the hash of any problem that leaves it out.
/// </summary>
internal sealed class FieldHash
{
    private readonly StringBuilder text = new();

    /// <summary>Starts a table or a list's entry, which the next fields belong to.</summary>
    public FieldHash Table(string name)
    {
        text.Append('[').Append(name).Append("]\n");
        return this;
    }

    public FieldHash Add(string name, string? value)
    {
        // The length keeps a user's text from passing for further fields.
        if (value is not null) text.Append(CultureInfo.InvariantCulture, $"{name}={value.Length}:{value}\n");
        return this;
    }

    /// <summary>Thirteen digits count: the same value by another unit or in other proportions may differ after them.</summary>
    public FieldHash Add(string name, double value, double usual = 0) =>
        Add(name, value == usual ? null : (value + 0.0).ToString("E12", CultureInfo.InvariantCulture));

    public FieldHash Add(string name, Vector3D value) => Add(name, [value.X, value.Y, value.Z]);

    public FieldHash Add(string name, IEnumerable<double> values)
    {
        foreach (var (i, value) in values.Index()) Add(string.Create(CultureInfo.InvariantCulture, $"{name}.{i}"), value);
        return this;
    }

    public string Finish() => Convert.ToHexStringLower(Sha256.Of(Encoding.UTF8.GetBytes(text.ToString())));
}
