using System.Runtime.InteropServices;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>
/// The particles of <see cref="PlainDsmc"/> at one resolution. Between planes, they stand on a square of side 1.
/// </summary>
internal sealed class DsmcGas
{
    private readonly PlainDsmc setup;
    private readonly Sketch sketch;
    private readonly Dice dice;
    private readonly int layers, rings;
    private readonly Species[] species;
    private readonly (Part Part, int Kind, double Rate)[] inlets;
    private readonly List<Particle> particles = [];
    private readonly List<int>[] cells;
    private readonly Moments[] sums;

    /// <summary>The molecules that a particle stands for, and a relative speed that no pair reaches.</summary>
    private readonly double weight, topSpeed;

    private double watchedSeconds;

    public DsmcGas(PlainDsmc setup, int layers, Dice dice)
    {
        (this.setup, sketch, this.dice, this.layers) = (setup, setup.Sketch, dice, layers);
        rings = Math.Max(1, (int)Math.Round(setup.Radius * layers));
        cells = [.. Enumerable.Range(0, layers * rings).Select(_ => new List<int>())];
        sums = new Moments[setup.Gauges.Count];
        weight = setup.Density * Section(0, rings) * Math.Pow(sketch.Size, 3) / (cells.Length * (rings == 1 ? 30 : 15));

        Law[] laws = [.. sketch.Parts.Select(part => part.Law), .. sketch.Layers.Select(layer => layer.Gas)];
        species = [.. laws.Select(law => law.Emits ?? sketch.Gas).Distinct()];
        double thermal = species.Max(one => one.Speed(laws.Max(law => law.Temperature)));
        double drift = laws.Max(law => law.Velocity.Length);
        topSpeed = 7 * thermal + 3 * drift;
        LongestStep = sketch.Size / layers / (thermal + drift);
        double coolest = laws.Where(law => law.Temperature > 0).Min(law => law.Temperature);
        Crossing = sketch.Size / species.Min(one => one.Speed(coolest));
        inlets = [.. sketch.Parts.Where(part => part.Law.Density > 0).Select(part => (part, KindOf(part.Law), Inflow(part)))];
    }

    /// <summary>In seconds, as is <see cref="Crossing"/>: a usual fast molecule passes one cell.</summary>
    public double LongestStep { get; }

    /// <summary>What a usual slow molecule takes to cross the scene.</summary>
    public double Crossing { get; }

    public long Moves { get; private set; }

    public int Count => particles.Count;

    public void Restart()
    {
        particles.Clear();
        foreach (var (gas, from, to) in sketch.Layers)
        {
            double low = Math.Max(0, from), high = Math.Min(1, to);
            double wanted = gas.Density * (high - low) * Section(0, rings) * Math.Pow(sketch.Size, 3) / weight;
            for (int count = (int)(wanted + dice.Next()), kind = KindOf(gas); count > 0; count--)
            {
                V point = setup.Radius * Math.Sqrt(dice.Next()) * dice.Around(V.Ez) + (low + (high - low) * dice.Next()) * V.Ez;
                particles.Add(new(point, gas.Velocity + species[kind].Spread(gas.Temperature) * dice.Normals(), kind));
            }
        }
    }

    public void Advance(double seconds, bool isWatched)
    {
        var all = CollectionsMarshal.AsSpan(particles);
        int kept = 0;
        for (int i = 0; i < all.Length; i++)
        {
            if (Move(ref all[i], seconds, isWatched)) all[kept++] = all[i];
        }
        CollectionsMarshal.SetCount(particles, kept);
        foreach (var inlet in inlets) Emit(inlet.Part, inlet.Kind, inlet.Rate, seconds, isWatched);
        Collide(seconds);
        if (isWatched) Sample(seconds);
    }

    /// <summary>What each gauge has shown since the last reading.</summary>
    public double[] Read()
    {
        double Volume(V probe) =>
            2 * Math.Pow(sketch.Size, 3) / layers * Section(Math.Max(0, probe.X * layers - 1), probe.X * layers + 1);
        double[] values =
        [
            .. setup.Gauges.Select((gauge, i) =>
                gauge.Read(sums[i].Times(weight / watchedSeconds / (gauge.Part is null ? Volume(gauge.Point) : 1)))),
        ];
        Array.Clear(sums);
        watchedSeconds = 0;
        return values;
    }

    private int KindOf(Law law) => Array.IndexOf(species, law.Emits ?? sketch.Gas);

    /// <summary>The area between two radii, which are counted in cells.</summary>
    private double Section(double inner, double outer) =>
        setup.Radius == 0 ? 1 : Math.PI * (outer * outer - inner * inner) / (layers * layers);

    private V PointOn(Part part) => setup.Radius == 0 ? ((Disc)part.Body).Center : part.Body.DrawPoint(dice);

    /// <summary>Particles a second. A reservoir's drift lies along the axis, so it sends the same from every point.</summary>
    private double Inflow(Part part) =>
        Impact.Of(species[KindOf(part.Law)], part.Law, Law.Vacuum, -part.Body.Inward(PointOn(part), dice)).Flux
        * (setup.Radius == 0 ? 1 : part.Body.Area) * sketch.Size * sketch.Size / weight;

