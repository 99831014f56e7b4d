namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// Where particles matter most to the probes at points: near those, and in the stream that runs towards them. One that is a
/// distance d away reaches a point with a chance that falls as 1/d², or a line or ring as 1/d. The noise is least for the work
/// if its weight goes as 1 over the root of that chance.
/// </summary>
internal static class Focus
{
    /// <summary>With more points than this, all of the gas is near one.</summary>
    private const int MostPoints = 16;

    /// <summary>For each tile, what its weight should go as; null for no preference.</summary>
    public static double[]? Weights(Tiling tiling, Drive drive, IReadOnlyList<Vector3D> points)
    {
        var symmetry = tiling.Symmetry;
        Vector3D[] places = [.. points.Select(symmetry.Coordinates).Distinct()];
        if (places.Length is 0 or > MostPoints || symmetry.Dimensions < 2) return null;
        Vector3D stream = drive.Walls.FirstOrDefault(Drive.IsFast)?.Velocity ?? default;

        double Of(int tile, Vector3D place)
        {
            Vector3D size = tiling.At(tiling.Index(tile) + Vector3D.All(1)) - tiling.At(tiling.Index(tile));
            double half = symmetry.Active.Min(axis => size[axis]) / 2;
            Vector3D gap = symmetry.Place(tiling.Middle(tile)) - symmetry.Place(place);
            if (gap.Dot(stream) < 0) gap -= gap.Dot(stream) / stream.Square * stream;

            // A ring looks like a point from further away than its radius.
            double distance = Math.Max(gap.Length, half);
            return Math.Sqrt(distance * (symmetry.Dimensions == 3 ? distance : symmetry.IsAxial ? distance + place.Y : 1));
        }

        return [.. Enumerable.Range(0, tiling.Count).Select(tile => places.Min(place => Of(tile, place)))];
    }
}
