using System.Runtime.InteropServices;
using static BranchingBoltzmann.Geometry.SceneLayout;

namespace BranchingBoltzmann.Geometry;

internal sealed class MeshFigure : Figure
{
    private readonly TriangleMesh mesh;
    private readonly Bvh bvh;

    public MeshFigure(TriangleMesh mesh)
    {
        this.mesh = mesh;
        bvh = BvhBuilder.Build(mesh);
        Area = Enumerable.Range(0, mesh.Count).Sum(index => mesh[index].Area);
        Vector3D center = Extent.Of(mesh.Vertices).Center;
        Bounds = (center, mesh.Vertices.Max(vertex => (vertex - center).Length));
    }

    public override double Area { get; }

    public override (Vector3D Center, double Radius) Bounds { get; }

    public override int BulkSize => bvh.Words.Length + TriangleSize * mesh.Count;

    public override IEnumerable<Patch> Patches() =>
        from index in Enumerable.Range(0, mesh.Count)
        let triangle = mesh[index]
        where triangle.Area > 0
        select new Patch(triangle.Centroid, triangle.AreaVector.Unit, triangle.Area);

    public override Patch NearestTo(Vector3D point)
    {
        (Patch nearest, double least) = (default, double.PositiveInfinity);
        bvh.Search(box => (box.NearestTo(point) - point).Square, index =>
        {
            Triangle triangle = mesh[index];
            Vector3D on = triangle.NearestTo(point);
            if ((on - point).Square < least && triangle.Area > 0)
            {
                least = (on - point).Square;
                Vector3D inward = triangle.Centroid - on;
                double step = Math.Min(1, Tolerance.Inset * Bounds.Radius / inward.Length);
                nearest = new(on + step * inward, triangle.AreaVector.Unit);
            }

            return least;
        });
        return nearest;
    }

    public override void Write(Span<double> record, double[] table, int bulk)
    {
        int first = bulk + bvh.Words.Length;
        (record[Kind], record[CellsPerUnit]) = (ShapeKind.Mesh, bvh.CellsPerUnit);
        (record[Nodes], record[Triangles], record[TriangleCount]) = (bulk, first, mesh.Count);
        Put(record, Origin, bvh.Origin);
        MemoryMarshal.Cast<long, double>(bvh.Words).CopyTo(table.AsSpan(bulk));

        double[] aliases = AliasTable.Of(Array.ConvertAll(bvh.Order, index => mesh[index].Area));
        for (int slot = 0, at = first; slot < mesh.Count; slot++, at += TriangleSize)
        {
            (Vector3D a, Vector3D b, Vector3D c) = mesh[bvh.Order[slot]];
            Put(table, at, a);
            Put(table, at + 3, b);
            Put(table, at + 6, c);
            table[at + Alias] = aliases[slot];
        }
    }
}
