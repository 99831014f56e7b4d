using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Estimators;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Measuring;

/// <summary>The constants of a measure on a surface.</summary>
/// <param name="Time">When it is taken.</param>
/// <param name="Surface">The surface to draw points on, or −1 for the one point.</param>
/// <param name="Point">That point.</param>
/// <param name="About">The point that torques are taken about.</param>
/// <param name="Wall">The table's entry for the surface's law.</param>
/// <param name="Arrivals">What the roots' velocities are drawn from.</param>
/// <param name="Reference">A Maxwellian with known fluxes, which is taken off f.</param>
/// <param name="Channels">The scores.</param>
internal readonly record struct SurfaceRootConstants(
    double Time, int Surface, Patch Point, Vector3D About, int Wall, ArrivalLaw Arrivals, PartSum Reference, Channels Channels);

/// <summary>
/// Roots for what arrives on a unit of area. Each molecule carries what it leaves with too, so that no flux is a difference of
/// two noisy halves. The features are 1; the momentum that it gives the surface; that momentum's torque; and, as C's x and y,
/// the chance that it stays and the heat that it gives.
/// </summary>
internal readonly struct SurfaceRoot<T, TTable>(Philox random, TTable table, TTable scene, SurfaceRootConstants at) : IRootLaw<T>
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
{
    private readonly RayCaster<T, TTable> caster = new(scene);

    [MethodImpl(Hot.Stage)]
    public void Draw<TRow>(in T realization, ref TRow row, out Probe<T> probe) where TRow : struct, IRow<T>
    {
        var id = NodeId<T>.OfRealization(realization);
        random.Draw(id, Philox.FirstDraw, out Draws<T> draws);
        random.Draw(id, Philox.FirstDraw + 2, out Words<T> words);
        probe.Id = words.ChildId(0);
        probe.Time = at.Time;
        probe.Position = Vec3<T>.All(at.Point.Point);
        var normal = Vec3<T>.All(at.Point.Normal);
        if (at.Surface >= 0)
        {
            T u1 = Laws.Uniform(words.A), u2 = Laws.Uniform(words.B), u3 = Laws.Uniform(words.C), u4 = Laws.Uniform(words.D);
            caster.SamplePoint(at.Surface, u1, u2, u3, u4, out probe.Position, out normal);
        }

        WallNoise<T>.Draw(draws, normal, out var noise);
        T counts = at.Arrivals.Draw(table, normal, noise, out probe.Velocity);
        probe.Weight = counts & (1 / at.Arrivals.DensityPerFlux(table, normal, probe.Velocity));
        Describe(probe, normal, draws, out var features);
        at.Channels.Set(table, features, probe.Weight, ref row);
        row.Set(ScoreLayout.ReferenceColumn, at.Reference.At(table, probe.Position, probe.Velocity));
    }

    /// <summary>The mean speed across the wall after the kernel; where that has no closed form, a draw of it.</summary>
    [MethodImpl(Hot.Stage)]
    private static T Rebound(in WallLaw<T> wall, in T approach, in Draws<T> draws)
    {
        if (T.Signs(wall.NormalMemory > 0) == 0) return T.Sqrt(Math.PI / 2 * wall.Variance);
        Laws.Normals(draws.Second.B, draws.Second.C, out T first, out T second);
        return wall.Across(approach, first, second);
    }

    [MethodImpl(Hot.Stage)]
    private void Describe(in Probe<T> probe, in Vec3<T> normal, in Draws<T> draws, out Features<T> features)
    {
        WallLaw<T>.Read(table, at.Wall, out var wall);
        T approach = -probe.Velocity.Dot(normal);
        Exchange<T>.Of(wall, normal, probe.Velocity, Rebound(wall, approach, draws), out features.A, out T heat);
        features.One = 1;
        features.B = (probe.Position - Vec3<T>.All(at.About)).Cross(features.A);
        features.C = new(1 - wall.Keeps, heat, 0);
        features.D = default;
        features.Last = 0;
    }
}