    private void Emit(Part part, int kind, double rate, double seconds, bool isWatched)
    {
        for (double left = seconds + Math.Log(dice.Next()) / rate; left > 0; left += Math.Log(dice.Next()) / rate)
        {
            V point = PointOn(part);
            var born = new Particle(point, Walls.Emit(dice, species[kind], part.Law, part.Body.Inward(point, dice)), kind);
            if (isWatched) Record(part, kind, default, born.Velocity);
            if (Move(ref born, left, isWatched)) particles.Add(born);
        }
    }

    /// <summary>False if the particle has left the gas.</summary>
    private bool Move(ref Particle particle, double seconds, bool isWatched)
    {
        Moves++;
        V kick = seconds / 2 * setup.Acceleration, point = particle.Point, velocity = particle.Velocity + kick;
        for (double left = seconds / sketch.Size; ;)
        {
            double speed = velocity.Length;
            var (part, distance) = sketch.Cast(point, velocity / speed);
            if (double.IsInfinity(distance)) return false;
            if (distance > speed * left)
            {
                particle = new(point + left * velocity, velocity + kick, particle.Kind);
                return true;
            }
            (point, left) = (point + distance / speed * velocity, left - distance / speed);
            V outward = part.Body.Outward(point), normal = outward.Dot(velocity) < 0 ? outward : -outward;
            V leaving = Walls.Bounce(dice, species[particle.Kind], part.Law, velocity, normal);
            if (isWatched) Record(part, particle.Kind, velocity, leaving);
            if (leaving == default) return false;
            velocity = leaving;
        }
    }

    /// <summary>Each cell tries its pairs as if all met at the top speed, and keeps a pair by its true speed.</summary>
    private void Collide(double seconds)
    {
        var all = CollectionsMarshal.AsSpan(particles);
        foreach (var cell in cells) cell.Clear();
        for (int i = 0; i < all.Length; i++)
        {
            int ring = Math.Min(rings - 1, (int)(FromAxis(all[i].Point) * layers));
            cells[Math.Clamp((int)(all[i].Point.Z * layers), 0, layers - 1) * rings + ring].Add(i);
        }
        double swept = weight * Math.PI * sketch.Diameter * sketch.Diameter * topSpeed * seconds / Math.Pow(sketch.Size, 3);
        for (int index = 0; index < cells.Length; index++)
        {
            var cell = cells[index];
            double pairs = cell.Count * (cell.Count - 1) / 2.0, volume = Section(index % rings, index % rings + 1) / layers;
            for (int tries = (int)(pairs * swept / volume + dice.Next()); tries > 0; tries--)
            {
                int first = dice.Below(cell.Count), second = (first + 1 + dice.Below(cell.Count - 1)) % cell.Count;
                Collide(ref all[cell[first]], ref all[cell[second]]);
            }
        }
    }

    private void Collide(ref Particle one, ref Particle other)
    {
        // In a ring, the other is first turned about the axis to the same side, so that an outward flow is no relative speed.
        if (setup.Radius > 0)
        {
            V from = other.Point.Without(V.Ez).Unit, to = one.Point.Without(V.Ez).Unit;
            V Turn(V v) => v.Dot(from) * to + v.Dot(V.Ez.Cross(from)) * V.Ez.Cross(to) + v.Z * V.Ez;
            other = new(Turn(other.Point), Turn(other.Velocity), other.Kind);
        }
        double relative = (one.Velocity - other.Velocity).Length;
        if (!dice.Chance(relative / topSpeed)) return;
        double share = species[one.Kind].Mass / (species[one.Kind].Mass + species[other.Kind].Mass);
        V middle = share * one.Velocity + (1 - share) * other.Velocity, after = relative * dice.Direction();
        (one, other) = (one with { Velocity = middle + (1 - share) * after }, other with { Velocity = middle - share * after });
    }

    private double FromAxis(V point) => setup.Radius == 0 ? 0 : Math.Sqrt(point.X * point.X + point.Y * point.Y);

    private void Record(Part part, int kind, V arriving, V leaving)
    {
        for (int i = 0; i < sums.Length; i++)
        {
            var gauge = setup.Gauges[i];
            if (!ReferenceEquals(gauge.Part, part) || !gauge.Counts(species[kind])) continue;
            if (arriving.Length > gauge.SpeedAbove) sums[i] = sums[i].With(species[kind].Mass, arriving, 1);
            if (gauge.IsNet && leaving != default) sums[i] = sums[i].With(species[kind].Mass, leaving, -1);
        }
    }

    /// <summary>A probe takes what is within a cell's size of it, in height and in radius.</summary>
    private void Sample(double seconds)
    {
        watchedSeconds += seconds;
        foreach (var (i, gauge) in setup.Gauges.Index())
        {
            if (gauge.Part is not null) continue;
            foreach (ref var particle in CollectionsMarshal.AsSpan(particles))
            {
                if (Math.Abs(particle.Point.Z - gauge.Point.Z) * layers < 1
                    && Math.Abs(FromAxis(particle.Point) - gauge.Point.X) * layers < 1 && gauge.Counts(species[particle.Kind]))
                {
                    sums[i] = sums[i].With(species[particle.Kind].Mass, particle.Velocity, seconds);
                }
            }
        }
    }

    private readonly record struct Particle(V Point, V Velocity, int Kind);
}
