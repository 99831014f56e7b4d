using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Physics;
using BranchingBoltzmann.Planning;
using MathNet.Numerics.Distributions;

namespace BranchingBoltzmann.Measuring;

/// <summary>
/// The molecules of unit mass, their momentum and their energy, that cross a unit of area one way in a unit of time.
/// </summary>
internal readonly record struct HalfFlux(double Count, Vector3D Momentum, double Energy)
{
    /// <summary>What an isotropic Maxwellian carries along a normal.</summary>
    public static HalfFlux Of(Part gas, Vector3D normal)
    {
        if (gas.Density == 0) return default;

        // Each is the integral over v > 0 of a power of the velocity v along the normal; they follow by parts.
        double variance = gas.MeanVariance, across = gas.Drift.Dot(normal), speed = Math.Sqrt(variance);
        double zeroth = gas.Density * Normal.CDF(0, 1, across / speed);
        double first = across * zeroth + gas.Density * speed * Normal.PDF(0, 1, across / speed);
        double second = across * first + variance * zeroth, third = across * second + 2 * variance * first;
        var along = gas.Drift - across * normal;
        return new(first, first * along + second * normal, (third + first * (along.Square + 2 * variance)) / 2);
    }

    /// <summary>What arrives from an isotropic Maxwellian with no drift across a wall, and what that gives the wall.</summary>
    public static HalfFlux Given(Part gas, in WallLaw<Scalar> wall, Vector3D normal)
    {
        // The speed across has Rayleigh's law, before the kernel and after it.
        static double MeanSpeed(double variance) => Math.Sqrt(Math.PI / 2 * variance);
        double variance = gas.MeanVariance, memory = wall.NormalMemory.Value, count = Of(gas, -1 * normal).Count;
        double rebound = MeanSpeed(memory * memory * variance + wall.NormalVariance.Value);
        var along = Vec3<Scalar>.All(gas.Drift) - wall.Velocity;
        Exchange<Scalar>.Momentum(wall, Vec3<Scalar>.All(normal), along, MeanSpeed(variance), rebound, out var momentum);
        return new(count, count * FreeFlight.Plain(momentum),
            count * Exchange<Scalar>.Heat(wall, along.Square + 2 * variance, 2 * variance).Value);
    }
}
