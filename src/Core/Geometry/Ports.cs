namespace BranchingBoltzmann.Geometry;

/// <summary>Finds the surfaces that lie in a larger one, as an inlet does in a chamber's wall.</summary>
internal static class Ports
{
    /// <summary>Each port and its wall. A port that rounding may have sunk into the wall is raised clear of it.</summary>
    public static List<(int Port, int Wall)> Settle(Figure[] figures, int[] byArea, Func<int, int> gasSign)
    {
        List<(int, int)> found = [];
        for (int rank = 1; rank < byArea.Length; rank++)
        {
            int port = byArea[rank];
            Patch[] marks = [.. figures[port].Landmarks()];
            double rise = 0;
            foreach (int wall in byArea.AsSpan(0, rank))
            {
                double reach = Math.Min(Tolerance.Touching * figures[wall].Size, 0.1 * Tolerance.Nearby * figures[port].Size);
                (Vector3D center, double radius) = figures[wall].Bounds;
                double[] gaps =
                [
                    .. from mark in marks
                       where (mark.Point - center).Length <= radius + reach
                       let face = figures[wall].NearestTo(mark.Point)
                       let alignment = face.Normal.Dot(mark.Normal)
                       where (face.Point - mark.Point).Length <= reach && Math.Abs(alignment) > 0.99
                       where alignment * gasSign(port) * gasSign(wall) >= 0
                       select Math.Abs((face.Point - mark.Point).Dot(face.Normal)),
                ];
                if (gaps.Length == 0)
                    continue;
                found.Add((port, wall));
                rise = gaps.Max() > Tolerance.Tie / 2 ? Math.Max(rise, 2 * reach) : rise;
            }

            if (rise > 0 && gasSign(port) != 0 && figures[port] is DiscFigure disc)
                figures[port] = disc.Raised(gasSign(port) * rise);
        }

        return found;
    }
}
