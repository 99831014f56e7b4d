namespace BranchingBoltzmann.Problems;

/// <summary>
/// The values that a key may take. Where physics sets no end, one is set far out, to keep the arithmetic finite.
/// </summary>
internal sealed record Bounds(double Least, double Most, string Unit = "")
{
    private const double Far = 1e20;

    public static readonly Bounds Share = new(0, 1);
    public static readonly Bounds Direction = new(-Far, Far);
    public static readonly Bounds Coordinate = new(-Far, Far, "m");
    public static readonly Bounds Distance = new(0, Far, "m");
    public static readonly Bounds Size = new(1e-15, Far, "m");
    public static readonly Bounds Density = new(0, 1e35, "m^-3");
    public static readonly Bounds Pressure = new(0, 1e12, "Pa");
    public static readonly Bounds Temperature = new(1e-15, 1e12, "K");
    public static readonly Bounds Velocity = new(-PhysicalConstants.SpeedOfLight, PhysicalConstants.SpeedOfLight, "m/s");
    public static readonly Bounds Speed = Velocity with { Least = 0 };
    public static readonly Bounds Acceleration = new(-Far, Far, "m/s^2");
    public static readonly Bounds Frequency = new(0, 1e15, "Hz");
    public static readonly Bounds Time = new(0, Far, "s");

    /// <summary>Under gravity, a potential energy may be negative.</summary>
    public static readonly Bounds Energy = new(-1e-6, 1e-6, "J") { HintAbove = value => $"; did you mean \"{value} eV\"?" };

    /// <summary>What to add to the message for a value that is too large, given as text.</summary>
    public Func<string, string> HintAbove { get; init; } = _ => "";

    public bool Holds(double value) => value >= Least && value <= Most;

    public string Explain(double value) => value switch
    {
        double.NaN => "is not a number",
        < 0 when Least == 0 => $"must not be negative, but is {Show(value)}",
        <= 0 when Least > 0 => $"must be above 0, but is {Show(value)}",
        _ => $"must be from {Wording.Number(Least)} to {Show(Most)}, but is {Show(value)}"
            + (value > Most && double.IsFinite(value) ? HintAbove(Wording.Number(value)) : ""),
    };

    private string Show(double value) => $"{Wording.Number(value)} {Unit}".TrimEnd();
}
