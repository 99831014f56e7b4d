using System.Globalization;

namespace BranchingBoltzmann.Problems;

/// <summary>Reads one species from SPARTA's species file and its VSS file.</summary>
internal static class SpeciesFiles
{
    private const string SpeciesColumns = "ID, weight, mass, rotational dof, relaxation, vibrational dof, relaxation, "
        + "temperature, statistical weight, charge";

    public static Gas Read(TableReader table, NamedFiles files)
    {
        string? name = table.Required<string?>("name", "the species' ID in species_file", Values.Name, null);
        Gas standIn = Gas.Argon;
        if (name is null)
        {
            return standIn;
        }

        double mass = table.Required(
            "species_file", "the path of a SPARTA species file", node => ReadMass(Rows(files, node), name), standIn.Mass);

        // With a model of the user's own, the species file is there for the mass alone.
        return table.Has("model") && !table.Has("vss_file")
            ? Gas.Collisionless(mass)
            : table.Required(
                "vss_file", "the path of a SPARTA VSS file", node => ReadVss(Rows(files, node), name, mass), standIn);
    }

    private static double ReadMass(Row[] rows, string name)
    {
        Row row = Find(rows, name);
        double[] columns = row.Numbers(1, 9, SpeciesColumns);
        if (columns[2] != 0 || columns[4] != 0)
        {
            throw row.Fault("is a molecule with internal modes (rotation or vibration); only monatomic gases can be solved");
        }

        return columns[8] == 0
            ? row.Checked(Gas.Collisionless(columns[1])).Mass
            : throw row.Fault("has a charge; only neutral gases can be solved");
    }

    // "ID d omega Tref alpha", or the same after a pair of IDs. A species' line with itself wins, as it does in SPARTA.
    private static Gas ReadVss(Row[] rows, string name, double mass)
    {
        Row row = Find([.. rows.Where(r => !r.IsPair || r.Words[0] == r.Words[1]).OrderBy(r => !r.IsPair)], name);
        double[] columns = row.Numbers(row.IsPair ? 2 : 1, 4, "ID, diameter, omega, reference temperature, alpha");
        return row.Checked(Gas.Vss(mass, columns[0], columns[1], columns[2], columns[3]));
    }

    private static Row Find(Row[] rows, string name) =>
        Array.Find(rows, row => row.Words[0] == name)
        ?? Array.Find(rows, row => row.Words[0].Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new FormatException(
            $"has no line for the species {Wording.Quote(name)}; {Wording.Suggest(name, [.. rows.Select(row => row.Words[0])])}");

    private static Row[] Rows(NamedFiles files, Node node)
    {
        string path = files.Resolve(Values.Text(node));
        try
        {
            return
            [
                .. TextFile.Read(path).ReplaceLineEndings("\n").Split('\n')
                    .Select(line => line.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
                    .Select((words, i) => new Row(path, i + 1, words))
                    .Where(row => row.Words.Length > 0),
            ];
        }
        catch (ProblemException error)
        {
            throw new FormatException(error.Message);
        }
    }

    private sealed record Row(string File, int Line, string[] Words)
    {
        public bool IsPair => Words.Length > 1 && char.IsLetter(Words[1][0]);

        public FormatException Fault(string cause) =>
            new($"{Wording.Plain(File, 400)}:{Line}: {Wording.Plain(Words[0])} {cause}");

        public double[] Numbers(int first, int count, string columns) => Words.Length < first + count
            ? throw Fault($"has {Words.Length} columns, but needs {first + count}: {columns}")
            : [.. Words.Skip(first).Take(count).Select(Number)];

        public Gas Checked(Gas gas)
        {
            var findings = new Findings();
            GasRules.CheckGas(gas, findings);
            return findings.Faults.Count == 0
                ? gas
                : throw Fault(string.Join("; ", findings.Faults.Select(fault => $"{fault.Place.Key} {fault.Cause}")));
        }

        private double Number(string word) => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var x)
            ? x
            : throw Fault(
                $"has {Wording.Quote(word)}, which {(word.Contains(',') ? SyntaxHints.DecimalComma : "is not a number")}");
    }
}
