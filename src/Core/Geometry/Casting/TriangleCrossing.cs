using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Geometry;

/// <summary>A watertight test of rays against triangles: no ray passes between two that share an edge.</summary>
internal static class TriangleCrossing<TTable> where TTable : struct, ITable
{
    [MethodImpl(Hot.Stage)]
    public static void Offer(TTable table, int start, int end, double gas, in Vec3<Scalar> origin, in Vec3<Scalar> direction, ref Hit<Scalar> hit)
    {
        // Two vectors across the ray. Seen along it, the ray is the origin of a plane, and each corner a point of that plane.
        Vec3<Scalar> right = Math.Abs(direction.X.Value) > Math.Abs(direction.Z.Value)
            ? new(-direction.Y, direction.X, 0.0) : new(0.0, -direction.Z, direction.Y);
        Vec3<Scalar> up = direction.Cross(right);
        for (int at = start; at < end; at += SceneLayout.TriangleSize)
        {
            Vec3<Scalar> a = Vec3<Scalar>.Read(table, at) - origin, b = Vec3<Scalar>.Read(table, at + 3) - origin, c = Vec3<Scalar>.Read(table, at + 6) - origin;
            double ax = a.Dot(right).Value, ay = a.Dot(up).Value, bx = b.Dot(right).Value, by = b.Dot(up).Value, cx = c.Dot(right).Value, cy = c.Dot(up).Value;
            bool left = ax * by >= ay * bx & bx * cy >= by * cx & cx * ay >= cy * ax;
            bool other = ax * by <= ay * bx & bx * cy <= by * cx & cx * ay <= cy * ax;
            if (left == other)
                continue;
            Vec3<Scalar> normal = (b - a).Cross(c - a);
            double rate = normal.Dot(direction).Value;
            if (rate == 0)
                continue;
            double face = rate < 0 ? 1 : -1;
            hit.Offer(Scalar.Bits(-1), normal.Dot(a) / rate, face / Scalar.Sqrt(normal.Square) * normal, direction, (Scalar)(face * gas) < 0.0, 0);
        }
    }
}
