using System.Runtime.CompilerServices;
using BranchingBoltzmann.Model;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using MathNet.Numerics;

namespace BranchingBoltzmann.Transport;

/// <summary>
/// How each pair of species collides. A collision obeys detailed balance, so the one kernel serves both ways: forwards it gives
/// the outgoing molecules from the incoming ones, and backwards the reverse.
/// </summary>
/// <param name="Start">The first entry.</param>
/// <param name="Species">The species.</param>
/// <param name="First">The first species' cross-section with itself, so that a single gas reads no table.</param>
internal readonly record struct PairTable(int Start, SpeciesTable Species, CrossSection First)
{
    private const int Coefficient = 0, Omega = 1, Alpha = 2, TopNorm = 3;

    /// <summary>One kind of atom, which scatters isotropically.</summary>
    public bool IsSimple { [MethodImpl(Hot.Inline)] get => Species.IsPlain && First.Alpha == 1; }

    public static PairTable Write(TableBuilder table, GasModel model)
    {
        var species = SpeciesTable.Write(table, model);
        var pairs = new PairTable(table.Next, species, model.Pair(0, 0));
        CrossSection[] all = [.. from i in model.Mixture.Numbers from j in model.Mixture.Numbers select model.Pair(i, j)];
        table.AddColumn(all, pair => pair.Coefficient);
        table.AddColumn(all, pair => pair.Omega);
        table.AddColumn(all, pair => pair.Alpha);
        table.AddColumn(all, pair => SpecialFunctions.Gamma(4 - pair.Omega) / SpecialFunctions.Gamma(2.5 - pair.Omega));
        return pairs;
    }

    /// <summary>gσ for two species, from the squared relative speed.</summary>
    [MethodImpl(Hot.Inline)]
    public T Rate<T, TTable>(TTable table, in T own, in T partner, in T square)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable =>
        Species.Count == 1 ? First.Rate(square) : MixedRate(table, own, partner, square);

    /// <summary>The differential cross-section over an isotropic one, at a deflection χ with this cos²(χ/2).</summary>
    [MethodImpl(Hot.Inline)]
    public T Anisotropy<T, TTable>(TTable table, in T own, in T partner, in T cosineSquare)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        if (Species.Count == 1 && First.Alpha == 1) return 1;
        T alpha = Column(table, Alpha, own, partner);
        return alpha * Elementary.Pow(cosineSquare, alpha - 1);
    }

    /// <summary>Collides two molecules.</summary>
    /// <param name="table">The job's constants.</param>
    /// <param name="own">One molecule.</param>
    /// <param name="partner">The other.</param>
    /// <param name="polar">A uniform number for the deflection.</param>
    /// <param name="azimuth">Another for its plane.</param>
    /// <param name="exchange">Words for the rotation, which are read only if a species rotates.</param>
    /// <returns>The mask of the lanes where rotational energy was exchanged.</returns>
    [MethodImpl(Hot.Stage)]
    public T Collide<T, TTable>(
        TTable table, ref Molecule<T> own, ref Molecule<T> partner, in T polar, in T azimuth, in Draws<T> exchange)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        T square = T.Max((own.Velocity - partner.Velocity).Square, 1e-280), speed = T.Sqrt(square), slowness = 1 / speed;
        T newSpeed = speed, partnerShare = 0.5, exchanged = 0;
        T cosineSquare = polar;
        if (!IsSimple)
        {
            T first = own.Inner.Species, second = partner.Inner.Species;
            T mass = Species.Mass(table, first), partnerMass = Species.Mass(table, second);
            partnerShare = partnerMass / (mass + partnerMass);
            cosineSquare = Elementary.Pow(polar, 1 / Column(table, Alpha, first, second));
            if (Species.Rotates != 0)
            {
                T halfReduced = 0.5 * mass * partnerShare, energy = halfReduced * square;
                exchanged = Exchange(table, ref own.Inner, ref partner.Inner, ref energy, exchange);
                newSpeed = T.Select(exchanged, T.Sqrt(energy / halfReduced), speed);
            }
        }

        Deflect(newSpeed, cosineSquare, azimuth, out var turned);
        Rebound(ref own.Velocity, ref partner.Velocity, slowness, partnerShare, turned);
        return exchanged;
    }

    /// <summary>The mask of the molecules that exchange their rotation, by their half of <see cref="Collide"/>'s words.</summary>
    [MethodImpl(Hot.Inline)]
    public T Exchanges<T, TTable>(TTable table, T species, in Words<T> words)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable =>
        Laws.Uniform(words.A) < Species.ExchangeChance(table, species);

    /// <summary>
    /// The density of two molecules' new rotational energies, given the energy of their relative motion, which of them exchange,
    /// and that the first does so first.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public T ExchangeDensity<T, TTable>(
        TTable table, in T energy, in T firstTakes, in Inner<T> first, in Inner<T> firstAfter, in T secondTakes,
        in Inner<T> second, in Inner<T> secondAfter)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        T omega = Column(table, Omega, first.Species, second.Species);
        T norm = Column(table, TopNorm, first.Species, second.Species);
        T between = energy + first.Rotation - firstAfter.Rotation;
        T one = Rotation.ExchangeDensity(
            Species.Freedom(table, first.Species), omega, norm, energy + first.Rotation, firstAfter.Rotation);
        T other = Rotation.ExchangeDensity(
            Species.Freedom(table, second.Species), omega, norm, between + second.Rotation, secondAfter.Rotation);
        return (between > 0) & (T.Select(firstTakes, one, 1) * T.Select(secondTakes, other, 1));
    }

    /// <summary>The new relative velocity, in a frame whose third axis is the old one.</summary>
    [MethodImpl(Hot.Stage)]
    private static void Deflect<T>(in T speed, in T cosineSquare, in T azimuth, out Vec3<T> turned)
        where T : unmanaged, ILane<T>
    {
        T across = 2 * speed * T.Sqrt(T.Max(cosineSquare * (1 - cosineSquare), 0));
        Elementary.Turn(azimuth, out T sine, out T cosine);
        turned.X = across * cosine;
        turned.Y = across * sine;
        turned.Z = speed * T.MultiplyAdd(2, cosineSquare, -1);
    }

    /// <summary>Gives two molecules that relative velocity, and keeps their momentum.</summary>
    [MethodImpl(Hot.Stage)]
    private static void Rebound<T>(ref Vec3<T> own, ref Vec3<T> partner, in T slowness, in T partnerShare, in Vec3<T> deflected)
        where T : unmanaged, ILane<T>
    {
        var turned = (slowness * (own - partner)).Frame(deflected.X, deflected.Y, deflected.Z);
        Rebound(ref own.X, ref partner.X, partnerShare, turned.X);
        Rebound(ref own.Y, ref partner.Y, partnerShare, turned.Y);
        Rebound(ref own.Z, ref partner.Z, partnerShare, turned.Z);
    }

    [MethodImpl(Hot.Inline)]
    private static void Rebound<T>(ref T own, ref T partner, in T partnerShare, T turned) where T : unmanaged, ILane<T>
    {
        own = T.MultiplyAdd(partnerShare, turned - (own - partner), own);
        partner = own - turned;
    }

    /// <summary>
    /// Each molecule in turn, with its own chance, pools its rotation with the relative motion. Which goes first is random, so
    /// that the reverse of a collision has the same law.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private T Exchange<T, TTable>(TTable table, ref Inner<T> own, ref Inner<T> partner, ref T energy, in Draws<T> draws)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        T ownTakes = Exchanges(table, own.Species, draws.First);
        T partnerTakes = Exchanges(table, partner.Species, draws.Second);
        if (T.Signs(ownTakes | partnerTakes) == 0) return 0;

        T omega = Column(table, Omega, own.Species, partner.Species);
        T ownShare = Rotation.TranslationalShare(Species.Freedom(table, own.Species), omega, draws.First);
        T partnerShare = Rotation.TranslationalShare(Species.Freedom(table, partner.Species), omega, draws.Second);
        T ownLeads = Laws.Uniform(T.ShiftLeft(draws.First.A, 31)) < 0.5;
        Pool(ownTakes & ownLeads, ownShare, ref own, ref energy);
        Pool(partnerTakes, partnerShare, ref partner, ref energy);
        Pool(ownTakes & ~ownLeads, ownShare, ref own, ref energy);
        return ownTakes | partnerTakes;
    }

    [MethodImpl(Hot.Inline)]
    private static void Pool<T>(T mask, T share, ref Inner<T> inner, ref T energy) where T : unmanaged, ILane<T>
    {
        T pooled = energy + inner.Rotation;
        inner = Inner<T>.Select(mask, inner.WithRotation(pooled - share * pooled), inner);
        energy = T.Select(mask, pooled - inner.Rotation, energy);
    }

    [MethodImpl(Hot.Stage)]
    private T MixedRate<T, TTable>(TTable table, in T own, in T partner, in T square)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable =>
        Column(table, Coefficient, own, partner) * Elementary.Pow(square, 1 - Column(table, Omega, own, partner));

    [MethodImpl(Hot.Inline)]
    private T Column<T, TTable>(TTable table, int column, T own, T partner)
        where T : unmanaged, ILane<T>
        where TTable : struct, ITable
    {
        int count = Species.Count * Species.Count;
        return T.Pick(table, Start + column * count, count, T.MultiplyAdd(own, Species.Count, partner));
    }
}
