using System.Globalization;
using Prebind.Testing;
using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Binding;

/// <summary>Formats and zones through <c>asp-for</c>: in stored rows, in rows from a template, and on a create form.</summary>
public class TagHelperNotationTests
{
    private static readonly DateTimeOffset Noon = new(2026, 1, 10, 12, 0, 0, TimeSpan.Zero);

    public class Tariff
    {
        public int Id { get; set; }

        [StringLength(5)]
        public string Name { get; set; } = "old";

        public decimal Share { get; set; } = 0.12345m;

        [DisplayFormat(DataFormatString = "{0:C}", ApplyFormatInEditMode = true)]
        public decimal Fee { get; set; } = 13.5m;

        public DateOnly? Due { get; set; }

        public DateTimeOffset Starts { get; set; } = Noon;

        public DateTimeOffset Agreed { get; set; } = Noon;

        public List<Band> Bands { get; set; } = [];
    }

    public class Band
    {
        public int Id { get; set; }

        public double Rate { get; set; }

        public DateTimeOffset? From { get; set; }
    }

    [Theory]
    [InlineData("en-US", "/Edit/1", false)]
    [InlineData("en-US", "/Edit/1", true)]
    [InlineData("de-DE", "/Edit", true)]
    [InlineData("tr-TR", "/Edit", false)]
    [InlineData("ja-JP", "/Edit/1", true)]
    public async Task Typed_values_are_stored_as_meant(string culture, string url, bool failsFirst)
    {
        await using var site = Start();
        var visitor = site.NewVisitor(culture: culture);
        var form = await visitor.Client.OpenFormAsync(url);
        Assert.Equal(("2026-01-10T07:00", "2026-01-10T07:00"), (form["Item.Starts"], form["Item.Agreed"]));
        form.Set("Item.Share", "20").Set("Item.Due", "5.6.2027").Set("Item.Starts", "2026-07-01T08:00")
            .AddRow("Item.Bands", ("Rate", "７％"), ("From", "2026-12-24T19:00"));
        visitor.Sending("Accept-Language", "fr-FR");

        form = failsFirst ? (await form.Set("Item.Name", "too long").SubmitAsync()).GetForm() : form;
        var reply = await form.Set("Item.Name", "new").SubmitAsync();

        Assert.Empty(reply.Errors);
        var stored = Stored(site).Single(tariff => tariff.Name == "new");
        Assert.Equal((0.2m, 13.5m, new DateOnly(2027, 6, 5)), (stored.Share, stored.Fee, stored.Due));
        Assert.Equal((Instant("2026-07-01T12:00Z"), Noon), (stored.Starts, stored.Agreed));
        Assert.Equal((0.07, Instant("2026-12-25T00:00Z")), (stored.Bands[^1].Rate, stored.Bands[^1].From));
    }

    [Theory]
    [InlineData("en-US")]
    [InlineData("he-IL")]
    [InlineData("ar-SA")]
    [InlineData("fa-IR")]
    public async Task Untouched_form_writes_nothing(string culture)
    {
        await using var site = Start();
        var form = await site.NewVisitor(culture: culture).Client.OpenFormAsync("/Edit/1");

        var reply = await form.SubmitAsync();

        Assert.Equal((HttpStatusCode.Redirect, "2026-01-10T07:00"), (reply.Response.StatusCode, form["Item.Bands[0].From"]));
        Assert.Empty(site.Sql.Starting("UPDATE"));
    }

    private static DateTimeOffset Instant(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    private static List<Tariff> Stored(Site site)
    {
        List<Tariff> stored = [];
        site.In<Tariff>(db => stored.AddRange(db.Set<Tariff>().Include(tariff => tariff.Bands.OrderBy(band => band.Id))));
        return stored;
    }

    private static Site Start()
    {
        var page = Site.Of<EditItem<Tariff>>("Tariff");
        page.Options = options => options.TimeZone = _ => TimeZoneInfo.FindSystemTimeZoneById("America/New_York");
        return Depots.Start(page, new DepotSetup<Tariff>(), isStrict: true, new Tariff { Bands = [new Band { Rate = 0.155, From = Noon }] });
    }
}
