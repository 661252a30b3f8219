using System.Globalization;
using NodaTime;
using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Binding;

/// <summary>Values as people type them.</summary>
public class TypedValueTests
{
    public class Offer
    {
        public int Id { get; set; }

        [StringLength(5)]
        public string Name { get; set; } = "old";

        public int Count { get; set; } = 1500;

        public decimal Amount { get; set; } = 1500;

        [DisplayFormat(DataFormatString = "{0:C}", ApplyFormatInEditMode = true)]
        public decimal Price { get; set; } = 13.5m;

        [DisplayFormat(DataFormatString = "{0:P0}", ApplyFormatInEditMode = true)]
        public double Rate { get; set; } = 0.15;

        [DisplayFormat(DataFormatString = "{0:P0}", ApplyFormatInEditMode = true)]
        public double? Bonus { get; set; }

        public DateOnly Day { get; set; } = new(2021, 3, 4);

        public DateTime Start { get; set; } = new(2021, 3, 4, 5, 6, 0);

        public TimeSpan Span { get; set; } = TimeSpan.FromMinutes(5);
    }

    // As a number, so that it has no Kind on any database.
    private static DepotSetup<Offer> Setup => new() { Map = model => model.Entity<Offer>().Property(offer => offer.Start).HasConversion<long>() };

    [Theory]
    [InlineData("en-US", "Price", null, "$14.25", "14.25")]
    [InlineData("en-US", "Price", null, "1,014.25", "1014.25")]
    [InlineData("en-US", "Price", null, "-$2", "-2")]
    [InlineData("de-DE", "Price", null, "1.014,25€", "1014.25")]
    [InlineData("en-US", "Rate", null, "20%", "0.2")]
    [InlineData("en-US", "Rate", null, "20", "0.2")]
    [InlineData("de-DE", "Rate", null, "7,5 %", "0.075")]
    [InlineData("en-US", "Bonus", null, "20", "0.2")]
    [InlineData("en-US", "Rate", "{0}", "0.2", "0.2")]
    [InlineData("en-US", "Amount", "{0:P0}", "20", "0.2")]
    [InlineData("en-US", "Amount", "{0:0}%", "20%", "20")]
    [InlineData("en-US", "Amount", "{0:0.0} kg", "2.5 kg", "2.5")]
    [InlineData("en-US", "Amount", "{0:0.00;(0.00)}", "(2.50)", "-2.5")]
    [InlineData("en-US", "Count", "{0:X}", "10", "16")]
    [InlineData("en-US", "Count", "{0:000-000}", "012-345", "12345")]
    [InlineData("en-US", "Count", null, "#102030", "1056816")]
    [InlineData("he-IL", "Amount", null, "-7.5", "-7.5")]
    [InlineData("sv-SE", "Amount", null, "-1 007,5", "-1007.5")]
    [InlineData("ja-JP", "Count", null, "１２３", "123")]
    [InlineData("ja-JP", "Amount", null, "－１，２３４．５", "-1234.5")]
    [InlineData("ar-SA", "Amount", null, "-١٢٫٥", "-12.5")]
    [InlineData("fa-IR", "Amount", null, "۱۲.۵", "12.5")]
    [InlineData("en-US", "Count", null, "१२३", "123")]
    [InlineData("ja-JP", "Day", "{0:d}", "２０２２／０５／０６", "2022-05-06")]
    [InlineData("en-US", "Day", "{0:dd/MM/yyyy}", "05/06/2022", "2022-06-05")]
    [InlineData("en-US", "Day", "{0:dd/MM/yyyy}", "5/6/2022", "2022-06-05")]
    [InlineData("en-US", "Start", "{0:t}", "7:08 PM", "2021-03-04 19:08")]
    [InlineData("en-US", "Start", "{0:t}", "19:08", "2021-03-04 19:08")]
    [InlineData("en-US", "Start", "{0:t}", "5/6/2022 19:08", "2022-05-06 19:08")]
    [InlineData("en-US", "Start", "{0:d}", "5/6/2022", "2022-05-06 05:06")]
    [InlineData("en-US", "Day", "{0:M}", "May 6", "2021-05-06")]
    [InlineData("en-US", "Day", "{0:M}", "May 6, 2026", "2026-05-06")]
    [InlineData("en-US", "Span", null, "23:30", "23:30:00")]
    [InlineData("en-US", "Span", "{0:mm\\:ss}", "7:30", "00:07:30")]
    public async Task Typed_text_is_stored_as_meant(string culture, string member, string? format, string text, string expected)
    {
        await using var site = Start(member, format);

        await (await site.NewVisitor(culture: culture).OpenAsync("/Edit/1")).Set($"Item.{member}", text).SaveAsync();

        Assert.Equal(expected, Stored(site, member));
    }

