using System.Collections.Concurrent;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Physics;

namespace BranchingBoltzmann.Planning;

/// <summary>
/// A problem in the solver's units, in which its thermal speed, its highest density and its geometry are all about 1.
/// </summary>
internal sealed class Setting
{
    private readonly ConcurrentDictionary<bool, WalledModel> walledModels = [];

    public Setting(Problem problem)
    {
        Problem = problem;
        Scene = problem.Surfaces.Count > 0 ? Scene.For(problem.Surfaces) : null;
        var reservoirs =
            problem.Surfaces.Select(surface => surface.Boundary).Where(boundary => boundary.Kind == BoundaryKind.Reservoir);
        var (density, temperature) = problem.Initial.Select(part => (part.Density, Temperature: part.Temperature.Largest))
            .Concat(reservoirs.Select(reservoir => (reservoir.Density, reservoir.Temperature))).MaxBy(source => source.Density);
        double mass = problem.Gas.Mass, speed = Math.Sqrt(PhysicalConstants.Boltzmann * temperature / mass);
        Units = new(Scene?.Center ?? default, Scene?.Length ?? 1, speed, density > 0 ? density : 1);

        Motion = new(Units.Time / speed * problem.Acceleration, 2 * Math.PI * Units.Time * problem.TrapFrequency);
        var si = CrossSection.Of(problem.Gas);
        CrossSection = si with { Coefficient = si.Coefficient * Math.Pow(speed, 2 - 2 * si.Omega) * Units.Density * Units.Time };
        Parts = [.. problem.Initial.Where(part => part.Density > 0).Select(Scale)];
        Walls = [.. problem.Surfaces.Select(surface => WallConstants.Of(surface.Boundary, mass, Units))];
    }

    public Problem Problem { get; }

    public Units Units { get; }

    /// <summary>Null if there are no surfaces.</summary>
    public Scene? Scene { get; }

    public Motion Motion { get; }

    public CrossSection CrossSection { get; }

    /// <summary>The initial state's parts that are not empty.</summary>
    public IReadOnlyList<Part> Parts { get; }

    public IReadOnlyList<WallConstants> Walls { get; }

    public bool Collides => CrossSection.Coefficient > 0;

    public bool IsUniform => Scene is null && Parts.All(part => part.IsUniform);

    public bool HasOwnDistribution => Problem.Distribution is not null;

    /// <summary>kg.</summary>
    public double Mass => Problem.Gas.Mass;

    /// <summary>A hash of all the physics.</summary>
    public string Fingerprint => field ??= Hash();

    public Vector3D Position(Vector3D metres) => 1 / Units.Length * (metres - Units.Origin);

    public Vector3D Velocity(Vector3D metresPerSecond) => 1 / Units.Speed * metresPerSecond;

    public int SurfaceNumber(string? name) => Problem.Surfaces.Select(surface => surface.Name).ToList().IndexOf(name ?? "");

    public bool IsTrapped(int axis) => Motion.Omega[axis] != 0;

    /// <summary>The gas among the surfaces. All steady questions share one model, and all others another.</summary>
    public WalledModel Among(Scene scene, bool isSteady) => walledModels.GetOrAdd(isSteady, _ => new(this, scene, isSteady));

    private Part Scale(InitialPart part)
    {
        var variance = PhysicalConstants.Boltzmann / (Mass * Units.Speed * Units.Speed) * part.Temperature;
        return new(part.Density / Units.Density, Velocity(part.Velocity), variance)
        {
            Bkw = part.Bkw,
            Center = part.Cloud is null ? default : Position(part.Cloud.Center),
            Sharpness = part.Cloud is { } cloud
                ? Vector3D.ByAxis(axis => Math.Pow(Units.Length / cloud.Width[axis], 2))
                : default,
            Region = part.Region is { } box ? new(Position(box.Min), Position(box.Max)) : null,
        };
    }

    // The numbers are listed by hand, so that no renaming can orphan a checkpoint.
    private string Hash()
    {
        var table = new Numerics.TableBuilder();
        table.Add(
            Mass, Units.Length, Units.Speed, Units.Density, CrossSection.Coefficient, CrossSection.Omega, CrossSection.Alpha);
        table.Add(Motion.Acceleration);
        table.Add(Motion.Omega);
        PartSum.Write(table, Parts);
        foreach (var wall in Walls) wall.Write(table);

        // Twelve digits: the last ones may depend on the machine's own pow and gamma.
        string numbers =
            string.Join(',', table.ToArray().Select(value => (value + 0.0).ToString("E11", CultureInfo.InvariantCulture)));
        string text = $"{numbers}|{Scene?.Fingerprint}|{Problem.Distribution?.Fingerprint}";
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }
}
