namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Triangles that make up a body exactly, so that a mesh has the body's truths.</summary>
internal static class Meshes
{
    /// <summary>An ASCII STL file, in metres, with two triangles for each quadrilateral.</summary>
    public static string Stl(IEnumerable<V[]> quads, Pose pose)
    {
        static string Vertex(V at) => FormattableString.Invariant($"vertex {at.X} {at.Y} {at.Z}\n");
        string Facet(params V[] corners) =>
            $"facet normal 0 0 0\nouter loop\n{string.Concat(corners.Select(pose.Place).Select(Vertex))}endloop\nendfacet\n";
        var facets = quads.Select(quad => Facet(quad[0], quad[1], quad[2]) + Facet(quad[0], quad[2], quad[3]));
        return $"solid part\n{string.Concat(facets)}endsolid part\n";
    }

    /// <summary>A box's faces, cut at random, so that its triangles differ widely in size and shape.</summary>
    public static IEnumerable<V[]> Of(Box box, Dice dice) => Of(box, dice, dice.Pick(1, 1, 3, 12));

    /// <summary>With so many parts along each edge.</summary>
    public static IEnumerable<V[]> Of(Box box, Dice dice, int parts)
    {
        double[] Cuts() => [-1, .. Enumerable.Range(1, parts - 1).Select(_ => dice.Between(-0.99, 0.99)).Distinct().Order(), 1];
        double[][] cuts = [Cuts(), Cuts(), Cuts()];
        foreach (var (axis, side) in Enumerable.Range(0, 6).Select(face => (face / 2, face % 2 * 2 - 1)))
        {
            int u = (axis + 1) % 3, v = (axis + 2) % 3;
            V Along(int which, double share) => share * box.Half[which] * V.Axis(which);
            V Corner(int i, int j) => box.Center + (Along(axis, side) + Along(u, cuts[u][i]) + Along(v, cuts[v][j]));
            for (int i = 1; i < cuts[u].Length; i++)
            {
                for (int j = 1; j < cuts[v].Length; j++)
                {
                    yield return [Corner(i - 1, j - 1), Corner(i, j - 1), Corner(i, j), Corner(i - 1, j)];
                }
            }
        }
    }

    public static IEnumerable<V[]> Of(Mask mask)
    {
        V[] signs = [new(1, 1, 0), new(-1, 1, 0), new(-1, -1, 0), new(1, -1, 0)];
        V[] Loop(double x, double y, double z) => [.. signs.Select(sign => new V(sign.X * x, sign.Y * y, z))];

        // The surface is bands between loops: the top, then the bore, the underside and the edge.
        V[][] loops =
        [
            Loop(Mask.Half, Mask.Half, 0), Loop(mask.HalfX, mask.HalfY, 0), Loop(mask.HalfX, mask.HalfY, -mask.Thickness),
            Loop(Mask.Half, Mask.Half, -mask.Thickness),
        ];
        return
            from band in Enumerable.Range(0, mask.Thickness > 0 ? 4 : 1)
            from i in Enumerable.Range(0, 4)
            let next = loops[(band + 1) % 4]
            select (V[])[loops[band][i], loops[band][(i + 1) % 4], next[(i + 1) % 4], next[i]];
    }
}

/// <summary>
/// A square plate under z = 0 with a rectangular hole, which only a mesh can give. The forward program does not fly in it.
/// </summary>
internal sealed record Mask(double HalfX, double HalfY, double Thickness) : Shape(Thickness > 0 ? "outside" : "both")
{
    public const double Half = 1.1;
}
