using Microsoft.Extensions.Caching.Memory;

namespace Toolkit.Tests.State;

public class SessionTests
{
    public class FirstStep(Db db) : PageModel
    {
        [KeepInSession(PerTab = true), BindOnto]
        public Person Draft { get; set; } = default!;

        public IActionResult OnPost()
        {
            Draft.Country = db.Countries.Find(2);
            return ModelState.IsValid ? RedirectToPage("Second") : Page();
        }
    }

    public class SecondStep(Db db) : PageModel
    {
        [KeepInSession(PerTab = true), BindOnto]
        public Person Draft { get; set; } = default!;

        public async Task<IActionResult> OnPostAsync()
        {
            if (!await this.TrySaveAsync(db))
            {
                return Page();
            }

            this.EndSession(nameof(Draft));
            return Redirect("/Done");
        }
    }

    [Fact]
    public async Task Two_tabs_of_one_wizard_stay_apart_and_end_when_told()
    {
        await using var site = Start();
        var (one, two) = (await site.OpenAsync("/Edit"), await site.OpenAsync("/Edit"));
        var first = await one.Set("Draft.Name", "One").SaveAsync();
        var second = await two.Set("Draft.Name", "Two").SaveAsync();

        var done = await (await first.FollowAsync()).Set("Draft.Age", "1").SaveAsync();
        await (await second.FollowAsync()).Set("Draft.Age", "2").SaveAsync();

        Assert.Equal("/Done", done.Response.Headers.Location!.OriginalString);
        Assert.Equivalent(new[] { new { Name = "One", Age = 1, CountryId = 2 }, new { Name = "Two", Age = 2, CountryId = 2 } },
            new[] { site.Person(3), site.Person(4) });
        Assert.Equal(3, site.Read(db => db.Countries.Count()));
        Assert.Contains("expired", Assert.Single((await first.FollowAsync()).Errors), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Last_step_without_fields_saves_the_draft()
    {
        await using var site = Start().Page<SecondStep>("Confirm", (_, _) => $"");
        var redirect = await (await site.OpenAsync("/Edit")).Set("Draft.Name", "One").SaveAsync();

        await (await site.OpenAsync(redirect.Response.Headers.Location!.OriginalString.Replace("Second", "Confirm", StringComparison.Ordinal)))
            .SaveAsync();

        Assert.Equal("One", site.Person(3).Name);
    }

    [Fact]
    public async Task Draft_is_bound_to_its_user_and_browser()
    {
        await using var site = Start();
        var ann = site.NewVisitor("ann");
        var url = (await (await ann.OpenAsync("/Edit")).Set("Draft.Name", "Private").SaveAsync()).Response.Headers.Location!.OriginalString;

        Assert.Equal("Private", (await ann.OpenAsync(url)).Text("p"));
        Assert.Equal("", (await site.NewVisitor("ann").OpenAsync(url)).Text("p"));
        ann.User = "bob";
        Assert.Equal("", (await ann.OpenAsync(url)).Text("p"));
    }

    [Fact]
    public async Task Invalid_post_leaves_the_draft_as_it_was()
    {
        await using var site = Start();
        var redirect = await (await site.OpenAsync("/Edit")).Set("Draft.Name", "One").SaveAsync();

        await (await redirect.FollowAsync()).Set("Draft.Age", "200").FailAsync();

        Assert.Equal("", (await redirect.FollowAsync())["Draft.Age"]);
    }

    [Fact]
    public async Task Expired_draft_gives_a_message_and_keeps_the_text()
    {
        await using var site = Start();
        var form = await (await (await site.OpenAsync("/Edit")).Set("Draft.Name", "One").SaveAsync()).FollowAsync();
        site.Clock.Ahead = TimeSpan.FromHours(3);

        var again = await form.Set("Draft.Age", "7").FailAsync();

        Assert.Equal(("Your draft has expired. Please start again.", "7"), (Assert.Single(again.Errors), again["Draft.Age"]));
        Assert.Equal(2, site.Read(db => db.People.Count()));
    }

    [Fact]
    public async Task Draft_lifetime_is_an_option()
    {
        await using var site = Start().With(s => s.Options += options => options.DraftLifetime = TimeSpan.FromMinutes(5));
        var form = await (await (await site.OpenAsync("/Edit")).Set("Draft.Name", "One").SaveAsync()).FollowAsync();
        site.Clock.Ahead = TimeSpan.FromMinutes(6);

        Assert.Contains("draft has expired", Assert.Single((await form.Set("Draft.Age", "7").FailAsync()).Errors), StringComparison.Ordinal);
    }

    public class Basket
    {
        private readonly List<string> _items = [];

        public IReadOnlyCollection<string> Items => _items;

        public int Visits { get; private set; }

        public void Add(string item)
        {
            _items.Add(item);
            Visits++;
        }
    }

    public class Shop(Db db, Probe probe) : PageModel
    {
        [KeepInSession]
        public Person Customer { get; set; } = default!;

        [KeepInSession]
        public Basket Basket { get; set; } = default!;

        [Preload]
        public Person? LoadCustomer(int? id) => probe.Note(db.People.Find(id));

        public ContentResult OnGet(string item)
        {
            Basket.Add(item);
            return Content($"{Customer.Name} {db.Entry(Customer).State} {string.Concat(Basket.Items)} {Basket.Visits}");
        }
    }

    [Fact]
    public async Task Stored_entity_is_kept_by_key_and_other_objects_whole()
    {
        await using var site = Site.Of<Shop>();
        await site.OpenAsync("/Edit/1?item=a");
        site.ChangePerson(person => person.Name = "Fresh");

        Assert.Equal("Fresh Unchanged ab 2", (await site.OpenAsync("/Edit?item=b")).Body);
        Assert.Single(site.Probe.Calls);
    }

    internal static Site Start()
    {
        var site = Site.Of<FirstStep>((_, html) => $"{html.TextBoxFor(m => m.Draft.Name)}")
            .Page<SecondStep>("Second", (page, html) => $"<p>{page.Draft.Name}</p>{html.TextBoxFor(m => m.Draft.Age)}");
        site.Setup = services => services.Configure<MemoryDistributedCacheOptions>(cache => cache.Clock = new CacheClock(site.Clock));
        return site;
    }

    private sealed class CacheClock(TimeProvider time) : Microsoft.Extensions.Internal.ISystemClock
    {
        public DateTimeOffset UtcNow => time.GetUtcNow();
    }
}
