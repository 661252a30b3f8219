using Microsoft.Extensions.Caching.Distributed;

namespace Toolkit.Tests.Sealing;

/// <summary>A page that is posted again after its own save, as after Back or with autosave.</summary>
public class RepostTests
{
    [Theory]
    [InlineData(false, "Ada")]
    [InlineData(false, "Cy")]
    [InlineData(true, "Ada")]
    public async Task Second_post_stores_what_the_user_left(bool isStrict, string name)
    {
        await using var site = Site.Of<EditPerson>("Person").Strictly(isStrict);
        var form = await site.OpenAsync();
        await form.Set("Person.Name", "Bo").SaveAsync();

        await form.Set("Person.Name", name).SaveAsync();

        Assert.Equal((name, 1234.5678m), (site.Person().Name, site.Person().Salary));
    }

    [Fact]
    public async Task Box_select_and_links_go_back_and_forth()
    {
        await using var site = Site.Of<AutosavePerson>((_, html) => $"""
            {html.CheckBoxFor(m => m.Person.IsActive)}<select name="Person.CountryId"><option>1<option>2</select>
            <input type="checkbox" name="Person.Tags" value="1" checked><input type="checkbox" name="Person.Tags" value="2">
            """);
        var form = await site.OpenAsync();

        await form.Set("Person.IsActive").Set("Person.CountryId", "2").Set("Person.Tags", "2").AutosaveAsync();
        await form.Set("Person.IsActive", "true").Set("Person.CountryId", "1").Set("Person.Tags", "1").AutosaveAsync();

        var person = site.Person();
        Assert.Equal((true, 1, "a d"), (person.IsActive, person.CountryId, string.Join(' ', person.Tags.Select(tag => tag.Name))));
    }

    [Fact]
    public async Task Saved_edit_does_not_undo_a_later_editor_and_a_new_one_conflicts_with_them()
    {
        await using var site = Site.Of<EditPerson>("Person");
        var form = await site.OpenAsync();
        await form.Set("Person.Name", "Bo").SaveAsync();
        site.ChangePerson(person => person.Name = "Theirs");

        await form.Set("Person.Age", "1").SaveAsync();
        await form.Set("Person.Name", "Cy").FailAsync();

        Assert.Equal(("Theirs", 1), (site.Person().Name, site.Person().Age));
    }

