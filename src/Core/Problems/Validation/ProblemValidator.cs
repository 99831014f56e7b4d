using BranchingBoltzmann.Geometry;
using BranchingBoltzmann.Problems;

namespace BranchingBoltzmann;

/// <summary>Finds every fault of a problem, whether it came from a file or was built in code. It runs no tree.</summary>
internal static class ProblemValidator
{
    /// <exception cref="ProblemException">The problem has faults.</exception>
    public static void Validate(Problem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var findings = new Findings();
        Check(problem, findings, _ => true);
        findings.ThrowIfAny(place => place switch
        {
            { Table: "surface", Index: int i } => problem.Surfaces[i].Name,
            { Table: "measure", Index: int i } => problem.Measures[i].Name,
            _ => null,
        });
    }

    /// <param name="problem">Where a key has a fault already, it may hold a stand-in.</param>
    /// <param name="findings">The faults so far, and where new ones go.</param>
    /// <param name="isKept">Whether the measure with this index will be solved.</param>
    public static void Check(Problem problem, Findings findings, Func<int, bool> isKept)
    {
        if (!CheckCount("initial", problem.Initial.Count, Limits.InitialParts, findings)
            | !CheckCount("surface", problem.Surfaces.Count, Limits.Surfaces, findings)
            | !CheckCount("measure", problem.Measures.Count, Limits.Measures, findings))
        {
            return;
        }

        GasRules.CheckGas(problem.Gas, findings);
        GasRules.CheckForce(problem, findings);
        foreach (var (i, part) in problem.Initial.Index())
        {
            GasRules.CheckPart(part, problem.TrapFrequency, new Place("initial", i), findings);
        }

        CheckNames("surface", problem.Surfaces.Select(surface => surface.Name), findings);
        foreach (var (i, surface) in problem.Surfaces.Index())
        {
            SurfaceRules.Check(surface, new Place("surface", i), findings);
        }

        CheckNames("measure", problem.Measures.Select(measure => measure.Name), findings);
        CheckMeasures(problem, findings, isKept);
    }

    public static bool CheckCount(string table, int count, int limit, Findings findings)
    {
        findings.AddIf(count > limit, new Place(table), $"there are {count} of them, and the limit is {limit}");
        return count <= limit;
    }

    private static void CheckMeasures(Problem problem, Findings findings, Func<int, bool> isKept)
    {
        findings.AddIf(
            problem.Measures.Count == 0, new Place("measure"), "is missing; add a [[measure]] that says what to compute");
        Scene? scene = problem.Surfaces.Count > 0 && findings.AreSound("surface") ? Scene.For(problem.Surfaces) : null;
        var rules = new MeasureRules(problem, scene, findings);
        double probes = 0;
        foreach (var (i, measure) in problem.Measures.Index())
        {
            var place = new Place("measure", i);
            probes += measure.ProbeCount;
            if (probes > Limits.Probes)
            {
                findings.Add(new Place("measure"), $"the times, thresholds, positions and velocities make more than "
                    + $"{Limits.Probes} combinations, which is the limit");
                return;
            }

            if (isKept(i))
            {
                MeasureKeyRules.Check(measure, place, findings);
                rules.Check(measure, place);
            }
            else
            {
                findings.Drop(place);
            }
        }
    }

    // Files and overrides may spell a name in any letter case, so two names must differ by more than that.
    private static void CheckNames(string table, IEnumerable<string> names, Findings findings)
    {
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (i, name) in names.Index())
        {
            var place = new Place(table, i, "name");
            findings.AddIf(string.IsNullOrWhiteSpace(name), place, "is empty");
            findings.AddIf(name?.Length > Limits.NameLength, place, $"is longer than {Limits.NameLength} characters, the limit");
            findings.AddIf(!seen.Add(name!), place, $"another {table} has the same name; give each its own");
        }
    }
}
