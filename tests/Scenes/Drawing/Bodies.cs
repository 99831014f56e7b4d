using static System.FormattableString;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>A shape, in the scene's own lengths.</summary>
/// <param name="Gas">"inside", "outside" or "both". A disc's outside is the side of its normal.</param>
internal abstract record Shape(string Gas);

/// <summary>A shape that a file can give by name, with the little that the forward program needs of it.</summary>
internal abstract record Body(string Gas) : Shape(Gas)
{
    /// <summary>A flight leaves the surface that it starts on by more than this.</summary>
    protected const double Start = 1e-10;

    /// <summary>Of one face.</summary>
    public abstract double Area { get; }

    public double WettedArea => Gas == "both" ? 2 * Area : Area;

    public abstract string Keys(Pose pose);

    /// <summary>The distance along a unit direction to the surface, or infinity.</summary>
    public abstract double Distance(V from, V direction);

    public abstract V Outward(V point);

    public abstract V DrawPoint(Dice dice);

    /// <summary>The normal into the gas; of either face, at random, if both border it.</summary>
    public V Inward(V point, Dice dice) => (Gas == "inside" || (Gas == "both" && dice.Chance(0.5)) ? -1 : 1) * Outward(point);

    /// <summary>The roots of a t² + 2 b t + c = 0; NaN if there are none.</summary>
    protected static (double Near, double Far) Roots(double a, double b, double c)
    {
        double root = Math.Sqrt(b * b - a * c);
        return ((-b - root) / a, (-b + root) / a);
    }
}

internal sealed record Ball(V Center, double Radius, string Gas = "outside") : Body(Gas)
{
    public override double Area => 4 * Math.PI * Radius * Radius;

    public override string Keys(Pose pose) =>
        Invariant($"shape = \"sphere\", gas = \"{Gas}\", center = {pose.Place(Center)}, radius = {pose.Size * Radius}");

    public override double Distance(V from, V direction)
    {
        V offset = from - Center, miss = offset.Without(direction);
        double middle = -offset.Dot(direction), half = Math.Sqrt(Radius * Radius - miss.Dot(miss));
        return middle - half > Start ? middle - half : middle + half > Start ? middle + half : double.PositiveInfinity;
    }

    public override V Outward(V point) => (point - Center).Unit;

    public override V DrawPoint(Dice dice) => Center + Radius * dice.Direction();
}

/// <summary>A disc or a ring; with an infinite radius, a plane.</summary>
internal sealed record Disc(V Center, V Normal, double Radius, string Gas = "outside", double Hole = 0) : Body(Gas)
{
    public override double Area => Math.PI * (Radius * Radius - Hole * Hole);

    public static Disc Plane(V point, V normal) => new(point, normal, double.PositiveInfinity);

    public override string Keys(Pose pose) => double.IsInfinity(Radius)
        ? $"shape = \"plane\", point = {pose.Place(Center)}, normal = {pose.Turn(Normal)}"
        : Invariant($"shape = \"disc\", center = {pose.Place(Center)}, normal = {pose.Turn(Normal)}, ")
            + Invariant($"radius = {pose.Size * Radius}")
            + (Hole > 0 ? Invariant($", inner_radius = {pose.Size * Hole}") : "") + (Gas == "both" ? ", gas = \"both\"" : "");

    public override double Distance(V from, V direction)
    {
        double distance = (Center - from).Dot(Normal) / direction.Dot(Normal);
        double radius = (from + distance * direction - Center).Length;
        return distance > Start && radius <= Radius && radius >= Hole ? distance : double.PositiveInfinity;
    }

    public override V Outward(V point) => Normal;

    public override V DrawPoint(Dice dice) =>
        Center + Math.Sqrt(Hole * Hole + dice.Next() * Area / Math.PI) * dice.Around(Normal);
}

/// <summary>A cylinder with open ends.</summary>
internal sealed record Tube(V From, V Axis, double Length, double Radius, string Gas) : Body(Gas)
{
    public override double Area => 2 * Math.PI * Radius * Length;

    public override string Keys(Pose pose) =>
        $"shape = \"cylinder\", gas = \"{Gas}\", from = {pose.Place(From)}, to = {pose.Place(From + Length * Axis)}, "
        + Invariant($"radius = {pose.Size * Radius}");

    public override double Distance(V from, V direction)
    {
        V offset = (from - From).Without(Axis), drift = direction.Without(Axis);
        var (near, far) = Roots(drift.Dot(drift), offset.Dot(drift), offset.Dot(offset) - Radius * Radius);
        bool Meets(double distance) =>
            distance > Start && (from + distance * direction - From).Dot(Axis) is >= 0 and var along && along <= Length;
        return Meets(near) ? near : Meets(far) ? far : double.PositiveInfinity;
    }

    public override V Outward(V point) => (point - From).Without(Axis).Unit;

    public override V DrawPoint(Dice dice) => From + dice.Next() * Length * Axis + Radius * dice.Around(Axis);
}

/// <summary>A box along the scene's axes. A file gives it as a mesh if the pose is turned, and sometimes if not.</summary>
internal sealed record Box(V Center, V Half, string Gas = "outside") : Body(Gas)
{
    /// <summary>The mesh that the file must give it as; null to leave that to chance.</summary>
    public V[][]? Quads { get; init; }

    public override double Area => Faces.Sum(face => face.Area);

    public IEnumerable<(V Normal, double Area)> Faces =>
        from axis in Enumerable.Range(0, 3)
        from side in (int[])[-1, 1]
        select (side * V.Axis(axis), 4 * Half.X * Half.Y * Half.Z / Half[axis]);

    public override string Keys(Pose pose) =>
        $"shape = \"box\", gas = \"{Gas}\", min = {pose.Place(Center - Half)}, max = {pose.Place(Center + Half)}";

    public override double Distance(V from, V direction)
    {
        double near = double.NegativeInfinity, far = double.PositiveInfinity;
        for (int axis = 0; axis < 3; axis++)
        {
            double middle = (Center[axis] - from[axis]) / direction[axis], half = Half[axis] / Math.Abs(direction[axis]);
            (near, far) = (Math.Max(near, middle - half), Math.Min(far, middle + half));
        }
        return near > far || far <= Start ? double.PositiveInfinity : near > Start ? near : far;
    }

    public override V Outward(V point)
    {
        V offset = point - Center;
        double x = Math.Abs(offset.X) / Half.X, y = Math.Abs(offset.Y) / Half.Y, z = Math.Abs(offset.Z) / Half.Z;
        int axis = x > y && x > z ? 0 : y > z ? 1 : 2;
        return Math.Sign(offset[axis]) * V.Axis(axis);
    }

    public override V DrawPoint(Dice dice)
    {
        double pick = dice.Next() * (1 / Half.X + 1 / Half.Y + 1 / Half.Z);
        int face = pick < 1 / Half.X ? 0 : pick < 1 / Half.X + 1 / Half.Y ? 1 : 2;
        double Along(int axis) => Half[axis] * (axis == face ? dice.Pick(-1, 1) : 2 * dice.Next() - 1);
        return Center + new V(Along(0), Along(1), Along(2));
    }
}
