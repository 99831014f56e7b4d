using BranchingBoltzmann.Problems;

namespace BranchingBoltzmann.Model;

/// <summary>The rules that need to know which species are present. Every table but the measures is sound already.</summary>
internal static class MixtureRules
{
    /// <summary>Returns whether all is still sound.</summary>
    public static bool Check(Problem problem, Findings findings)
    {
        var mixture = Mixture.Of(problem);
        if (mixture.Count > Limits.Species)
        {
            findings.Add(new("species"), $"the sources give {mixture.Count} species, and the limit is {Limits.Species}");
            return false;
        }

        CheckInitialState(problem, mixture, findings);
        CheckSurfaces(problem, mixture, findings);
        if (mixture.Count > 0) WarnOfUnused(problem, mixture, findings);
        return findings.AreSound("surface");
    }

    private static void CheckInitialState(Problem problem, Mixture mixture, Findings findings)
    {
        var present = new HashSet<int>();
        foreach (var (i, part) in problem.Initial.Index().Where(entry => entry.Item.Density > 0))
        {
            double[] shares = mixture.Shares(part.Composition);
            int[] held = [.. mixture.Numbers.Where(species => shares[species] > 0)];
            present.UnionWith(held);
            findings.AddIf(
                problem.InitialDistribution is not null && present.Count > 1,
                new("initial", i, "composition"),
                "a distribution of your own is of one species, so the parts that cover it must all hold only that one");
            if (part.RotationalTemperature is not null && held.All(species => mixture[species].RotationalDof == 0))
            {
                findings.Warn(new("initial", i, "rotational_temperature"), "has no effect, since none of its species rotates");
            }
        }
    }

    private static void CheckSurfaces(Problem problem, Mixture mixture, Findings findings)
    {
        const string Infinite = "is for a whole surface, and this plane is infinite; give";
        foreach (var (i, plane) in ResolvedSurface.Of(problem).Index().Where(entry => entry.Item.IsInfinite))
        {
            findings.AddIf(plane.Boundary.Throughput > 0, new("surface", i, "throughput"), $"{Infinite} outgassing");
            findings.AddIf(plane.Boundary.IsPump, new("surface", i, "pumping_speed"), $"{Infinite} sticking");
        }

        foreach (var (i, pump) in ResolvedSurface.Of(problem).Index().Where(entry => entry.Item.Boundary.IsPump))
        {
            if (mixture.Numbers.Where(species => pump.Sticking[species] > 1).ToList() is [_, ..] tooFast)
            {
                int worst = tooFast.MaxBy(species => pump.Sticking[species]);
                findings.Add(
                    new("surface", i, "pumping_speed"),
                    $"is {Litres(pump.PumpingSpeed[worst])}, but an opening of {Wording.Number(pump.Area)} m² takes at most "
                    + $"{Litres(pump.LargestPumpingSpeed[worst])} of {Wording.Plain(mixture[worst].Name)} at "
                    + $"{Wording.Number(pump.Boundary.RatedTemperature)} K; make it larger, or the speed lower"
                    + (pump.Boundary is { GasTemperature: null, Temperature: < 0.9 * MeasureUnit.RoomTemperature }
                        ? ", or give the gas_temperature that it is meant for"
                        : "")
                    + (pump.Sticking[worst] is > 10 and < 1000 ? " (a number without a unit is in m³/s)" : ""));
            }
        }

        static string Litres(double speed) => $"{Wording.Number(1000 * speed)} L/s";
    }

    private static void WarnOfUnused(Problem problem, Mixture mixture, Findings findings)
    {
        var catalog = new SpeciesCatalog(problem);
        HashSet<string?> used = [.. mixture.Species.SelectMany(species => new[] { species.Name, species.Gas.Original })];
        HashSet<string?> copied = [.. problem.Species.Select(species => species.Like)];
        foreach (var (i, species) in problem.Species.Index())
        {
            if (!species.IsImplied && !used.Contains(species.Name) && !copied.Contains(species.Name))
            {
                findings.Warn(new("species", i, "name"), "has no effect, since no source gives it; name it in a composition");
            }
        }

        foreach (var (i, pair) in problem.Pairs.Index().Where(entry => !entry.Item.IsImplied))
        {
            if (new[] { pair.First, pair.Second }.FirstOrDefault(name => !used.Contains(catalog.Find(name)?.Name)) is { } absent)
            {
                findings.Warn(new("pair", i, "species"), $"has no effect, since no source gives {Wording.Quote(absent)}");
            }
        }
    }
}
