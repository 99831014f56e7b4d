using BranchingBoltzmann.Physics;

namespace BranchingBoltzmann.Planning;

/// <summary>The Maxwellians that parts would reach together, by the conservation of mass, momentum and energy.</summary>
internal static class Equilibria
{
    /// <summary>Of uniform parts in the given amounts; its density is their sum.</summary>
    public static Part Of(IReadOnlyList<Part> parts, IReadOnlyList<double> amounts)
    {
        var drift = Vector3D.ByAxis(axis => Average(parts, amounts, part => part.Drift[axis]));
        double variance = Average(parts, amounts, part => part.MeanVariance + (part.Drift - drift).Square / 3);
        return new(amounts.Sum(), drift, Vector3D.All(variance));
    }

    /// <summary>Of Gaussian clouds. Along a trapped axis it has the width that stays put about their centre of mass.</summary>
    public static Part OfClouds(IReadOnlyList<Part> clouds, Motion motion)
    {
        // Clouds that are endless along an axis are compared by their amounts for each unit of its length.
        bool IsBounded(int axis) => clouds.All(cloud => cloud.Sharpness[axis] > 0);
        double Extent(Part part) =>
            Enumerable.Range(0, 3).Where(IsBounded).Aggregate(1.0, (volume, axis) => volume * part.Extent(axis));
        double[] amounts = [.. clouds.Select(cloud => cloud.Density * Extent(cloud))];

        var mixed = Of(clouds, amounts);
        var centre = Vector3D.ByAxis(axis => IsBounded(axis) ? Average(clouds, amounts, cloud => cloud.Center[axis]) : 0);
        var spread = Vector3D.ByAxis(axis => IsBounded(axis)
            ? Average(clouds, amounts, cloud => 1 / cloud.Sharpness[axis] + Math.Pow(cloud.Center[axis] - centre[axis], 2))
            : double.PositiveInfinity);
        int[] trapped = [.. Enumerable.Range(0, 3).Where(axis => motion.Omega[axis] != 0)];
        double variance =
            (3 * mixed.MeanVariance + trapped.Sum(axis => motion.Stiffness[axis] * spread[axis])) / (3 + trapped.Length);
        var shape = new Part(1, mixed.Drift, Vector3D.All(variance))
        {
            Center = centre,
            Sharpness = Vector3D.ByAxis(axis => trapped.Contains(axis) ? motion.Stiffness[axis] / variance : 1 / spread[axis]),
        };
        return shape with { Density = mixed.Density / Extent(shape) };
    }

    /// <summary>
    /// How far a uniform part is from another: its drift in thermal speeds, and its temperatures as a logarithm.
    /// </summary>
    public static double Gap(Part part, Part other) => Math.Max(
        (part.Drift - other.Drift).Length / Math.Sqrt(other.MeanVariance),
        Vector3D.ByAxis(axis => Math.Abs(Math.Log(part.Variance[axis] / other.Variance[axis]))).Largest);

    /// <summary>The highest density of parts that add up, where boxes that do not meet are not added.</summary>
    public static double Densest(IReadOnlyList<Part> parts)
    {
        static bool Meet(Part a, Part b) => a.Region is not { } one || b.Region is not { } other
            || Enumerable.Range(0, 3).All(axis => one.Min[axis] < other.Max[axis] && other.Min[axis] < one.Max[axis]);
        double Within(Part part) => parts
            .Where(other => Meet(part, other) && (other.Region is null || other.Density <= part.Density))
            .Sum(other => other.Density);
        return parts.Select(Within).DefaultIfEmpty().Max();
    }

    private static double Average(IReadOnlyList<Part> parts, IReadOnlyList<double> amounts, Func<Part, double> value) =>
        parts.Zip(amounts, (part, amount) => amount * value(part)).Sum() / amounts.Sum();
}
