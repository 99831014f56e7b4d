using System.Runtime.CompilerServices;
using BranchingBoltzmann.Model;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Transport;

/// <summary>
/// A flight's duration t as each axis sees it: cos ωt, sin(ωt)/ω and (1 − cos ωt)/ω², which are 1, t and t²/2 with no trap.
/// </summary>
internal struct Swing<T> where T : unmanaged, ILane<T>
{
    public Vec3<T> Cosine, Sine, Fall;
}

/// <summary>Ballistic motion under a uniform acceleration and a harmonic trap about the origin.</summary>
/// <param name="Acceleration">The uniform part.</param>
/// <param name="Omega">The trap's angular frequency on each axis.</param>
internal readonly record struct Motion(Vector3D Acceleration, Vector3D Omega)
{
    public readonly Vector3D Stiffness = new(Omega.X * Omega.X, Omega.Y * Omega.Y, Omega.Z * Omega.Z);

    public bool IsFree => Acceleration.Square + Omega.Square == 0;

    /// <summary>A trap about another point is one about the origin, and a uniform pull.</summary>
    public static Motion Of(GasModel model) => new(
        model.Acceleration + Vector3D.ByAxis(axis => Math.Pow(model.TrapOmega[axis], 2) * model.TrapCenter[axis]),
        model.TrapOmega);

    /// <summary>A negative duration makes <see cref="Back"/> go forwards.</summary>
    [MethodImpl(Hot.Inline)]
    public void Over<T>(in T duration, out Swing<T> swing) where T : unmanaged, ILane<T>
    {
        Axis(Omega.X, duration, out swing.Cosine.X, out swing.Sine.X, out swing.Fall.X);
        Axis(Omega.Y, duration, out swing.Cosine.Y, out swing.Sine.Y, out swing.Fall.Y);
        Axis(Omega.Z, duration, out swing.Cosine.Z, out swing.Sine.Z, out swing.Fall.Z);
    }

    /// <summary>Where a molecule was, and how it moved, that long before. The outputs may be the inputs.</summary>
    [MethodImpl(Hot.Stage)]
    public void Back<T>(in Swing<T> swing, in Vec3<T> position, in Vec3<T> velocity, out Vec3<T> from, out Vec3<T> with)
        where T : unmanaged, ILane<T>
    {
        BackOnAxis(Acceleration.X, Stiffness.X, swing.Cosine.X, swing.Sine.X, swing.Fall.X, position.X, velocity.X,
            out from.X, out with.X);
        BackOnAxis(Acceleration.Y, Stiffness.Y, swing.Cosine.Y, swing.Sine.Y, swing.Fall.Y, position.Y, velocity.Y,
            out from.Y, out with.Y);
        BackOnAxis(Acceleration.Z, Stiffness.Z, swing.Cosine.Z, swing.Sine.Z, swing.Fall.Z, position.Z, velocity.Z,
            out from.Z, out with.Z);
    }

    [MethodImpl(Hot.Inline)]
    private static void BackOnAxis<T>(
        double pull, double stiffness, T cosine, T sine, T fall, T position, T velocity, out T from, out T with)
        where T : unmanaged, ILane<T>
    {
        from = cosine * position - sine * velocity + fall * pull;
        with = cosine * velocity + sine * (stiffness * position - pull);
    }

    [MethodImpl(Hot.Inline)]
    private static void Axis<T>(double omega, in T duration, out T cosine, out T sine, out T fall) where T : unmanaged, ILane<T>
    {
        cosine = 1;
        sine = duration;
        fall = 0.5 * duration * duration;
        if (omega != 0) TrappedAxis(omega, duration, out cosine, out sine, out fall);
    }

    // By the half angle, so that a weak trap loses no digits.
    [MethodImpl(Hot.Stage)]
    private static void TrappedAxis<T>(double omega, in T duration, out T cosine, out T sine, out T fall)
        where T : unmanaged, ILane<T>
    {
        Elementary.SinCos(0.5 * omega * duration, out T s, out T c);
        cosine = 1 - 2 * s * s;
        sine = 2 / omega * s * c;
        fall = 2 / (omega * omega) * s * s;
    }
}
