namespace BranchingBoltzmann;

/// <summary>An initial state of your own. Implement it on a struct, and pass that to <c>WithInitialDistribution</c>.</summary>
/// <remarks>On a GPU the struct is copied to the device, so it may hold only numbers, and its
/// method may only do arithmetic.</remarks>
public interface IInitialDistribution
{
    /// <summary>The distribution function at t = 0, in s³/m⁶.</summary>
    /// <param name="position">In m.</param>
    /// <param name="velocity">In m/s.</param>
    double Density(Vector3D position, Vector3D velocity);
}
