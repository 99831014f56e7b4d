namespace BranchingBoltzmann.Problems;

/// <summary>Reads [gas].</summary>
internal static class GasReader
{
    public static readonly string[] ModelKeys =
        ["mass", "model", "rate_coefficient", "diameter", "omega", "reference_temperature", "alpha"];

    public static readonly string[] Keys = ["name", "species_file", "vss_file", .. ModelKeys];

    private static readonly Dictionary<string, CollisionModel> Models = Wording.Choices<CollisionModel>();

    private static readonly Dictionary<string, Gas> BuiltIn = new()
    {
        ["helium"] = Gas.Helium,
        ["neon"] = Gas.Neon,
        ["argon"] = Gas.Argon,
        ["krypton"] = Gas.Krypton,
        ["xenon"] = Gas.Xenon,
    };

    private static readonly Dictionary<string, string> Symbols = new(StringComparer.OrdinalIgnoreCase)
    {
        ["He"] = "helium",
        ["Ne"] = "neon",
        ["Ar"] = "argon",
        ["Kr"] = "krypton",
        ["Xe"] = "xenon",
    };

    public static Gas Read(TableReader table, NamedFiles files)
    {
        Gas? named = table.Has("species_file") || table.Has("vss_file")
            ? SpeciesFiles.Read(table, files)
            : table.Optional<Gas?>("name", FindBuiltIn, table.Has("name") ? Gas.Argon : null);
        if (named is null && !table.Has("mass") && !table.Has("model"))
        {
            table.Refuse("name", $"is missing; give {Wording.Either(BuiltIn.Keys)}, or else mass and model");
            return Gas.Argon;
        }

        if (named is not null && table["mass"] is { Override: null } && table.IsSound("name"))
        {
            table.Refuse("mass", "give name or mass, not both");
        }

        CollisionModel model = named is null || table.Has("model")
            ? table.Choice("model", Models, CollisionModel.None)
            : named.Model;
        double mass = table.Number("mass", Dimension.Mass, named?.Mass);

        // A diameter is fitted together with its exponents, so hard spheres or VHS cannot borrow that of a VSS fit.
        Gas gas = ReadModel(table, model, mass, named?.Model == model ? named : null);
        table.ReportUnused(ModelKeys, table.Has("model") ? "model" : "name", tolerated: true);
        return gas;
    }

    private static Gas ReadModel(TableReader table, CollisionModel model, double mass, Gas? fit)
    {
        return model switch
        {
            CollisionModel.Maxwell => Gas.Maxwell(mass, table.Number("rate_coefficient", Dimension.VolumeRate)),
            CollisionModel.HardSphere => Gas.HardSphere(mass, Diameter()),
            CollisionModel.Vhs => Gas.Vhs(mass, Diameter(), Omega(), Reference()),
            CollisionModel.Vss =>
                Gas.Vss(mass, Diameter(), Omega(), Reference(), table.Number("alpha", Dimension.None, fit?.Alpha)),
            _ => Gas.Collisionless(mass),
        };

        double Diameter() => table.Number("diameter", Dimension.Length, fit?.Diameter);

        double Omega() => table.Number("omega", Dimension.None, fit?.Omega);

        double Reference() => table.Number("reference_temperature", Dimension.Temperature, fit?.ReferenceTemperature);
    }

    private static Gas FindBuiltIn(Node node)
    {
        string name = Values.Text(node);
        return BuiltIn.GetValueOrDefault(Symbols.GetValueOrDefault(name) ?? name.ToLowerInvariant())
            ?? throw new FormatException(
                $"{Wording.Quote(name)} is not built in; {Wording.Suggest(name, BuiltIn.Keys)}"
                + " (any other monatomic gas takes mass and model in place of name)");
    }
}
