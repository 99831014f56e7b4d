namespace BranchingBoltzmann;

/// <summary>A named shape, and what it does to the molecules that reach it.</summary>
/// <param name="Name">What measures call it.</param>
/// <param name="Shape">Where it is, and on which side the gas is.</param>
/// <param name="Boundary">Its wall law.</param>
public sealed record Surface(string Name, Shape Shape, Boundary Boundary);
