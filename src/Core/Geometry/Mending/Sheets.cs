namespace BranchingBoltzmann.Geometry;

/// <summary>A mesh divided into sheets: the sets of triangles that are joined by edges which just two triangles share.</summary>
internal sealed class Sheets
{
    public Sheets(TriangleMesh mesh)
    {
        int[] rings = Rings.OfEdges(mesh);
        Mesh = mesh;
        EdgeUsers = Rings.Sizes(rings);
        SheetOf = new int[mesh.Count];
        Opposed = new bool[mesh.Count];
        Array.Fill(SheetOf, -1);

        Stack<int> frontier = [];
        for (int seed = 0; seed < mesh.Count; seed++)
        {
            if (SheetOf[seed] >= 0)
                continue;
            SheetOf[seed] = Count++;
            for (frontier.Push(seed); frontier.TryPop(out int triangle);)
            {
                for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
                {
                    int neighbour = rings[edge] / 3;
                    if (EdgeUsers[edge] != 2 || SheetOf[neighbour] >= 0)
                        continue;

                    // Neighbours that are wound alike run along their edge in opposite directions.
                    SheetOf[neighbour] = SheetOf[seed];
                    Opposed[neighbour] = Opposed[triangle] ^ (mesh.Corners[edge] == mesh.Corners[rings[edge]]);
                    frontier.Push(neighbour);
                }
            }
        }
    }

    public TriangleMesh Mesh { get; }

    public int Count { get; }

    /// <summary>For each triangle, the number of its sheet.</summary>
    public int[] SheetOf { get; }

    /// <summary>For each triangle, whether it is wound against the first one of its sheet.</summary>
    public bool[] Opposed { get; }

    /// <summary>For each edge, the number of triangles that have it.</summary>
    public int[] EdgeUsers { get; }

    /// <summary>The edges on the rim of a hole or of an open sheet.</summary>
    public IEnumerable<int> OpenEdges => Enumerable.Range(0, EdgeUsers.Length).Where(edge => EdgeUsers[edge] == 1);

    /// <summary>For each sheet, whether it encloses a volume: whether it has each of its edges an even number of times.</summary>
    public bool[] Closed()
    {
        HashSet<(int Sheet, int, int)> unpaired = [];
        for (int edge = 0; edge < EdgeUsers.Length; edge++)
        {
            if (EdgeUsers[edge] == 2)
                continue;
            int from = Mesh.Corners[edge], to = Mesh.Corners[Rings.Following(edge)];
            var key = (SheetOf[edge / 3], Math.Min(from, to), Math.Max(from, to));
            if (!unpaired.Add(key))
                unpaired.Remove(key);
        }

        bool[] closed = [.. Enumerable.Repeat(true, Count)];
        foreach (var key in unpaired)
            closed[key.Sheet] = false;
        return closed;
    }
}
