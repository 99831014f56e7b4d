using static System.FormattableString;

namespace BranchingBoltzmann.Benchmarks;

/// <summary>Known flows beside our results, with no option but the precision.</summary>
internal static class FlowTable
{
    /// <param name="flows">All that there are.</param>
    /// <param name="names">Parts of the names of those to run; none for all.</param>
    /// <returns>1 if a result is not trusted or disagrees, or else 0.</returns>
    public static int Run(IEnumerable<KnownFlow> flows, string[] names)
    {
        Markdown.Header("flow", "precision", "reference", "bboltz", "truncation", "verdict", "method", "seconds");
        bool passed = true;
        foreach (var flow in flows.Where(flow => names.Length == 0 || names.Any(flow.Name.Contains)))
        {
            var solution = flow.Solve(new() { Precision = flow.Precision, MaxTime = TimeSpan.FromMinutes(5) });
            string seconds = Invariant($"{solution.Seconds:0.0}");
            foreach (var (number, result) in solution.Results.Index())
            {
                bool isRight = flow.IsRight(result, number);
                string values = Invariant($"{flow.Answers[number]:G5} | {CaseTable.Text(result.Mean, result.StandardError)}");
                string outcome = $"{Markdown.Target($"{result.Verdict}", isRight)} | {result.Method}".ToLowerInvariant();
                Markdown.Row(
                    $"{flow.Name} | {100 * flow.Precision:0.#} % | {values} | {result.Truncation:0.0e0} | {outcome} | {seconds}");
                passed &= isRight;
                seconds = "";
            }
        }
        return passed ? 0 : 1;
    }
}
