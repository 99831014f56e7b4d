namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>What the families with collisions share.</summary>
internal static class Stage
{
    /// <summary>Trees are given scenes whose free path is at least so many of the scene's lengths.</summary>
    public const double ThinEnoughForTrees = 3;

    /// <summary>
    /// A sketch for <c>auto</c> and particles, and a gas at rest with molecules of a usual size and this free path.
    /// </summary>
    public static (Sketch Sketch, Law Gas) Set(Dice dice, double freePath, bool mayTurn = true, Pose? pose = null)
    {
        var sketch = pose is null
            ? new Sketch(dice, mayTurn) { AsksAll = true, Roughest = 0.02 }
            : new Sketch(dice) { AsksAll = true, Pose = pose };
        double diameter = dice.Between(2e-10, 6e-10);
        double density = 1 / (Math.Sqrt(2) * Math.PI * diameter * diameter * freePath * sketch.Size);
        sketch.Collide(density, freePath);
        sketch.Methods.AddRange([MethodKind.Auto, MethodKind.Particles]);
        return (sketch, Law.Reservoir(density, dice.Decades(30, 1500)));
    }

    public static void AddTrees(this Sketch sketch, double freePath)
    {
        if (freePath >= ThinEnoughForTrees) sketch.Methods.Add(MethodKind.Trees);
    }

    /// <summary>The seconds that a molecule takes for the scene's length, at the most probable speed.</summary>
    public static double Crossing(this Sketch sketch, Law gas) => sketch.Size / sketch.Gas.Speed(gas.Temperature);

    /// <summary>A can from the height 0 to 1.</summary>
    public static (Part Floor, Part Side, Part Lid) AddCan(this Sketch sketch, double radius, Law floor, Law side, Law lid) => (
        sketch.Add("floor", new Disc(default, V.Ez, radius), floor),
        sketch.Add("side", new Tube(default, V.Ez, 1, radius, "inside"), side),
        sketch.Add("lid", new Disc(V.Ez, -V.Ez, radius), lid));

    /// <summary>Planes at the heights 0 and 1.</summary>
    public static (Part Floor, Part Lid) AddPlanes(this Sketch sketch, Law floor, Law lid) =>
        (sketch.Add("floor", Disc.Plane(default, V.Ez), floor), sketch.Add("lid", Disc.Plane(V.Ez, -V.Ez), lid));

    /// <summary>A wall that brings molecules to its temperature within a few bounces.</summary>
    public static Law Wall(Dice dice, double temperature) => Law.Scattering(dice, temperature, least: 0.5);
}
