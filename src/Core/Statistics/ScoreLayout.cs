namespace BranchingBoltzmann.Statistics;

/// <summary>
/// The columns of a score sheet, which has a row for each realization of a block, and the scores that follow from them.
/// </summary>
/// <remarks>
/// The root law writes a reference and a coefficient for each channel; the tree writes its values. A channel's score is
/// <c>coefficient × (value − reference)</c>. The first channels are the components that are reported, whose whole
/// distribution is watched. The rest are the moments that a non-linear quantity is made of, whose covariance is kept.
/// </remarks>
/// <param name="Components">How many channels are reported components, at least 1.</param>
/// <param name="Moments">How many channels are moments.</param>
/// <param name="Walls">
/// False: there is one value column. True: there are four. The first three are the values with the tree's own limit on
/// generations, with one less and with two less; a component's two <i>steps</i> are its coefficient times the first less the
/// second, and times the second less the third. The fourth is 0, or a positive code if a flight of the tree was lost.
/// </param>
/// <param name="ScoredValue">Which value column is scored: 0, or 1 where the tree goes a
/// generation deeper than the result.</param>
internal readonly record struct ScoreLayout(int Components, int Moments = 0, bool Walls = false, int ScoredValue = 0)
{
    public const int ReferenceColumn = 0, FirstCoefficientColumn = 1;

    /// <summary>The index, among the value columns, of the lost flight's code.</summary>
    public const int LostValue = 3;

    public int Channels => Components + Moments;

    public int FirstValueColumn => FirstCoefficientColumn + Channels;

    public int Columns => FirstValueColumn + (Walls ? 4 : 1);
}
