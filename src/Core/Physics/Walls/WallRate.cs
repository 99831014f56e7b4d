using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Physics;

/// <summary>
/// ν̂ among walls. A body in a fast stream emits a cloud far denser than the stream. That halo is counted as the root of the
/// solid angle of the body's bounding sphere: a partner comes from the body with a chance that follows that angle.
/// </summary>
internal readonly record struct WallRate(RateBound Background, RateBound Halo, Vector3D HaloCenter, double HaloRadius)
{
    /// <summary>The largest ν̂ on a flight at this velocity.</summary>
    [MethodImpl(Hot.Stage)]
    public T Bound<T>(in Vec3<T> velocity, out T halo) where T : unmanaged, ILane<T>
    {
        halo = Halo.Density > 0 ? Halo.At(velocity, 0.0) : 0;
        return Background.At(velocity, 0.0) + halo;
    }

    /// <summary>ν̂ at a position, from the two outputs of <see cref="Bound"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public T At<T>(in Vec3<T> position, T bound, T halo) where T : unmanaged, ILane<T>
    {
        if (Halo.Density == 0) return bound;
        return bound - halo * T.Max(1 - HaloRadius / T.Sqrt((position - Vec3<T>.All(HaloCenter)).Square), 0);
    }
}
