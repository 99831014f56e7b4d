namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>The suite's own truths, against each other and against published values.</summary>
public class TruthTests
{
    [Theory]
    [InlineData(2, 0.514231)]
    [InlineData(20, 0.10932)]
    public void Clausings_equation_gives_the_published_transmissions(double radii, double wanted) =>
        Assert.Equal(1, Clausing.Transmission(radii, 0).Value / wanted, 2e-4);

    [Fact]
    public void The_forward_program_agrees_with_Clausings_equation()
    {
        var sketch = new Sketch(new(1));
        var inlet = sketch.Add("in", new Disc(default, V.Ex, 0.25), Law.Reservoir(1e16, 300));
        var outlet = sketch.Add("out", new Disc(V.Ex, -V.Ex, 0.25), Law.Vacuum);
        sketch.Add("wall", new Tube(default, V.Ex, 1, 0.25, "inside"), Law.Diffuse(20) with { Sticking = 0.1 });
        var program = new ForwardProgram(sketch);
        AssertAgrees(program, visit => Gauges.Arrives(visit, outlet), Clausing.Transmission(4, 0.1).Value * program.Rate(inlet));
    }

    [Fact]
    public void The_forward_program_keeps_an_equilibrium_through_CLL_bounces_and_collisions()
    {
        var sketch = new Sketch(new(2));
        var (carrier, trace) = (Law.Reservoir(1e18, 300), sketch.AddSpecies());
        sketch.Collide(carrier.Density, freePath: 1);
        sketch.Add("vessel", new Ball(default, 1, "inside"), new("cll", 300) { Accommodation = 0.3, Tangential = 0.6 });
        sketch.Add("port", new Box(0.4 * V.Ez, new(0.4, 0.4, 0.3)), Law.Reservoir(1e10, 300) with { Emits = trace });
        var part = sketch.Add("part", new Ball(-0.5 * V.Ez, 0.4), Law.Mirror);

        // Molecules that cross a surface carry 2kT on average.
        AssertAgrees(
            new(sketch, trace) { Carrier = carrier },
            visit => Gauges.Arrives(visit, part) * trace.Mass * visit.Arriving.Dot(visit.Arriving) / 2,
            trace.Flux(1e10, 300) * part.Body.Area * sketch.Size * sketch.Size * 2 * Species.K * 300);
    }

    /// <summary>Sone, Takata and Ohwada's stress at Kn = 0.4514. A collision rate 10 % off would move it by 5 %.</summary>
    [Fact, Trait("Category", "Slow")]
    public void The_plain_DSMC_gives_the_published_Couette_stress()
    {
        var (sketch, gas) = Stage.Set(new(1), 0.4514);
        const double Slide = 0.4;
        var wall = Law.Diffuse(gas.Temperature);
        var (floor, _) = sketch.AddPlanes(wall, wall with { Velocity = Slide * sketch.Gas.Speed(gas.Temperature) * V.Ex });
        sketch.Start(gas);
        var dsmc = new PlainDsmc(sketch, gas.Density) { Moves = 1e8 };
        Truth found = default;
        dsmc.Watch(new(sums => sums.Momentum.X) { Part = floor, IsNet = true }, truth => found = truth);
        dsmc.Run();
        double force = 0.5088 * Slide / 2 * gas.Density * Species.K * gas.Temperature * sketch.Size * sketch.Size;
        AssertAgrees(found, force, cap: 0.025);
    }

    /// <summary>Two programs that share only their walls.</summary>
    [Fact, Trait("Category", "Slow")]
    public void The_plain_DSMC_and_the_backward_walk_agree_on_dye_in_a_can()
    {
        var (sketch, gas) = Stage.Set(new(2), 0.5);
        var colour = sketch.AddSpecies(sketch.Gas.Mass);
        var (floor, _, lid) = sketch.AddCan(0.375, gas with { Emits = colour }, Law.Diffuse(gas.Temperature), gas);
        var (dsmc, dye) = (new PlainDsmc(sketch, gas.Density, 0.375), new Dye(sketch, gas, colour, end => end.Part == floor));
        V point = new(0.25, 0, 0.25);
        dsmc.Watch(
            new(sums => sums.Number / (lid.Body.Area * sketch.Size * sketch.Size)) { Part = lid, Only = colour },
            found => AssertAgrees(found, dye.Flux(lid), cap: 0.035));
        dsmc.Watch(
            new(sums => sums.Number) { Point = point, Only = colour },
            found => AssertAgrees(found, dye.Density(point), cap: 0.035));
        dsmc.Run();
    }

    /// <summary>
    /// The molecules that fly straight from a body to a point in its wake are those of the directions that it covers.
    /// </summary>
    [Fact]
    public void Without_collisions_the_backward_walk_finds_the_shadow()
    {
        var (sketch, gas) = Stage.Set(new(3), 1e9);
        const double Ratio = 8, Sine = 0.1;
        gas = gas with { Velocity = Ratio * sketch.Gas.Speed(gas.Temperature) * V.Ez };
        sketch.Add("room", new Ball(default, 1, "inside"), gas);
        var body = sketch.Add("body", new Ball(-0.5 * V.Ez, 0.5 * Sine), gas);
        double shadow = 1 - Math.Sqrt(1 - Sine * Sine) * Math.Exp(-Ratio * Ratio * Sine * Sine);
        var dye = new Dye(sketch, gas, sketch.Gas, end => end.Part == body);
        AssertAgrees(dye.Density(default), shadow * gas.Density, cap: 0.021);
    }

    [Fact]
    public void A_trusted_result_that_is_off_is_a_failure()
    {
        var scene = Family.Generated.Single(family => family.Name == "drag").Member(1);
        var options = new SolveOptions { Precision = 0.01, Threads = 1 };
        var skewed = scene with { Truths = [.. scene.Truths.Select(truth => truth.Times(1.1))] };
        Assert.Empty(new Coverage(Attempt.Of("right", scene, options)).Failures);
        Assert.Equal(scene.Truths.Count, new Coverage(Attempt.Of("wrong", skewed, options)).Failures.Count());
    }

    private static void AssertAgrees(Truth found, Truth wanted, double cap) => new Allowance(cap).Hold(
        "truth", wanted.Value, found.Value, double.Hypot(found.Error, wanted.Error), found.Slack * Math.Abs(found.Value));

    private static void AssertAgrees(ForwardProgram program, Func<Visit, double> score, double wanted)
    {
        Truth found = default;
        program.Watch(score, truth => found = truth);
        program.Run();
        AssertAgrees(found, wanted, cap: 0.04);
    }
}
