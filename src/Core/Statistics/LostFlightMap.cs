using System.Globalization;

namespace BranchingBoltzmann.Statistics;

/// <summary>
/// Reads the code that a tree returns when one of its flights is lost. The code is a whole number,
/// <c>((kind × Cells + x) × Cells + y) × Cells + z</c>, where x, y and z number the cells of a cube around the geometry.
/// </summary>
/// <param name="Center">The cube's centre, in metres.</param>
/// <param name="HalfSide">Half of its side, in metres.</param>
internal sealed record LostFlightMap(Vector3D Center, double HalfSide)
{
    public const double Cells = 65536;

    /// <summary>The kinds of loss.</summary>
    public const double Trapped = 1, Escaped = 2, MetBack = 3;

    /// <summary>What happened and where, as the end of a sentence that starts "a flight".</summary>
    public string Describe(double code)
    {
        double Coordinate(int axis) =>
            Center[axis] + HalfSide * (2 * (Math.Floor(code / Math.Pow(Cells, 2 - axis)) % Cells + 0.5) / Cells - 1);
        double Rounded(int axis) => Math.Abs(Coordinate(axis)) < 2 * HalfSide / Cells ? 0 : Coordinate(axis);

        string what = Math.Floor(code / (Cells * Cells * Cells)) switch
        {
            MetBack => "met the back of a surface at",
            Escaped => "escaped through a hole near",
            _ => "bounced without ever reaching a reservoir, near",
        };
        return string.Create(CultureInfo.InvariantCulture, $"{what} ({Rounded(0):G5}, {Rounded(1):G5}, {Rounded(2):G5}) m");
    }
}
