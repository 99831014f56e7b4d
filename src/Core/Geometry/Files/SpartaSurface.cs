using System.Text.RegularExpressions;

namespace BranchingBoltzmann.Geometry;

/// <summary>
/// SPARTA's surface file: a title, the counts, a section "Points" and a section "Triangles". A triangle is its id, perhaps a
/// type, and either the numbers of three points or, in a file without points, nine coordinates.
/// </summary>
internal static partial class SpartaSurface
{
    public static bool Matches(Stream file)
    {
        using var reader = new StreamReader(file, leaveOpen: true);
        char[] head = new char[16384];
        int length = reader.ReadBlock(head);
        file.Position = 0;
        return CountLine().IsMatch(head.AsSpan(0, length));
    }

    public static void Read(TextLines lines, TriangleSoup soup, MeshLog log)
    {
        int pointCount = 0, triangleCount = 0;
        while (lines.Next() && !(lines.Count == 1 && (lines.Is(0, "Points") || lines.Is(0, "Triangles"))))
        {
            bool counts = lines.Count == 2 && !double.IsNaN(lines.Real(0));
            if (counts && lines.Is(1, "points"))
                pointCount = Count(lines, 3 * MeshFile.MostTriangles);
            else if (counts && lines.Is(1, "triangles"))
                triangleCount = Count(lines, MeshFile.MostTriangles);
            else if (counts && lines.Is(1, "lines"))
                throw lines.Fault($"this surface is made of lines, for two dimensions; a mesh needs triangles");
        }

        List<Vector3D> points = [];
        if (lines.Is(0, "Points"))
        {
            while (points.Count < pointCount)
            {
                Row(lines, "point", points.Count, pointCount, columns: 4, typed: false);
                if (lines.Whole(0) != points.Count + 1)
                    throw lines.Fault($"point {lines.Whole(0)} stands where point {points.Count + 1} should");
                points.Add(lines.Point(1));
            }

            lines.Next();
        }

        if (!lines.Is(0, "Triangles"))
            throw lines.Fault(
                $"{(lines.Count == 0 ? "the file is cut short: " : "")}expected \"Triangles\" after {points.Count} points");
        Vector3D Corner(int column) => lines.Whole(column) is var number && number >= 1 && number <= points.Count
            ? points[number - 1]
            : throw lines.Fault($"there is no point {number}: they run from 1 to {points.Count}");
        for (int read = 0; read < triangleCount; read++)
        {
            Row(lines, "triangle", read, triangleCount, columns: points.Count > 0 ? 4 : 10, typed: true);
            int end = lines.Count;
            soup.Add(points.Count > 0
                ? new(Corner(end - 3), Corner(end - 2), Corner(end - 1))
                : new(lines.Point(end - 9), lines.Point(end - 6), lines.Point(end - 3)));
        }

        if (lines.Next())
            throw log.Fault($"the file goes on after the {triangleCount} triangles that its header counts", lines.Number);
        if (soup.VertexCount < points.Count)
            log.Note($"dropped {MeshLog.Count(points.Count - soup.VertexCount, "point")}, repeated or unused");
    }

    private static int Count(TextLines lines, int most) => lines.Whole(0) is var count && count >= 0 && count <= most
        ? count
        : throw lines.Fault($"a count of {count:N0} is not between 0 and the limit of {most:N0}");

    private static void Row(TextLines lines, string noun, int read, int count, int columns, bool typed)
    {
        if (!lines.Next())
            throw lines.Fault($"the file is cut short: it ends after {read} of its {count} {noun}s");
        if (lines.Count != columns && !(typed && lines.Count == columns + 1))
            throw lines.Fault($"{noun} {read + 1} of {count} needs {columns} numbers, but is {MeshLog.Quote(lines.From(0))}");
    }

    [GeneratedRegex(
        @"(^|[\r\n])[^\S\r\n]*\d+[^\S\r\n]+(points|triangles|lines)\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex CountLine();
}