    [Fact]
    public async Task Password_that_the_browser_has_emptied_keeps_the_saved_one()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.PasswordFor(m => m.Person.Language)}");
        var form = await site.OpenAsync();
        await form.Set("Person.Language", "hunter2").SaveAsync();

        await form.Set("Person.Language", "").SaveAsync();

        Assert.Equal("hunter2", site.Person().Language);
    }

    [Fact]
    public async Task Row_with_a_token_is_not_in_conflict_with_itself()
    {
        await using var site = Site.Of<Rows.EditorTests.EditPaper<CheckedPaper>>((_, html) => $"{html.TextBoxFor(m => m.Paper.Title)}");
        site.Probe.InHandler = page => ((Rows.EditorTests.EditPaper<CheckedPaper>)page).Paper.Revision++;
        var form = await site.OpenAsync();

        await form.Set("Paper.Title", "one").SaveAsync();
        await form.Set("Paper.Title", "T").SaveAsync();
        site.Change(db => db.Set<CheckedPaper>().Single().Shelf = "theirs");
        await form.Set("Paper.Title", "three").FailAsync();

        Assert.Equal("T", site.Read(db => db.Set<CheckedPaper>().Single().Title));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Added_row_is_edited_and_removed_by_later_posts(bool isStrict)
    {
        await using var site = Site.Of<AutosaveOrder>("OrderByPosition").Strictly(isStrict);
        var form = (await site.OpenAsync()).AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new").Set("Order.Lines[3].Position", "4")
            .AddRow("Order.Lines[3].Parts", 0).Set("Order.Lines[3].Parts[0].Name", "nut");
        await form.AutosaveAsync();

        await form.Set("Order.Lines[3].Text", "newer").Set("Order.Lines[3].Parts[0].Name", "washer").AutosaveAsync();
        Assert.Equal(["one", "two", "three", "newer"], site.Lines().Select(line => line.Text));
        Assert.Equal("washer", Assert.Single(site.Lines()[3].Parts).Name);
        await form.Set("Order.Lines[3]._remove", "true").AutosaveAsync();
        await form.Set("Order.Customer", "Eve").AutosaveAsync();

        Assert.Equal(3, site.Lines().Count);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_Back_a_saved_row_is_not_added_again(bool isStrict)
    {
        await using var site = Site.Of<EditOrder>("Order").Strictly(isStrict);
        var form = (await site.OpenAsync()).AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new");
        await form.SaveAsync();

        await form.Set("Order.Customer", "Eve").SaveAsync();

        Assert.Equal(4, site.Lines().Count);
    }

    [Fact]
    public async Task Row_that_was_deleted_cannot_be_restored_and_the_page_says_so()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var form = await site.OpenAsync();
        await form.Set("Order.Lines[1]._remove", "true").SaveAsync();

        var again = await form.Set("Order.Lines[1]._remove").FailAsync();

        Assert.Contains("removed earlier is gone. It held: Text \"two\"", Assert.Single(again.Errors), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Rows_without_keys_and_entries_follow_their_saves()
    {
        await using var site = Site.Of<EditGadget>((page, _) => $"""
            <input name="Gadget.Extras[1].Label" value="{page.Gadget.Extras[1].Label}">
            <input name="Gadget.Settings[theme]" value="dark"><input type="checkbox" name="Gadget.Settings[theme]._remove" value="true">
            <template><input name="Gadget.Settings[*]"></template>
            """);
        var form = await site.OpenAsync("/Edit/7");

        await form.Set("Gadget.Extras[1].Label", "wire").Set("Gadget.Settings[theme]._remove", "true")
            .SaveAsync(("Gadget.Settings[new]", "1"));
        await form.Set("Gadget.Extras[1].Label", "cord").Set("Gadget.Settings[theme]._remove").SaveAsync(("Gadget.Settings[new]", "2"));

        var gadget = site.Gadget();
        Assert.Equal(("cord", "dark", "2"), (gadget.Extras[1].Label, gadget.Settings["theme"], gadget.Settings["new"]));
    }

    public class OrderForm
    {
        public string Customer { get; set; } = "";

        public List<LineForm> Lines { get; set; } = [];
    }

    public class LineForm
    {
        public string Text { get; set; } = "";
    }

    public class Mapped(Db db) : PageModel
    {
        [FromDb]
        public Order Order { get; set; } = default!;

        [BindOnto(MapTo = nameof(Order))]
        public OrderForm Input { get; set; } = default!;

        public async Task<IActionResult> OnPostAsync() => await this.TrySaveAsync(db) ? new NoContentResult() : Page();
    }

    [Fact]
    public async Task Form_object_follows_its_saves()
    {
        await using var site = Site.Of<Mapped>((_, html) =>
            $"{html.TextBoxFor(m => m.Input.Customer)}<template><input name='Input.Lines[*].Text'></template>");
        var form = (await site.OpenAsync()).AddRow("Input.Lines", 3);

        await form.Set("Input.Customer", "Eve").Set("Input.Lines[3].Text", "new").AutosaveAsync();
        await form.Set("Input.Customer", "Ada").Set("Input.Lines[3].Text", "newer").AutosaveAsync();

        Assert.Equal("Ada", site.Read(db => db.Orders.Find(1)!.Customer));
        Assert.Equal(["one", "two", "three", "newer"], site.Lines().Select(line => line.Text));
    }

    public record Setting
    {
        public int Id { get; set; } = 1;

        public string Theme { get; set; } = "light";
    }

    public class OwnStorage(Probe probe) : PageModel
    {
        [BindOnto]
        public Setting Setting { get; set; } = default!;

        [Preload]
        public Setting LoadSetting() => (probe.Seen as Setting ?? new()) with { };

        public IActionResult OnPost(bool preview)
        {
            probe.Seen = ModelState.IsValid && !preview ? Setting : probe.Seen;
            return ModelState.IsValid ? new NoContentResult() : Page();
        }
    }

    [Fact]
    public async Task Object_that_the_app_stores_itself_follows_its_saves_but_not_its_previews()
    {
        await using var site = Site.Of<OwnStorage>((_, html) => $"{html.TextBoxFor(m => m.Setting.Theme)}");
        var form = await site.OpenAsync();

        await form.Set("Setting.Theme", "dark").AutosaveAsync();
        await form.Set("Setting.Theme", "light").AutosaveAsync();
        Assert.Equal("light", ((Setting)site.Probe.Seen!).Theme);
        await form.Set("Setting.Theme", "blue").AutosaveAsync(("preview", "true"));
        await form.AutosaveAsync();

        Assert.Equal("blue", ((Setting)site.Probe.Seen!).Theme);
    }

    [Fact]
    public async Task Conflict_in_a_JSON_reply_is_overruled_only_with_that_replys_token()
    {
        await using var site = Site.Of<AutosavePerson>("Person");
        var form = (await site.OpenAsync()).Set("Person.Name", "Mine");
        site.ChangePerson(person => person.Name = "Theirs");

        var first = await form.SubmitAsync();
        var doubleClick = await form.SubmitAsync();
        var guess = await form.SubmitAsync(("__PrebindSeen", "true"));
        Assert.All([first, doubleClick, guess], reply => Assert.Contains("Someone else", reply.Body, StringComparison.Ordinal));
        Assert.Equal("Theirs", site.Person().Name);
        var token = first.Response.Headers.GetValues("Prebind-Seen").Single();
        await form.AutosaveAsync(("__PrebindSeen", token));
        Assert.Equal("Mine", site.Person().Name);

        site.ChangePerson(person => person.Name = "Third");
        var stale = await form.Set("Person.Name", "Again").SubmitAsync(("__PrebindSeen", token));
        Assert.Equal((HttpStatusCode.OK, "Third"), (stale.Status, site.Person().Name));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Value_that_a_trigger_changed_is_no_conflict(bool returnsPage)
    {
        await using var site = returnsPage ? Site.Of<SealTableTests.StayingOnPage>("Person") : Site.Of<AutosavePerson>("Person");
        site.Database.UpperCaseOnUpdate("People", "Name");
        var form = await site.OpenAsync();

        var reply = await form.Set("Person.Name", "eve").SubmitAsync();
        var next = returnsPage ? reply : form;
        Assert.Equal(returnsPage ? "EVE" : "eve", next["Person.Name"]);
        await next.Set("Person.Name", "zoe").SubmitAsync();

        Assert.Equal("ZOE", site.Person().Name);
    }

    [Theory]
    [InlineData("form", "mine")]
    [InlineData("nothing", "mine")]
    [InlineData("nothing", "one")]
    public async Task Row_that_someone_else_changed_is_removed_once_that_is_seen(string reply, string text)
    {
        await using var site = Site.Of<Reliability.SessionModelTests.AnyReply>("Order").Strictly();
        var form = (await site.OpenAsync()).Set("Order.Lines[0].Text", text).Set("Order.Lines[0]._remove", "true");
        site.Change(db => db.Lines.Find(1)!.Text = "theirs");

        var refusal = await form.SubmitToAsync($"/Edit/1?reply={reply}");
        Assert.Equal(3, site.Lines().Count);
        await (reply == "form"
            ? refusal.SubmitAsync()
            : form.SubmitAsync(("__PrebindSeen", refusal.Response.Headers.GetValues("Prebind-Seen").Single())));

        Assert.Equal(["two", "three"], site.Lines().Select(line => line.Text));
    }

    [Fact]
    public async Task Cache_that_fails_does_not_fail_the_save()
    {
        await using var site = Site.Of<EditPerson>("Person").With(s => s.Setup = services => services.AddSingleton<IDistributedCache, Down>());

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal("Eve", site.Person().Name);
        Assert.Contains(site.Logs, line => line.Contains("the cache failed with TimeoutException", StringComparison.Ordinal));
    }

    private sealed class Down : IDistributedCache
    {
        public byte[]? Get(string key) => throw new TimeoutException();

        public Task<byte[]?> GetAsync(string key, CancellationToken token) => throw new TimeoutException();

        public void Refresh(string key) => throw new TimeoutException();

        public Task RefreshAsync(string key, CancellationToken token) => throw new TimeoutException();

        public void Remove(string key) => throw new TimeoutException();

        public Task RemoveAsync(string key, CancellationToken token) => throw new TimeoutException();

        public void Set(string key, byte[] value, DistributedCacheEntryOptions options) => throw new TimeoutException();

        public Task SetAsync(string key, byte[] value, DistributedCacheEntryOptions options, CancellationToken token) =>
            throw new TimeoutException();
    }
}
