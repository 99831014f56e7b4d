using BranchingBoltzmann.Cli.Options;

namespace BranchingBoltzmann.Tests.Cli;

public class ValuesTests
{
    [Theory]
    [InlineData("1", 1)]
    [InlineData("1e10", 10_000_000_000)]
    [InlineData("2.5E3", 2500)]
    [InlineData("1_000_000", 1_000_000)]
    [InlineData("9007199254740993", 9_007_199_254_740_993)]
    [InlineData("9223372036854775807", long.MaxValue)]
    public void Counts_are_read_exactly(string text, long count) => Assert.Equal(count, Values.Count(text));

    [Theory]
    [InlineData("30", 30)]
    [InlineData("30s", 30)]
    [InlineData("250ms", 0.25)]
    [InlineData("1.5 min", 90)]
    [InlineData("5m", 300)]
    [InlineData("2H", 7200)]
    [InlineData("1e1d", 864_000)]
    public void Durations_take_units(string text, double seconds) => Assert.Equal(seconds, Values.Duration(text).TotalSeconds);

    [Fact]
    public void A_share_is_a_percentage_or_a_fraction()
    {
        Assert.Equal(0.01, Values.Share("1%"));
        Assert.Equal(0.005, Values.Share("0.5 %"));
        Assert.Equal(0.01, Values.Share("0.01"));
        Assert.Contains("did you mean 5%?", Assert.Throws<FormatException>(() => Values.Share("5")).Message);
    }

    [Theory]
    [InlineData("2", new[] { 2.0 })]
    [InlineData("3, 1,2", new[] { 3.0, 1, 2 })]
    [InlineData("0:2:0.5", new[] { 0, 0.5, 1, 1.5, 2 })]
    [InlineData("0:0.7:0.1", new[] { 0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7 })]
    [InlineData("0:1:0.4", new[] { 0, 0.4, 0.8 })]
    [InlineData("1:1:1", new[] { 1.0 })]
    [InlineData("0:1:1e12", new[] { 0.0 })]
    [InlineData("0:1/2:1/4,5", new[] { 0, 0.25, 0.5, 5 })]
    public void A_sweep_gives_the_numbers_that_one_would_type(string text, double[] values) =>
        Assert.Equal(values, Values.Sweep(text));

    [Fact]
    public void A_line_has_its_ends_and_passes_through_zero_exactly() => Assert.Equal(
        [new(-0.1, 7, 0), new(0, 7, 1), new(0.1, 7, 2), new(0.2, 7, 3)], Values.Line("-0.1,7,0:0.2,7,3:4"));

    [Fact]
    public void Negative_zero_is_the_same_probe_as_zero() => Assert.False(double.IsNegative(Values.Vector("-0,0,0").X));

    [Fact]
    public void No_text_does_worse_than_be_refused()
    {
        string[] pieces = ["0", "1", "9", "e", "308", "-", ".", ",", ":", "/", "%", "s", "_", " ", "nan", "1e-320", "1e28"];
        Func<string, object>[] readers =
        [
            text => Values.Count(text), text => Values.Share(text), text => Values.Duration(text), Values.Line, Values.Sweep,
        ];
        var random = new Random(1);
        for (int i = 0; i < 1000; i++)
        {
            string text = string.Concat(random.GetItems(pieces, random.Next(7)));
            Assert.All(readers, read => Assert.True(Record.Exception(() => read(text)) is null or FormatException, text));
        }
    }
}
