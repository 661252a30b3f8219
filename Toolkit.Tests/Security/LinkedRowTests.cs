using Microsoft.AspNetCore.Mvc.ModelBinding;

namespace Toolkit.Tests.Security;

/// <summary>Without a seal, <c>Only</c> opens neither the rows that are merely linked, nor a way round a protected member.</summary>
public class LinkedRowTests
{
    public class NamedForm
    {
        public int Id { get; set; }

        public string Name { get; set; } = "";
    }

    public class PlaceForm
    {
        public string Town { get; set; } = "";
    }

    public class ClubForm
    {
        public PlaceForm? Place { get; set; }

        public List<NamedForm> Rooms { get; set; } = [];

        public List<NamedForm> Topics { get; set; } = [];
    }

    [IgnoreAntiforgeryToken]
    public class Api(Db db) : PageModel
    {
        public Task OnPatchAsync([FromDb, BindOnto(Sealed = false, Only = ["Place", "Rooms", "Topics"])] Club club) => this.TrySaveAsync(db);

        public Task OnPatchFormAsync(
            [FromDb] Club club, [BindOnto(Sealed = false, Only = ["Place", "Rooms", "Topics"], MapTo = "club")] ClubForm form) =>
            this.TrySaveAsync(db);

        public Task OnPatchOrderAsync([FromDb, BindOnto(Sealed = false, Only = ["Lines"])] Order order) => this.TrySaveAsync(db);
    }

    [Theory]
    [InlineData("", "Topics[0].Name")]
    [InlineData("", "Topics[0].Owner.Role")]
    [InlineData("", "Topics[0].OwnerId")]
    [InlineData("", "Topics[9].Name")]
    [InlineData("", "Rooms[0].Topics[0].Name")]
    [InlineData("Form", "Topics[0].Name")]
    [InlineData("Order", "Lines[0].Origin.Name")]
    public async Task Naming_a_collection_opens_no_member_of_a_linked_row(string handler, string name)
    {
        await using var site = Site.Of<Api>();
        var before = site.Dump();

        await PatchFormAsync(site, handler, name, "1");

        Assert.Equal(before, site.Dump());
    }

    [Theory]
    [InlineData("Form", """{"topics":[{"id":1,"name":"x"}]}""")]
    [InlineData("Order", """{"lines":[{"id":4,"origin":{"name":"x"}}]}""")]
    public async Task JSON_opens_no_member_of_a_linked_row(string handler, string json)
    {
        await using var site = Site.Of<Api>();
        var before = site.Dump();

        await site.Visitor.PatchAsync($"/Edit/{(handler == "Order" ? 2 : 1)}?handler={handler}", json);

        Assert.Equal(before, site.Dump());
    }

    [IgnoreAntiforgeryToken]
    public class ExplicitApi(Db db) : PageModel
    {
        public Task OnPatchAsync([FromDb, BindOnto(Sealed = false, Only = ["Topics[].Name", "Rooms", "Rooms[]._remove"])] Club club) =>
            this.TrySaveAsync(db);
    }

    [Fact]
    public async Task Path_of_its_own_opens_a_linked_rows_member_and_the_removal_of_a_guarded_row()
    {
        await using var site = Site.Of<ExplicitApi>();

        await PatchFormAsync(site, "", "Topics[0].Name", "endings");
        await site.Visitor.PatchAsync("/Edit/1", """{"rooms":[]}""");

        Assert.Equal(("endings", 0), site.Read(db => (db.Set<Topic>().Single().Name, db.Set<Room>().Count())));
    }

    [Theory]
    [InlineData("Form", """{"place":null}""")]
    [InlineData("", """{"place":null}""")]
    [InlineData("Form", """{"rooms":[{"name":"hall"}]}""")]
    [InlineData("", """{"rooms":[{"name":"hall"}]}""")]
    [InlineData("", """{"rooms":null}""")]
    public async Task Dropping_what_holds_a_guarded_member_takes_that_members_policy(string handler, string json)
    {
        await using var site = Site.Of<Api>();
        var before = site.Dump();

        await site.Visitor.PatchAsync($"/Edit/1?handler={handler}", json);
        Assert.Equal(before, site.Dump());
        await site.NewVisitor("admin").PatchAsync($"/Edit/1?handler={handler}", json);

        Assert.NotEqual(before, site.Dump());
    }

    [Fact]
    public async Task Refused_replacement_of_rows_says_so_and_an_edit_by_key_needs_no_policy()
    {
        await using var site = Site.Of<Api>();

        await PatchFormAsync(site, "", "Rooms[0]._remove", "true");
        var refused = await site.Visitor.PatchAsync("/Edit/1", """{"rooms":[{"name":"lobby"}]}""");
        await site.Visitor.PatchAsync("/Edit/1", """{"rooms":[{"id":1,"name":"lobby"}]}""");

        Assert.Equal(HttpStatusCode.BadRequest, refused.Status);
        Assert.Contains("Rooms", refused.Body, StringComparison.Ordinal);
        Assert.Equivalent(new { Id = 1, Name = "lobby", Rate = 50 }, site.Read(db => db.Set<Room>().Single()));
    }

    public class Entry
    {
        public string? Text { get; set; }

        [BindNever]
        public string? Stamp { get; set; }
    }

    public class Ledger
    {
        public List<Entry> Rows { get; set; } = [new() { Stamp = "kept" }];

        public Dictionary<string, Entry> Map { get; set; } = new() { ["a"] = new() { Stamp = "kept" } };
    }

    [IgnoreAntiforgeryToken]
    public class LedgerApi(Probe probe) : PageModel
    {
        [Preload]
        public static Ledger LoadLedger() => new();

        public void OnPatch([BindOnto(Sealed = false, Only = ["Rows", "Map"])] Ledger ledger) =>
            probe.Seen = $"{ledger.Rows.FirstOrDefault()?.Stamp} {ledger.Map.GetValueOrDefault("a")?.Stamp}";
    }

    [Fact]
    public async Task Member_that_is_never_bound_is_not_reset_through_its_row_or_entry()
    {
        await using var site = Site.Of<LedgerApi>();

        Assert.Equal(HttpStatusCode.BadRequest, (await site.Visitor.PatchAsync("/Edit", """{"rows":[{"text":"a"}]}""")).Status);
        await PatchFormAsync(site, "", "Map[a]._remove", "true");

        Assert.Equal("kept kept", site.Probe.Seen);
    }

    private static Task<Screen> PatchFormAsync(Site site, string handler, string name, string value) => site.Visitor.SendAsync(
        HttpMethod.Patch, $"/Edit/1?handler={handler}", new FormUrlEncodedContent([new(PrefixOf(handler) + name, value)]));

    private static string PrefixOf(string handler) => handler == "" ? "club." : $"{handler}.";
}
