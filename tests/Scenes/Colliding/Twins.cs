namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Scenes against themselves in another form. The solver's answers to the original are the truths.</summary>
internal static class Twins
{
    /// <summary>Stands for a truth until the original has been solved.</summary>
    private const double Unknown = 1;

    /// <summary>A hot bead in a closed box, along the axes and turned away from them.</summary>
    public static Sketch Turned(Dice dice) => Pair(dice, (own, isChanged) =>
    {
        V axis = own.Direction(), across = own.Around(axis);
        var pose = new Pose(own.Decades(1e-3, 1), default, V.Ex, V.Ey);
        var (sketch, gas) = Stage.Set(own, own.Decades(0.3, 10), pose: isChanged ? pose with { Ex = axis, Ey = across } : pose);
        sketch.Soften(gas.Temperature);
        sketch.GasKeys = ", rotational_dof = 2";
        sketch.Start(gas);
        sketch.Add("vessel", new Box(default, new(0.5, 0.4, 0.3), "inside"), Stage.Wall(own, gas.Temperature));
        var bead = sketch.Add("bead", new Ball(0.15 * V.Ex, 0.2), Stage.Wall(own, own.Between(2, 4) * gas.Temperature));
        sketch.Ask("heat-transfer", Unknown, bead.Key, Key.Steady);
        sketch.Ask("temperature", Unknown, sketch.At(new(-0.2, 0.1, 0)), Key.Steady);
        return sketch;
    });

    /// <summary>A block in a stream, and the same as a mesh of very unlike triangles.</summary>
    public static Sketch Meshed(Dice dice) => Pair(dice, (own, isChanged) =>
    {
        double freePath = own.Decades(0.4, 100);
        var (sketch, gas) = Stage.Set(own, freePath, mayTurn: false);
        gas = gas with { Velocity = own.Between(1, 3) * sketch.Gas.Speed(gas.Temperature) * new V(0.3, 0.2, 1).Unit };
        var box = new Box(default, new(0.2, own.Between(0.1, 0.2), own.Decades(0.01, 0.2)));
        V[][] quads = [.. Meshes.Of(box, own, parts: 8)];
        sketch.Add("room", new Ball(default, 0.6, "inside"), gas);
        var block = sketch.Add("block", isChanged ? box with { Quads = quads } : box, Stage.Wall(own, gas.Temperature));
        sketch.AddTrees(freePath);
        sketch.Ask("force", Unknown, block.Key, Key.Component(2));
        sketch.Ask("heat-transfer", Unknown, block.Key);
        return sketch;
    });

    /// <summary>An orifice, and the same with a speck of mirror off its axis, which hides its symmetry.</summary>
    public static Sketch Broken(Dice dice) => Pair(dice, (own, isChanged) =>
    {
        var (sketch, gas) = Stage.Set(own, own.Decades(0.15, 3));
        var (plate, lid) = RoundFlows.AddOrifice(sketch, gas);
        if (isChanged) sketch.Add("speck", new Ball(new(0.3, 0.1, 0.9), 0.01), Law.Mirror);
        sketch.Ask("flow", Unknown, lid.Key);
        sketch.Ask("incident-flux", Unknown, plate.Key);
        sketch.Ask("density", Unknown, sketch.At(0.4 * V.Ez));
        return sketch;
    });

    private static Sketch Pair(Dice dice, Func<Dice, bool, Sketch> draw)
    {
        ulong seed = dice.Seed();
        var changed = draw(new(seed), true);
        changed.Original = draw(new(seed), false).Finish();
        return changed;
    }
}
