using BranchingBoltzmann.Statistics;
using MathNet.Numerics.Distributions;
using static BranchingBoltzmann.Tests.Physics.Lab;

namespace BranchingBoltzmann.Tests.Physics;

/// <summary>
/// Free-molecular flow through <see cref="Lab.Tube"/>, the ordinary way: molecules are followed forwards from the inlet.
/// It shares no physics with the product.
/// </summary>
internal sealed class ForwardTube(Boundary inlet, Boundary wall)
{
    public const double Radius = 0.01, Length = 0.02;
    public const int Inlet = 0, Wall = 1, Outlet = 2;

    /// <summary>What a surface gains each second. Momentum and Torque are the first of three.</summary>
    public const int Arrivals = 0, Molecules = 1, Heat = 2, Momentum = 3, Torque = 6;

    private const int Count = 150_000, Entries = 9;

    private readonly Random random = new(1);
    private readonly double[] one = new double[3 * Entries], sums = new double[3 * Entries], squares = new double[3 * Entries];

    public static Vector3D Pivot => new(0.005, 0.002, 0.01);

    /// <summary>The molecules that the inlet emits each second.</summary>
    public double Emitted { get; private set; }

    public ForwardTube Run()
    {
        for (int i = 0; i < Count; i++)
        {
            Array.Clear(one);
            var velocity = inlet.Velocity + Math.Sqrt(Variance(inlet.Temperature)) * new Vector3D(Gauss(), Gauss(), Gauss());
            if (velocity.X <= 0) continue;
            var (sine, cosine) = Math.SinCos(Math.Tau * random.NextDouble());
            Follow(Radius * Math.Sqrt(random.NextDouble()) * new Vector3D(0, cosine, sine), velocity);
            double rate = inlet.Density * velocity.X * Math.PI * Radius * Radius;
            Emitted += rate / Count;
            for (int k = 0; k < one.Length; k++)
            {
                sums[k] += rate * one[k];
                squares[k] += rate * one[k] * rate * one[k];
            }
        }
        return this;
    }

    public Estimate[] Of(int surface, int entry, double scale = 1) =>
    [
        .. from k in Enumerable.Range(surface * Entries + entry, entry < Momentum ? 1 : 3)
           let mean = sums[k] / Count
           select new Estimate(scale * mean, scale * Math.Sqrt((squares[k] / Count - mean * mean) / Count)),
    ];

    private double Gauss() => Normal.Sample(random, 0, 1);

    private void Follow(Vector3D position, Vector3D velocity)
    {
        Give(Inlet, position, velocity, -1);
        while (true)
        {
            Vector3D r = position with { X = 0 }, v = velocity with { X = 0 };
            double toWall =
                (Math.Sqrt(Math.Max(0, Math.Pow(r.Dot(v), 2) + v.Square * (Radius * Radius - r.Square))) - r.Dot(v)) / v.Square;
            double toEnd = ((velocity.X > 0 ? Length : 0) - position.X) / velocity.X;
            int surface = toWall < toEnd ? Wall : velocity.X > 0 ? Outlet : Inlet;
            position += Math.Min(toWall, toEnd) * velocity;
            Give(surface, position, velocity, 1);
            if (surface != Wall || random.NextDouble() < wall.Sticking) return;
            velocity = wall.Velocity + Scatter(velocity - wall.Velocity, -1 / Radius * (position with { X = 0 }));
            Give(Wall, position, velocity, -1);
        }
    }

    /// <summary>Lord's algorithm, of which the diffuse wall is the case of full accommodation.</summary>
    private Vector3D Scatter(Vector3D velocity, Vector3D normal)
    {
        double across = -velocity.Dot(normal), variance = Variance(wall.Temperature);
        var along = velocity + across * normal;
        bool mirrors = wall.Kind == BoundaryKind.Specular
            || (wall.Kind == BoundaryKind.Maxwell && random.NextDouble() >= wall.Accommodation);
        if (mirrors) return along + across * normal;
        var (alpha, sigma) = wall.Kind == BoundaryKind.Cll ? (wall.NormalAccommodation, wall.TangentialAccommodation) : (1, 1);
        double kick = Math.Sqrt(-2 * alpha * variance * Math.Log(1 - random.NextDouble())), kept = Math.Sqrt(1 - alpha) * across;
        double rebound = Math.Sqrt(kick * kick + kept * kept + 2 * kick * kept * Math.Cos(Math.Tau * random.NextDouble()));
        return rebound * normal + (1 - sigma) * along
            + Math.Sqrt(sigma * (2 - sigma) * variance) * (Gauss() * X + Gauss() * normal.Cross(X));
    }

    /// <summary>
    /// The sign is 1 for a molecule that arrives, and −1 for one that leaves. Heat is counted in the wall's frame.
    /// </summary>
    private void Give(int surface, Vector3D position, Vector3D velocity, int sign)
    {
        var entries = one.AsSpan(surface * Entries);
        entries[Arrivals] += Math.Max(sign, 0);
        entries[Molecules] += sign;
        entries[Heat] += sign * Mass / 2 * (surface == Wall ? velocity - wall.Velocity : velocity).Square;
        var torque = (position - Pivot).Cross(velocity);
        for (int axis = 0; axis < 3; axis++)
        {
            entries[Momentum + axis] += sign * Mass * velocity[axis];
            entries[Torque + axis] += sign * Mass * torque[axis];
        }
    }
}
