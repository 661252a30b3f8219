using System.Globalization;
using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Binding;

/// <summary>Numbers at the edges of a <c>[Range]</c> are accepted just where the attribute accepts them.</summary>
public class RangeTests
{
    public class Gauge
    {
        public int Id { get; set; }

        [Range(1, 9)]
        public int Whole { get; set; } = 5;

        [Range(1, 9, MinimumIsExclusive = true)]
        public int Above { get; set; } = 5;

        [Range(1.0, 9.0, MaximumIsExclusive = true)]
        public double Below { get; set; } = 5;

        [Range(0.5, 9.5)]
        public decimal Fraction { get; set; } = 5;

        [Range(0.5, 9.5)]
        public int WholeAmongFractions { get; set; } = 5;

        [Range(1, 9)]
        public decimal FractionAmongWholes { get; set; } = 5;

        [Range(typeof(decimal), "1", "9")]
        public decimal Spelled { get; set; } = 5;
    }

    [Theory]
    [InlineData("Whole", "1", "0")]
    [InlineData("Whole", "9", "10")]
    [InlineData("Above", "2", "1")]
    [InlineData("Below", "8.5", "9")]
    [InlineData("Fraction", "0.5", "0.49")]
    [InlineData("Fraction", "9.5", "9.51")]
    [InlineData("WholeAmongFractions", "1", "0")]
    [InlineData("FractionAmongWholes", "9.4", "9.6")]
    [InlineData("Spelled", "9", "9.01")]
    public async Task Number_is_stored_up_to_the_edge_and_refused_beyond(string member, string within, string beyond)
    {
        await using var site = Depots.Start(new DepotSetup<Gauge>(), _ => $"<input name='Item.{member}' value='5'>", new Gauge());

        await (await site.OpenAsync()).SaveAsync(($"Item.{member}", within));
        var again = await (await site.OpenAsync()).Set($"Item.{member}", beyond).FailAsync();

        var stored = typeof(Gauge).GetProperty(member)!.GetValue(site.All<Gauge>().Single());
        Assert.Equal($"Item.{member}", Assert.Single(again.ErrorKeys));
        Assert.Equal(decimal.Parse(within, CultureInfo.InvariantCulture), Convert.ToDecimal(stored, CultureInfo.InvariantCulture));
    }
}
