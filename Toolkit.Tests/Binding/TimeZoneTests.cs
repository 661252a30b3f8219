using System.Globalization;
using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Binding;

/// <summary>In 2026, Berlin's clocks skip 02:00 to 03:00 on 29 March, and repeat that hour on 25 October.</summary>
public class TimeZoneTests
{
    public class Meeting
    {
        public int Id { get; set; }

        [StringLength(5)]
        public string Name { get; set; } = "old";

        public DateTime? Utc { get; set; }

        public DateTimeOffset? Zoned { get; set; }

        public DateTime? Wall { get; set; }
    }

    [Theory]
    [InlineData("Utc", "2026-01-10T11:00Z", "2026-07-01T14:30", "2026-07-01T12:30Z")]
    [InlineData("Zoned", "2026-01-10T11:00Z", "2026-07-01T14:30", "2026-07-01T12:30Z")]
    [InlineData("Utc", null, "2026-07-01T14:30", "2026-07-01T12:30Z")]
    [InlineData("Zoned", null, "2026-01-01T00:30", "2025-12-31T23:30Z")]
    [InlineData("Utc", "2026-10-25T01:10Z", "2026-10-25T02:30", "2026-10-25T01:30Z")]
    [InlineData("Zoned", "2026-10-25T01:10Z", "2026-10-25T02:30", "2026-10-25T01:30Z")]
    [InlineData("Utc", "2026-10-25T00:10Z", "2026-10-25T02:30", "2026-10-25T00:30Z")]
    [InlineData("Utc", null, "2026-10-25T02:30", "2026-10-25T00:30Z")]
    public async Task Time_on_the_users_clock_is_stored_as_the_instant_meant(string member, string? stored, string text, string expected)
    {
        await using var site = Start(stored);

        await (await OpenAsync(site)).Set($"Item.{member}", text).SaveAsync();

        Assert.Equal(Instant(expected), Stored(site, member));
    }

    [Fact]
    public async Task Instants_are_shown_in_the_zone_and_stay_exact_untouched()
    {
        await using var site = Start("2026-10-25T01:10:11.123456Z");
        var form = await OpenAsync(site);

        await form.Set("Item.Name", "new").SaveAsync();

        Assert.Equal(
            ("2026-10-25T02:10:11.123", "2026-10-25T02:10:11.123", "2026-10-25T01:10:11.123"),
            (form["Item.Utc"], form["Item.Zoned"], form["Item.Wall"]));
        Assert.Equal("datetime-local", form.Document.QuerySelector("[name='Item.Zoned']")!.GetAttribute("type"));
        Assert.Equal(["Name"], site.Sql.Updated());
    }

    [Theory]
    [InlineData("Utc", "Europe/Berlin", "2026-03-29T02:30")]
    [InlineData("Zoned", "Europe/Berlin", "2026-03-29T02:00")]
    [InlineData("Utc", "Europe/Dublin", "2026-03-29T01:30")]
    [InlineData("Utc", "Australia/Lord_Howe", "2026-10-04T02:15")]
    public async Task Time_that_the_clocks_skip_is_a_field_error(string member, string zone, string text)
    {
        await using var site = Start("2026-01-10T11:00Z");

        var again = await (await OpenAsync(site, zone)).Set($"Item.{member}", text).FailAsync();

        Assert.Equal(($"Item.{member}", text), (Assert.Single(again.ErrorKeys), again[$"Item.{member}"]));
        Assert.Contains("clocks", Assert.Single(again.Errors), StringComparison.Ordinal);
        await again.Set($"Item.{member}", "2026-01-11T12:00").SaveAsync();
        Assert.Equal(new DateTime(2026, 1, 11, 12, 0, 0), TimeZoneInfo.ConvertTimeBySystemTimeZoneId(Stored(site, member)!.Value, zone).DateTime);
    }

    [Theory]
    [InlineData("Europe/Berlin", false)]
    [InlineData("Europe/Berlin", true)]
    [InlineData("+2", true)]
    public async Task Zone_of_the_render_counts_though_the_users_has_changed(string zone, bool failsFirst)
    {
        await using var site = Start("2026-01-10T11:00Z");
        var form = (await OpenAsync(site, zone)).Set("Item.Utc", "2026-07-01T14:30");
        site.Visitor.Sending("X-Zone", "+9");

        form = failsFirst ? await form.Set("Item.Name", "too long").FailAsync() : form;
        await form.Set("Item.Name", "new").SaveAsync();

        Assert.Equal((Instant("2026-07-01T12:30Z"), Instant("2026-01-10T11:00Z")), (Stored(site, "Utc"), Stored(site, "Zoned")));
    }

