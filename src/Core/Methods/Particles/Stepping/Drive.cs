using BranchingBoltzmann.Model;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>All that keeps a gas from equilibrium: the problem's own, or a slow flow's with its departures scaled up.</summary>
/// <param name="Walls">By surface.</param>
/// <param name="Initial">The parts of the state at t = 0.</param>
/// <param name="Acceleration">The uniform force on a unit mass.</param>
internal sealed record Drive(IReadOnlyList<Wall> Walls, IReadOnlyList<Part> Initial, Vector3D Acceleration)
{
    /// <summary>The Maxwellians that molecules start from or are sent out with.</summary>
    public IEnumerable<Part> Maxwellians =>
        Initial.Concat(Walls.Where(wall => wall.IsThermal).SelectMany(wall => wall.Maxwellians));

    public double HighestTemperature => Maxwellians.Max(part => Math.Max(part.Temperature.Largest, part.RotationalTemperature));

    /// <summary>The largest difference between two drifts, where a spinning wall is taken at the scene's edge.</summary>
    public double DriftSpread
    {
        get
        {
            Vector3D[] drifts = [.. Maxwellians.Select(part => part.Drift).Distinct()];
            return drifts.Max(one => drifts.Max(other => (one - other).Length)) + Walls.Sum(wall => wall.Spin.Length) / 2;
        }
    }

    public static Drive Of(GasModel model) => new(model.Walls, model.Initial, model.Acceleration);

    /// <summary>Whether a wall is a reservoir whose gas streams at about its molecules' own speed, or faster.</summary>
    public static bool IsFast(Wall wall) => wall.IsReservoir && wall.Velocity.Square > wall.Temperature;
}
