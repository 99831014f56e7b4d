namespace BranchingBoltzmann.Solving;

/// <summary>
/// Keeps advice from leading in a circle. Trees name another method only if <c>auto</c> has not weighed it. Every other method
/// points to <c>auto</c> alone, and where that chose it, to nothing but a rougher answer.
/// </summary>
internal static class MethodAdvice
{
    /// <summary>What a method beside trees says where another might do better. The planner rewords it for the request.</summary>
    public const string TryAnother = "try --method auto";

    /// <summary>What is left where every method has been weighed.</summary>
    public const string AskForLess = "ask for a lower --precision";

    public static Plan For(PlanRequest request, Plan plan)
    {
        string instead = request.FixedCount ? "give a --precision in place of a count, and leave the --method to auto"
            : request.Method == MethodKind.Auto ? AskForLess
            : TryAnother;
        string Reword(string advice) => advice.Replace(TryAnother, instead, StringComparison.Ordinal);
        return plan with
        {
            Advice = plan.Advice is null ? null : Reword(plan.Advice),
            KnownUnreliable = plan.KnownUnreliable is null ? null : Reword(plan.KnownUnreliable),
            Unseen = plan.Unseen is { } unseen ? unseen with { Help = Reword(unseen.Help) } : null,
            Parts = [.. plan.Parts.Select(part => For(request, part))],
            Components =
            [
                .. plan.Components.Select(component => component with
                {
                    Biases = [.. component.Biases.Select(bias => bias with { Help = Reword(bias.Help) })],
                }),
            ],
        };
    }
}
