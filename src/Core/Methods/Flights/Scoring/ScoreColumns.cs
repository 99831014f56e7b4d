using BranchingBoltzmann.Model;
using BranchingBoltzmann.Numerics;
using BranchingBoltzmann.Scoring;
using BranchingBoltzmann.Statistics;

namespace BranchingBoltzmann.Methods.Flights;

/// <summary>The distinct scores of the probes that share a run, in the order of a <see cref="DetectorTable"/>.</summary>
internal sealed class ScoreColumns
{
    private readonly GasModel model;
    private readonly IReadOnlyList<FlightMeasurement> measurements;
    private readonly List<(Detector Detector, List<IGrouping<Gate, Score>> Gates)> detectors;
    private readonly Dictionary<Score, int> numbers;

    public ScoreColumns(GasModel model, IReadOnlyList<FlightMeasurement> measurements)
    {
        (this.model, this.measurements) = (model, measurements);
        detectors =
        [
            .. from score in measurements.SelectMany(measurement => measurement.Scores).Distinct()
               group score by score.Detector into detector
               orderby detector.Key.Point is not null
               select (detector.Key, detector.GroupBy(score => score.Gate).ToList()),
        ];
        Scores = [.. detectors.SelectMany(detector => detector.Gates).SelectMany(gate => gate)];
        numbers = Scores.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Layout = ScoreLayout.Join([.. measurements.Select(measurement => measurement.Layout)]) with { Fault = true };
    }

    public IReadOnlyList<Score> Scores { get; }

    public IEnumerable<Detector> Detectors => detectors.Select(detector => detector.Detector);

    public int Points => Detectors.Count(detector => detector.Point is not null);

    public ScoreLayout Layout { get; }

    /// <summary>The column of each of a probe's scores.</summary>
    public int[] Of(FlightMeasurement measurement) => [.. measurement.Scores.Select(score => numbers[score])];

    /// <param name="table">The job's.</param>
    /// <param name="means">A pilot's mean of each column, at which quantities that are not linear are linearized.</param>
    /// <param name="controls">
    /// For each column, the multiple of each control variate to take off. Their sums follow the scores.
    /// </param>
    /// <param name="limits">Each detector's entries from <see cref="DetectorTable.Faint"/> on.</param>
    public DetectorTable Write(
        TableBuilder table, IReadOnlyList<double> means, IReadOnlyList<double> controls, Func<Detector, double[]> limits)
    {
        int start = table.Next, gate = start + detectors.Count * DetectorTable.DetectorSize, column = 0;
        foreach (var (detector, gates) in detectors)
        {
            table.Add(detector.Surface);
            table.Add(detector.Point?.Point ?? default);
            table.Add(detector.Point?.Normal ?? default);
            table.Add(gate, gate += gates.Count * DetectorTable.GateSize);
            table.Add(gates.Any(scores => scores.Any(score => score.Exchanges)) ? 1 : 0);
            table.Add(detector.Surface >= 0 && model.Walls[detector.Surface].IsReservoir ? 1 : 0);
            table.Add(limits(detector));
        }
        foreach (var scores in detectors.SelectMany(detector => detector.Gates))
        {
            table.Add(scores.Key.Time, scores.Key.LeastSquare, scores.Key.LeastEnergy, column, column += scores.Count());
            table.Add(scores.Key.Window);
        }

        int firstColumn = table.Next;
        foreach (var score in Scores)
        {
            table.Add((int)score.Kind);
            table.Add(score.First);
            table.Add(score.Second);
            table.Add(score.First == default ? 1 : 0, score.Second == default ? 1 : 0);
            table.AddColumn(model.Mixture.Numbers, species => score.Factor(model, species));
        }

        int readout = table.Next;
        int extra = controls.Count / Scores.Count;
        WriteReadout(table, means, controls, extra);
        return new(start, detectors.Count - Points, Points, firstColumn, Scores.Count + extra, readout, Layout.Channels);
    }

    private void WriteReadout(TableBuilder table, IReadOnlyList<double> means, IReadOnlyList<double> controls, int extra)
    {
        var channels = new (int Column, double Coefficient)[Layout.Channels][];
        int[][] places = ScoreLayout.Places([.. measurements.Select(measurement => measurement.Layout)]);
        foreach (var (probe, measurement) in measurements.Index())
        {
            int[] columns = Of(measurement);
            foreach (var (channel, row) in measurement.Channels([.. columns.Select(means.ElementAtOrDefault)]).Index())
            {
                channels[places[probe][channel]] = [.. columns.Zip(row).Where(term => term.Second != 0)];
            }
        }
        foreach (var terms in channels)
        {
            table.Add(terms.Length + extra);
            foreach (var (column, coefficient) in terms) table.Add(column, coefficient);
            for (int i = 0; i < extra; i++)
            {
                table.Add(Scores.Count + i, -terms.Sum(term => term.Coefficient * controls[extra * term.Column + i]));
            }
        }
    }
}
