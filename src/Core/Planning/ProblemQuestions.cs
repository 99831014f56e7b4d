using BranchingBoltzmann.Solving;

namespace BranchingBoltzmann.Planning;

/// <summary>Turns a valid problem into its questions: one for each measure, time, position, and velocity or threshold.</summary>
internal static class ProblemQuestions
{
    public static IReadOnlyList<Question> From(Problem problem)
    {
        var setting = new Setting(problem);
        return
        [
            .. from measure in problem.Measures
               from label in Labels(measure)
               select setting.Scene is { } scene
                   ? new WalledQuestion(setting, scene, measure, label)
                   : (Question)new OpenQuestion(setting, measure, label),
        ];
    }

    private static IEnumerable<ResultLabel> Labels(Measure measure) =>
        from time in OrNone(measure.Times)
        from position in OrNone(measure.Positions)
        from velocity in OrNone(measure.Velocities)
        from speed in OrNone(measure.SpeedAbove)
        from energy in OrNone(measure.EnergyAbove)
        from radius in OrNone(measure.RadiusAbove)
        select new ResultLabel(measure.Name, measure.Quantity.FileName(), measure.Quantity.Unit(), time)
        {
            Position = position,
            Velocity = velocity,
            SpeedAbove = speed,
            EnergyAbove = energy,
            RadiusAbove = radius,
            Surface = measure.Surface ?? measure.To,
        };

    private static IEnumerable<T?> OrNone<T>(IEnumerable<T> values) where T : struct =>
        values.Select(value => (T?)value).DefaultIfEmpty();
}
