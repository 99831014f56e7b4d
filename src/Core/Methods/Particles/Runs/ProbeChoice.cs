using BranchingBoltzmann.Scoring;

namespace BranchingBoltzmann.Methods.Particles;

/// <summary>How a stage reads one probe.</summary>
/// <param name="Settings">Its gauge's.</param>
/// <param name="Rung">The width that is scored.</param>
internal sealed record ProbeChoice(GaugeSettings Settings, int Rung)
{
    private const int Own = 6;

    public const int Size = GaugeSettings.Size + Own + GasFeature.Size;

    /// <inheritdoc cref="Gauge.PatternBias"/>
    public double PatternBias { get; init; }

    /// <inheritdoc cref="Gauge.LeftShare"/>
    public double LeftShare { get; init; }

    /// <summary>How many times the scored width has shown too large a bias, and been narrowed. It is not widened again.</summary>
    public int Narrowings { get; init; }

    /// <summary>Whether most of the cells' bias is taken off the result.</summary>
    public bool IsCorrected { get; init; }

    /// <summary>From the difference between two levels' results to the finer one's bias.</summary>
    public double BiasFactor { get; init; }

    /// <summary>The share of the difference from the next level that is taken off the fine one's result.</summary>
    public double Taken => IsCorrected ? Correction.Share * BiasFactor : 0;

    /// <summary>The share of that difference which the result may still be off by.</summary>
    public double Left => (IsCorrected ? Correction.Share : 1) * BiasFactor;

    /// <summary>
    /// The features at which its formula is made linear; null in the first stage, where each run takes its own.
    /// </summary>
    public double[]? Point { get; init; }

    public double[] Numbers =>
    [
        .. Settings.Numbers, Rung, PatternBias, LeftShare, Narrowings, IsCorrected ? 1 : 0, BiasFactor,
        .. Point ?? Enumerable.Repeat(double.NaN, GasFeature.Size),
    ];

    public static ProbeChoice Of(double[] numbers)
    {
        double[] own = numbers[GaugeSettings.Size..];
        return new(GaugeSettings.Of(numbers), (int)own[0])
        {
            PatternBias = own[1],
            LeftShare = own[2],
            Narrowings = (int)own[3],
            IsCorrected = own[4] != 0,
            BiasFactor = own[5],
            Point = double.IsNaN(own[Own]) ? null : own[Own..],
        };
    }

    public static ProbeChoice Of(Gauge gauge, int rung) =>
        new(gauge.Settings, gauge.HasWidth ? gauge.AtMost(rung) : 0)
        {
            PatternBias = gauge.PatternBias,
            LeftShare = gauge.LeftShare,
        };

    public Gauge Gauge(Arena arena, ProbeSpec probe) =>
        new(arena, probe, Settings) { PatternBias = PatternBias, LeftShare = LeftShare };
}
