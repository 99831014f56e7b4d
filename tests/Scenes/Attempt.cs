using static System.FormattableString;

namespace BranchingBoltzmann.Tests.Scenes;

/// <summary>How the solver did on one measure of a scene.</summary>
/// <param name="Label">The family, the scene's number and the method, which are enough to run it again.</param>
/// <param name="Truth">The right answer.</param>
/// <param name="Result">Null if the scene was refused, or the solver failed.</param>
/// <param name="Fault">What is wrong apart from the number: a crash, advice that does not fit, or too wide a bias.</param>
internal sealed record Attempt(string Label, Truth Truth, Result? Result, string? Fault)
{
    /// <summary>Why the solver would not take the scene.</summary>
    public string? Refusal { get; init; }

    /// <summary>A result whose truth was to come from the solver, and did not, has shown nothing.</summary>
    public bool IsTrusted => Result?.Verdict == Verdict.Trusted && !double.IsNaN(Truth.Value);

    /// <summary>Whether the truth is sharp enough to test an error bar, and not only to catch a gross fault.</summary>
    public bool TestsErrorBar =>
        Result is { StandardError: > 0 } && Truth.Slack * Math.Abs(Truth.Value) < Result.StandardError / 2;

    /// <summary>The gap to the truth, less the biases that either side declares, in standard errors of the difference.</summary>
    public double Deviation
    {
        get
        {
            double gap = Result!.Mean - Truth.Value;
            double beyond = Math.Abs(gap) - (Result.Truncation ?? 0) - Truth.Slack * Math.Abs(Truth.Value);
            return beyond <= 0 ? 0 : Math.CopySign(beyond, gap) / double.Hypot(Result.StandardError, Truth.Error);
        }
    }

    public bool IsWrong => IsTrusted && !(Math.Abs(Deviation) <= 5);

    /// <summary>Solves a scene through its text and the public API alone.</summary>
    public static Attempt[] Of(string label, Scene scene, SolveOptions options, CancellationToken cancellation = default)
    {
        var truths = scene.Truths.Concat(scene.Patches.Select(patch => patch.Truth));
        var folder = Directory.CreateTempSubdirectory("bboltz-scene");
        try
        {
            var problem = Problem.Load(Save(scene, folder.FullName));
            var solution = Solver.Solve(problem, options with { Map = scene.Patches.Count > 0 }, null, cancellation);
            Result[] results = [.. solution.Results, .. scene.Patches.Select(patch => Read(solution, patch))];
            Attempt Judge(Truth truth, int i) =>
                new(label, truth, results[i], Misfit(results[i].Reason, scene, options) ?? Vagueness(results[i], options));
            return [.. truths.Select(Judge)];
        }
        catch (ProblemException refusal)
        {
            string? fault = Misfit(refusal.Message, scene, options);
            return [.. truths.Select(truth => new Attempt(label, truth, null, fault) { Refusal = refusal.Message })];
        }
        catch (Exception crash)
        {
            string summary = string.Concat(crash.GetBaseException().ToString().Split('\n').Take(3));
            return [.. truths.Select(truth => new Attempt(label, truth, null, summary))];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>A scene with its truths: where it has an original, what the solver trusts of that.</summary>
    public static Scene WithTruths(Scene scene, Func<Scene, Attempt[]> solve)
    {
        static Truth From(Attempt attempt) => attempt.Result is { Verdict: Verdict.Trusted } result
            ? new(result.Mean, result.StandardError, (result.Truncation ?? 0) / Math.Abs(result.Mean))
            : new(double.NaN);
        return scene.Original is { } original ? scene with { Truths = [.. solve(original).Select(From)] } : scene;
    }

    /// <summary>Writes a scene's files, with its truths as comments, and gives the problem file's path.</summary>
    public static string Save(Scene scene, string folder)
    {
        Directory.CreateDirectory(folder);
        foreach (var (name, mesh) in scene.Meshes) File.WriteAllText(Path.Join(folder, name), mesh);
        var truths = scene.Truths.Select(
            (truth, i) => Invariant($"# The truth of measure {i + 1}: {truth.Value:G7} ± {truth.Error:G2}\n"));
        File.WriteAllText(Path.Join(folder, "scene.toml"), string.Concat(truths) + scene.Text);
        return Path.Join(folder, "scene.toml");
    }

    public override string ToString() => Result is not { } result
        ? $"{Label}: {Fault ?? "refused:"} {Refusal?.Split('\n')[0]}"
        : Invariant($"{Label}: {result.Name} {result.Quantity} {result.Mean:G5} ± {result.StandardError:G2} ")
            + Invariant($"(truncation {result.Truncation ?? 0:G2}) for {Truth.Value:G5} ± {Truth.Error:G2} ")
            + Invariant($"(slack {Truth.Slack:G2}), {Deviation:F1} errors off, {result.Verdict} by {result.Method} ")
            + Invariant($"after {result.Realizations}. {Fault} {result.Reason}").Trim();

    /// <summary>The triangle of the first layer of the first map that is nearest to a patch, as a result.</summary>
    private static Result Read(Solution solution, Patch patch)
    {
        if (solution.Maps is not [var map, ..]) return new() { Mean = double.NaN, Reason = "There is no map." };
        double Apart(int triangle) => Enumerable.Range(0, 3)
            .Select(corner => map.Vertices[map.Corners[3 * triangle + corner]])
            .Aggregate(-3 * new V(patch.X, patch.Y, patch.Z), (sum, vertex) => sum + new V(vertex.X, vertex.Y, vertex.Z)).Length;
        var (nearest, layer, total) = (Enumerable.Range(0, map.Triangles).MinBy(Apart), map.Layers[0], solution.Results[0]);
        return new()
        {
            Label = new(Invariant($"triangle {nearest}"), total.Quantity, total.Unit, null),
            Mean = layer.Values[nearest],
            StandardError = layer.Errors[nearest],
            Verdict = layer.Trusted[nearest] ? Verdict.Trusted : Verdict.Inconclusive,
            Method = total.Method,
            Realizations = total.Realizations,
        };
    }

    /// <summary>
    /// The truncation is taken off a result's distance from the truth, so it must not be the solver's to choose.
    /// </summary>
    private static string? Vagueness(Result result, SolveOptions options) =>
        result.Verdict == Verdict.Trusted
        && result.Truncation > 1.1 * Math.Max(result.StandardError, (options.Precision ?? 0) * Math.Abs(result.Mean))
            ? "It is trusted with a truncation beyond both its error and the precision."
            : null;

    private static string? Misfit(string? advice, Scene scene, SolveOptions options)
    {
        string[] unfit =
        [
            .. scene.Collides ? [] : (string[])["generations", "DSMC", "Knudsen"],
            $"try MethodKind.{options.Method}",
        ];
        return unfit.FirstOrDefault(words => advice?.Contains(words, StringComparison.OrdinalIgnoreCase) == true) is { } found
            ? $"The advice speaks of \"{found}\"."
            : null;
    }
}
