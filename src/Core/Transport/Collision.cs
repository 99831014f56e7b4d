using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Transport;

/// <summary>One sample of the collision integral: the mean of <c>Weight × (f₃f₄ − f₁f₂)</c> is the collision operator.</summary>
internal struct Collision<T> where T : unmanaged, ILane<T>
{
    /// <summary>The partner, at c*.</summary>
    public Molecule<T> Partner;

    /// <summary>The two that turn into the molecule and its partner: at c′ and c′*.</summary>
    public Molecule<T> First, Second;

    /// <summary>The relative speed times the cross-section, over the density of the draw.</summary>
    public T Weight;

    /// <summary>
    /// Maxwell molecules with isotropic scattering, with the partner drawn from a Maxwellian, as in the paper's Algorithms 1
    /// and 5. The last two words are left unused.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public static void OfMaxwellMolecules(
        in Vec3<T> velocity, in Vec3<T> flow, in T rmsSpeed, double kappa, in Draws<T> draws, out Collision<T> collision)
    {
        Vec3<T> normal;
        Laws.Normals(draws.First.A, draws.First.B, out normal.X, out normal.Y);
        Laws.FirstNormal(draws.First.C, draws.First.D, out normal.Z);
        Laws.Direction(draws.Second.A, draws.Second.B, out var direction);
        collision.Partner.Velocity = flow.Plus(rmsSpeed, normal);
        collision.Partner.Inner = collision.First.Inner = collision.Second.Inner = default;
        collision.Weight = kappa * (1 / Laws.GaussPeak) * (rmsSpeed * rmsSpeed * rmsSpeed) * Elementary.Exp(0.5 * normal.Square);
        Scatter(velocity, collision.Partner.Velocity, direction, out collision.First.Velocity, out collision.Second.Velocity);
    }

    /// <summary>The partner's velocity, the first's or the second's, by its number from 0.</summary>
    [MethodImpl(Hot.Inline)]
    public readonly Vec3<T> Velocity(int index) => index == 0 ? Partner.Velocity : index == 1 ? First.Velocity : Second.Velocity;

    [MethodImpl(Hot.Inline)]
    public readonly Inner<T> Inner(int index) => index == 0 ? Partner.Inner : index == 1 ? First.Inner : Second.Inner;

    /// <summary>The two incoming velocities of equal masses, from a direction in the centre-of-mass frame.</summary>
    [MethodImpl(Hot.Stage)]
    private static void Scatter(in Vec3<T> own, in Vec3<T> partner, in Vec3<T> direction, out Vec3<T> first, out Vec3<T> second)
    {
        T half = 0.5 * T.Sqrt((own - partner).Square);
        Split(own.X, partner.X, half * direction.X, out first.X, out second.X);
        Split(own.Y, partner.Y, half * direction.Y, out first.Y, out second.Y);
        Split(own.Z, partner.Z, half * direction.Z, out first.Z, out second.Z);
    }

    [MethodImpl(Hot.Inline)]
    private static void Split(T own, T partner, T offset, out T first, out T second)
    {
        T centre = 0.5 * (own + partner);
        first = centre + offset;
        second = centre - offset;
    }
}
