namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>Flows about an axis, with truths from the plain DSMC.</summary>
internal static class RoundFlows
{
    /// <summary>A gas goes through a hole in a hot or a cold plate, into a vacuum.</summary>
    public static Sketch Orifice(Dice dice)
    {
        double freePath = dice.Decades(0.1, 100);
        var (sketch, gas) = Stage.Set(dice, freePath);
        var (plate, lid) = AddOrifice(sketch, gas);
        sketch.AddTrees(freePath);

        var dsmc = new PlainDsmc(sketch, gas.Density, 0.375);
        dsmc.AskFlux(lid);
        dsmc.AskTraction(plate, V.Ez);
        dsmc.AskDensity(new(0.125, 0, dice.Between(0.25, 0.4)));
        dsmc.Run();
        return sketch;
    }

    /// <summary>A disc that faces a supersonic stream, and a point in the shock that stands before it.</summary>
    public static Sketch BowShock(Dice dice)
    {
        double freePath = dice.Decades(0.4, 100);
        var (sketch, gas) = Stage.Set(dice, freePath);
        gas = gas with { Velocity = dice.Between(1.5, 3) * sketch.Gas.Speed(gas.Temperature) * V.Ez };
        sketch.AddCan(0.5, gas, gas, gas);
        var disc = sketch.Add("disc", new Disc(0.625 * V.Ez, V.Ez, 0.25, "both"), Stage.Wall(dice, 2 * gas.Temperature));
        sketch.AddTrees(freePath);

        var dsmc = new PlainDsmc(sketch, 4 * gas.Density, 0.5);
        dsmc.AskTraction(disc, V.Ez);
        dsmc.AskFlux(disc);
        dsmc.AskDensity(new(0.125, 0, dice.Between(0.3, 0.5)));
        dsmc.Run();
        return sketch;
    }

    public static (Part Plate, Part Lid) AddOrifice(Sketch sketch, Law gas)
    {
        var wall = Stage.Wall(sketch.Dice, sketch.Dice.Between(0.7, 2) * gas.Temperature);
        sketch.Add("floor", new Disc(default, V.Ez, 0.375), gas);
        sketch.Add("before", new Tube(default, V.Ez, 0.5, 0.375, "inside"), gas);
        sketch.Add("after", new Tube(0.5 * V.Ez, V.Ez, 0.5, 0.375, "inside"), Law.Vacuum);
        return (
            sketch.Add("plate", new Disc(0.5 * V.Ez, V.Ez, 0.375, "both", sketch.Dice.Pick(0.125, 0.25)), wall),
            sketch.Add("lid", new Disc(V.Ez, -V.Ez, 0.375), Law.Vacuum));
    }
}
