using System.Runtime.CompilerServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Physics;

/// <summary>The velocities of a Gaussian part at one place and time, had it flown there without collisions.</summary>
internal struct LocalGaussian<T> where T : unmanaged, ILane<T>
{
    public Vec3<T> Mean, Precision;

    /// <summary>The density there, over the part's initial peak.</summary>
    public T Profile;
}

/// <summary>A Gaussian part with its shares of the sampling laws.</summary>
/// <param name="Part">The part; a box or a BKW shape is ignored.</param>
/// <param name="PartnerShare">Its share of the law of a collision's partner.</param>
/// <param name="IncomingShare">Its share of the law of the two incoming velocities.</param>
/// <param name="RateWeight">How much its density counts in ν̂.</param>
/// <param name="IsMixed">It stands for gas that has collided, so it is widened to be isotropic.</param>
internal sealed record EnvelopePart(Part Part, double PartnerShare, double IncomingShare, double RateWeight, bool IsMixed);

/// <summary>Gaussian parts that together cover the gas wherever it goes. Collisions are sampled from them.</summary>
internal readonly record struct Envelope(int Start, int Count, int Shaped, Motion Motion)
{
    public const int PartnerShare = PartLayout.Size, IncomingShare = PartnerShare + 1, RateDensity = IncomingShare + 1;
    public const int Size = RateDensity + 2;
    private const int IsMixed = RateDensity + 1;

    public int End { [MethodImpl(Hot.Inline)] get => Start + Count * Size; }

    public static Envelope Write(TableBuilder table, IReadOnlyCollection<EnvelopePart> parts, Motion motion)
    {
        var envelope = new Envelope(table.Next, parts.Count, parts.All(one => one.Part.Sharpness == default) ? 0 : 1, motion);
        double partners = parts.Sum(one => one.PartnerShare), incoming = parts.Sum(one => one.IncomingShare);
        foreach (var one in parts)
        {
            one.Part.WriteGaussian(table);
            table.Add(one.PartnerShare / partners, one.IncomingShare / incoming, one.RateWeight * one.Part.Density,
                one.IsMixed ? 1 : 0);
        }
        return envelope;
    }

    /// <summary>The part at entry <paramref name="part"/> of the table, at a position, after a flight since t = 0.</summary>
    [MethodImpl(Hot.Inline)]
    public void Local<T, TTable>(TTable table, int part, in Swing<T> age, in Vec3<T> position, out LocalGaussian<T> local)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        if (Shaped != 0)
        {
            Cloud(table, part, age, position, out local);
            return;
        }
        local.Mean = Vec3<T>.Read(table, part + PartLayout.Drift).Plus(age.Sine.X, Vec3<T>.All(Motion.Acceleration));
        local.Precision = Vec3<T>.Read(table, part + PartLayout.Precision);
        local.Profile = 1;
    }

    [MethodImpl(Hot.Stage)]
    private void Cloud<T, TTable>(TTable table, int part, in Swing<T> age, in Vec3<T> position, out LocalGaussian<T> local)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        // The foot of a flight that arrives at rest; any other velocity v moves that foot by (−sine·v, cosine·v).
        Motion.Back(age, position, default, out var from, out var with);
        T depth = 0, narrowing = 1;
        Axis(table, part, from.X, with.X, age.Cosine.X, age.Sine.X, out local.Mean.X, out local.Precision.X, ref depth,
            ref narrowing);
        Axis(table, part + 1, from.Y, with.Y, age.Cosine.Y, age.Sine.Y, out local.Mean.Y, out local.Precision.Y, ref depth,
            ref narrowing);
        Axis(table, part + 2, from.Z, with.Z, age.Cosine.Z, age.Sine.Z, out local.Mean.Z, out local.Precision.Z, ref depth,
            ref narrowing);
        local.Profile = T.Sqrt(narrowing) * Elementary.Exp(-0.5 * depth);
        if (table[part + IsMixed] == 0) return;

        T widest = T.Min(local.Precision.X, T.Min(local.Precision.Y, local.Precision.Z));
        local.Precision = new(widest, widest, widest);
    }

    /// <summary>Completes the square in v of κ (p − sine·v)² + β (q + cosine·v)².</summary>
    [MethodImpl(Hot.Stage)]
    private static void Axis<T, TTable>(
        TTable table, int axis, in T from, in T with, in T cosine, in T sine, out T mean, out T precision, ref T depth,
            ref T narrowing)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        T kappa = table[axis + PartLayout.Sharpness], beta = table[axis + PartLayout.Precision];
        T p = from - table[axis + PartLayout.Center], q = with - table[axis + PartLayout.Drift];
        precision = T.MultiplyAdd(kappa * sine, sine, beta * cosine * cosine);
        T variance = 1 / precision, miss = T.MultiplyAdd(cosine, p, sine * q);
        mean = (kappa * sine * p - beta * cosine * q) * variance;
        depth += kappa * beta * variance * miss * miss;
        narrowing *= beta * variance;
    }
}
