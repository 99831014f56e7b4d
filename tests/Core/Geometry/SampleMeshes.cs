using System.Globalization;
using System.Text;
using BranchingBoltzmann.Geometry;

namespace BranchingBoltzmann.Tests.Geometry;

/// <summary>Closed meshes with outward normals, and the bytes of their files.</summary>
internal static class SampleMeshes
{
    /// <summary>The cube from −1 to 1, with each face cut into squares: 12 × cuts² triangles.</summary>
    public static IEnumerable<Triangle> Cube(int cuts = 1) =>
        from facing in Enumerable.Range(0, 3)
        from side in Enumerable.Range(0, 2)
        from square in Enumerable.Range(0, cuts * cuts)
        from triangle in Square(facing, 2 * side - 1, square / cuts, square % cuts, cuts)
        select triangle;

    /// <summary>The cube blown up to the unit sphere.</summary>
    public static IEnumerable<Triangle> Ball(int cuts) => Cube(cuts).Moved(corner => corner.Unit);

    public static IEnumerable<Triangle> Moved(this IEnumerable<Triangle> triangles, Func<Vector3D, Vector3D> move) =>
        triangles.Select(triangle => new Triangle(move(triangle.A), move(triangle.B), move(triangle.C)));

    public static Triangle Flipped(this Triangle triangle) => new(triangle.C, triangle.B, triangle.A);

    /// <summary>The triangles just as they are, not mended.</summary>
    public static Shape ToShape(this IEnumerable<Triangle> triangles, GasSide gas)
    {
        var soup = new TriangleSoup(new MeshLog("", []));
        foreach (Triangle triangle in triangles)
            soup.Add(triangle);
        return new MeshShape(soup.ToMesh(), gas);
    }

    public static string ToAsciiStl(this IEnumerable<Triangle> triangles, string name = "part")
    {
        static string Words(Vector3D v) => string.Create(CultureInfo.InvariantCulture, $"{v.X} {v.Y} {v.Z}");
        static string Facet(Triangle t) => $"facet normal {Words(t.AreaVector.Unit)}\n outer loop\n"
            + $"  vertex {Words(t.A)}\n  vertex {Words(t.B)}\n  vertex {Words(t.C)}\n endloop\nendfacet\n";
        return $"solid {name}\n{string.Concat(triangles.Select(Facet))}endsolid {name}\n";
    }

    public static byte[] ToBinaryStl(this IEnumerable<Triangle> triangles)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        Triangle[] all = [.. triangles];
        writer.Write(Encoding.ASCII.GetBytes("solid, though binary".PadRight(80)));
        writer.Write(all.Length);
        foreach (Triangle triangle in all)
        {
            foreach (Vector3D vector in new[] { triangle.AreaVector.Unit, triangle.A, triangle.B, triangle.C })
            {
                for (int axis = 0; axis < 3; axis++)
                    writer.Write((float)vector[axis]);
            }

            writer.Write((short)0);
        }

        return bytes.ToArray();
    }

    private static Triangle[] Square(int facing, int side, int row, int column, int cuts)
    {
        Vector3D Corner(int up, int along) => Vector3D.ByAxis(axis =>
            axis == facing ? side : 2.0 * (axis == (facing + 1) % 3 ? row + up : column + along) / cuts - 1);
        Triangle[] halves = [new(Corner(0, 0), Corner(1, 0), Corner(1, 1)), new(Corner(0, 0), Corner(1, 1), Corner(0, 1))];
        return side > 0 ? halves : Array.ConvertAll(halves, Flipped);
    }
}
