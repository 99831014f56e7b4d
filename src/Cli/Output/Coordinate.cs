using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Cli.Output;

/// <summary>Something that a measure may sweep: a column of its table, and an axis of its plot.</summary>
/// <param name="Name">As a heading.</param>
/// <param name="SiUnit">Its unit in a problem file.</param>
/// <param name="Value">A double, a vector, or null where it does not apply.</param>
internal sealed record Coordinate(string Name, string SiUnit, Func<ResultLabel, object?> Value)
{
    public static readonly Coordinate
        Time = new("time", "s", label => label.Time),
        Position = new("position", "m", label => label.Position),
        Velocity = new("velocity", "m/s", label => label.Velocity),
        SpeedAbove = new("speed above", "m/s", label => label.SpeedAbove),
        EnergyAbove = new("energy above", "J", label => label.EnergyAbove),
        RadiusAbove = new("radius above", "m", label => label.RadiusAbove);

    public static readonly Coordinate[] All = [Time, Position, Velocity, SpeedAbove, EnergyAbove, RadiusAbove];

    /// <summary>How many different values the results have.</summary>
    public int CountIn(IEnumerable<Result> results) => results.Select(result => Value(result.Label)).Distinct().Count();

    public string Spell(ResultLabel label, int digits = 10) => Value(label) switch
    {
        double number => Text.Number(number, digits),
        Vector3D vector => Text.Vector(vector, digits),
        _ => this == Time ? "steady" : "-",
    };

    /// <summary>The measure's name and unit, and what all its results share: "f [s³/m⁶], time 1, velocity 3,0,0".</summary>
    public static string Title(IReadOnlyList<Result> results, bool withUnit, int digits = 10)
    {
        var label = results[0].Label;
        string quantity = label.Quantity + (withUnit && label.Unit != "1" ? $" [{label.Unit}]" : "");
        var parts = new List<string> { label.Name == label.Quantity ? quantity : $"{label.Name}: {quantity}" };
        if (label.Surface is not null) parts.Add("surface " + label.Surface);
        foreach (var shared in All.Where(coordinate => coordinate.CountIn(results) == 1))
        {
            if (shared.Value(label) is not null) parts.Add($"{shared.Name} {shared.Spell(label, digits)}");
            else if (shared == Time) parts.Add("steady");
        }
        return Text.Printable(string.Join(", ", parts));
    }

    /// <summary>The results of each measure, in order.</summary>
    public static IEnumerable<Result[]> Measures(IEnumerable<Result> results) =>
        results.GroupBy(result => $"{result.Name}\n{result.Quantity}\n{result.Label.Surface}").Select(group => group.ToArray());
}
