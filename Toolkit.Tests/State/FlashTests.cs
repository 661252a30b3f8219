namespace Toolkit.Tests.State;

public class FlashTests
{
    public record Notice(string Text, List<string> Fields, Money Money);

    public class Sender(Db db) : PageModel
    {
        public IActionResult OnGet(string to, int size = 1)
        {
            this.Flash(new Notice(new string('é', size), ["a", "<b>"], new(1.50m, "EUR")));
            this.Flash("who", db.People.Find(1)!);
            this.Flash("numbers", (IReadOnlyList<int>)[1, 2]);
            return to == "nowhere" ? Page() : Redirect(to);
        }
    }

    public class Receiver(Probe probe) : PageModel
    {
        [FromModel]
        public Notice? Notice { get; set; }

        [Preload]
        public Person LoadWho() => probe.Note(new Person { Name = "hook" });
    }

    [Fact]
    public async Task Typed_values_reach_only_the_redirects_target_and_only_once()
    {
        await using var site = Start();
        var redirect = await site.OpenAsync("/Edit?to=/Receiver%3Fid%3D1");
        site.ChangePerson(person => person.Name = "Fresh");

        Assert.Equal("", (await site.OpenAsync("/Plain")).Text("p"));
        Assert.Equal("hook", (await site.OpenAsync("/Receiver?id=2")).Text("p"));
        site.Probe.Calls.Clear();
        Assert.Equal("Fresh é <b> 1.50 2", (await redirect.FollowAsync()).Text("p"));
        Assert.Empty(site.Probe.Calls);
        Assert.Equal("hook", (await redirect.FollowAsync()).Text("p"));
    }

    [Fact]
    public async Task Page_without_attributes_receives_flash_and_two_tabs_keep_their_own()
    {
        await using var site = Start();
        var (first, second) = (await site.OpenAsync("/Edit?to=/Plain&size=2"), await site.OpenAsync("/Edit?to=/Plain/7&size=3"));

        Assert.Equal(("ééé", "éé"), ((await second.FollowAsync()).Text("p"), (await first.FollowAsync()).Text("p")));
    }

    public class Guarded : PageModel
    {
        [FromDb(Policy = "self")]
        public Person Who { get; set; } = default!;
    }

    [Theory]
    [InlineData("Bob", "/Guarded/2", "Bob")]
    [InlineData("Ada", "/Guarded", "Ada")]
    [InlineData("Bob", "/Guarded", null)]
    public async Task Flashed_entity_neither_overrides_the_URL_nor_skips_the_policy(string user, string url, string? shown)
    {
        await using var site = Start().Page<Guarded>("Guarded", (page, _) => $"<p>{page.Who.Name}</p>");

        var reply = await (await site.NewVisitor(user).OpenAsync($"/Edit?to={url}")).FollowAsync();

        Assert.Equal(shown, reply.Status == HttpStatusCode.Forbidden ? null : reply.Text("p"));
    }

    [Fact]
    public async Task Flash_expires()
    {
        await using var site = Start();
        var redirect = await site.OpenAsync("/Edit?to=/Plain");
        site.Clock.Ahead = TimeSpan.FromMinutes(4);

        Assert.Equal("", (await redirect.FollowAsync()).Text("p"));
    }

    [Fact]
    public async Task Flash_lifetime_is_an_option()
    {
        await using var site = Start().With(s => s.Options += options => options.FlashLifetime = TimeSpan.FromMinutes(10));
        var redirect = await site.OpenAsync("/Edit?to=/Plain&size=5");
        site.Clock.Ahead = TimeSpan.FromMinutes(4);

        Assert.Equal(5, (await redirect.FollowAsync()).Text("p").Length);
    }

    [Fact]
    public async Task Flash_too_large_for_the_cookie_is_an_error_at_the_call()
    {
        await using var site = Start();

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => site.OpenAsync("/Edit?to=/Plain&size=2000"));

        Assert.Contains("With `notice` the flash values take", error.Message, StringComparison.Ordinal);
        Assert.Equal(1000, (await (await site.OpenAsync("/Edit?to=/Plain&size=1000")).FollowAsync()).Text("p").Length);
    }

    [Fact]
    public async Task Flash_without_a_redirect_is_dropped_with_a_warning()
    {
        await using var site = Start();

        await site.OpenAsync("/Edit?to=nowhere");

        Assert.Contains(site.Logs, line => line.Contains("flash values were dropped", StringComparison.Ordinal));
    }

    internal static Site Start() => Site.Of<Sender>()
        .Page<Receiver>("Receiver", (page, html) =>
            $"<p>{((Person)html.ViewData["who"]!).Name} {page.Notice?.Text} {page.Notice?.Fields[1]} {page.Notice?.Money.Amount} {(html.ViewData["numbers"] as IReadOnlyList<int>)?[1]}</p>")
        .Page<Loading.FromDbTests.Index>("Plain", (_, html) => $"<p>{(html.ViewData["notice"] as Notice)?.Text}</p>");
}
