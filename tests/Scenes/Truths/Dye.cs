namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>
/// Exact truths at any Knudsen number, for a gas that is one Maxwellian everywhere but whose molecules are dyed by where they
/// came from. Dye changes no collision, and by detailed balance a molecule's past is like a future with all velocities reversed.
/// So a walk from the probe finds the share of each origin there, with no cells, no step and no width.
/// </summary>
/// <param name="sketch">The scene. Its walls have the gas's temperature, and its reservoirs the gas's Maxwellian.</param>
/// <param name="bath">That Maxwellian.</param>
/// <param name="dye">The species counted. One of another mass than the gas's must be a trace.</param>
/// <param name="isDyed">Whether a walk's end gives that species. An end with no part is at the start of time.</param>
internal sealed class Dye(Sketch sketch, Law bath, Species dye, Func<Visit, bool> isDyed)
{
    private const int MostSteps = 2_000_000;

    private readonly Dice dice = new(sketch.Dice.Seed());

    /// <summary>The density where all molecules have the dye's origin.</summary>
    public double Full { get; init; } = bath.Density;

    public Truth Density(V point, double time = double.PositiveInfinity) =>
        Share(() => (point, dye.Spread(bath.Temperature) * dice.Normals() - bath.Velocity), time).Times(Full);

    /// <summary>What arrives on a surface in a gas at rest.</summary>
    /// <param name="place">Draws a point of the surface, with its normal into the gas.</param>
    /// <param name="time">When.</param>
    /// <param name="above">The least speed counted, in most probable speeds.</param>
    public Truth Flux(Func<Dice, (V Point, V Normal)> place, double time = double.PositiveInfinity, double above = 0)
    {
        (V, V) Start()
        {
            // The square y of the speed has the density y exp(−y), which past a threshold is the sum of two gamma laws.
            var (point, normal) = place(dice);
            double least = above * above;
            double square = least - Math.Log(dice.Next() * (dice.Chance(least / (least + 1)) ? 1 : dice.Next()));
            return (point, dye.Speed(bath.Temperature) * Math.Sqrt(square) * (normal + dice.Direction()).Unit);
        }
        return Share(Start, time).Times(dye.Flux(Full, bath.Temperature) * Species.FluxTail(above));
    }

    /// <summary>The mean over a surface.</summary>
    public Truth Flux(Part part, double time = double.PositiveInfinity, double above = 0) => Flux(
        dice => part.Body.DrawPoint(dice) is var point ? (point, part.Body.Inward(point, dice)) : default, time, above);

    private Truth Share(Func<(V Point, V Velocity)> start, double time)
    {
        var walker = new Walker(sketch, dye, bath with { Velocity = -bath.Velocity }, dice);
        double Score()
        {
            var (point, velocity) = start();
            return walker.Follow(point, velocity, time) is { } end && isDyed(end) ? 1 : 0;
        }
        return Truth.Mean(Score, () => walker.Steps > MostSteps);
    }
}
