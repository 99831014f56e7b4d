namespace BranchingBoltzmann.Geometry;

/// <summary>
/// Finds equal edges or triangles. A ring is an array in which each item names the next equal one, and the last the first.
/// </summary>
internal static class Rings
{
    /// <summary>Edge i runs from corner i to the next corner of its triangle.</summary>
    public static int[] OfEdges(TriangleMesh mesh) => Link(mesh.Corners.Length, mesh.Vertices.Length, edge =>
    {
        int from = mesh.Corners[edge], to = mesh.Corners[Following(edge)];
        return (Math.Min(from, to), Math.Max(from, to));
    });

    /// <summary>Triangles are equal if they have the same corners in any order.</summary>
    public static int[] OfTriangles(TriangleMesh mesh) => Link(mesh.Count, mesh.Vertices.Length, triangle =>
    {
        int a = mesh.Corners[3 * triangle], b = mesh.Corners[3 * triangle + 1], c = mesh.Corners[3 * triangle + 2];
        int least = Math.Min(a, Math.Min(b, c)), greatest = Math.Max(a, Math.Max(b, c));
        return (least, ((long)greatest << 32) + (a + b + c));
    });

    /// <summary>The next corner of the same triangle.</summary>
    public static int Following(int corner) => corner % 3 == 2 ? corner - 2 : corner + 1;

    /// <summary>For each item, the number of items in its ring.</summary>
    public static int[] Sizes(int[] rings)
    {
        int[] sizes = new int[rings.Length];
        for (int first = 0; first < rings.Length; first++)
        {
            if (sizes[first] > 0)
                continue;
            int size = 1;
            for (int item = rings[first]; item != first; item = rings[item])
                size++;
            for (int item = first; sizes[item] == 0; item = rings[item])
                sizes[item] = size;
        }

        return sizes;
    }

    // A counting sort by vertex leaves only a few items to compare, so the time is linear and the memory is read in order.
    private static int[] Link(int count, int vertices, Func<int, (int Vertex, long Key)> identify)
    {
        int[] ends = new int[vertices + 1];
        for (int item = 0; item < count; item++)
            ends[identify(item).Vertex + 1]++;
        for (int vertex = 0; vertex < vertices; vertex++)
            ends[vertex + 1] += ends[vertex];

        long[] keys = new long[count];
        int[] items = new int[count], rings = new int[count];
        for (int item = 0; item < count; item++)
        {
            (int vertex, long key) = identify(item);
            int at = ends[vertex]++;
            (keys[at], items[at]) = (key, item);
        }

        for (int vertex = 0, start = 0; vertex < vertices; start = ends[vertex++])
        {
            Array.Sort(keys, items, start, ends[vertex] - start);
            for (int at = start, first = start; at < ends[vertex]; at++)
            {
                bool last = at + 1 == ends[vertex] || keys[at + 1] != keys[at];
                rings[items[at]] = items[last ? first : at + 1];
                first = last ? at + 1 : first;
            }
        }

        return rings;
    }
}
