namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>A kind of scene. Its members are numbered, and a number always gives the same scene.</summary>
internal sealed record Family(string Name, Func<int, Scene> Member)
{
    public static IReadOnlyList<Family> Generated { get; } =
    [
        Of("beads", SmallSources.Beads),
        Of("mixed-beads", SmallSources.MixedBeads),
        Of("hot-parts", SmallSources.HotParts),
        Of("fast-arrivals", SmallSources.FastArrivals),
        Of("transpiration", SmallSources.Transpiration),
        Of("pinhole", SmallSources.Pinhole),
        Of("collimator", SmallSources.Collimator),
        Of("gap", Openings.Gap),
        Of("eclipse", Openings.Eclipse),
        Of("mesh-hole", Openings.MeshHole),
        Of("wire", Openings.Wire),
        Of("beam", Openings.Beam),
        Of("antechamber", Openings.Antechamber),
        Of("mirror-box", Reflections.MirrorBox),
        Of("shiny-ball", Reflections.ShinyBall),
        Of("glint", Reflections.Glint),
        Of("wake", Reflections.Wake),
        Of("front", Transients.Front),
        Of("pump-down", Transients.PumpDown),
        Of("cloud", Transients.Cloud),
        Of("packet", Transients.Packet),
        Of("trap", Transients.Trap),
        Of("closed-vessel", Transients.ClosedVessel),
        Of("pipe", Flows.Pipe),
        Of("drag", Flows.Drag),
        Of("rotor", Flows.Rotor),
        Of("plates", Flows.Plates),
        Of("getter", Flows.Getter),
        Of("pump", Flows.Pump),
        Of("any-walls", Clutter.AnyWalls),
        Of("shadows", Clutter.Shadows),
        Of("reciprocity", Clutter.Reciprocity),
        Of("baffles", Clutter.Baffles),
        Of("trace", Clutter.Trace),
        Of("equilibrium", Clutter.Equilibrium),
        Of("barometer", Balances.Barometer),
        Of("centrifuge", Balances.Centrifuge),
        Of("conveyor", Balances.Conveyor),
        Of("overlap", Balances.Overlap),
        Of("mixing", Balances.Mixing),
        Of("rare-collisions", WithRareCollisions),
    ];

    /// <summary>The families in which collisions matter. Their scenes say which methods they are meant for.</summary>
    public static IReadOnlyList<Family> Colliding { get; } =
    [
        Of("dyed-wake", Dyes.Wake),
        Of("dyed-corner", Dyes.Corner),
        Of("dyed-front", Dyes.Front),
        Of("dyed-chambers", Dyes.Chambers),
        Of("dyed-tail", Dyes.Tail),
        Of("thin-beam", Traces.Beam),
        Of("evaporator", Traces.Evaporator),
        Of("far-witness", Traces.Witness),
        Of("coating-map", Traces.Map),
        Of("joined", ClosedGases.Joined),
        Of("sealed", ClosedGases.Sealed),
        Of("column", ClosedGases.Column),
        Of("drum", ClosedGases.Drum),
        Of("bkw", EndlessGases.Bkw),
        Of("friction", EndlessGases.Friction),
        Of("equipartition", EndlessGases.Equipartition),
        Of("breathing", EndlessGases.Breathing),
        Of("shock", LayeredFlows.Shock) with { Precision = 0.02 },
        Of("sudden-wall", LayeredFlows.SuddenWall),
        Of("sheared", LayeredFlows.Sheared),
        Of("creep", LayeredFlows.Creep),
        Of("channel", LayeredFlows.Channel),
        Of("counterflow", LayeredFlows.Counterflow),
        Of("hot-tail", LayeredFlows.HotTail),
        Of("orifice", RoundFlows.Orifice),
        Of("bow-shock", RoundFlows.BowShock),
        Of("turned", Twins.Turned),
        Of("meshed", Twins.Meshed),
        Of("broken", Twins.Broken),
    ];

    /// <summary>The fixed files, in turn. Their numbers differ in the solver's seed.</summary>
    public static Family Blind { get; } = new("blind", BlindSpots.Plain);

    public static Family BlindColliding { get; } = new("blind-colliding", BlindSpots.Colliding);

    public static IReadOnlyList<Family> All { get; } = [.. Generated, Blind, BlindColliding, .. Colliding];

    /// <summary>What a family with collisions is solved to.</summary>
    public double Precision { get; init; } = 0.04;

    public static Family Named(string name) => All.Single(family => family.Name == name);

    private static Family Of(string name, Func<Dice, Sketch> draw) => new(name, number =>
    {
        // A sketch has no measure if a simulation gave only rough truths. The solver plays no part in that.
        var dice = new Dice(name.Aggregate((ulong)number, (hash, letter) => hash * 1_000_003 + letter));
        while (true)
        {
            if (draw(dice).Finish() is { Truths.Count: > 0 } scene) return scene;
        }
    });

    /// <summary>The solver must find the same small sources when the gas can collide, though it hardly ever does.</summary>
    private static Sketch WithRareCollisions(Dice dice)
    {
        var sketch = dice.Pick<Func<Dice, Sketch>>(
            SmallSources.Beads, SmallSources.HotParts, SmallSources.Pinhole, SmallSources.Transpiration, Flows.Pipe)(dice);
        sketch.Collide(sketch.Parts.Max(part => part.Law.Density), freePath: 1e8);
        return sketch;
    }
}
