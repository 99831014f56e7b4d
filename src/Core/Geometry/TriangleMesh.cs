namespace BranchingBoltzmann.Geometry;

/// <summary>Welded triangles, each wound so that its normal points out of the solid.</summary>
/// <param name="Vertices">The distinct corners.</param>
/// <param name="Corners">Three indices into the vertices for each triangle.</param>
internal sealed record TriangleMesh(Vector3D[] Vertices, int[] Corners);
