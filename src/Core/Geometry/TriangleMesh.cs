namespace BranchingBoltzmann.Geometry;

/// <summary>Welded triangles, each wound so that its normal points out of the solid.</summary>
/// <param name="Vertices">The distinct corners.</param>
/// <param name="Corners">Three indices into the vertices for each triangle.</param>
internal sealed record TriangleMesh(Vector3D[] Vertices, int[] Corners)
{
    public int Count => Corners.Length / 3;

    public Triangle this[int index] =>
        new(Vertices[Corners[3 * index]], Vertices[Corners[3 * index + 1]], Vertices[Corners[3 * index + 2]]);
}
