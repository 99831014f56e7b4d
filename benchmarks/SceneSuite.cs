using System.CommandLine;
using System.Text.Json;
using BranchingBoltzmann.Tests.Scenes;
using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>Solves generated scenes whose answers are known, and counts how often a trusted result is right.</summary>
internal static class SceneSuite
{
    private static readonly Argument<int> Count =
        new("count") { Description = "Scenes of each family.", DefaultValueFactory = _ => 26 };
    private static readonly Argument<int> Seed =
        new("seed") { Description = "The first scene's number.", DefaultValueFactory = _ => 1 };
    private static readonly Argument<double> Seconds =
        new("seconds") { Description = "For each solve.", DefaultValueFactory = _ => 10 };
    private static readonly Option<string[]> Families = new("--family") { AllowMultipleArgumentsPerToken = true };
    private static readonly Option<bool> Collisions = new("--collisions") { Description = "The families with collisions." };
    private static readonly Option<MethodKind[]> Methods = new("--method") { AllowMultipleArgumentsPerToken = true };
    private static readonly Option<double?> Precision = new("--precision");
    private static readonly Option<int?> Threads = new("--threads");
    private static readonly Option<string> Keep = new("--keep") { Description = "A folder for the files of the results listed." };
    private static readonly Option<string> Truths =
        new("--truths") { Description = "A folder that keeps each scene with its truths, for the next run." };
    private static readonly Option<bool> CountsCpu =
        new("--cpu") { Description = "The seconds are CPU time: for a busy machine." };
    private static readonly Option<bool> Untrusted = new("--untrusted") { Description = "Also list what is not trusted." };
    private static readonly Option<bool> Every = new("--every") { Description = "List every result." };

    public static int Run(string[] args)
    {
        Families.AcceptOnlyFromAmong([.. Family.All.Select(family => family.Name)]);
        var command = new RootCommand
        {
            Count, Seed, Seconds, Collisions, Families, Methods, Precision, Threads, CountsCpu, Keep, Truths, Untrusted, Every,
        };
        command.SetAction(Run);
        return command.Parse(args).Invoke();
    }

