using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Physics;

/// <summary>A drifting Maxwellian, uniform or in a Gaussian cloud or a box, in the solver's units.</summary>
/// <param name="Density">Its peak density.</param>
/// <param name="Drift">Its mean velocity.</param>
/// <param name="Variance">Its velocities' variance on each axis.</param>
internal sealed record Part(double Density, Vector3D Drift, Vector3D Variance)
{
    public Vector3D Center { get; init; }

    /// <summary>1 over its positions' variance on each axis; 0 along an axis where it is uniform.</summary>
    public Vector3D Sharpness { get; init; }

    public Region? Region { get; init; }

    public bool Bkw { get; init; }

    public Vector3D Precision => Vector3D.ByAxis(axis => 1 / Variance[axis]);

    public double MeanVariance => (Variance.X + Variance.Y + Variance.Z) / 3;

    public bool IsUniform => Region is null && Sharpness == default;

    /// <summary>Its extent along an axis: the integral of its profile.</summary>
    public double Extent(int axis) =>
        Region is { } box ? box.Max[axis] - box.Min[axis] : Math.Sqrt(2 * Math.PI / Sharpness[axis]);

    public double Molecules => Density * Extent(0) * Extent(1) * Extent(2);

    /// <summary>
    /// A Gaussian cloud in place of the box, on those axes where the box is finite and <paramref name="smooth"/> says so.
    /// </summary>
    public Part Smoothed(Func<int, bool> smooth)
    {
        if (Region is not { } box) return this;
        bool Bounded(int axis) => smooth(axis) && double.IsFinite(Extent(axis));
        return this with
        {
            Region = null,
            Center = Vector3D.ByAxis(axis => Bounded(axis) ? (box.Min[axis] + box.Max[axis]) / 2 : 0),
            Sharpness = Vector3D.ByAxis(axis => Bounded(axis) ? 2 * Math.PI / (Extent(axis) * Extent(axis)) : 0),
        };
    }

    /// <summary>The four vectors that describe it as a Gaussian: see <see cref="PartLayout"/>.</summary>
    public void WriteGaussian(TableBuilder table)
    {
        table.Add(Drift);
        table.Add(Precision);
        table.Add(Center);
        table.Add(Sharpness);
    }
}

/// <summary>Where a part's vectors lie in a table. What follows them depends on the list.</summary>
internal static class PartLayout
{
    public const int Drift = 0, Precision = 3, Center = 6, Sharpness = 9, Size = 12;
}
