using BranchingBoltzmann.Model;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// A problem that is close to one gas at rest. Thermal noise would drown its flow, so it is run with every departure from that
/// equilibrium scaled up, once with each sign. A parabola through the two and the equilibrium gives the problem's own features.
/// </summary>
internal sealed class SlowFlow
{
    /// <summary>The largest fineness for a slow flow. Its coarse level's departures are then three quarters.</summary>
    public const double Coarsest = 0.3;

    /// <summary>A larger departure could not be doubled, and less would not pay for the finer cells.</summary>
    private const double Slow = Amplitude * Coarsest / 2;

    /// <summary>Scaling by less gains too little to be worth its bias.</summary>
    private const double LeastScale = 1.5;

    /// <summary>The largest departure, over the fineness.</summary>
    private const double Amplitude = 1.25;

    private readonly GasModel model;
    private readonly Drive drive;
    private readonly double[] densities;
    private readonly double temperature;

    private SlowFlow(Domain domain, Drive drive, double[] densities, double temperature, double response)
    {
        (model, this.drive, this.densities, this.temperature) = (domain.Arena.Model, drive, densities, temperature);
        double speed = Math.Sqrt(temperature / model.Masses.Max());
        double Departure(Part part) => new[] { part.Temperature.Largest, part.Temperature.Smallest, part.RotationalTemperature }
            .Max(one => Math.Max(Math.Abs(one / temperature - 1), part.Drift.Length / speed));

        // A force F along a gap H drives a flow of about FH/(mv) in a thin gas, and FH²/(8μ) in a dense one. Against a wall it
        // piles the gas up, by its potential over kT.
        var rest = new Part(0, default, Vector3D.All(temperature)).WithDensities(densities);
        double gap = Math.Min(2 * domain.Lengths.Min(), domain.Margin), rate = model.CollisionRate(0, rest);
        double pushed = model.Acceleration == default ? 0 : model.Acceleration.Length / speed
            * (domain.Arena.Scene is null ? domain.Horizon : gap / speed * (1 + gap * rate / (10 * speed)));
        pushed = Math.Max(pushed, domain.PotentialRange(model.Acceleration) / (speed * speed));
        double Excess(Gas gas) => gas.Densities.Zip(densities, (one, mean) =>
            Math.Max(Math.Abs(one / mean - 1), IsFed ? Math.Abs(one * gas.Temperature / (mean * temperature) - 1) : 0)).Max();
        Size = response * drive.Maxwellians.Select(Departure).Concat(Gases(model, drive).Select(Excess))
            .Concat(model.Walls.Select(wall => wall.Spin.Length / (2 * speed))).Append(pushed).Max();
    }

    /// <summary>The largest departure: a speed over the thermal one, or a relative difference.</summary>
    public double Size { get; }

    private bool IsFed => model.Walls.Any(wall => wall.IsEmitter);

    /// <summary>Null unless the problem without its departures would be a uniform gas at rest.</summary>
    /// <param name="domain">Where it is.</param>
    /// <param name="isSteady">Whether its steady state is asked for.</param>
    /// <param name="response">How many times further than its drive the gas itself was seen to depart.</param>
    public static SlowFlow? Of(Domain domain, bool isSteady, double response = 1)
    {
        var model = domain.Arena.Model;
        var drive = Drive.Of(model);
        if (isSteady) drive = drive with { Initial = [.. Starts.Conserved(drive)] };
        bool isFed = model.Walls.Any(wall => wall.IsEmitter);
        bool hasEquilibrium = model.TrapOmega == default && (domain.IsBounded || !isFed)
            && model.Walls.All(wall => !wall.VariesInTime && (wall.IsReservoir || !(wall.Absorbs || wall.IsEmitter)))
            && drive.Initial.All(part => part is { IsUniform: true, Bkw: false })
            && (drive.Initial.Count > 0 || isSteady) && Gases(model, drive).All(gas => gas.Densities.All(density => density > 0));
        if (!hasEquilibrium) return null;

        static double Middle(IEnumerable<double> values) => (values.Min() + values.Max()) / 2;
        var flow = new SlowFlow(
            domain,
            drive,
            [.. model.Mixture.Numbers.Select(species => Middle(Gases(model, drive).Select(gas => gas.Densities[species])))],
            Middle(drive.Maxwellians.Select(part => part.MeanTemperature)),
            response);

        // A departure that is only rounding has no direction to scale along.
        return flow.Size is > 1e-11 and < Slow ? flow : null;
    }

    /// <summary>What takes the departures to the amplitude of a fineness; 1 if they are near it already.</summary>
    public double Scale(double fineness) =>
        Amplitude * Math.Min(fineness, Coarsest) / Size is var scale and >= LeastScale ? scale : 1;

