using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>
/// When flights are born, in a gas that changes with time. One that arrives at the time t with the age a was born at t − a, but a
/// is not known at its birth. So the birth is drawn, and the flight counts if it was within a margin of that. Only the gas that
/// it collides with is then out of time: the result is exact without collisions, and their effect is averaged over the margin.
/// </summary>
/// <param name="First">The earliest birth.</param>
/// <param name="Span">That of the births; 0 in a steady gas.</param>
/// <param name="Opens">The time from which flights count.</param>
/// <param name="Closes">That at which they end.</param>
/// <param name="Weight">The factor on each.</param>
internal readonly record struct BirthWindow(double First, double Span, double Opens, double Closes, double Weight)
{
    /// <summary>The share of the births that are drawn evenly, where some are favoured.</summary>
    public const double Even = 0.25;

    /// <summary>The start of the span that the others are drawn from.</summary>
    public double FirstFavoured { get; private init; } = First;

    public double Favoured { get; private init; } = Span;

    /// <summary>For a result at a time. The margin is a share of that.</summary>
    public static BirthWindow About(double time, double margin) =>
        new(-margin * time, (1 + 2 * margin) * time, (1 - margin) * time, (1 + margin) * time, 1 + 0.5 / margin);

    /// <summary>For the gas itself up to a time. A weight is then a number of molecules.</summary>
    public static BirthWindow Until(double time) => new(0, time, 0, time, time);

    /// <summary>The variance that the margin gives the births of flights that count at one age.</summary>
    public double Blur => Math.Pow(Closes - Opens, 2) / 12;

    /// <summary>With more births where they have been found to count: about a time, with a variance beside the blur.</summary>
    public BirthWindow Favouring(double time, double variance)
    {
        double reach = 2 * Math.Sqrt(variance + Blur), from = Math.Max(time - reach, First);
        return this with { FirstFavoured = from, Favoured = Math.Min(time + reach, First + Span) - from };
    }

    [MethodImpl(Hot.Stage)]
    public void Draw<T>(Philox random, ref Flight<T> flight) where T : unmanaged, ILane<T>
    {
        random.Draw(flight.Id, FlightDraws.Past, out Words<T> words);
        T uniform = Laws.Uniform(words.A), isEven = Laws.Uniform(words.B) < Even;
        flight.Leg.Start = T.Select(isEven, T.MultiplyAdd(uniform, Span, First), T.MultiplyAdd(uniform, Favoured, FirstFavoured));
        flight.Weight *= Weight;
    }

    /// <summary>
    /// The factor on what a flight scores some time later; 0 if it does not count then. A favoured birth is made up for only
    /// here, or the weight windows would undo it.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public T Worth<T>(in Flight<T> flight, in T later) where T : unmanaged, ILane<T>
    {
        T time = flight.Clock + later, isFavoured = T.Abs(flight.Leg.Start - (FirstFavoured + Favoured / 2)) <= Favoured / 2;
        return (time >= Opens) & (time < Closes) & T.Select(isFavoured, 1 / (Even + (1 - Even) * Span / Favoured), 1 / Even);
    }
}
