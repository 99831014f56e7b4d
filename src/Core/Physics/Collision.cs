using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Physics;

/// <summary>One sample of the collision integral: the mean of <c>Weight × (f₃f₄ − f₁f₂)</c> is the collision operator.</summary>
internal struct Collision<T> where T : unmanaged, ILane<T>
{
    /// <summary>The partner's velocity, c*.</summary>
    public Vec3<T> Partner;

    /// <summary>The two velocities that turn into the molecule's and its partner's: c′ and c′*.</summary>
    public Vec3<T> First, Second;

    /// <summary>The relative speed times the cross-section, over the density of the draw.</summary>
    public T Weight;

    /// <summary>The partner's velocity, the first or the second, by its number from 0.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly Vec3<T> Velocity(int index) => index == 0 ? Partner : index == 1 ? First : Second;

    /// <summary>Sets the two incoming velocities from the partner's and a direction in the centre-of-mass frame.</summary>
    [MethodImpl(Hot.Stage)]
    public void Scatter(in Vec3<T> velocity, in Vec3<T> direction)
    {
        T half = 0.5 * T.Sqrt((velocity - Partner).Square);
        var centre = 0.5 * (velocity + Partner);
        First = centre.Plus(half, direction);
        Second = centre.Plus(-half, direction);
    }

    /// <summary>
    /// Maxwell molecules with isotropic scattering, with the partner drawn from a Maxwellian, as in the paper's Algorithms 1
    /// and 5. The last two words are left unused.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public static void OfMaxwellMolecules(
        in Vec3<T> velocity, in Vec3<T> flow, in T rmsSpeed, double kappa, in Draws<T> draws, out Collision<T> collision)
    {
        Laws.Normal(draws.First, out var normal);
        Laws.Direction(draws.Second.A, draws.Second.B, out var direction);
        collision.Partner = collision.First = collision.Second = flow.Plus(rmsSpeed, normal);
        collision.Weight = kappa * (1 / Laws.GaussPeak) * (rmsSpeed * rmsSpeed * rmsSpeed) * Elementary.Exp(0.5 * normal.Square);
        collision.Scatter(velocity, direction);
    }
}
