using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Geometry;

/// <summary>
/// Walker's alias method, which draws one of many weighted items with one read. A slot is picked uniformly; the fraction of
/// its entry is the chance of keeping it, and the whole part is the item to take otherwise.
/// </summary>
internal static class AliasTable
{
    [MethodImpl(Hot.Inline)]
    public static T Choose<T>(T slot, T entry, T coin) where T : unmanaged, ILane<T> =>
        T.Select(coin < entry - T.Floor(entry), slot, T.Floor(entry));

    public static double[] Of(double[] weights)
    {
        double scale = weights.Length / weights.Sum();
        double[] shares = Array.ConvertAll(weights, weight => weight * scale), entries = new double[weights.Length];
        Stack<int> light = [], heavy = [];
        for (int item = 0; item < shares.Length; item++)
        {
            entries[item] = item;
            (IsLight(item) ? light : heavy).Push(item);
        }

        while (light.TryPop(out int slot) && heavy.TryPeek(out int donor))
        {
            entries[slot] = donor + Math.Max(shares[slot], 0);
            shares[donor] -= 1 - shares[slot];
            if (IsLight(donor))
                light.Push(heavy.Pop());
        }

        return entries;

        // A share within rounding of 1 would carry into the whole part.
        bool IsLight(int item) => shares[item] < 1 - 1e-8;
    }
}
