using static BranchingBoltzmann.Geometry.SceneLayout;

namespace BranchingBoltzmann.Geometry;

internal sealed class PlaneFigure(Vector3D anchor, Vector3D normal) : Figure
{
    // Distances are measured from the point nearest the scene's centre, since the user's point may be far along the plane.
    private readonly Vector3D foot = anchor.Dot(normal) * normal;

    public override double Area => double.PositiveInfinity;

    public override (Vector3D Center, double Radius) Bounds => (anchor, double.PositiveInfinity);

    public override IEnumerable<Patch> Patches() => [new(anchor, normal, 1)];

    public override Patch NearestTo(Vector3D point) => new(point - (point - foot).Dot(normal) * normal, normal);

    public override void Write(Span<double> record, double[] table, int bulk)
    {
        record[Kind] = ShapeKind.Plane;
        Put(record, Origin, foot);
        Put(record, Axis, normal);
        Put(record, Anchor, anchor);
    }
}

internal sealed class DiscFigure(
    Vector3D center, Vector3D normal, double radius, double innerRadius, bool raised = false) : Figure
{
    public override double Area => Math.PI * (radius - innerRadius) * (radius + innerRadius);

    public override (Vector3D Center, double Radius) Bounds => (center, radius);

    public override IEnumerable<Patch> Patches() => [new(center, normal, Area)];

    public override IEnumerable<Patch> Landmarks() =>
        Spokes(normal, 16).Select(
            spoke => new Patch(center + (radius - Tolerance.Nearby * (radius - innerRadius)) * spoke, normal));

    public DiscFigure Raised(double height) => new(center + height * normal, normal, radius, innerRadius, raised: true);

    public override Patch NearestTo(Vector3D point)
    {
        Vector3D spoke = Spoke(normal, point - center);
        return new(center + Inset((point - center).Dot(spoke), innerRadius > 0 ? innerRadius : -radius, radius) * spoke, normal);
    }

    public override void Write(Span<double> record, double[] table, int bulk)
    {
        (record[Kind], record[Radius], record[InnerRadius]) = (ShapeKind.Disc, radius, innerRadius);
        Put(record, Origin, center);
        Put(record, Axis, normal);
        Put(record, Across, Perpendicular(normal));
        record[Backless] = raised ? 1 : 0;
    }
}

internal sealed class BoxFigure(Extent box) : Figure
{
    public override double Area => 2 * (FaceArea(0) + FaceArea(1) + FaceArea(2));

    public override (Vector3D Center, double Radius) Bounds => (box.Center, box.Sides.Length / 2);

    public override IEnumerable<Patch> Patches() => OnEachFace(box.Center);

    public override Patch NearestTo(Vector3D point) =>
        OnEachFace(point).MinBy(face => (face.Point - point).Square) with { Area = 0 };

    public override void Write(Span<double> record, double[] table, int bulk)
    {
        record[Kind] = ShapeKind.Box;
        Put(record, Origin, box.Min);
        Put(record, Corner, box.Max);
        (record[Shares], record[Shares + 1]) = (2 * FaceArea(0) / Area, 2 * (FaceArea(0) + FaceArea(1)) / Area);
    }

    private double FaceArea(int axis) => box.Sides[(axis + 1) % 3] * box.Sides[(axis + 2) % 3];

    private IEnumerable<Patch> OnEachFace(Vector3D point) =>
        from facing in Enumerable.Range(0, 3)
        from end in new[] { (Corner: box.Min, Sign: -1), (Corner: box.Max, Sign: 1) }
        select new Patch(
            Vector3D.ByAxis(axis => axis == facing ? end.Corner[axis] : Inset(point[axis], box.Min[axis], box.Max[axis])),
            Vector3D.ByAxis(axis => axis == facing ? end.Sign : 0),
            FaceArea(facing));
}
