namespace BranchingBoltzmann.Geometry;

/// <summary>Closes the cracks left where neighbouring faces rounded a shared corner differently.</summary>
internal static class Seams
{
    /// <summary>
    /// Welds corners that are within <paramref name="reach"/> of each other along every axis; null if there are none. Only the
    /// ends of open edges move, so the fine detail of a closed mesh is safe.
    /// </summary>
    public static TriangleMesh? Weld(Sheets sheets, double reach, out int welded)
    {
        (Vector3D[] vertices, int[] corners) = sheets.Mesh;
        Dictionary<(long, long, long), int> cells = [];
        Dictionary<int, int> moves = [];
        var loose = sheets.OpenEdges.SelectMany(edge => new[] { corners[edge], corners[Rings.Following(edge)] }).Distinct();
        foreach (int vertex in loose)
        {
            Vector3D scaled = 1 / reach * (vertices[vertex] - vertices[0]);
            (long x, long y, long z) = ((long)Math.Floor(scaled.X), (long)Math.Floor(scaled.Y), (long)Math.Floor(scaled.Z));
            for (int near = 0; near < 27 && !moves.ContainsKey(vertex); near++)
            {
                if (cells.TryGetValue((x + near % 3 - 1, y + near / 3 % 3 - 1, z + near / 9 - 1), out int other)
                    && vertices[other] - vertices[vertex] is var gap && Math.Max(gap.Largest, -gap.Smallest) <= reach)
                {
                    moves[vertex] = other;
                }
            }

            if (!moves.ContainsKey(vertex))
                cells[(x, y, z)] = vertex;
        }

        welded = moves.Count;
        return welded == 0 ? null : new(vertices, Array.ConvertAll(corners, vertex => moves.GetValueOrDefault(vertex, vertex)));
    }
}
