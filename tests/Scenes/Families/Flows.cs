using MathNet.Numerics.Integration;
using static System.FormattableString;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>The usual questions of vacuum and space engineering, at unusual sizes and temperatures.</summary>
internal static class Flows
{
    /// <summary>A tube in sections of different temperatures, which its transmission does not depend on.</summary>
    public static Sketch Pipe(Dice dice)
    {
        var sketch = new Sketch(dice);
        double radii = dice.Decades(0.3, 100), radius = 1 / radii, sticking = dice.Chance(0.5) ? 0 : dice.Decades(1e-3, 1);
        var inlet =
            sketch.Add("in", new Disc(default, V.Ex, radius), Law.Reservoir(dice.Decades(1e12, 1e20), dice.Temperature()));
        var outlet = sketch.Add("out", new Disc(V.Ex, -V.Ex, radius), Law.Vacuum);
        int sections = dice.Pick(1, 2, 4);
        for (int i = 0; i < sections; i++)
        {
            var wall = Law.Diffuse(dice.Temperature()) with { Sticking = sticking };
            sketch.Add("wall", new Tube((double)i / sections * V.Ex, V.Ex, 1.0 / sections, radius, "inside"), wall);
        }
        var through = Clausing.Transmission(radii, sticking);
        double entering = sketch.Gas.Flux(inlet.Law.Density, inlet.Law.Temperature) * inlet.Body.Area * sketch.Size * sketch.Size;
        if (dice.Chance(0.7)) sketch.Ask("transmission", through, Key.Between(inlet, outlet));
        else sketch.Ask("flow", through.Times(entering), outlet.Key);
        return sketch;
    }

    /// <summary>A convex body, down to 1e-4 of its surroundings, in a stream that may be slow or hypersonic.</summary>
    public static Sketch Drag(Dice dice)
    {
        var sketch = new Sketch(dice);
        double temperature = dice.Temperature(), size = dice.Decades(1e-4, 0.4), ratio = dice.Decades(0.3, 15);
        V way = dice.Direction();
        var stream =
            Law.Reservoir(dice.Decades(1e10, 1e20), temperature) with { Velocity = ratio * sketch.Gas.Speed(temperature) * way };
        var law = Law.AnyWall(dice, dice.Temperature());
        sketch.AddVessel(() => stream);
        Body body = dice.Pick<Body>(
            new Ball(default, size), new Disc(default, V.Ez, size, "both"),
            new Box(default, size * new V(1, 0.5, dice.Decades(0.01, 1))));
        var part = sketch.Add("body", body, law);

        var impacts = Faces(body, way).Select(face => (On: Impact.Of(sketch.Gas, stream, law, face.Normal), face.Area)).ToList();
        V force = impacts.Aggregate(default(V), (sum, face) => sum + face.Area * face.On.Traction);
        if (law.Kind != "cll") sketch.Ask("force", sketch.Size * sketch.Size * force, part.Key);
        double heat = impacts.Sum(face => face.Area * face.On.Heat) / body.WettedArea;
        double flux = impacts.Sum(face => face.Area * face.On.Flux) / body.WettedArea;
        if (Math.Abs(heat) > 0.2 * flux * Species.K * temperature) sketch.Ask("heat-transfer", heat, part.Key);
        if (body is Ball && ratio < 5)
        {
            sketch.Ask("incident-flux", Impact.Of(sketch.Gas, stream, law, way).Flux, part.Key, sketch.At(size * way));
        }
        return sketch;
    }

    /// <summary>A disc that spins in a gas at rest, and is braked by the molecules that it drags along.</summary>
    public static Sketch Rotor(Dice dice)
    {
        var sketch = new Sketch(dice);
        var gas = Law.Reservoir(dice.Decades(1e12, 1e20), dice.Temperature());
        double radius = dice.Decades(1e-4, 0.6), metres = radius * sketch.Size;
        double spin = dice.Decades(1e-4, 2) * sketch.Gas.Speed(gas.Temperature) / metres;
        var law = Law.Scattering(dice, dice.Temperature()) with { More = Invariant($"spin = {spin}") };
        sketch.AddVessel(() => gas);
        var rotor = sketch.Add("rotor", new Disc(default, V.Ez, radius, "both"), law);

        double dragged = (law.Kind == "cll" ? law.Tangential : law.Accommodation) * sketch.Gas.Flux(gas.Density, gas.Temperature);
        V torque = -dragged * sketch.Gas.Mass * spin * Math.PI * Math.Pow(metres, 4) * V.Ez;
        sketch.Ask("torque", torque, rotor.Key, $"about = {sketch.Pose.Origin}");
        return sketch;
    }

