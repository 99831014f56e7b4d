using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Physics;

/// <summary>The raised collision frequency of a molecule in the densest gas that it may meet.</summary>
/// <param name="CrossSection">The gas's.</param>
/// <param name="Density">That gas's density, already raised.</param>
/// <param name="Drift">Its mean velocity.</param>
/// <param name="Spread">What its own motion adds to a squared relative speed.</param>
internal readonly record struct RateBound(CrossSection CrossSection, double Density, Vector3D Drift, double Spread)
{
    /// <summary>A Maxwellian's mean speed, squared, over its variance on one axis.</summary>
    public const double SpreadPerVariance = 8 / Math.PI;

    /// <param name="velocity">The molecule's.</param>
    /// <param name="gain">What else the squared relative speed may gain.</param>
    [MethodImpl(Hot.Inline)]
    public T At<T>(in Vec3<T> velocity, T gain) where T : unmanaged, ILane<T> =>
        Density * CrossSection.Rate((velocity - Vec3<T>.All(Drift)).Square + gain + Spread);
}
