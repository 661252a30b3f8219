using Microsoft.AspNetCore.Builder;

namespace Toolkit.Tests.Security;

/// <summary>A seal holds for one host, one user, and the URL values from which its form was loaded.</summary>
public class SealReachTests
{
    [Theory]
    [InlineData("north.example", "/Edit", false)]
    [InlineData("south.example", "/north/Edit", false)]
    [InlineData("SOUTH.example:8443", "/Edit", true)]
    public async Task Seal_holds_for_one_host_and_path_base(string host, string url, bool holds)
    {
        await using var site = Site.Of<EditPerson>("Person").With(s => s.Middleware = app => app.UsePathBase("/north"));
        site.Visitor.Host = "south.example";
        var form = (await site.OpenAsync("/Edit")).Set("Person.Name", "Cy").Set("Person.CountryId", "2");
        site.Visitor.Host = host;

        var reply = await form.SubmitToAsync(url);

        Assert.Equal((holds, holds), (reply.Errors.Count == 0, site.Read(db => db.People.Any(person => person.Name == "Cy"))));
    }

    public class Prefs
    {
        public string? Theme { get; set; }
    }

    public class Scoped
    {
        public string? Scope { get; set; }
    }

    public abstract class PrefsPage : PageModel
    {
        public Prefs Prefs { get; set; } = default!;

        protected IActionResult Store(string? scope)
        {
            var db = HttpContext.RequestServices.GetRequiredService<Db>();
            if (!ModelState.IsValid)
            {
                return Page();
            }

            db.Add(new Audit { Text = $"{scope} {Prefs.Theme}" });
            db.SaveChanges();
            return Redirect("/Done");
        }
    }

    public abstract class HookedPrefs : PrefsPage
    {
        [Preload]
        public static int LoadTab(int tab = 0) => tab;

        public IActionResult OnPost([BindOnto] Prefs prefs, string? scope) => Store(scope);
    }

    public class ByParameter : HookedPrefs
    {
        [Preload]
        public static Prefs LoadPrefs(string? scope) => new() { Theme = scope };
    }

    public class ByObject : HookedPrefs
    {
        [Preload]
        public static Prefs LoadPrefs([FromQuery] Scoped filter) => new() { Theme = filter.Scope };
    }

    public class ByRequest : HookedPrefs
    {
        [Preload]
        public Prefs LoadPrefs() => new() { Theme = Request.Query["scope"] };
    }

    public class ByHand : PrefsPage
    {
        public Task OnGetAsync(string? scope) => this.BindOntoAsync(Prefs = new() { Theme = scope });

        public async Task<IActionResult> OnPostAsync(string? scope)
        {
            await OnGetAsync(scope);
            return Store(scope);
        }
    }

