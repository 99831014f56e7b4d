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
/// <param name="Bulk">Where only roots above the threshold count: a guess at f to choose them by. Otherwise empty.</param>
/// <param name="Candidates">How many are drawn to choose one from.</param>
/// <param name="Reference">A distribution with known moments, which is taken off f.</param>
/// <param name="Channels">The scores.</param>
internal readonly record struct GasRootConstants(
    double Time, Vector3D Position, Vector3D Velocity, RootMixture Mixture, Threshold Threshold,
    RootMixture Bulk, int Candidates, PartSum Reference, Channels Channels);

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
        if (at.Mixture.Count > 0) Choose(realization, ref probe);

        Describe(probe, out var features);
        T squares = at.Channels.Set(table, features, probe.Weight, ref row);
        probe.Weight *= T.Sqrt(squares);
        if (at.Bulk.Count > 0) probe.Time &= probe.Weight > 0;
        row.Set(ScoreLayout.ReferenceColumn, at.Reference.At(table, probe.Position, probe.Velocity));
    }

    /// <summary>
    /// Draws some candidates and keeps one, with a chance that follows its merit (resampled importance sampling). Only a thin
    /// shell above a far threshold matters, and a candidate costs far less than a tree.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private void Choose(in T realization, ref Probe<T> probe)
    {
        Vec3<T> position = probe.Position, velocity = probe.Velocity;
        T merits = 0, weight = 0;
        for (int i = 0; i < at.Candidates; i++)
        {
            random.Draw(NodeId<T>.OfRealization(realization), Philox.FirstDraw + (1 + 2 * i), out Draws<T> draws);
            at.Mixture.Draw(table, draws, ref position, ref velocity);
            T density = at.Mixture.Density(table, position, velocity);
            T merit = at.Bulk.Count == 0 ? 1 : Merit(position, velocity, density);
            merits += merit;
            T kept = Laws.Uniform(draws.Second.D) * merits < merit;
            probe.Position = Vec3<T>.Select(kept, position, probe.Position);
            probe.Velocity = Vec3<T>.Select(kept, velocity, probe.Velocity);
            weight = T.Select(kept, 1 / density / merit, weight);
        }
        probe.Weight = weight * merits / at.Candidates;
    }

    /// <summary>The bulk's share of a candidate's density, flattened a little in case the true tail is the heavier.</summary>
    [MethodImpl(Hot.Stage)]
    private T Merit(in Vec3<T> position, in Vec3<T> velocity, in T density) =>
        Above(position, velocity) & Elementary.Pow(at.Bulk.Density(table, position, velocity) / density, 0.8);

    [MethodImpl(Hot.Stage)]
    private T Above(in Vec3<T> position, in Vec3<T> velocity)
    {
        var field = Vec3<T>.All(at.Threshold.Quadratic) * position + Vec3<T>.All(at.Threshold.Linear);
        return T.MultiplyAdd(at.Threshold.Kinetic, velocity.Square, field.Dot(position)) > at.Threshold.Level;
    }

    [MethodImpl(Hot.Stage)]
    private void Describe(in Probe<T> probe, out Features<T> features)
    {
        var c = probe.Velocity - Vec3<T>.All(at.Velocity);
        features.One = 1;
        features.A = c;
        features.B = c * c;
        features.C = new(c.X * c.Y, c.X * c.Z, c.Y * c.Z);
        features.D = c.Square * c;
        features.Last = Above(probe.Position, probe.Velocity) & 1.0;
    }
}