    /// <summary>The scale must leave the departures under 1, so that temperatures and densities stay positive.</summary>
    /// <remarks>
    /// Any way from the equilibrium through the problem will do, and the best keeps the result nearest to a parabola. Among
    /// reservoirs gas flows by the pressure and by the logarithm of the temperature, so those are scaled.
    /// </remarks>
    public Drive Scaled(double scale)
    {
        double Ratio(double value, double rest) => rest + scale * (value - rest);
        double Heated(double own) => IsFed ? temperature * Math.Pow(own / temperature, scale) : Ratio(own, temperature);
        double Density(double own, double rest, double hot) =>
            IsFed ? Ratio(own * hot, rest * temperature) / Heated(hot) : Ratio(own, rest);
        double[] start = InitialDensities(model, drive);
        Wall ScaledWall(Wall wall) => !wall.IsThermal ? wall : wall.Reheated(Heated) with
        {
            Velocity = scale * wall.Velocity,
            Spin = scale * wall.Spin,
            Emits = wall.IsReservoir
                ? [.. wall.Emits.Zip(densities, (own, rest) => Density(own, rest, wall.Temperature))]
                : wall.Emits,
        };
        double Scaled(Part part, int i) => part.DensityOf(i) / start[i] * Density(start[i], densities[i], part.MeanTemperature);
        Part ScaledPart(Part part) => part.WithDensities([.. densities.Select((_, i) => Scaled(part, i))]) with
        {
            Drift = scale * part.Drift,
            Temperature = Vector3D.ByAxis(axis => Heated(part.Temperature[axis])),
            RotationalTemperature = Heated(part.RotationalTemperature),
        };
        return new([.. model.Walls.Select(ScaledWall)], [.. drive.Initial.Select(ScaledPart)], scale * model.Acceleration);
    }

    /// <summary>Turns the features of the run with one sign into the problem's, given those with the other.</summary>
    /// <param name="plus">Rows of features, which are overwritten.</param>
    /// <param name="minus">The same with the other sign.</param>
    /// <param name="rest">One row at equilibrium. Where it is NaN the mean of the two runs stands in, with their noise.</param>
    /// <param name="scale">What the departures were scaled by.</param>
    public static void Unscale(double[] plus, double[] minus, double[] rest, double scale)
    {
        for (int i = 0; i < plus.Length; i++)
        {
            double even = (plus[i] + minus[i]) / 2, odd = (plus[i] - minus[i]) / 2, known = rest[i % rest.Length];
            plus[i] = (double.IsNaN(known) ? even : known + (even - known) / (scale * scale)) + odd / scale;
        }
    }

    /// <summary>The equilibrium's <see cref="GasFeature"/>s.</summary>
    public double[] AtRest(IEnumerable<int> counted)
    {
        double[] features = new double[GasFeature.Size];
        foreach (int species in counted)
        {
            features[GasFeature.Count] += densities[species];
            features[GasFeature.Mass] += densities[species] * model.Masses[species];
            features[GasFeature.Freedom] += densities[species] * model.Mixture[species].RotationalDof;
        }
        features.AsSpan(GasFeature.Second, 3).Fill(features[GasFeature.Count] * temperature);
        (features[GasFeature.Rotation], features[GasFeature.Chosen]) =
            (features[GasFeature.Freedom] * temperature / 2, double.NaN);
        return features;
    }

    /// <summary>What a gauge reads at equilibrium.</summary>
    public double[] AtRest(Gauge gauge)
    {
        if (gauge.Surface < 0) return AtRest(gauge.Probe.CountedSpecies);
        double[] features = new double[GasFeature.Size];
        double pressure = temperature * gauge.Probe.CountedSpecies.Sum(species => densities[species]);
        double flux = gauge.Probe.CountedSpecies.Sum(i => densities[i] * Math.Sqrt(temperature / (Math.Tau * model.Masses[i])));
        Vector3D about = gauge.Arena.ToScene(gauge.Probe.Measure.About);
        var patches =
            gauge.Place is { } place ? [place with { Area = 1 }] : gauge.Probe.Surfaces.SelectMany(model.Scene!.Quadrature);
        foreach (var (point, normal, area) in patches)
        {
            features[WallFeature.Arrivals] += gauge.Threshold.IsSet ? double.NaN : area * flux;
            double push = area * pressure * model.Walls[gauge.Surface].Opacity;
            features[WallFeature.NormalPush] += push;
            GasMeter.Add(features, WallFeature.Push, -push * normal);
            GasMeter.Add(features, WallFeature.Twist, -push * (point - about).Cross(normal));
        }
        features[WallFeature.Kept] = features[WallFeature.KeptMass] = features[WallFeature.Emitted] = double.NaN;
        return features;
    }

    /// <summary>Each reservoir's, and the initial state's at the temperature of each of its parts.</summary>
    private static IEnumerable<Gas> Gases(GasModel model, Drive drive) =>
        model.Walls.Where(wall => wall.IsReservoir).Select(wall => new Gas(wall.Emits, wall.Temperature))
            .Concat(drive.Initial.Select(part => new Gas(InitialDensities(model, drive), part.MeanTemperature)));

    private static double[] InitialDensities(GasModel model, Drive drive) =>
        [.. model.Mixture.Numbers.Select(species => drive.Initial.Sum(part => part.DensityOf(species)))];

    private sealed record Gas(IReadOnlyList<double> Densities, double Temperature);
}
