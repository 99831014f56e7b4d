using System.Runtime.CompilerServices;

namespace BranchingBoltzmann.Numerics;

/// <summary>The one Bessel function that a wall needs.</summary>
internal static class Bessel
{
    private const double AsymptoticFrom = 15;
    private const int Terms = 30;

    /// <summary>e⁻ˣ I₀(x) for x ≥ 0, to 1e-12: the power series below 15, and the asymptotic one from there.</summary>
    [MethodImpl(Hot.Stage)]
    public static T ScaledI0<T>(in T x) where T : unmanaged, ILane<T>
    {
        T small = x < AsymptoticFrom, large = T.Max(x, AsymptoticFrom);
        T step = T.Select(small, 0.25 * x * x, 0.125 / large), term = 1, sum = 1;
        for (int k = 1; k <= Terms; k++)
        {
            term *= step * T.Select(small, 1.0 / (k * k), (2.0 * k - 1) * (2.0 * k - 1) / k);
            sum += term;
        }
        return sum * T.Select(small, Elementary.Exp(-x), 1 / T.Sqrt(2 * Math.PI * large));
    }
}
