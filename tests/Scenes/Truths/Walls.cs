namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>What surfaces do to one molecule. Normals point into the gas.</summary>
internal static class Walls
{
    /// <summary>The velocity that a molecule leaves with, or 0 if it stays.</summary>
    public static V Bounce(Dice dice, Species gas, Law law, V velocity, V normal) =>
        law.Absorbs || ((law.Sticks is null || law.Sticks == gas) && dice.Chance(law.Sticking)) ? default
        : law.Kind == "cll" ? Scatter(dice, gas, law, velocity, normal, law.Accommodation, law.Tangential)
        : law.Kind != "specular" && dice.Chance(law.Accommodation) ? Scatter(dice, gas, law, velocity, normal, 1, 1)
        : velocity - 2 * velocity.Dot(normal) * normal;

    /// <summary>A molecule of those that a reservoir or an outgassing wall sends out.</summary>
    public static V Emit(Dice dice, Species gas, Law law, V normal)
    {
        V velocity = Scatter(dice, gas, law, default, normal, 1, 1);
        double spread = gas.Spread(law.Temperature), drift = law.Velocity.Dot(normal) / spread;
        if (Math.Abs(drift) < 1e-9) return velocity;
        while (true)
        {
            double rise = drift + dice.Normal();
            if (dice.Chance(rise / (Math.Max(drift, 0) + 6))) return velocity.Without(normal) + spread * rise * normal;
        }
    }

    /// <summary>The CLL law, which is the diffuse one at full accommodation.</summary>
    private static V Scatter(Dice dice, Species gas, Law law, V velocity, V normal, double normalShare, double slipShare)
    {
        double spread = gas.Spread(law.Temperature), kick = Math.Sqrt(normalShare) * spread;
        V noise = dice.Normals();
        double rise =
            double.Hypot(Math.Sqrt(1 - normalShare) * velocity.Dot(normal) + kick * noise.Dot(normal), kick * dice.Normal());
        V slip = (1 - slipShare) * velocity + slipShare * law.Velocity + Math.Sqrt(slipShare * (2 - slipShare)) * spread * noise;
        return slip.Without(normal) + rise * normal;
    }
}