    /// <summary>A closed gas between plates that differ in temperature, however little, and whose molecules may rotate.</summary>
    public static Sketch Plates(Dice dice)
    {
        var sketch = new Sketch(dice);
        double density = dice.Decades(1e12, 1e20), cold = dice.Decades(4, 300), hot = cold * (1 + dice.Decades(1e-4, 9));
        int freedom = dice.Pick(0, 2, 3);
        sketch.GasKeys = Invariant($", rotational_dof = {freedom}");
        sketch.Start(density, dice.Temperature());
        var floor = sketch.Add("cold", Disc.Plane(default, V.Ez), Law.Diffuse(cold));
        sketch.Add("hot", Disc.Plane(V.Ez, -V.Ez), Law.Diffuse(hot));

        // Equal fluxes go both ways, and each holds half of a Maxwellian.
        double flux = 2 * density / (1 / sketch.Gas.Flux(1, cold) + 1 / sketch.Gas.Flux(1, hot));
        sketch.Ask("heat-transfer", flux * (2 + freedom / 2.0) * Species.K * (hot - cold), floor.Key, Key.Steady);
        sketch.Ask("temperature", Math.Sqrt(cold * hot), sketch.At(0.3 * V.Ez), Key.Steady);
        return sketch;
    }

    /// <summary>A getter-coated sphere that outgasses, with a tiny leak of another species at its centre.</summary>
    public static Sketch Getter(Dice dice)
    {
        var sketch = new Sketch(dice);
        double temperature = dice.Temperature(), sticking = dice.Decades(1e-3, 1), radius = dice.Decades(1e-4, 1e-2);
        var (guest, outgassing) = (sketch.AddSpecies(), dice.Decades(1e8, 1e16));
        var leak = Law.Diffuse(dice.Temperature()) with { Throughput = outgassing * dice.Decades(1e-8, 1e3), Emits = guest };
        var wall = Law.Diffuse(temperature) with { Sticking = sticking, Throughput = outgassing };
        var vessel = sketch.Add("vessel", new Ball(default, 1, "inside"), wall);
        sketch.Add("leak", new Ball(default, radius), leak);

        // The wall keeps all that is given off, and by symmetry the same everywhere. The bead sends back what the wall sends it.
        double area = vessel.Body.Area * sketch.Size * sketch.Size, distance = dice.Between(0.1, 0.9);
        var sky = new Sky(sketch, distance * V.Ex);
        void Light(Species? species, double fromWall, double fromLeak)
        {
            Law Sent(double flux, double at) =>
                Law.Reservoir(flux / (species ?? sketch.Gas).Flux(1, at), at) with { Emits = species };
            sky.Fill(Sent(fromWall, temperature));
            sky.Cover(default, radius / distance, Sent(fromWall + fromLeak, leak.Temperature), Sent(fromWall, temperature));
        }
        Light(null, outgassing / (area * sticking), 0);
        Light(guest, (1 - sticking) * leak.Throughput / (area * sticking), leak.Throughput / (area * radius * radius));
        sky.Ask(dice.Chance(0.6) ? guest : null);
        sketch.Ask("incident-flux", leak.Throughput / (area * sticking), vessel.Key, Key.Of(guest), sketch.At(V.Ez));
        return sketch;
    }

    /// <summary>Whatever the walls do, a vessel's one pump takes all that its leaks let in.</summary>
    public static Sketch Pump(Dice dice)
    {
        var sketch = new Sketch(dice);
        double temperature = dice.Temperature(), radius = dice.Decades(0.1, 0.6), sticking = dice.Decades(0.1, 0.99), total = 0;
        double area = Math.PI * Math.Pow(radius * sketch.Size, 2), speed = sticking * area * sketch.Gas.Flux(1, temperature);
        sketch.Add("vessel", new Box(default, new(1, 0.8, 0.8), "inside"), Law.Scattering(dice, dice.Temperature(), least: 0.3));
        var pump = sketch.Add(
            "pump", new Disc(-V.Ex, V.Ex, radius),
            Law.Diffuse(temperature) with { More = Invariant($"pumping_speed = {speed}") });
        foreach (int side in (int[])[-1, 1])
        {
            var leak = Law.Diffuse(dice.Temperature()) with { Throughput = dice.Decades(1e10, 1e13) };
            sketch.Add(
                "leak", new Disc(new(dice.Between(-0.5, 0.9), 0, 0.8 * side), -side * V.Ez, dice.Decades(1e-4, 0.05)), leak);
            total += leak.Throughput;
        }
        sketch.Ask("flow", total, pump.Key);
        sketch.Ask("incident-flux", total / (area * sticking), pump.Key);
        return sketch;
    }

    /// <summary>The pieces of a convex body, with their areas. A ball's are rings about the stream, each in two halves.</summary>
    private static IEnumerable<(V Normal, double Area)> Faces(Body body, V way)
    {
        if (body is Box box) return box.Faces;
        if (body is Disc disc) return [(disc.Normal, disc.Area), (-disc.Normal, disc.Area)];
        var rule = new GaussLegendreRule(-1, 1, 128);
        return
            from ring in rule.Abscissas.Zip(rule.Weights)
            from side in (int[])[-1, 1]
            select (ring.First * way + side * Math.Sqrt(1 - ring.First * ring.First) * way.Across, ring.Second * body.Area / 4);
    }
}
