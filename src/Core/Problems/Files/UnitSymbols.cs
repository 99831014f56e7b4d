namespace BranchingBoltzmann.Problems;

/// <summary>A unit: a value in it is <c>Factor × value + Offset</c> in SI.</summary>
internal readonly record struct Unit(double Factor, Dimension Dimension, double Offset = 0);

/// <summary>The symbols that units are made of. Micro is spelled u here.</summary>
internal static class UnitSymbols
{
    private static readonly Dictionary<char, double> Prefixes =
        new() { ['p'] = 1e-12, ['n'] = 1e-9, ['u'] = 1e-6, ['m'] = 1e-3, ['c'] = 1e-2, ['h'] = 1e2, ['k'] = 1e3, ['M'] = 1e6 };

    // Mega is listed wherever someone might mean it, so that it is never taken for a milli in capitals.
    private static readonly (string Names, string Prefixes, Unit Unit)[] Rows =
    [
        ("m", "pnumck", new(1, Dimension.Length)),
        ("metre meter metres meters", "", new(1, Dimension.Length)),
        ("micron microns", "", new(1e-6, Dimension.Length)),
        ("Å A angstrom", "", new(1e-10, Dimension.Length)),
        ("in inch", "", new(0.0254, Dimension.Length)),
        ("ft", "", new(0.3048, Dimension.Length)),
        ("L", "m", new(1e-3, new Dimension(Metre: 3))),
        ("g", "k", new(1e-3, Dimension.Mass)),
        ("u amu Da", "", new(PhysicalConstants.Dalton, Dimension.Mass)),
        ("s", "pnum", new(1, Dimension.Time)),
        ("sec", "", new(1, Dimension.Time)),
        ("min", "", new(60, Dimension.Time)),
        ("h", "", new(3600, Dimension.Time)),
        ("Hz", "mkM", new(1, Dimension.Frequency)),
        ("K", "pnumM", new(1, Dimension.Temperature)),
        ("kelvin", "", new(1, Dimension.Temperature)),
        ("degC °C C celsius", "", new(1, Dimension.Temperature, 273.15)),
        ("degF °F", "", new(5.0 / 9, Dimension.Temperature, 459.67 * 5 / 9)),
        ("Pa", "numhkM", new(1, Dimension.Pressure)),
        ("bar", "um", new(1e5, Dimension.Pressure)),
        ("Torr", "um", new(101325.0 / 760, Dimension.Pressure)),
        ("atm", "", new(101325, Dimension.Pressure)),
        ("psi", "", new(6894.757293168, Dimension.Pressure)),
        ("N", "pnum", new(1, Dimension.Force)),
        ("J", "", new(1, Dimension.Energy)),
        ("eV", "pnumkM", new(PhysicalConstants.ElectronVolt, Dimension.Energy)),
        ("W", "umkM", new(1, Dimension.Energy.Times(Dimension.Time, -1))),
        ("rad", "m", new(1, Dimension.Angle)),
        ("deg ° degree degrees", "", new(Math.PI / 180, Dimension.Angle)),
        ("mol", "k", new(6.02214076e23, Dimension.None)),
        ("%", "", new(0.01, Dimension.None)),
    ];

    private static readonly Dictionary<string, List<(string Symbol, Unit Unit)>> InAnyCase = Index();

    /// <summary>The symbol's unit, in any letter case that leaves no doubt.</summary>
    /// <exception cref="FormatException">It is unknown, or could be milli or mega.</exception>
    public static Unit Find(string symbol, Dimension wanted)
    {
        if (!InAnyCase.TryGetValue(symbol, out var matches))
        {
            throw new FormatException($"has the unknown unit {Wording.Quote(symbol)}; use {wanted.Examples}");
        }

        int exact = symbol.Any(char.IsLower) ? matches.FindIndex(match => match.Symbol == symbol) : -1;
        return matches.Count == 1 || exact >= 0
            ? matches[Math.Max(exact, 0)].Unit
            : throw new FormatException(
                $"could be in {Wording.Either(matches.Select(match => match.Symbol))}; mind the letter case, or drop the prefix");
    }

    private static Dictionary<string, List<(string, Unit)>> Index()
    {
        var index = new Dictionary<string, List<(string, Unit)>>(StringComparer.OrdinalIgnoreCase);
        foreach (var (names, prefixes, unit) in Rows)
        {
            foreach (string name in names.Split(' '))
            {
                Add(name, unit);
                foreach (char prefix in prefixes)
                {
                    Add(prefix + name, unit with { Factor = Prefixes[prefix] * unit.Factor });
                }
            }
        }

        return index;

        void Add(string symbol, Unit unit) => index[symbol] = [.. index.GetValueOrDefault(symbol) ?? [], (symbol, unit)];
    }
}
