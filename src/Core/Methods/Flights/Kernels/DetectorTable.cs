namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// What a job scores, in its table. A <i>detector</i> is a whole surface or a point. Each has <i>gates</i>, a time with a
/// threshold; and each gate has <i>columns</i>, what a molecule that passes it counts for.
/// </summary>
/// <param name="Start">The first detector's entry. Those of whole surfaces come first.</param>
/// <param name="Surfaces">How many are whole surfaces, which score the legs that end on them.</param>
/// <param name="Points">How many are points, which every scattering is connected to.</param>
/// <param name="FirstColumn">The entry of column 0.</param>
/// <param name="Columns">How many columns there are.</param>
/// <param name="Readout">
/// The entry of the sheet's first channel: a count of terms, then each one's column and coefficient.
/// </param>
/// <param name="Channels">How many channels the sheet has.</param>
internal readonly record struct DetectorTable(
    int Start, int Surfaces, int Points, int FirstColumn, int Columns, int Readout, int Channels)
{
    /// <summary>A detector's record. Its surface is −1 in the gas, and its gates are given by their entries.</summary>
    public const int Surface = 0, Point = 1, Normal = 4, FirstGate = 7, EndGate = 8, DetectorSize = 16;

    /// <summary>
    /// 1 where a column needs the wall's law; 1 where that is a reservoir's, whose drift is not the surface's own.
    /// </summary>
    public const int Exchanges = 9, IsOpening = 10;

    /// <summary>
    /// A point is connected to only now and then from a wall where a flight's weight times cos θ cos θ′ / r² is below the first;
    /// and from a leg along which its weight times the integral of 1/r² is below the second.
    /// </summary>
    public const int Faint = 11, FaintLeg = 12;

    /// <summary>What plans of release 2 have instead: a limit on cos θ cos θ′ / r² alone.</summary>
    public const int FaintView = 13;

    /// <summary>Through a gas, it is also connected to only now and then at speeds below this.</summary>
    public const int SlowSpeed = 14;

    /// <summary>A collision this near to a point is connected by the mean of 1/r² over that ball, which is bounded.</summary>
    public const int CoreRadius = 15;

    /// <summary>A gate's record. It lets through squared speeds above <c>LeastSquare + 2 LeastEnergy / m</c>.</summary>
    public const int Time = 0, LeastSquare = 1, LeastEnergy = 2, GateFirstColumn = 3, GateEndColumn = 4, GateSize = 6;

    /// <summary>On a whole surface: if above 0, the gate takes the mean over so long before its time.</summary>
    public const int Window = 5;

    /// <summary>
    /// A column's record: one of <see cref="ColumnKind"/>, two vectors, two numbers, and a factor for each species.
    /// </summary>
    public const int Kind = 0, First = 1, Second = 4, FirstConstant = 7, SecondConstant = 8, Factors = 9;

    /// <summary>The entry of the first point.</summary>
    public int FirstPoint => Start + Surfaces * DetectorSize;

    /// <summary>That past the last.</summary>
    public int End => FirstPoint + Points * DetectorSize;

    public int Column(int column, int species) => FirstColumn + column * (Factors + species);
}

/// <summary>What a molecule counts for, before the factor of its species. The column's vectors are p and q.</summary>
internal enum ColumnKind
{
    /// <summary>On a surface: 1.</summary>
    Arrivals,

    /// <summary>p · P + q · (x × P), for the momentum P that a unit mass gives the surface at x.</summary>
    Momentum,

    /// <summary>The part of P along the normal, into the surface.</summary>
    NormalMomentum,

    /// <summary>±1 as it crosses the surface, by the <see cref="Model.Heading"/> that p and the x of q make.</summary>
    Crossing,

    /// <summary>Its chance of staying, for a wall on which that changes within the gate's window.</summary>
    Kept,

    /// <summary>The energy that it gives the surface.</summary>
    Heat,

    /// <summary>In the gas: its rotational energy; and that times p · c.</summary>
    Rotation,

    RotationFlux,

    /// <summary>
    /// In the gas, for this kind and the next three: its speed to the power 0, 1, 2 or 3, times (p · ω + p₀)(q · ω + q₀), where ω
    /// is its direction.
    /// </summary>
    Density,

    FirstMoment,

    SecondMoment,

    ThirdMoment,
}
