namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Takes one molecule from surface to surface, through a gas that it does not disturb.</summary>
/// <param name="sketch">The scene.</param>
/// <param name="gas">The molecule's species.</param>
/// <param name="carrier">The Maxwellian of the scene's own gas, which it collides with as hard spheres; null for none.</param>
/// <param name="dice">Its random numbers.</param>
internal sealed class Walker(Sketch sketch, Species gas, Law? carrier, Dice dice)
{
    private readonly double carrierSpeed = carrier is null ? 0 : 4 * sketch.Gas.Flux(1, carrier.Temperature);

    /// <summary>The work done. It counts tentative collisions here, and whatever its user adds.</summary>
    public long Steps { get; set; }

    /// <summary>Told of each straight flight: its start, its velocity, and its seconds.</summary>
    public Action<V, V, double>? OnLeg { get; init; }

    /// <summary>
    /// The next meeting with a surface; one with no part if the molecule reaches an age first; null if it escapes.
    /// </summary>
    public Visit? Fly(Visit from, double until = double.PositiveInfinity)
    {
        var (point, velocity, age) = (from.Point, from.Leaving, from.Age);
        while (true)
        {
            var (part, distance) = sketch.Cast(point, velocity.Unit);

            // Rounding lets about one molecule in a billion out through a joint.
            if (double.IsInfinity(distance)) return null;
            double flight = distance * sketch.Size / velocity.Length, free = FreeTime(velocity), left = until - age;
            double seconds = Math.Min(Math.Min(flight, free), left);
            OnLeg?.Invoke(point, velocity, seconds);
            (point, age) = (point + seconds / sketch.Size * velocity, age + seconds);
            if (seconds == left) return new(null, point, default, velocity, default, until, from.Puff);
            if (free < flight)
            {
                velocity = carrier!.Velocity + Collide(velocity - carrier.Velocity);
                continue;
            }
            V outward = part.Body.Outward(point), normal = outward.Dot(velocity) < 0 ? outward : -outward;
            return new(part, point, normal, velocity, Walls.Bounce(dice, gas, part.Law, velocity, normal), age, from.Puff);
        }
    }

    /// <summary>Where a molecule ends: on the surface that keeps it, or with no part at an age. Null if it escapes.</summary>
    public Visit? Follow(V point, V velocity, double until = double.PositiveInfinity)
    {
        Visit? visit = new(null, point, default, default, velocity, 0, null);
        for (; visit is { } on && on.Leaving != default; Steps++) visit = Fly(on, until);
        return visit;
    }

    /// <summary>
    /// To the next tentative collision, whose rate has the sum of the two speeds in place of the relative speed.
    /// </summary>
    private double FreeTime(V velocity) => carrier is null
        ? double.PositiveInfinity
        : -Math.Log(dice.Next())
            / (carrier.Density * Math.PI * sketch.Diameter * sketch.Diameter
                * ((velocity - carrier.Velocity).Length + carrierSpeed));

    /// <summary>In the carrier's frame.</summary>
    private V Collide(V velocity)
    {
        Steps++;
        double temperature = carrier!.Temperature, mass = sketch.Gas.Mass;
        V partner = dice.Chance(velocity.Length / (velocity.Length + carrierSpeed))
            ? sketch.Gas.Spread(temperature) * dice.Normals()
            : sketch.Gas.Speed(temperature) * Math.Sqrt(-Math.Log(dice.Next() * dice.Next())) * dice.Direction();
        double relative = (velocity - partner).Length;
        return dice.Chance(relative / (velocity.Length + partner.Length))
            ? (gas.Mass * velocity + mass * partner + mass * relative * dice.Direction()) / (gas.Mass + mass)
            : velocity;
    }
}
