using System.Globalization;
using Microsoft.AspNetCore.Builder;

namespace Toolkit.Tests.Reliability;

/// <summary>Whatever a view can show, the form reads back: in every installed culture, for each type and its standard formats.</summary>
public class CulturePropertyTests
{
    private const int Seed = 20261220;

    private static readonly (string Member, string Formats, Func<Random, IFormattable> Make)[] Kinds =
    [
        ("Decimal", "G C N F E P0 P", random => random.NextInt64(-99_999_999_999, 99_999_999_999) / 1000m),
        ("Double", "G R C N F4 E P", random => Math.Round((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(0, 9)), 4)),
        ("Float", "G N1", random => random.Next(-99_999, 99_999) / 8f),
        ("Int", "G D8 N0 N C P0 X B", random => random.Next(-9_999_999, 9_999_999)),
        ("Long", "G N0 F", random => random.NextInt64(long.MinValue, long.MaxValue)),
        ("Byte", "G X2", random => (byte)random.Next(256)),
        ("Unsigned", "G N0", random => (ulong)random.NextInt64()),
        ("DateTime", "d D f F g G M O R s t T u U Y", random => Moment(random)),
        ("Offset", "d F G O R u", random => new DateTimeOffset(Moment(random), TimeSpan.FromMinutes(30 * random.Next(-24, 24)))),
        ("Date", "d D M O R Y", random => DateOnly.FromDateTime(Moment(random))),
        ("Time", "t T O R", random => TimeOnly.FromDateTime(Moment(random))),
        ("Span", "c g G", random => TimeSpan.FromMilliseconds(random.NextInt64(-999_999_999, 999_999_999))),
    ];

    private static readonly (int Row, string Member, string Format, Func<Random, IFormattable> Make)[] Fields =
        [.. from kind in Kinds from format in kind.Formats.Split(' ').Index() select (format.Index, kind.Member, format.Item, kind.Make)];

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "Each member is named for its type.")]
    public class Row
    {
        public decimal? Decimal { get; set; }

        public double? Double { get; set; }

        public float? Float { get; set; }

        public int? Int { get; set; }

        public long? Long { get; set; }

        public byte? Byte { get; set; }

        public ulong? Unsigned { get; set; }

        public DateTime? DateTime { get; set; }

        public DateTimeOffset? Offset { get; set; }

        public DateOnly? Date { get; set; }

        public TimeOnly? Time { get; set; }

        public TimeSpan? Span { get; set; }
    }

    public class Reading(Probe probe) : PageModel
    {
        [BindOnto]
        public List<Row> Rows { get; set; } = [.. Enumerable.Range(0, Fields.Max(own => own.Row) + 1).Select(_ => new Row())];

        public void OnPost() => probe.Seen = Rows;
    }

    [Fact]
    public async Task Every_standard_format_is_read_back_in_every_culture()
    {
        await using var site = Site.Of<Reading>((_, html) =>
            $"{TestPages.Each(Fields, (field, _) => $"{html.TextBox($"Rows[{field.Row}].{field.Member}", null, $"{{0:{field.Format}}}")}")}");
        site.Middleware = app => app.Use((http, next) =>
        {
            CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(http.Request.Query["culture"].ToString());
            return next(http);
        });
        var random = new Random(Seed);
        var cultures = CultureInfo.GetCultures(CultureTypes.AllCultures);
        var faults = new List<string>();
        Assert.True(cultures.Length > 100, "The machine lacks ICU's cultures.");

        foreach (var culture in cultures)
        {
            var form = await site.OpenAsync($"/Edit?culture={culture.Name}");
            var typed = Fields.Select(field => (Name: $"Rows[{field.Row}].{field.Member}", Text: (string?)field.Make(random).ToString(field.Format, culture))).ToArray();

            // Each gets a message, which quotes it.
            var refused = await form.SubmitAsync([.. typed.Select(field => (field.Name, (string?)$"{{0}}{field.Text}?"))]);
            Assert.Equal(Fields.Length, refused.ErrorKeys.Count);

            await form.SubmitAsync(typed);
            foreach (var ((row, member, format, _), (_, text)) in Fields.Zip(typed))
            {
                var read = (IFormattable?)typeof(Row).GetProperty(member)!.GetValue(((List<Row>)site.Probe.Seen!)[row]);
                if (read?.ToString(format, culture) != text)
                {
                    faults.Add($"{culture.Name} {member} {format}: '{text}' became '{read?.ToString(format, culture)}'");
                }
            }
        }

        Assert.True(faults.Count == 0, $"{faults.Count} faults:\n{string.Join('\n', faults.Take(100))}");
    }

    // Within the years that every calendar has.
    private static DateTime Moment(Random random) => new DateTime(1950, 1, 1).AddSeconds(random.NextInt64(3_000_000_000));
}