    private static int Run(ParseResult given)
    {
        Family[] families = given.GetValue(Families) is [_, ..] named ? [.. named.Select(Family.Named)]
            : given.GetValue(Collisions) ? [.. Family.Colliding]
            : [.. Family.All.Except(Family.Colliding)];
        List<(Family Family, MethodKind Method, Attempt Attempt)> all = [];
        Markdown.Header(
            "family", "method", "results", "trusted", "refused", "within 2 errors", "worst, in errors", "CPU seconds");
        foreach (var family in families)
        {
            var scenes = Enumerable.Range(given.GetValue(Seed), given.GetValue(Count))
                .ToDictionary(number => number, number => Draw(given, family, number));
            foreach (var method in MethodsFor(given, family))
            {
                var before = Environment.CpuUsage.TotalTime;
                List<Attempt> attempts =
                [
                    .. from scene in scenes
                       where scene.Value.Methods.Count == 0 || scene.Value.Methods.Contains(method)
                       from attempt in Judge(given, family, scene.Key, scene.Value, method)
                       select attempt,
                ];
                if (attempts.Count == 0) continue;
                Print(family.Name, $"{method}", attempts, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
                all.AddRange(attempts.Select(attempt => (family, method, attempt)));
            }
        }
        foreach (var some in all.GroupBy(one => one.Method, one => one.Attempt)) Print("all", $"{some.Key}", some, null);
        Print("all", "all", all.Select(one => one.Attempt), Environment.CpuUsage.TotalTime.TotalSeconds);
        Console.WriteLine();

        // Without collisions every method gets every scene, and one that was asked for by name need only say that it is unfit.
        var collides = all.ToLookup(one => Family.Colliding.Contains(one.Family));
        var whole = new Coverage([.. all.Select(one => one.Attempt)]);
        var colliding = new Coverage([.. collides[true].Select(one => one.Attempt)]);
        var automatic = new Coverage([.. collides[false].Where(one => one.Method == MethodKind.Auto).Select(one => one.Attempt)]);
        bool passed = whole.Trusted > 0 && !whole.Failures.Any() && whole.WithinTwo >= Coverage.LeastWithinTwo * whole.Tested
            && automatic.Trusted >= Coverage.LeastTrusted * automatic.Results
            && colliding.Trusted >= Coverage.LeastTrustedWithCollisions * colliding.Results;
        double least = colliding.Results > 0 ? Coverage.LeastTrustedWithCollisions : Coverage.LeastTrusted;
        Console.WriteLine(
            Markdown.Target($"No failure, {Coverage.LeastWithinTwo:P0} within 2 errors, and {least:P0} trusted", passed));
        return passed ? 0 : 1;
    }

    private static MethodKind[] MethodsFor(ParseResult given, Family family) =>
        given.GetValue(Methods) is [_, ..] named ? named
        : Family.Colliding.Contains(family) ? Enum.GetValues<MethodKind>()
        : [MethodKind.Auto, MethodKind.Trees, MethodKind.Particles];

    /// <summary>A file holds a scene's text with its truths, so the two cannot part. The solver's own are never kept.</summary>
    private static Scene Draw(ParseResult given, Family family, int number)
    {
        string? file = given.GetValue(Truths) is { } folder
            ? Path.Join(Directory.CreateDirectory(folder).FullName, Invariant($"{family.Name}-{number}.json"))
            : null;
        var scene = File.Exists(file) ? JsonSerializer.Deserialize<Scene>(File.ReadAllText(file))! : family.Member(number);
        if (file is not null && !File.Exists(file)) File.WriteAllText(file, JsonSerializer.Serialize(scene));

        // The original has a seed of its own, so that the two errors are independent, and is solved more finely.
        return Attempt.WithTruths(scene, original => Solve(given, family, ~number, original, MethodKind.Auto, finer: 1.5));
    }

    private static Attempt[] Solve(ParseResult given, Family family, int number, Scene scene, MethodKind method, double finer = 1)
    {
        var (limit, start) = (TimeSpan.FromSeconds(finer * finer * given.GetValue(Seconds)), Environment.CpuUsage.TotalTime);
        bool countsCpu = given.GetValue(CountsCpu);
        var stop = new CancellationTokenSource();
        void Look(object? _)
        {
            if (countsCpu && Environment.CpuUsage.TotalTime - start > limit) stop.Cancel();
        }
        using var watch = new Timer(Look, null, 50, 50);
        var options = new SolveOptions
        {
            Method = method,
            Seed = (uint)number,
            Precision = (given.GetValue(Precision) ?? (Family.Colliding.Contains(family) ? family.Precision : 0.01)) / finer,
            MaxTime = countsCpu ? TimeSpan.FromHours(1) : limit,
            Threads = given.GetValue(Threads),
        };
        return Attempt.Of(Invariant($"{family.Name} {number}, {method}"), scene, options, stop.Token);
    }

    private static Attempt[] Judge(ParseResult given, Family family, int number, Scene scene, MethodKind method)
    {
        var attempts = Solve(given, family, number, scene, method);
        var notable = Array.FindAll(
            attempts,
            a => a.IsWrong || a.Fault is not null || given.GetValue(Every) || (given.GetValue(Untrusted) && !a.IsTrusted));
        foreach (string line in notable.Select(attempt => attempt.ToString()).Distinct()) Console.Error.WriteLine(line);
        if (notable.Length > 0 && given.GetValue(Keep) is { } folder)
        {
            Attempt.Save(scene, Path.Join(folder, Invariant($"{family.Name}-{number}")));
        }
        return attempts;
    }

    private static void Print(string family, string method, IEnumerable<Attempt> attempts, double? seconds)
    {
        var coverage = new Coverage([.. attempts]);
        string counts = Invariant($"{coverage.Results} | {coverage.Trusted} | {coverage.Refused}");
        Markdown.Row(
            $"{family} | {method} | {counts} | {coverage.WithinTwo} of {coverage.Tested} | {coverage.Worst:G2} | {seconds:F1}");
    }
}
