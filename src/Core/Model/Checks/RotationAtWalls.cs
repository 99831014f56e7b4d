using BranchingBoltzmann.Problems;

namespace BranchingBoltzmann.Model;

/// <summary>Warns where a wall that accommodates translation in part is left to accommodate all of the rotation.</summary>
internal static class RotationAtWalls
{
    public static void Warn(Problem problem, Findings findings, Func<int, bool> isKept)
    {
        // Collisions pass the rotation's energy on to every quantity; without them it shows in these alone.
        var mixture = Mixture.Of(problem);
        bool shows = mixture.Collides || problem.Measures.Where((_, i) => isKept(i))
            .Any(measure => measure.Quantity is Quantity.HeatTransfer or Quantity.HeatFlux or Quantity.RotationalTemperature);
        if (!mixture.Rotates || !shows) return;

        foreach (var (i, surface) in problem.Surfaces.Index())
        {
            if (surface.Boundary is { Kind: BoundaryKind.Cll, RotationalAccommodation: null } wall
                && Math.Min(wall.NormalAccommodation, wall.TangentialAccommodation) < 1)
            {
                findings.Warn(new("surface", i, "boundary"), "accommodates the molecules' rotation fully, but their motion "
                    + "only in part; give rotational_accommodation, or set it to 1 if that is meant");
            }
        }
    }
}
