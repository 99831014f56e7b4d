namespace BranchingBoltzmann.Methods.Particles;

/// <summary>
/// Two levels tell the sign of the finer one's bias, and about its size. Richardson's rule would take all of that off, but it
/// overshoots where the coarser level has a higher order's error too. The bias lies between none and a little more than was
/// measured, so the result goes to the middle of that range, and its truncation is half of the range.
/// </summary>
internal static class Correction
{
    /// <summary>The share of the measured bias that is taken off, and that which is still shown.</summary>
    public const double Share = 0.55;

    /// <summary>
    /// How many times the variance grows when a share of the levels' difference is taken off. The coarser level has half of the
    /// particles.
    /// </summary>
    public static double NoiseGain(double taken) => Math.Pow(1 + taken, 2) + 2 * taken * taken;
}
