using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Physics;

namespace BranchingBoltzmann.Planning;

/// <summary>
/// A wall with memory sends a drifting gas back as a new beam, which no source's Maxwellian covers. A law that missed it would
/// give a wrong answer with healthy signs.
/// </summary>
internal static class Echoes
{
    /// <summary>Each costs time in every density that is evaluated.</summary>
    private const int MostBeams = 6;

    /// <summary>
    /// The beams from the faces that take in the most, and one wide Maxwellian at rest for all others and later bounces.
    /// </summary>
    public static IEnumerable<Part> Of(IReadOnlyList<Part> sources, IReadOnlyList<WallConstants> walls, Scene scene)
    {
        var beams = (
            from source in sources
            from surface in Enumerable.Range(0, walls.Count)
            let wall = walls[surface]
            where wall.Keeps > 0 && (wall.Scatters < 1 || wall.NormalMemory > 0 || wall.TangentMemory != 0)
            where source.Drift != default || wall.Velocity != default
            from face in Faces(scene, surface)
            from beam in Beams(source, wall, face.Normal)
            where Equilibria.Gap(beam, source) > 1e-12
            orderby face.Area * -source.Drift.Dot(face.Normal) descending
            select (Beam: beam, Source: source, Speed: Math.Max(source.Drift.Length, wall.Velocity.Length))).ToList();
        if (beams.Count == 0) return [];

        double variance =
            beams.Max(one => Math.Max(one.Source.Variance.Largest, one.Beam.Variance.Largest) + one.Speed * one.Speed / 3);
        var wide = new Part(0, default, Vector3D.All(variance));

        // Every bounce with accommodation slows a beam, so a cooler one joins it.
        var cooler = wide with { Variance = 0.7 * wide.Variance + 0.3 * sources[0].Variance };
        return [.. beams.Select(one => one.Beam).Distinct().Take(MostBeams), wide, cooler];
    }

    /// <summary>The largest sets of patches that share a normal.</summary>
    private static IEnumerable<Patch> Faces(Scene scene, int surface) => scene.Quadrature(surface)
        .AggregateBy(
            patch => Vector3D.ByAxis(axis => Math.Round(patch.Normal[axis], 2)),
            default(Patch),
            (sum, patch) => patch with { Area = sum.Area + patch.Area })
        .Select(face => face.Value).OrderByDescending(face => face.Area).Take(4 * MostBeams);

    private static IEnumerable<Part> Beams(Part source, WallConstants wall, Vector3D normal)
    {
        var across = source.Drift.Dot(normal) * normal;
        var isotropic = new Part(0, source.Drift - 2 * across, Vector3D.All(source.Variance.Largest));
        if (wall.Scatters < 1) yield return isotropic;
        if (wall.Scatters == 0 || (wall.NormalMemory == 0 && wall.TangentMemory == 0)) yield break;

        double Blend(double memory) => wall.Variance + memory * memory * (isotropic.MeanVariance - wall.Variance);
        var drift = wall.Velocity + wall.TangentMemory * (source.Drift - across - wall.Velocity) - wall.NormalMemory * across;
        yield return new(0, drift, Vector3D.All(Math.Max(Blend(wall.NormalMemory), Blend(wall.TangentMemory))));
    }
}