    [Theory]
    [InlineData("Utc")]
    [InlineData("Zoned")]
    public async Task Conflict_quotes_their_time_in_the_zone(string member)
    {
        await using var site = Start("2026-01-10T11:00Z");
        var mine = (await OpenAsync(site)).Set($"Item.{member}", "2026-07-01T14:30");
        await (await site.NewVisitor().Sending("X-Zone", "Asia/Tokyo").OpenAsync("/Edit/1")).Set($"Item.{member}", "2026-07-02T17:00").SaveAsync();

        var again = await mine.FailAsync();
        await again.SaveAsync();

        Assert.Contains("7/2/2026 10:00:00", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal(Instant("2026-07-01T12:30Z"), Stored(site, member));
    }

    [Theory]
    [InlineData("Utc", "Asia/Tokyo", "0001-01-01T00:30")]
    [InlineData("Zoned", "Asia/Tokyo", "0001-01-01T00:30")]
    [InlineData("Utc", "America/New_York", "9999-12-31T23:59")]
    public async Task Time_whose_instant_is_beyond_the_calendar_is_a_field_error(string member, string zone, string text)
    {
        await using var site = Start("2026-01-10T11:00Z");

        var again = await (await OpenAsync(site, zone)).Set($"Item.{member}", text).FailAsync();

        Assert.Equal(($"Item.{member}", text), (Assert.Single(again.ErrorKeys), again[$"Item.{member}"]));
    }

    [Fact]
    public async Task Without_a_zone_nothing_is_converted()
    {
        await using var site = Start("2026-01-10T11:00Z");
        var form = await site.OpenAsync();
        Assert.Equal(("2026-01-10T11:00", "2026-01-10T11:00:00.000+00:00"), (form["Item.Utc"], form["Item.Zoned"]));

        await form.Set("Item.Utc", "2026-07-01T14:30").SaveAsync();

        Assert.Equal(Instant("2026-07-01T14:30Z"), Stored(site, "Utc"));
    }

    public class MeetingForm
    {
        public DateTime? Utc { get; set; }
    }

    public class MeetingMapper : IFormMapper<Meeting, MeetingForm>
    {
        public MeetingForm ToForm(Meeting entity) => new() { Utc = entity.Utc };

        public void Apply(MeetingForm form, Meeting entity, ChangeSet changes) => entity.Utc = form.Utc;
    }

    public class Mapped(Depot<Meeting> db) : PageModel
    {
        [FromDb]
        public Meeting Meeting { get; set; } = default!;

        [BindOnto(MapTo = nameof(Meeting))]
        public MeetingForm Item { get; set; } = default!;

        public async Task<IActionResult> OnPostAsync() => await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData(null, true)]
    [InlineData("2026-01-10T11:00Z", true)]
    public async Task Form_object_is_zoned_by_its_entitys_column(string? stored, bool hasOwnMapper)
    {
        var page = Site.Of<Mapped>((_, html) => $"{html.EditorFor(m => m.Item.Utc)}");
        page.Setup = hasOwnMapper ? services => services.AddSingleton<IFormMapper<Meeting, MeetingForm>, MeetingMapper>() : null;
        await using var site = Start(stored, page);

        await (await OpenAsync(site)).Set("Item.Utc", "2026-07-01T14:30").SaveAsync();

        Assert.Equal(Instant("2026-07-01T12:30Z"), Stored(site, "Utc"));
    }

    private static Site Start(string? instant, Site? page = null)
    {
        page ??= Site.Of<EditItem<Meeting>>((_, html) =>
            $"{html.EditorFor(m => m.Item.Name)}{html.EditorFor(m => m.Item.Utc)}{html.EditorFor(m => m.Item.Zoned)}{html.EditorFor(m => m.Item.Wall)}");
        page.Options = options => options.TimeZone = http => http.Request.Headers["X-Zone"].ToString() switch
        {
            "" => null,
            ['+', var hours] => TimeZoneInfo.CreateCustomTimeZone("User", TimeSpan.FromHours(hours - '0'), "User", "User"),
            var id => TimeZoneInfo.FindSystemTimeZoneById(id),
        };
        var setup = new DepotSetup<Meeting>
        {
            Map = model =>
            {
                model.Entity<Meeting>().Property(meeting => meeting.Wall).HasConversion<long>();
                if (!TestDatabase.IsPostgres)
                {
                    model.Entity<Meeting>().Property(meeting => meeting.Utc)
                        .HasConversion(time => time!.Value, time => DateTime.SpecifyKind(time, DateTimeKind.Utc));
                }
            },
        };
        var stored = Instant(instant);
        return Depots.Start(page, setup, new Meeting { Utc = stored?.UtcDateTime, Zoned = stored, Wall = stored?.DateTime });
    }

    private static Task<Screen> OpenAsync(Site site, string zone = "Europe/Berlin") => site.Visitor.Sending("X-Zone", zone).OpenAsync("/Edit/1");

    private static DateTimeOffset? Instant(string? text) => text is null ? null : DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);

    private static DateTimeOffset? Stored(Site site, string member) =>
        site.All<Meeting>().Select(meeting => member == "Utc" ? meeting.Utc : meeting.Zoned).Single();
}
