namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Seeded random numbers, by SplitMix64.</summary>
internal sealed class Dice(ulong state)
{
    /// <summary>Strictly between 0 and 1.</summary>
    public double Next()
    {
        ulong z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (((z ^ (z >> 31)) >> 12) + 0.5) / (1L << 52);
    }

    /// <summary>A seed for other dice, whose throws leave these as they are.</summary>
    public ulong Seed() => (ulong)(Next() * ulong.MaxValue);

    public bool Chance(double chance) => Next() < chance;

    public int Below(int count) => (int)(Next() * count);

    public T Pick<T>(params T[] choices) => choices[Below(choices.Length)];

    public T[] Shuffled<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => Next())];

    /// <summary>Uniform. Like <see cref="Decades"/>, it keeps three digits, so that a scene's file is easy to read.</summary>
    public double Between(double low, double high) => Short(low + (high - low) * Next());

    /// <summary>Uniform in the logarithm.</summary>
    public double Decades(double low, double high) => Short(low * Math.Pow(high / low, Next()));

    public double Temperature() => Decades(4, 3000);

    public double Normal() => Math.Sqrt(-2 * Math.Log(Next())) * Math.Cos(2 * Math.PI * Next());

    public V Normals() => new(Normal(), Normal(), Normal());

    public V Direction() => Normals().Unit;

    /// <summary>A point in the cube of this half side about the origin.</summary>
    public V Within(double half) => new(Between(-half, half), Between(-half, half), Between(-half, half));

    /// <summary>A unit vector at right angles to a given one.</summary>
    public V Around(V axis)
    {
        var (sine, cosine) = Math.SinCos(2 * Math.PI * Next());
        V across = axis.Across;
        return cosine * across + sine * axis.Cross(across);
    }

    private static double Short(double value) =>
        double.Parse(FormattableString.Invariant($"{value:G3}"), System.Globalization.CultureInfo.InvariantCulture);
}
