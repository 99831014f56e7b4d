using BranchingBoltzmann.Measuring;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Physics;
using MathNet.Numerics.Distributions;

namespace BranchingBoltzmann.Planning;

/// <summary>What becomes of a part without collisions. Sampling laws and guides are shaped by it; no result is.</summary>
internal static class FreeFlight
{
    /// <summary>A Gaussian part's velocities at one place and time, as a uniform part.</summary>
    public static Part At(Part part, Motion motion, Vector3D position, double time, bool isMixed = false)
    {
        var builder = new TableBuilder();
        var envelope = Envelope.Write(builder, [new(part, 1, 1, 1, isMixed)], motion);
        motion.Over<Scalar>(time, out var age);
        envelope.Local(new HostTable(builder.ToArray()), 0, age, Vec3<Scalar>.All(position), out var local);
        var precision = Plain(local.Precision);
        return new(part.Density * local.Profile.Value, Plain(local.Mean), Vector3D.ByAxis(axis => 1 / precision[axis]));
    }

    /// <summary>A part's density at one place and time.</summary>
    public static double Density(Part part, Motion motion, Vector3D position, double time)
    {
        if (part.Region is not { } box || motion.Omega != default)
        {
            return At(part.Smoothed(_ => true), motion, position, time).Density;
        }

        double density = part.Density;
        for (int axis = 0; axis < 3; axis++)
        {
            double start = position[axis] - time * (part.Drift[axis] + motion.Acceleration[axis] * time / 2);
            double width = Math.Max(time * Math.Sqrt(part.Variance[axis]), 1e-300);
            double low = (box.Min[axis] - start) / width, high = (box.Max[axis] - start) / width;
            density *= low > 0
                ? Normal.CDF(0, 1, -low) - Normal.CDF(0, 1, -high)
                : Normal.CDF(0, 1, high) - Normal.CDF(0, 1, low);
        }
        return density;
    }

    /// <summary>A whole Gaussian cloud at a time.</summary>
    public static PhaseGaussian Whole(Part cloud, Motion motion, double time, bool isMixed)
    {
        motion.Over<Scalar>(-time, out var swing);
        motion.Back(swing, Vec3<Scalar>.All(cloud.Center), Vec3<Scalar>.All(cloud.Drift), out var centre, out _);
        Vector3D cosine = Plain(swing.Cosine), sine = -1 * Plain(swing.Sine);
        var local = At(cloud, motion, Plain(centre), time, isMixed);
        return PhaseGaussian.ByAxis(i =>
        {
            double spread = 1 / cloud.Sharpness[i],
                variance = cosine[i] * cosine[i] * spread + sine[i] * sine[i] * cloud.Variance[i];
            double covariance = cosine[i] * sine[i] * (cloud.Variance[i] - motion.Stiffness[i] * spread);
            return new(Plain(centre)[i], variance, local.Drift[i], covariance / variance, local.Variance[i]);
        });
    }

    /// <summary>The squared distance of a point of phase space from a Gaussian part, in its own widths.</summary>
    public static double Distance(Part part, Motion motion, Vector3D position, Vector3D velocity, double time)
    {
        motion.Over<Scalar>(time, out var swing);
        motion.Back(swing, Vec3<Scalar>.All(position), Vec3<Scalar>.All(velocity), out var from, out var with);
        Vector3D offset = Plain(from) - part.Center, peculiar = Plain(with) - part.Drift;
        return Enumerable.Range(0, 3)
            .Sum(i => offset[i] * offset[i] * part.Sharpness[i] + peculiar[i] * peculiar[i] / part.Variance[i]);
    }

    public static Vector3D Plain(Vec3<Scalar> v) => new(v.X.Value, v.Y.Value, v.Z.Value);
}