    [Theory]
    [InlineData("parameter", "/Edit/mine", "/Edit/site")]
    [InlineData("parameter", "/Edit?scope=mine", "/Edit?scope=site")]
    [InlineData("parameter", "/Edit", "/Edit?SCOPE=site")]
    [InlineData("parameter", "/Edit?scope=mine", "/Edit")]
    [InlineData("object", "/Edit", "/Edit?scope=site")]
    [InlineData("object", "/Edit", "/Edit?filter.scope=site")]
    [InlineData("request", "/Edit?scope=mine", "/Edit?scope=site")]
    [InlineData("hand", "/Edit/mine", "/Edit/site")]
    [InlineData("hand", "/Edit?scope=mine", "/Edit?scope=site")]
    public async Task Seal_holds_for_the_URL_values_that_loading_read_and_minds_no_others(string reader, string url, string other)
    {
        await using var site = reader switch
        {
            "parameter" => PrefsSite<ByParameter>(),
            "object" => PrefsSite<ByObject>(),
            "request" => PrefsSite<ByRequest>(),
            _ => PrefsSite<ByHand>(),
        };
        var form = (await site.OpenAsync(url)).Set("Prefs.Theme", "dark");

        Assert.Contains("another record", Assert.Single((await form.SubmitToAsync(other)).Errors), StringComparison.Ordinal);
        Assert.Empty(site.Read(db => db.Audits.ToList()));
        (await form.SubmitToAsync(url + (url.Contains('?') ? "&" : "?") + "ajax=1")).AssertSaved();
        Assert.EndsWith("dark", site.Read(db => db.Audits.Single().Text), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("/Edit?scope=mine", true)]
    [InlineData("/edit/Mine", true)]
    [InlineData("/Edit?tab=2", false)]
    public async Task Action_may_drop_only_the_values_that_do_not_choose_an_object_without_a_key(string action, bool saves)
    {
        await using var site = new Site().BarePage<ByParameter>(
            "Edit", (_, html) => $"{TestPages.Form(html, action, () => $"{html.EditorFor(m => m.Prefs.Theme)}")}", "{scope?}");

        await (await site.OpenAsync("/Edit?scope=mine&tab=2")).Set("Prefs.Theme", "dark").SubmitAsync();

        Assert.Equal(saves, site.Read(db => db.Audits.Any()));
    }

    public class NewAnimal : SavingPage
    {
        [FromDb]
        public Person Owner { get; set; } = default!;

        [FromDb(Parent = nameof(Owner), CreateIfNoKey = true), BindOnto]
        public Animal Animal { get; set; } = default!;
    }

    [Theory]
    [InlineData("/Edit?ownerId=1", "/Edit?ownerId=2")]
    [InlineData("/Edit/south?ownerId=1", "/Edit/north?ownerId=1")]
    public async Task Create_seal_serves_neither_another_parent_nor_another_tenant_in_the_route(string url, string other)
    {
        await using var site = Site.Of<NewAnimal>((_, html) => $"{html.EditorFor(m => m.Animal.Name)}", "{tenant?}");
        var before = site.Dump();

        var reply = await (await site.OpenAsync(url)).Set("Animal.Name", "Kit").SubmitToAsync(other);

        Assert.Equal((1, before), (reply.Errors.Count, site.Dump()));
    }

    public class Upserting(Db db) : PageModel
    {
        public Person Person { get; set; } = default!;

        public Task OnGetAsync(int? id) => this.BindOntoAsync(Person = db.People.Find(id) ?? new());

        public async Task<IActionResult> OnPostAsync(int? id)
        {
            await OnGetAsync(id);
            return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
        }
    }

    [Theory]
    [InlineData("/Edit/1", null)]
    [InlineData("/Edit?id=1", null)]
    [InlineData("/Edit", "1")]
    public async Task Create_seal_bound_by_hand_serves_no_row_that_it_did_not_save(string url, string? postedId)
    {
        await using var site = Site.Of<Upserting>((_, html) => $"{html.EditorFor(m => m.Person.Name)}");
        var form = (await site.OpenAsync("/Edit")).Set("Person.Name", "Cy");
        await form.SaveAsync();

        var reply = await form.SubmitToAsync(url, ("id", postedId));

        Assert.Contains("another record", Assert.Single(reply.Errors), StringComparison.Ordinal);
        Assert.Equal("Ada", site.Person().Name);
    }

    [Fact]
    public async Task Create_seal_serves_the_row_that_it_saved_under_that_rows_URL()
    {
        await using var site = Site.Of<Upserting>((_, html) => $"{html.EditorFor(m => m.Person.Name)}");
        var form = await site.OpenAsync("/Edit");
        await form.Set("Person.Name", "C").SaveAsync();

        (await form.Set("Person.Name", "Cy").SubmitToAsync("/Edit/3")).AssertSaved();

        Assert.Equal(("Cy", 3), (site.Person(3).Name, site.Read(db => db.People.Count())));
    }

    [Fact]
    public async Task Create_seal_serves_the_row_that_another_tab_has_since_saved_at_its_URL()
    {
        await using var site = Site.Of<Binding.SavingTests.ByHandModel>((_, html) => $"{html.EditorFor(m => m.Person.Name)}");
        var (one, two) = (await site.OpenAsync("/Edit?email=cy"), await site.OpenAsync("/Edit?email=cy"));
        await one.Set("Person.Name", "C").SaveAsync();

        await two.Set("Person.Name", "Cy").SaveAsync();

        Assert.Equal(("Cy", 3), (site.Person(3).Name, site.Read(db => db.People.Count())));
    }

    [Theory]
    [InlineData("name=Ann,email=one", "name=Ann,email=two", false)]
    [InlineData("sub=1@google", "sub=1@github", false)]
    [InlineData("name=Ann|sub=1", "name=Ann|sub=2", false)]
    [InlineData("sub=Ann", "name=Ann", false)]
    [InlineData("sub=1,name=Ann", "sub=1,name=Anna", true)]
    [InlineData("name=Ann,email=one", "email=one,name=Ann", true)]
    public async Task Users_are_told_apart_as_antiforgery_does(string first, string second, bool areOne)
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.Visitor.Claims = first;
        var theirs = await site.OpenAsync();
        site.Visitor.Claims = second;
        var mine = await site.OpenAsync();

        Assert.Equal(areOne, (await theirs.SubmitAsync(("__Prebind", mine["__Prebind"]))).Status == HttpStatusCode.Redirect);
        await mine.Set("Person.Name", "Eve").SubmitAsync(("__Prebind", theirs["__Prebind"]));

        Assert.Equal(areOne ? "Eve" : "Ada", site.Person().Name);
    }

    [Fact]
    public async Task Users_with_one_name_share_no_draft_in_one_browser()
    {
        await using var site = State.SessionTests.Start();
        site.Visitor.Claims = "name=Ann,email=one";
        var redirect = await (await site.OpenAsync("/Edit")).Set("Draft.Name", "Private").SaveAsync();
        site.Visitor.Claims = "name=Ann,email=two";

        Assert.Equal("", (await redirect.FollowAsync()).Text("p"));
    }

    private static Site PrefsSite<TPage>()
        where TPage : PrefsPage => Site.Of<TPage>((page, _) => $"<input name='Prefs.Theme' value='{page.Prefs.Theme}'>", "{scope?}");
}
