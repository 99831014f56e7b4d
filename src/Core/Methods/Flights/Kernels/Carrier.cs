using System.Runtime.CompilerServices;
using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Sampling;
using BranchingBoltzmann.Transport;
using static BranchingBoltzmann.Methods.Flights.CarrierTable;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>The Maxwellians that together cover the gas that a trace collides with, column by column.</summary>
/// <param name="Start">The first entry.</param>
/// <param name="Count">How many there are; 0 if flights do not collide.</param>
/// <param name="Pairs">How species collide.</param>
/// <param name="Stream">A reservoir whose gas drifts, or −1. All that drift have its velocity and its temperature.</param>
/// <param name="IsUniform">1 if the gas is the sum of these Maxwellians everywhere.</param>
internal readonly record struct CarrierTable(int Start, int Count, PairTable Pairs, int Stream, int IsUniform)
{
    /// <summary>The emitter is a surface, or −1 for what the walls of this temperature send back.</summary>
    public const int Species = 0, Density = 1, Spread = 2, Temperature = 3, Emitter = 4, Drift = 5;

    /// <summary>The rate allows for partners up to this many spreads from their drift. Fewer than one in 1e7 is faster.</summary>
    public const double Reach = 6;

    /// <summary>The gas itself, where it has been sampled. Each Maxwellian then only bounds a species' rate.</summary>
    public SampledGas Sampled { get; init; }

    /// <summary>Where that gas changes with time.</summary>
    public BirthWindow Births { get; init; }

    /// <summary>
    /// The share of the collisions in that gas whose outcome is drawn from the <see cref="Cones"/>, if there are any.
    /// </summary>
    public double Aimed { get; init; }

    public ConeTable Cones { get; init; }
}

/// <summary>The centre of mass of a collision, and the partner's species.</summary>
internal struct MassCenter<T> where T : unmanaged, ILane<T>
{
    public Vec3<T> Velocity;
    public T Species;
}

