using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Physics;

/// <summary>Follows a molecule backwards through a wall: draws the velocity that it arrived with, and weighs the draw.</summary>
/// <remarks>
/// The kernel obeys reciprocity, so its own forward law, applied to the reversed velocity, is a natural draw. That has infinite
/// variance in a hot gas and never sees a fast stream, so only a share <paramref name="ownShare"/> of the draws use it, and the
/// rest the <see cref="ArrivalLaw"/>.
/// </remarks>
/// <param name="table">The job's constants.</param>
/// <param name="arrivals">The other law.</param>
/// <param name="ownShare">The kernel's share at a diffuse wall. It rises towards 1 as a wall's memory does.</param>
internal readonly struct Reflector<T, TTable>(TTable table, ArrivalLaw arrivals, double ownShare)
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
{
    /// <returns>The weight of f at the arriving velocity in f at the leaving one.</returns>
    [MethodImpl(Hot.Stage)]
    public T Reflect(in WallLaw<T> wall, in Vec3<T> normal, in Vec3<T> leaving, in Draws<T> draws, out Vec3<T> arriving)
    {
        WallNoise<T>.Draw(draws, normal, out var noise);
        DrawOwn(wall, normal, leaving, noise, out arriving);
        T weight = ownShare < 1
            ? Mix(wall, normal, leaving, noise, Laws.Uniform(draws.Second.B), ref arriving)
            : Elementary.Exp(0.5 * ((arriving - wall.Velocity).Square - (leaving - wall.Velocity).Square) / wall.Variance);

        T scatters = Laws.Uniform(draws.Second.C) < wall.Scatters;
        arriving = Vec3<T>.Select(scatters, arriving, leaving.Plus(-2 * leaving.Dot(normal), normal));
        return wall.Keeps * T.Select(scatters, weight, 1);
    }

    [MethodImpl(Hot.Stage)]
    private static void DrawOwn(
        in WallLaw<T> wall, in Vec3<T> normal, in Vec3<T> leaving, in WallNoise<T> noise, out Vec3<T> arriving)
    {
        var relative = leaving - wall.Velocity;
        T across = relative.Dot(normal);
        arriving = wall.Velocity.Plus(wall.TangentMemory, relative).Plus(T.Sqrt(wall.TangentVariance), noise.Along)
            .Plus(-T.MultiplyAdd(wall.TangentMemory, across, wall.Across(across, noise.First, noise.Second)), normal);
    }

    /// <summary>The kernel's Gaussian factor from one velocity to another, both in the wall's frame.</summary>
    [MethodImpl(Hot.Stage)]
    private static T Bell(in WallLaw<T> wall, in Vec3<T> normal, in Vec3<T> from, in Vec3<T> to)
    {
        var change = to.Plus(-wall.TangentMemory, from);
        T along = change.Plus(-change.Dot(normal), normal).Square;
        T across = T.Abs(to.Dot(normal)) - wall.NormalMemory * T.Abs(from.Dot(normal));
        return Elementary.Exp(-0.5 * (across * across / wall.NormalVariance + along / wall.TangentVariance));
    }

    [MethodImpl(Hot.Stage)]
    private T Mix(
        in WallLaw<T> wall, in Vec3<T> normal, in Vec3<T> leaving, in WallNoise<T> noise, in T choice, ref Vec3<T> arriving)
    {
        T widths = wall.NormalVariance * wall.TangentVariance, otherShare = (1 - ownShare) * T.Sqrt(widths) / wall.Variance;
        T counts = arrivals.Draw(table, normal, noise, out var other), takesOther = choice < otherShare;
        arriving = Vec3<T>.Select(takesOther, other, arriving);

        // Both directions of the kernel share this factor, and every density here is per unit of arriving flux.
        Vec3<T> from = arriving - wall.Velocity, to = leaving - wall.Velocity;
        T peak = 1 / (2 * Math.PI * widths);
        if (T.Signs(wall.NormalMemory > 0) != 0)
        {
            peak *= Bessel.ScaledI0(T.Abs(wall.NormalMemory * from.Dot(normal) * to.Dot(normal)) / wall.NormalVariance);
        }
        T density = (1 - otherShare) * peak * Bell(wall, normal, to, from)
            + otherShare * arrivals.DensityPerFlux(table, normal, arriving);
        return (counts | ~takesOther) & (peak * Bell(wall, normal, from, to) / density);
    }
}
