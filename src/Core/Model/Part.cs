namespace BranchingBoltzmann.Model;

/// <summary>A drifting Maxwellian of some species, uniform or in a Gaussian cloud or a box, in the solver's units.</summary>
/// <param name="Density">Its peak density, of all species together.</param>
/// <param name="Drift">Its mean velocity.</param>
/// <param name="Temperature">Along each axis. Over a species' mass, it is the variance of that species' velocity.</param>
internal sealed record Part(double Density, Vector3D Drift, Vector3D Temperature)
{
    /// <summary>Each species' share of the density.</summary>
    public IReadOnlyList<double> Shares { get; init; } = [1];

    /// <summary>The temperature of its molecules' rotation; that of their translation unless it is set.</summary>
    public double RotationalTemperature { get => field > 0 ? field : MeanTemperature; init; }

    public Vector3D Center { get; init; }

    /// <summary>1 over its positions' variance on each axis; 0 along an axis where it is uniform.</summary>
    public Vector3D Sharpness { get; init; }

    public Region? Region { get; init; }

    public bool Bkw { get; init; }

    public double MeanTemperature => (Temperature.X + Temperature.Y + Temperature.Z) / 3;

    public bool IsUniform => Region is null && Sharpness == default;

    public double Molecules => Density * Extent(0) * Extent(1) * Extent(2);

    /// <summary>A species' peak density.</summary>
    public double DensityOf(int species) => species < Shares.Count ? Density * Shares[species] : 0;

    /// <summary>Its density at a point, over the peak's.</summary>
    public double Profile(Vector3D point) =>
        Region is { } box && ((point - box.Min).Smallest < 0 || (box.Max - point).Smallest < 0) ? 0
        : Math.Exp(-0.5 * Sharpness.Dot(Vector3D.ByAxis(axis => Math.Pow(point[axis] - Center[axis], 2))));

    /// <summary>Its extent along an axis: the integral of its profile.</summary>
    public double Extent(int axis) =>
        Region is { } box ? box.Max[axis] - box.Min[axis] : Math.Sqrt(2 * Math.PI / Sharpness[axis]);

    /// <summary>One species alone, as molecules of unit mass with the same velocities.</summary>
    public Part Alone(int species, double mass) => this with
    {
        Density = DensityOf(species),
        Shares = [1],
        Temperature = 1 / mass * Temperature,
        RotationalTemperature = RotationalTemperature,
    };

    /// <summary>The same, with these partial densities.</summary>
    public Part WithDensities(IReadOnlyList<double> densities)
    {
        double total = densities.Sum();
        return this with
        {
            Density = total,
            Shares = [.. densities.Select(one => total > 0 ? one / total : 1.0 / densities.Count)],
        };
    }

    /// <summary>A Gaussian to draw it from. A box's is wider than the one of its own volume, to cover its corners.</summary>
    public Part Covering() =>
        Region is null ? this : Smoothed(_ => true) with { Sharpness = 0.7 * Smoothed(_ => true).Sharpness };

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
}