    [Theory]
    [InlineData("Amount", null, "20%")]
    [InlineData("Price", null, "€5")]
    [InlineData("Price", null, "1,5")]
    [InlineData("Count", "{0:C}", "$1.50")]
    [InlineData("Day", "{0:M}", "February 29")]
    [InlineData("Span", null, "1:90")]
    [InlineData("Span", "{0:mm\\:ss}", "75:00")]
    [InlineData("Day", "{0:dd/MM/yyyy}", "12/31/2022")]
    public async Task Text_that_could_be_misread_is_refused(string member, string? format, string text)
    {
        await using var site = Start(member, format);
        var before = Stored(site, member);

        var again = await (await site.OpenAsync()).Set($"Item.{member}", text).FailAsync();

        Assert.Equal(($"Item.{member}", text, before), (Assert.Single(again.ErrorKeys), again[$"Item.{member}"], Stored(site, member)));
    }

    [Theory]
    [InlineData("Price", "13.5")]
    [InlineData("Rate", "0.15")]
    public async Task Formatted_default_is_stored_untouched_on_a_create_form(string member, string expected)
    {
        await using var site = Start(member, null);

        await (await site.OpenAsync("/Edit")).SaveAsync();

        Assert.Equal(expected, Stored(site, member, id: 2));
    }

    [Theory]
    [InlineData("Rate", "P0", "20", "0.2")]
    [InlineData("Amount", "C", "$2", "2")]
    [InlineData("Day", "dd/MM/yyyy", "05/06/2022", "2022-06-05")]
    public async Task Format_of_plain_markup_is_told_from_what_it_shows_also_after_a_failed_post(string member, string format, string text, string expected)
    {
        await using var site = Depots.Start(
            Setup,
            offer => $"<input name='Item.Name'><input name='Item.{member}' value='{((IFormattable)ValueOf(offer, member)!).ToString(format, null)}'>",
            new Offer());

        var again = await (await site.OpenAsync()).Set($"Item.{member}", "x").FailAsync();
        await again.Set($"Item.{member}", text).SaveAsync();

        Assert.Equal(expected, Stored(site, member));
    }

    [Theory]
    [InlineData("05/06/25", "1925-06-05")]
    [InlineData("5/6/25", "1925-06-05")]
    [InlineData("05/06/26", "2026-06-05")]
    [InlineData("05/06/2025", "2025-06-05")]
    public async Task Year_of_two_digits_that_is_left_alone_keeps_its_century(string text, string expected)
    {
        await using var site = Start("Day", "{0:dd/MM/yy}");
        site.In<Offer>(db => db.Set<Offer>().Single().Day = new DateOnly(1925, 3, 4));

        await (await site.OpenAsync()).Set("Item.Day", text).SaveAsync();

        Assert.Equal(expected, Stored(site, "Day"));
    }

    [Fact]
    public async Task Script_fills_a_blank_hidden_input_without_the_members_format()
    {
        await using var site = Depots.Start(Setup, _ => $"<input type='hidden' name='Item.Bonus' data-prebind='open'>", new Offer());

        await (await site.OpenAsync()).Set("Item.Bonus", "0.2").SaveAsync();

        Assert.Equal("0.2", Stored(site, "Bonus"));
    }

    [Theory]
    [InlineData("he-IL")]
    [InlineData("sv-SE")]
    public async Task Offered_negative_number_is_taken_whatever_the_cultures_minus(string culture)
    {
        await using var site = Depots.Start(
            Setup, _ => $"<select name='Item.Count'><option>1500</option><option>-2</option></select>", new Offer());

        await (await site.NewVisitor(culture: culture).OpenAsync("/Edit/1")).Set("Item.Count", "-2").SaveAsync();

        Assert.Equal("-2", Stored(site, "Count"));
    }

