using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Estimators;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Measuring;

/// <summary>The constants of a measure in the gas.</summary>
/// <param name="Time">When it is taken.</param>
/// <param name="Position">Where, if the mixture is empty.</param>
/// <param name="Velocity">At which velocity, if the mixture is empty; otherwise the origin of the moments.</param>
/// <param name="Mixture">What roots are drawn from.</param>
/// <param name="Threshold">What the last feature counts.</param>
/// <param name="OnlyAbove">1 if roots below the threshold count for nothing, and need no tree.</param>
/// <param name="Reference">A distribution with known moments, which is taken off f.</param>
/// <param name="Channels">The scores.</param>
internal readonly record struct GasRootConstants(
    double Time, Vector3D Position, Vector3D Velocity, RootMixture Mixture, Threshold Threshold, int OnlyAbove, PartSum Reference, Channels Channels);

/// <summary>
/// Roots for f, its moments and its tails. With c the velocity from the origin of the moments, the features are 1; c; the
/// squares of c's components; its products xy, xz and yz; c|c|²; and whether the root is above the threshold.
/// </summary>
internal readonly struct GasRoot<T, TTable>(Philox random, TTable table, GasRootConstants at) : IRootLaw<T>
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
{
    [MethodImpl(Hot.Stage)]
    public void Draw<TRow>(in T realization, ref TRow row, out Probe<T> probe) where TRow : struct, IRow<T>
    {
        random.Draw(NodeId<T>.OfRealization(realization), Philox.FirstDraw, out Words<T> words);
        probe.Id = words.ChildId(0);
        probe.Position = Vec3<T>.All(at.Position);
        probe.Velocity = Vec3<T>.All(at.Velocity);
        probe.Time = at.Time;
        probe.Weight = 1;
        if (at.Mixture.Count > 0)
        {
            random.Draw(NodeId<T>.OfRealization(realization), Philox.FirstDraw + 1, out Draws<T> draws);
            at.Mixture.Draw(table, draws, ref probe.Position, ref probe.Velocity);
            probe.Weight = 1 / at.Mixture.Density(table, probe.Position, probe.Velocity);
        }

        Describe(ref probe, out var features);
        at.Channels.Set(table, features, probe.Weight, ref row);
        row.Set(ScoreLayout.ReferenceColumn, at.Reference.At(table, probe.Position, probe.Velocity));
    }

    [MethodImpl(Hot.Stage)]
    private void Describe(ref Probe<T> probe, out Features<T> features)
    {
        var c = probe.Velocity - Vec3<T>.All(at.Velocity);
        features.One = 1;
        features.A = c;
        features.B = c * c;
        features.C = new(c.X * c.Y, c.X * c.Z, c.Y * c.Z);
        features.D = c.Square * c;

        var field = Vec3<T>.All(at.Threshold.Quadratic) * probe.Position + Vec3<T>.All(at.Threshold.Linear);
        T above = T.MultiplyAdd(at.Threshold.Kinetic, probe.Velocity.Square, field.Dot(probe.Position)) > at.Threshold.Level;
        features.Last = above & 1.0;
        if (at.OnlyAbove == 0) return;
        probe.Weight &= above;
        probe.Time &= above;
    }
}
