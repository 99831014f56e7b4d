using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;

namespace BranchingBoltzmann.Physics;

/// <summary>The random numbers that draw one velocity at a wall.</summary>
internal struct WallNoise<T> where T : unmanaged, ILane<T>
{
    /// <summary>Two unit normals for the motion across the wall, and a uniform number to pick a law.</summary>
    public T First, Second, Pick;

    /// <summary>Two more unit normals, as a vector along the wall.</summary>
    public Vec3<T> Along;

    /// <summary>Uses the first five words.</summary>
    [MethodImpl(Hot.Stage)]
    public static void Draw(in Draws<T> draws, in Vec3<T> normal, out WallNoise<T> noise)
    {
        Laws.Normals(draws.First.A, draws.First.B, out noise.First, out noise.Second);
        Laws.Normals(draws.First.C, draws.First.D, out T u, out T v);
        noise.Pick = Laws.Uniform(draws.Second.A);

        // The mirror that takes the z axis onto the normal's line takes (u, v, 0) into the wall.
        T lift = normal.Z + T.Select(normal.Z < 0, -1, 1);
        T step = (u * normal.X + v * normal.Y) / T.Abs(lift);
        noise.Along = new(u - step * normal.X, v - step * normal.Y, -step * lift);
    }
}

/// <summary>
/// A law for the velocities that arrive at a surface: a mixture with one term for each Maxwellian of the problem, close to that
/// Maxwellian's flux. Without drift across the surface a term is that flux law exactly. With a slow drift it is a wider or
/// narrower Rayleigh law, and with a fast one a Gaussian; so no draw is ever rejected, and the density is known.
/// </summary>
internal readonly record struct ArrivalLaw(int Start, int Count)
{
    private const int Share = 0, Speed = 1, Drift = 2, Size = 5;

    /// <summary>The most likely speed across the surface, in thermal units, from which the Gaussian serves better.</summary>
    private const double FastMode = 2;

    /// <summary>A narrower Rayleigh law would give the weights an infinite variance.</summary>
    private const double SlowestMode = 0.75;

    public static ArrivalLaw Write(TableBuilder table, IReadOnlyCollection<(Part Part, double Share)> parts)
    {
        var law = new ArrivalLaw(table.Next, parts.Count);
        double total = parts.Sum(one => one.Share);
        foreach (var (part, share) in parts)
        {
            table.Add(share / total, Math.Sqrt(part.Variance.Largest));
            table.Add(part.Drift);
        }
        return law;
    }

    /// <summary>
    /// Draws a velocity. The Gaussian's few that point away from the surface are turned back, and count for nothing.
    /// </summary>
    /// <returns>The mask of the draws that count.</returns>
    [MethodImpl(Hot.Stage)]
    public T Draw<T, TTable>(TTable table, in Vec3<T> normal, in WallNoise<T> noise, out Vec3<T> velocity)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        Vec3<T> drift = default;
        T speed = 1, below = 0;
        for (int part = Start; part < Start + Count * Size; part += Size)
        {
            T taken = noise.Pick >= below;
            drift = Vec3<T>.Select(taken, Vec3<T>.Read(table, part + Drift), drift);
            speed = T.Select(taken, table[part + Speed], speed);
            below += table[part + Share];
        }
        T outward = drift.Dot(normal), mode = Mode(-outward / speed);
        T rayleigh = mode * T.Sqrt(T.MultiplyAdd(noise.First, noise.First, noise.Second * noise.Second));
        T across = T.Select(mode > FastMode, mode + noise.First, rayleigh);
        velocity = drift.Plus(speed, noise.Along).Plus(-T.MultiplyAdd(speed, T.Abs(across), outward), normal);
        return across > 0;
    }

    /// <summary>The law's density at a velocity, over that velocity's speed across the surface.</summary>
    [MethodImpl(Hot.Stage)]
    public T DensityPerFlux<T, TTable>(TTable table, in Vec3<T> normal, in Vec3<T> velocity)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        T sum = 0, approach = -velocity.Dot(normal);
        for (int part = Start; part < Start + Count * Size; part += Size)
        {
            double slowness = 1 / table[part + Speed], precision = slowness * slowness;
            var drift = Vec3<T>.Read(table, part + Drift);
            T outward = drift.Dot(normal), mode = Mode(-slowness * outward), across = slowness * approach, fast = mode > FastMode;
            T along = precision * (velocity - drift).Plus(approach + outward, normal).Square;
            T scale = 1 / T.Select(fast, 2.5066282746310002 * across, mode), miss = T.Select(fast, across - mode, across * scale);
            T bell = Elementary.Exp(-0.5 * T.MultiplyAdd(miss, miss, along));
            sum += table[part + Share] * precision * precision / (2 * Math.PI) * T.Select(fast, scale, scale * scale) * bell;
        }
        return sum;
    }

    /// <summary>Where x·exp(−(x − s)²/2) peaks.</summary>
    [MethodImpl(Hot.Inline)]
    private static T Mode<T>(T s) where T : unmanaged, ILane<T> => T.Max(0.5 * (s + T.Sqrt(T.MultiplyAdd(s, s, 4))), SlowestMode);
}