    [Theory]
    [InlineData("Amount", "{0:N0}", "1,600", "1600", false)]
    [InlineData("Amount", "{0:N0}", "1,600", "1600", true)]
    [InlineData("Day", "{0}", "5/6/2022", "2022-05-06", false)]
    [InlineData("Day", "{0}", "5/6/2022", "2022-05-06", true)]
    public async Task Form_is_read_in_the_culture_that_it_was_rendered_in(string member, string format, string text, string expected, bool failsFirst)
    {
        await using var site = Start(member, format);
        var form = (await site.OpenAsync()).Set($"Item.{member}", text);
        site.Visitor.Sending("Accept-Language", "de-DE");

        form = failsFirst ? await form.Set("Item.Name", "too long").FailAsync() : form;
        await form.Set("Item.Name", "new").SaveAsync();

        Assert.Equal(expected, Stored(site, member));
    }

    [Fact]
    public async Task Sealed_form_asks_the_browser_for_UTF8()
    {
        await using var site = Start("Count", null);

        Assert.Equal("UTF-8", (await site.OpenAsync()).Form.GetAttribute("accept-charset"));
    }

    public class Shift
    {
        public TimeSpan Span { get; set; }

        public LocalTime Time { get; set; }

        public LocalDateTime? Moment { get; set; }

        public LocalDate? Day { get; set; }
    }

    public class EditShift(Probe probe) : PageModel
    {
        [BindOnto]
        public Shift Shift { get; set; } = default!;

        public IActionResult OnPost()
        {
            probe.Seen = Shift;
            return ModelState.IsValid ? Redirect("/Done") : Page();
        }
    }

    [Theory]
    [InlineData("text", "Span", "48:00:00", "2.00:00:00")]
    [InlineData("text", "Span", "-100:30", "-4.04:30:00")]
    [InlineData("text", "Span", "24:00:00.5", "1.00:00:00.5000000")]
    [InlineData("text", "Span", "2:03:04:05", "2.03:04:05")]
    [InlineData("time", "Time", "10:15", "10:15:00")]
    [InlineData("text", "Time", "10:15:30 PM", "22:15:30")]
    [InlineData("datetime-local", "Moment", "2021-03-04T05:06", "03/04/2021 05:06:00")]
    [InlineData("text", "Day", "Thursday, March 4, 2021", "Thursday, 04 March 2021")]
    public async Task Durations_and_NodaTimes_types_convert(string type, string member, string text, string expected)
    {
        await using var site = Site.Of<EditShift>((_, _) => $"<input type='{type}' name='{member}'>");

        await (await site.OpenAsync("/Edit")).Set(member, text).SaveAsync();

        Assert.Equal(expected, Convert.ToString(ValueOf(site.Probe.Seen!, member), CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("ar-SA", "1800-01-02")]
    [InlineData("ar-SA", "9999-01-02")]
    [InlineData("fa-IR", "0100-01-02")]
    public async Task Conflict_quotes_a_date_that_the_cultures_calendar_lacks(string culture, string theirs)
    {
        await using var site = Depots.Start(
            Setup, offer => $"<input type='date' name='Item.Day' value='{offer.Day.ToString("O", CultureInfo.InvariantCulture)}'>", new Offer());
        var form = (await site.NewVisitor(culture: culture).OpenAsync("/Edit/1")).Set("Item.Day", "2022-05-06");
        site.In<Offer>(db => db.Set<Offer>().Single().Day = DateOnly.Parse(theirs, CultureInfo.InvariantCulture));

        var again = await form.FailAsync();
        await again.SaveAsync();

        Assert.Contains(theirs[..4], Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal("2022-05-06", Stored(site, "Day"));
    }

    private static Site Start(string member, string? format) => Depots.Start(
        Site.Of<EditItem<Offer>>((page, html) => $"{html.TextBoxFor(m => m.Item.Name)}{(format is null
            ? html.Editor($"Item.{member}", new { htmlAttributes = new { type = "text" } })
            : html.TextBox($"Item.{member}", ValueOf(page.Item, member), format))}"),
        Setup,
        new Offer());

    private static object? ValueOf(object owner, string member) => owner.GetType().GetProperty(member)!.GetValue(owner);

    private static string? Stored(Site site, string member, int id = 1) => ValueOf(site.All<Offer>().Single(offer => offer.Id == id), member) switch
    {
        decimal number => number.ToString("0.####", CultureInfo.InvariantCulture),
        DateOnly day => day.ToString("O", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture),
    };
}