/// <summary>
/// Collides a trace with a gas that it does not disturb. Tentative collisions come at the rate that a cover of that gas would
/// give. One is real with the ratio of the gas's f to the cover's, where f is found by following the partner back to its source,
/// or is a <see cref="SampledGas"/>.
/// </summary>
internal readonly struct Carrier<T, TTable>(Philox random, TTable table, TTable scene, WallTable walls, CarrierTable cover)
    where T : unmanaged, ILane<T>
    where TTable : struct, ITable
{
    private const int MostLegs = 1 << 20;

    /// <summary>
    /// Where a direction grazes the sphere of a collision's outcomes, its density grows as 1 over a cosine. Below this cosine
    /// that factor's mean stands in, which keeps the variance finite.
    /// </summary>
    private const double Grazing = 0.1;

    private readonly RayCaster<T, TTable> caster = new(scene);
    private readonly SampledGas sampled = cover.Sampled;

    /// <summary>Its user keeps no copy of this: a CUDA kernel's parameters, all copies together, must fit in 4 kB.</summary>
    public CarrierTable Cover { [MethodImpl(Hot.Inline)] get => cover; }

    public BirthWindow Births { [MethodImpl(Hot.Inline)] get => cover.Births; }

    /// <summary>Stops the flights that have a tentative collision before their hit, and returns their mask.</summary>
    [MethodImpl(Hot.Stage)]
    public T Collide<TKind>(in T moves, ref Flight<T> flight, ref Hit<T> hit) where TKind : struct, IFlightKind
    {
        random.Draw(flight.Id, FlightDraws.Partner, out Draws<T> draws);
        T rate = Choose(flight, draws.Second.A, out T row, out T bound);
        T time = Laws.Exponential(Laws.Uniform(draws.Second.B)) / T.Max(rate, 1e-100);
        T stops = moves & (hit.Surface >= 0) & (time < hit.Distance);
        if (T.Signs(stops) == 0) return 0;

        flight.Position = flight.Position.Plus(stops & time, flight.Velocity);
        flight.Surface = T.Select(stops, -1, flight.Surface);
        hit.Distance = T.Select(stops, time, hit.Distance);
        Molecule<T> partner;
        T presence = 1;
        if (TKind.IsInField) presence = Sample(flight, time, row, Laws.Uniform(draws.First.A), out partner);
        else DrawPartner(row, draws.First, out partner);
        T square = (flight.Velocity - partner.Velocity).Square;
        T actual = cover.Pairs.Rate(table, flight.Inner.Species, partner.Inner.Species, square);
        T tried = stops & (Laws.Uniform(draws.Second.C) * bound < actual);
        if (T.Signs(tried) == 0) return stops;

        // Where f passes its cover, the chance of no collision is negative, and so is the weight of the flight that has none.
        if (!TKind.IsInField && cover.IsUniform == 0) presence = Presence(tried, row, flight, partner);
        T ratio = tried & presence, total = ratio + T.Abs(1 - ratio);
        T collides = Laws.Uniform(draws.Second.D) * total < ratio;
        flight.Weight *= T.Select(collides | (ratio <= 1), total, -total);
        if (T.Signs(collides) == 0) return stops;
        if (TKind.IsInField && cover.Cones.Count > 0) ScatterAndAim(collides, draws.First, ref partner, ref flight);
        else Scatter(collides, TKind.IsInField, ref partner, ref flight);
        return stops;
    }

    /// <summary>
    /// Collides the masked flights where they are, with a partner from the cover. Returns a draw of their collision frequency.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public T CollideOnPaper<TKind>(in T mask, ref Flight<T> flight, out MassCenter<T> center) where TKind : struct, IFlightKind
    {
        random.Draw(flight.Id, FlightDraws.Partner, out Draws<T> draws);
        T rate = Choose(flight, draws.Second.A, out T row, out T bound);
        rate *= Propose<TKind>(flight, row, draws.First, out var partner, out T presence) / T.Max(bound, 1e-300);
        rate *= !TKind.IsInField && cover.IsUniform == 0 ? Presence(mask, row, flight, partner) : presence;
        Center(flight, partner, out center);
        Scatter(mask, TKind.IsInField, ref partner, ref flight);
        flight.Id = draws.Second.ChildId(0);
        return rate;
    }

    /// <summary>Flies straight on for a time, and multiplies each weight by a draw of the chance of no collision.</summary>
    [MethodImpl(Hot.Stage)]
    public void Attenuate<TKind>(ref Flight<T> flight, T left) where TKind : struct, IFlightKind
    {
        for (T flies = flight.IsAlive; T.Signs(flies) != 0; flies &= flight.IsAlive)
        {
            random.Draw(flight.Id, FlightDraws.Partner, out Draws<T> draws);
            T rate = Choose(flight, draws.Second.A, out T row, out T bound);
            T time = Laws.Exponential(Laws.Uniform(draws.Second.B)) / T.Max(rate, 1e-100);
            flies &= time < left;
            if (T.Signs(flies) == 0) return;

            left -= flies & time;
            flight.Age += flies & time;
            flight.Position = flight.Position.Plus(flies & time, flight.Velocity);
            T actual = Propose<TKind>(flight, row, draws.First, out var partner, out T presence);
            T tried = flies & (Laws.Uniform(draws.Second.C) * bound < actual);
            if (!TKind.IsInField && cover.IsUniform == 0 && T.Signs(tried) != 0)
            {
                presence = Presence(tried, row, flight, partner);
            }
            flight.Weight *= 1 - (tried & presence);

            // A lane that has arrived keeps its id, however long the others fly on.
            var next = draws.Second.ChildId(0);
            flight.Id.Low = T.Select(flies, next.Low, flight.Id.Low);
            flight.Id.High = T.Select(flies, next.High, flight.Id.High);
        }
    }

    /// <summary>
    /// A collision's outcomes lie on a sphere about the centre of mass's velocity. Returns the chance per steradian of those in
    /// one direction, and draws one of the two speeds at which that meets the sphere.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    public T Deflect(
        in Flight<T> start, in MassCenter<T> center, in Vec3<T> direction, in T uniform, in Vec3<T> outcome, out T speed)
    {
        T square = (outcome - center.Velocity).Square + 1e-100, along = center.Velocity.Dot(direction);
        T chord = square - center.Velocity.Square + along * along, half = T.Sqrt(T.Max(chord, 0));
        T fast = Share(start, center, direction, along + half, square);
        T slow = Share(start, center, direction, along - half, square);
        speed = T.Max(along + T.Select(uniform * (fast + slow) < slow, -half, half), 1e-30);
        T cosine = half / T.Sqrt(square), slant = T.Select(cosine < Grazing, Grazing / 2, cosine);
        return (chord > 0) & ((fast + slow) * speed / (4 * Math.PI * square * slant));
    }

    /// <summary>A speed on that sphere, times the law of the deflection that leads to it.</summary>
    [MethodImpl(Hot.Stage)]
    private T Share(in Flight<T> start, in MassCenter<T> center, in Vec3<T> direction, in T speed, in T square)
    {
        Vec3<T> before = start.Velocity - center.Velocity, after = speed * direction - center.Velocity;
        T cosineSquare = T.Max(0.5 + 0.5 * before.Dot(after) / T.Sqrt(before.Square * square + 1e-200), 1e-30);
        T law = cover.Pairs.Anisotropy<T, TTable>(table, start.Inner.Species, center.Species, cosineSquare);
        return (speed > 0) & (speed * law);
    }

    /// <summary>Partners are followed only among walls with no tables, so a kernel is spared the code that reads those.</summary>
    private WallTable PlainWalls { [MethodImpl(Hot.Inline)] get => walls with { Features = 0 }; }

    /// <summary>Draws a partner, with its density over the cover's unless it must be followed back. Returns their gσ.</summary>
    [MethodImpl(Hot.Stage)]
    private T Propose<TKind>(in Flight<T> flight, in T row, in Words<T> words, out Molecule<T> partner, out T presence)
        where TKind : struct, IFlightKind
    {
        presence = 1;
        if (TKind.IsInField) presence = Sample(flight, 0, row, Laws.Uniform(words.A), out partner);
        else DrawPartner(row, words, out partner);
        return cover.Pairs.Rate(table, flight.Inner.Species, partner.Inner.Species, (flight.Velocity - partner.Velocity).Square);
    }

    [MethodImpl(Hot.Inline)]
    private T Read(int column, T row) => T.Pick(table, cover.Start + column * cover.Count, cover.Count, row);

    [MethodImpl(Hot.Inline)]
    private double At(int column, int row) => table[cover.Start + column * cover.Count + row];

    /// <summary>Picks a Maxwellian by its rate, with its bound on gσ, and returns the rate of all.</summary>
    [MethodImpl(Hot.Stage)]
    private T Choose(in Flight<T> flight, in T word, out T row, out T bound)
    {
        T total = 0, uniform = Laws.Uniform(word);
        row = bound = 0;
        for (int i = 0; i < cover.Count; i++)
        {
            var relative = flight.Velocity - new Vec3<T>(At(Drift, i), At(Drift + 1, i), At(Drift + 2, i));
            T fastest = T.Sqrt(relative.Square) + Reach * At(Spread, i);
            T own = cover.Pairs.Rate<T, TTable>(table, flight.Inner.Species, At(CarrierTable.Species, i), fastest * fastest);
            T rate = own * At(Density, i), before = total;
            total += rate;

            // What is left of the uniform after each choice is a uniform of its own.
            T scaled = uniform * total, takes = scaled < rate;
            uniform = T.Select(takes, scaled, scaled - rate) / T.Max(T.Select(takes, rate, before), 1e-300);
            uniform = T.Select(total > 0, uniform, Laws.Uniform(word));
            row = T.Select(takes, i, row);
            bound = T.Select(takes, own, bound);
        }
        return total;
    }

    /// <summary>Returns the density of the partner's species over the cover's, some time past the flight's age.</summary>
    [MethodImpl(Hot.Stage)]
    private T Sample(in Flight<T> flight, in T later, in T row, in T uniform, out Molecule<T> partner) =>
        sampled.Draw(table, flight.Position, flight.Clock + later, Read(CarrierTable.Species, row), uniform, out partner)
        / Read(Density, row);

    [MethodImpl(Hot.Stage)]
    private void DrawPartner(in T row, in Words<T> words, out Molecule<T> partner)
    {
        Laws.Normal(words, out var noise);
        partner.Velocity =
            new Vec3<T>(Read(Drift, row), Read(Drift + 1, row), Read(Drift + 2, row)).Plus(Read(Spread, row), noise);
        partner.Inner = Inner<T>.Of(Read(CarrierTable.Species, row), Read(Temperature, row));
    }

    [MethodImpl(Hot.Stage)]
    private void Center(in Flight<T> flight, in Molecule<T> partner, out MassCenter<T> center)
    {
        T mass = walls.Species.Mass(table, flight.Inner.Species), other = walls.Species.Mass(table, partner.Inner.Species);
        center.Velocity = flight.Velocity.Plus(other / (mass + other), partner.Velocity - flight.Velocity);
        center.Species = partner.Inner.Species;
    }

    /// <summary>
    /// Collisions feed a narrow beam about as much as they take from it. So some outcomes are drawn from the cones, and all are
    /// weighed by the balance heuristic.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private void ScatterAndAim(in T mask, in Words<T> words, ref Molecule<T> partner, ref Flight<T> flight)
    {
        Flight<T> before = flight;
        Center(flight, partner, out var center);
        Scatter(mask, hasEnergy: true, ref partner, ref flight);

        var cones = new Cones<T, TTable>(random, table, cover.Cones);
        T aimed = mask & (Laws.Uniform(words.B) < cover.Aimed);
        var turned = flight;
        turned.Id = flight.Id.Sibling(3);
        turned.Velocity = 1 / T.Sqrt(flight.Velocity.Square + 1e-100) * flight.Velocity;
        if (T.Signs(aimed) != 0) cones.Draw(aimed, 1, ref turned);
        T steered = cones.Density(flight.Position, turned.Velocity);
        T natural = Deflect(before, center, turned.Velocity, Laws.Uniform(words.C), flight.Velocity, out T speed);
        T weight = natural / T.Max((1 - cover.Aimed) * natural + cover.Aimed * steered, 1e-300);
        flight.Weight *= T.Select(mask, T.Select(steered > 0, weight, ~aimed & (1 / (1 - cover.Aimed))), 1);
        flight.Velocity = Vec3<T>.Select(aimed, speed * turned.Velocity, flight.Velocity);
    }

    /// <summary>
    /// Unless the partner has its rotational energy, that is drawn only now. Until here its temperature stood in that place.
    /// </summary>
    [MethodImpl(Hot.Stage)]
    private void Scatter(in T mask, bool hasEnergy, ref Molecule<T> partner, ref Flight<T> flight)
    {
        random.Draw(flight.Id, FlightDraws.Collision, out Draws<T> draws);
        Draws<T> exchange = default;
        Molecule<T> own = default;
        own.Set(flight.Velocity, flight.Inner);
        T energy = 0;
        if (walls.Species.Rotates != 0)
        {
            random.Draw(flight.Id, FlightDraws.Exchange, out exchange);
            energy = Rotation.Draw(walls.Species.Freedom(table, partner.Inner.Species), partner.Inner.Rotation, draws.First);
        }
        if (!hasEnergy) partner.Inner = partner.Inner.WithRotation(energy);
        cover.Pairs.Collide(table, ref own, ref partner, Laws.Uniform(draws.First.D), Laws.Uniform(draws.Second.D), exchange);
        flight.Velocity = Vec3<T>.Select(mask, own.Velocity, flight.Velocity);
        flight.Inner = Inner<T>.Select(mask, own.Inner, flight.Inner);
    }

    /// <summary>The gas's f without collisions over that of the partner's Maxwellian, or a draw whose mean is that.</summary>
    /// <remarks>
    /// Leg −1 is the partner's own, back to a surface. If that returns it, the others draw the flux that arrives there. They
    /// alternate: one looks for the stream, and one follows the cosine law back to the next surface. One loop serves all, since a
    /// GPU's kernel holds a copy of the ray cast for each call.
    /// </remarks>
    [MethodImpl(Hot.Stage)]
    private T Presence(in T mask, in T row, in Flight<T> flight, in Molecule<T> partner)
    {
        T species = partner.Inner.Species, goesOn = mask, flux = 0, scale = 0;
        Vec3<T> point = flight.Position, normal = default;
        for (int leg = -1; leg < MostLegs && T.Signs(goesOn) != 0; leg++)
        {
            bool seeksStream = cover.Stream >= 0 && (leg & 1) == 0;
            var way = -partner.Velocity;
            T inflow = 0, luck = 0;
            if (leg >= 0)
            {
                random.Draw(flight.Id, FlightDraws.Past + 2 * leg, out Draws<T> draws);
                Laws.Direction(draws.First.A, draws.First.B, out way);
                way += normal;
                luck = Laws.Uniform(draws.Second.A);
                if (seeksStream) inflow = LookUpstream(species, point, normal, draws, out way);
            }
            caster.Cast(point, way, goesOn, out var hit);
            PlainWalls.Read(table, hit.Surface, species, hit.Point, 0, out var wall);
            T met = goesOn & (hit.Surface >= 0) & ~hit.Back, drifts = (wall.Velocity.Square > 0) & (wall.Returns <= 0);
            if (seeksStream)
            {
                flux += met & drifts & (inflow * wall.Emits);
                continue;
            }

            if (leg < 0)
            {
                T emitter = Read(Emitter, row);
                goesOn = met & (emitter < 0) & (wall.Returns > 0) & (T.Abs(wall.Temperature - Read(Temperature, row)) <= 0);
                flux = met & (T.Abs(hit.Surface - emitter) < 0.5) & 1.0;
                scale = T.Select(goesOn, wall.Returns * T.Sqrt(2 * Math.PI / wall.Variance) / Read(Density, row), 1);
            }
            else
            {
                flux += met & ~drifts & (wall.Emits * T.Sqrt(0.5 / Math.PI * wall.Variance));
                goesOn = met & (luck < wall.Returns);
            }
            point = hit.Point;
            normal = hit.Normal;
        }
        return scale * flux;
    }

    [MethodImpl(Hot.Stage)]
    private T LookUpstream(in T species, in Vec3<T> point, in Vec3<T> normal, in Draws<T> draws, out Vec3<T> way)
    {
        PlainWalls.Read<T, TTable>(table, cover.Stream, species, point, 0, out var stream);
        WallNoise<T>.Draw(draws.First, -normal, out var noise);
        T chance = Inflow<T>.Draw(stream, -normal, noise, Laws.Uniform(draws.Second.A), out var velocity);
        way = -velocity;
        return chance * Inflow<T>.Envelope(stream, -normal);
    }
}
