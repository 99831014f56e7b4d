using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BranchingBoltzmann.Numerics;

namespace BranchingBoltzmann.Statistics;

/// <summary>Turns a sheet into a tally in two passes over each series: its mean, then the powers of its deviations.</summary>
internal static class SheetReduction
{
    public static Tally Reduce(ScoreSheet sheet, Extremes[]? earlier)
    {
        var layout = sheet.Layout;
        int rows = sheet.Rows;
        var series = new CentralMoments[Tally.SeriesCount(layout)];
        var extremes = new Extremes[layout.Components];
        double[] coMoments = layout.Moments < 2 ? [] : new double[Tally.CoMomentCount(layout)];
        double[] scratch = ArrayPool<double>.Shared.Rent(rows * Math.Max(1, layout.Moments));

        Span<double> Scores(int slot) => scratch.AsSpan(slot * rows, rows);
        Span<double> Value(int index) => sheet.Column(layout.FirstValueColumn + index);
        for (int channel = 0; channel < layout.Channels; channel++)
        {
            int moment = channel - layout.Components;
            Span<double> coefficients = sheet.Column(ScoreLayout.FirstCoefficientColumn + channel);
            Span<double> scores = Scores(Math.Max(0, moment));
            series[channel] = Score(coefficients, Value(layout.ScoredValue), sheet.Column(ScoreLayout.ReferenceColumn), scores);
            for (int other = 0; other < moment; other++)
            {
                coMoments[moment * (moment - 1) / 2 + other] =
                    CoMoment(scores, series[channel].Mean, Scores(other), series[layout.Components + other].Mean);
            }
            if (moment >= 0) continue;

            extremes[channel] = Extremes.Of(scores, earlier?[channel]);
            for (int step = 0; layout.Walls && step < 2; step++)
            {
                series[layout.Channels + 2 * channel + step] = Score(coefficients, Value(step), Value(step + 1), scores);
            }
        }
        ArrayPool<double>.Shared.Return(scratch);

        var (lostTrees, lostCode) = layout.Walls ? Lost(Value(ScoreLayout.LostValue)) : default;
        return new(layout, rows, series, coMoments, extremes)
        {
            Edges = sheet.Edges,
            Steps = sheet.Steps,
            LostTrees = lostTrees,
            LostCode = lostCode,
        };
    }

    /// <summary>Writes coefficient × (value − reference) to <paramref name="scores"/>, and returns their moments.</summary>
    [MethodImpl(Hot.Stage)]
    private static CentralMoments Score(
        Span<double> coefficients, Span<double> values, Span<double> references, Span<double> scores)
    {
        // Summing differences from the first score keeps the mean of equal scores exact.
        double first = coefficients[0] * (values[0] - references[0]);
        Span<Vector<double>> c = Wide(coefficients), v = Wide(values), r = Wide(references), s = Wide(scores);
        Vector<double> sums = default, spreads = default, origin = new(first);
        for (int i = 0; i < s.Length; i++)
        {
            var difference = (s[i] = c[i] * (v[i] - r[i])) - origin;
            sums += difference;
            spreads += Vector.Abs(difference);
        }
        double sum = Vector.Sum(sums), spread = Vector.Sum(spreads);
        for (int row = s.Length * Vector<double>.Count; row < scores.Length; row++)
        {
            double difference = (scores[row] = coefficients[row] * (values[row] - references[row])) - first;
            sum += difference;
            spread += Math.Abs(difference);
        }
        return Deviations(scores, first + sum / scores.Length, CentralMoments.UnitFor(spread));
    }

    [MethodImpl(Hot.Stage)]
    private static CentralMoments Deviations(Span<double> scores, double mean, double unit)
    {
        if (unit == 0) return new(mean, 0, 0, 0, 0);
        double perUnit = 1 / unit;
        Vector<double> squares = default, cubes = default, fourths = default, center = new(mean), scale = new(perUnit);
        foreach (var score in Wide(scores))
        {
            Vector<double> deviation = (score - center) * scale, square = deviation * deviation;
            squares += square;
            cubes += square * deviation;
            fourths += square * square;
        }
        double m2 = Vector.Sum(squares), m3 = Vector.Sum(cubes), m4 = Vector.Sum(fourths);
        foreach (double score in scores[(Wide(scores).Length * Vector<double>.Count)..])
        {
            double deviation = (score - mean) * perUnit, square = deviation * deviation;
            (m2, m3, m4) = (m2 + square, m3 + square * deviation, m4 + square * square);
        }
        return new(mean, unit, m2, m3, m4);
    }

    [MethodImpl(Hot.Stage)]
    private static double CoMoment(Span<double> x, double meanX, Span<double> y, double meanY)
    {
        Span<Vector<double>> wideX = Wide(x), wideY = Wide(y);
        Vector<double> sums = default, centerX = new(meanX), centerY = new(meanY);
        for (int i = 0; i < wideX.Length; i++) sums += (wideX[i] - centerX) * (wideY[i] - centerY);
        double sum = Vector.Sum(sums);
        for (int row = wideX.Length * Vector<double>.Count; row < x.Length; row++) sum += (x[row] - meanX) * (y[row] - meanY);
        return sum;
    }

    [MethodImpl(Hot.Stage)]
    private static (long Trees, double Code) Lost(Span<double> codes)
    {
        (long trees, double largest) = (0, 0);
        foreach (double code in codes)
        {
            if (code > 0) (trees, largest) = (trees + 1, Math.Max(largest, code));
        }
        return (trees, largest);
    }

    [MethodImpl(Hot.Inline)]
    private static Span<Vector<double>> Wide(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}
