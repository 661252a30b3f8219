using System.Globalization;
using Microsoft.AspNetCore.Authorization;
using static Toolkit.Tests.Binding.RuleTests;

namespace Toolkit.Tests.Loading;

public class HookTests
{
    public abstract class Base(Probe probe) : PageModel
    {
        protected Probe Probe => probe;

        [Preload]
        private string GetZulu() => probe.Note("z");
    }

    public class Diamond(Probe probe) : Base(probe)
    {
        public string Total { get; private set; } = "";

        [FromModel(Name = "left")]
        public string Copy { get; set; } = "";

        [Preload(Name = "total")]
        public ValueTask<string> Add([FromModel] string left, [FromModel] string RIGHT, [FromModel] string? flashed) =>
            new(Probe.Note(left + RIGHT + flashed));

        [Preload]
        internal string LoadRight([FromModel(Name = "root")] string source) => Probe.Note(source + "r");

        [Preload]
        protected async Task<string> LoadLeftAsync([FromModel] string root, CancellationToken cancellation) =>
            await Task.Run(() => Probe.Note(root + "l", "LoadLeftAsync"), cancellation);

        [Preload]
        private static string Root(int id, Probe services) => services.Note($"{id}");
    }

    public class Everywhere(Probe probe)
    {
        [Preload]
        public string Zone() => probe.Note("global");
    }

    [Fact]
    public async Task Hooks_run_once_each_in_dependency_order()
    {
        await using var site = Site.Of<Diamond>((page, html) => $"<p>{page.Total} {page.Copy} {html.ViewData["zulu"]} {html.ViewData["zone"]}</p>")
            .With(s => s.Options = options => options.AddHooks<Everywhere>());

        Assert.Equal("7l7r 7l z global", (await site.OpenAsync("/Edit/7?id=8")).Text("p"));

        Assert.Equal(["Zone", "GetZulu", "Root", "LoadLeftAsync", "LoadRight", "Add"], site.Probe.Calls);
        Assert.Contains(
            "Debug: /Edit, handler Get: loading runs in the order Everywhere.Zone, GetZulu, Root, LoadLeftAsync, LoadRight, Add, the handler.", site.Logs);
    }

    public class Cycle : PageModel
    {
        [Preload]
        public string LoadA([FromModel] string b) => b;

        [Preload]
        public string LoadB([FromModel] string c) => c;

        [Preload]
        public string LoadC([FromModel] string a) => a;
    }

    public class Unsupplied : PageModel
    {
        [Preload]
        public string LoadA([FromModel] string b) => b;

        [Preload]
        public string LoadB([FromModel] Person onwer) => onwer.Name;

        [Preload]
        public Person LoadOwner() => new();
    }

    public class TooLate : PageModel
    {
        [BeforeRender]
        public string LoadA() => "";

        public void OnGet([FromModel] string a)
        {
        }
    }

    public class Unmarked : PageModel
    {
        [Preload]
        public string LoadA(Person person) => person.Name;
    }

    [Fact]
    public void Cycle_or_missing_supplier_stops_start_up_with_the_chain()
    {
        Assert.Contains("LoadA -> LoadB -> LoadC -> LoadA", ErrorOf<Cycle>());
        Assert.Contains("(LoadA -> LoadB -> onwer). Did you mean `Owner`?", ErrorOf<Unsupplied>());
        Assert.Contains("runs only after the handler", ErrorOf<TooLate>());
        Assert.Contains("mark it [FromModel]", ErrorOf<Unmarked>());
    }

    public class Selective(Probe probe) : PageModel
    {
        [Preload]
        public int LoadNumber(int id) => probe.Note(id);

        [Preload]
        public string? LoadItem([FromModel] int number) => probe.Note(number == 0 ? null : $"item {number}");

        [Preload]
        public DateOnly LoadDay([RegularExpression(@"\d\d-\d\d-\d{4}")] string on, [Range(0, 9)] int plus = 0) =>
            DateOnly.ParseExact(on, "MM-dd-yyyy", CultureInfo.InvariantCulture).AddDays(plus);

        [Preload(Handlers = ["GetList"])]
        public void Fill(ModelBag bag, bool extra = false) => bag.AddAll(probe.Note(extra) ? [new("extra", "yes")] : []);

        [Preload(Handlers = ["GetAway"])]
        public ActionResult<string> LoadWay(bool leave) => leave ? Redirect("/elsewhere") : "stay";

        public ContentResult OnGetItem([FromModel] string item) => Content(item);

        public ContentResult OnGetDay([FromModel] DateOnly day) => Content($"{day:O}");

        public ContentResult OnGetList([FromModel] string? extra) => Content(extra ?? "no");

        public ContentResult OnGetAway([FromModel] string way) => Content(way);
    }

    [Theory]
    [InlineData("Item/3", 200, "item 3", "LoadNumber LoadItem")]
    [InlineData("Item/0", 404, "", "LoadNumber LoadItem")]
    [InlineData("Item", 404, "", "")]
    [InlineData("Item/x", 404, "", "")]
    [InlineData("List", 200, "no", "Fill")]
    [InlineData("List?extra=true", 200, "yes", "Fill")]
    [InlineData("Day?on=12-31-2026&plus=1", 200, "2027-01-01", "")]
    [InlineData("Day", 400, "`on`", "")]
    [InlineData("Day?on=tomorrow", 400, "`on`", "")]
    [InlineData("Day?on=12-31-2026&plus=x", 400, "`plus`", "")]
    [InlineData("Day?on=12-31-2026&plus=10", 400, "between 0 and 9", "")]
    [InlineData("Away?leave=true", 302, "", "")]
    [InlineData("Away?leave=false", 200, "stay", "")]
    public async Task Only_the_hooks_that_a_handler_needs_run(string url, int status, string body, string calls)
    {
        await using var site = Site.Of<Selective>((_, _) => $"", "{handler}/{id?}");

        var reply = await site.OpenAsync("/Edit/" + url);

        Assert.Equal((status, calls), ((int)reply.Status, string.Join(' ', site.Probe.Calls)));
        Assert.Contains(body, reply.Body, StringComparison.Ordinal);
    }

    public class Sources : PageModel
    {
        [Preload(Handlers = ["Post"])]
        public string LoadText(int? id, [FromForm] string? note, [FromHeader(Name = "Accept-Language")] string language) => $"{id}|{note}|{language}";

        public ContentResult OnPost([FromModel] string text) => Content(text);
    }

    [Fact]
    public async Task Form_and_headers_reach_a_hook_only_when_it_asks()
    {
        await using var site = Site.Of<Sources>();

        Assert.Equal("|hi|en-US", (await (await site.OpenAsync("/Edit")).SubmitAsync(("id", "2"), ("note", "hi"))).Body);
    }

    public class Strict
    {
        private Country? _country;

        public string? Name { get; set; }

        public Country Country { get => _country ?? throw new InvalidOperationException("Not loaded."); set => _country = value; }
    }

    public class Aliased : PageModel
    {
        [FromModel(Name = "loaded"), BindOnto]
        public Strict Input { get; set; } = default!;

        [Preload(Name = "loaded")]
        public Strict Load() => new() { Name = "loaded" };

        public ContentResult OnPost([FromModel] Strict loaded) => Content($"{loaded.Name} {loaded == Input}");
    }

    [Fact]
    public async Task Property_binds_a_value_of_another_name_without_running_its_other_getters()
    {
        await using var site = Site.Of<Aliased>((_, html) => $"{html.TextBoxFor(m => m.Input.Name)}");

        Assert.Equal("typed True", (await (await site.OpenAsync()).Set("Input.Name", "typed").SubmitAsync()).Body);
    }

    [IgnoreAntiforgeryToken]
    public class WithBody : PageModel
    {
        [Preload(Handlers = ["Patch"])]
        public string LoadCity([FromBody] Address address) => address.City;

        public ContentResult OnPatch([FromModel] string city) => Content(city);
    }

    [Fact]
    public async Task Body_reaches_a_hook_that_asks_for_it()
    {
        await using var site = Site.Of<WithBody>();

        Assert.Equal("Rome", (await site.Visitor.PatchAsync("/Edit", """{"city":"Rome"}""")).Body);
        Assert.Contains("`address`", (await site.Visitor.PatchAsync("/Edit", "{")).Body, StringComparison.Ordinal);
    }

    public class Preparing : SavingPage
    {
        [BindOnto]
        public Animal Pet { get; set; } = default!;

        [Preload]
        public void Prepare(int? id, ModelBag bag)
        {
            Pet.OwnerId = 2;
            if (id == 1)
            {
                Pet = Db.Set<Animal>().Find(id)!;
            }
            else if (id == 2)
            {
                bag.Add("pet", Db.Set<Animal>().Find(id));
            }
        }
    }

    [Theory]
    [InlineData("/Edit", 3, 2)]
    [InlineData("/Edit/1", 1, 1)]
    [InlineData("/Edit/2", 2, 2)]
    public async Task Void_hook_prepares_a_new_property_or_replaces_it(string url, int id, int owner)
    {
        await using var site = Site.Of<Preparing>((_, html) => $"{html.TextBoxFor(m => m.Pet.Name)}");

        await (await site.OpenAsync(url)).Set("Pet.Name", "Kit").SaveAsync();

        Assert.Equivalent(new { Id = id, OwnerId = owner }, site.Read(db => db.Set<Animal>().Single(pet => pet.Name == "Kit")));
    }

    public class TwoLoads : PageModel
    {
        [FromDb]
        public Person Person { get; set; } = default!;

        public void OnPost([FromDb(Policy = "self")] Person person)
        {
        }
    }

    public class TwoRules : PageModel
    {
        [FromDb, BindOnto(Except = ["Role"])]
        public Person Person { get; set; } = default!;

        public void OnPost([BindOnto(Only = ["Role"])] Person person)
        {
        }
    }

    [Fact]
    public void Second_member_cannot_add_a_policy_or_rules_that_would_be_dropped()
    {
        Assert.Contains("load the same entity with different arguments", ErrorOf<TwoLoads>());
        Assert.Contains("bind the same object with different rules", ErrorOf<TwoRules>());
    }

    public class Chain(Db db, Probe probe) : PageModel
    {
        [Preload]
        public Animal LoadPet() => probe.Note(new Animal { Name = "default", Legs = 2 });

        [Preload]
        public void SetOwner([FromModel] Animal pet) => pet.OwnerId = probe.Note(2);

        [Preload(Handlers = ["Post"])]
        public string Process([BindOnto] Animal pet) => probe.Note($"{pet.Name} {pet.OwnerId} {ModelState.ErrorCount}");

        public async Task<IActionResult> OnPostAsync([BindOnto] Animal pet, [FromModel] string process) =>
            Content($"{process} {ModelState.ErrorCount} {await this.TrySaveAsync(db)} {this.GetChanges(pet).Changes.Count}");
    }

    [Fact]
    public async Task Chain_loads_prepares_binds_once_and_processes()
    {
        await using var site = Site.Of<Chain>((_, _) => $"<input name='name' value='default'>");
        var form = await site.OpenAsync();
        site.Probe.Calls.Clear();

        Assert.Equal("Kit 2 0 0 True 1", (await form.Set("name", "Kit").SubmitAsync()).Body);
        Assert.Equal(["LoadPet", "SetOwner", "Process"], site.Probe.Calls);
        Assert.Equal(" 2 1 1 False 1", (await form.Set("name", "").SubmitAsync()).Body);
        Assert.Equivalent(new { Legs = 2, OwnerId = 2 }, site.Read(db => db.Set<Animal>().Single(pet => pet.Name == "Kit")));
    }

    #region global-hooks
    public class LayoutHooks(Db db)
    {
        [BeforeRender]
        public Task<string> LoadUserName() => db.People.Where(person => person.Id == 1).Select(person => person.Name).SingleAsync();
    }
    #endregion

    public class Renaming : EditPerson
    {
        [BeforeRender]
        public List<Country> LoadCountries() => Probe.Note(Db.Countries.ToList());

        public override async Task<IActionResult> OnPostAsync(ChangeSet changes) =>
            await this.TrySaveAsync(Db) && Person.Name == "Go" ? Redirect("/Done") : Page();
    }

    [Fact]
    public async Task BeforeRender_sees_the_save_runs_after_a_failed_post_and_not_on_a_redirect()
    {
        await using var site = new Site { Options = options => options.AddHooks<LayoutHooks>("/Admin") }
            .Page<Renaming>("Admin/Edit", (_, html) =>
                $"<p>{html.ViewData["UserName"]} {((List<Country>)html.ViewData["countries"]!).Count}</p>{html.TextBoxFor(m => m.Person.Name)}")
            .Page<FromDbTests.Index>("Admin/Plain", (_, html) => $"<p>{html.ViewData["UserName"]}</p>")
            .Page<FromDbTests.Index>("Administration", (_, html) => $"<p>{html.ViewData["UserName"]}</p>");
        var form = await site.OpenAsync("/Admin/Edit/1");

        Assert.Equal("Ada 3", (await form.Set("Person.Name", "").FailAsync()).Text("p"));
        var saved = await form.Set("Person.Name", "Eve").SubmitAsync();
        Assert.Equal("Eve 3", saved.Text("p"));
        await saved.Set("Person.Name", "Go").SaveAsync();

        Assert.Equal(3, site.Probe.Calls.Count);
        Assert.Equal(("Go", ""), ((await site.OpenAsync("/Admin/Plain")).Text("p"), (await site.OpenAsync("/Administration")).Text("p")));
    }

    public class Titled : PageModel
    {
        [BeforeRender(Name = "heading", Handlers = ["GetPrint"])]
        public string LoadTitle() => "For print";

        public void OnGet()
        {
        }

        public void OnGetPrint()
        {
        }
    }

    [Theory]
    [InlineData("/Edit", "")]
    [InlineData("/Edit?handler=Print", "For print")]
    public async Task BeforeRender_takes_a_name_and_handlers(string url, string heading)
    {
        await using var site = Site.Of<Titled>((_, html) => $"<p>{html.ViewData["heading"]}</p>");

        Assert.Equal(heading, (await site.OpenAsync(url)).Text("p"));
    }

    public class Bagging(Db db, Probe probe) : PageModel
    {
        [Preload]
        public void Fill(ModelBag bag)
        {
            probe.Seen = bag;
            bag.Add(db.People.First(person => person.Id == 1));
            bag.Add(Array.Empty<Order>());
            bag.Add(new HashSet<Tag>());
            bag.Add(new List<object> { new Country() });
            bag.Add("b", 1);
            bag.AddAll([new("a", 2), new("B", 3)]);
            bag.Merge([new("A", 4), new("c", 5)]);
        }

        public ContentResult OnGet(ModelBag bag)
        {
            Assert.Same(probe.Seen, bag);
            Assert.Same(bag, this.GetModelBag());
            Assert.Throws<ArgumentNullException>(() => bag.Add(null!));
            Assert.Throws<ArgumentException>(() => bag.Add(new List<object>()));
            Assert.Throws<InvalidOperationException>(() => bag.Get<string>("a"));
            return Content(
                $"{string.Join(' ', bag.Select(pair => pair.Key))} {bag.Get<int>("b")}{bag.Get<int>("a")}{ViewData["c"]} {bag.Contains("PERSON")} {bag.Get<Person>("person")!.GetType().Name}");
        }
    }

    [Fact]
    public async Task Model_bag_names_orders_and_shares_its_values()
    {
        await using var site = Site.Of<Bagging>()
            .With(s => s.DbSetup = options => options.UseLazyLoadingProxies(proxies => proxies.IgnoreNonVirtualNavigations()));

        Assert.Equal("person orderList tagList countryList b a c 325 True PersonProxy", (await site.OpenAsync()).Body);
    }

    public class Creating : PageModel
    {
        public ContentResult OnPost([BindOnto] Address address, ModelBag bag) => Content($"{address.City} {bag.Get<Address>("address") == address}");
    }

    [Fact]
    public async Task Parameter_that_nothing_loads_is_created_bound_and_put_in_the_bag()
    {
        await using var site = Site.Of<Creating>((_, _) => $"<input name='city'>");

        Assert.Equal("Rome True", (await (await site.OpenAsync()).Set("city", "Rome").SubmitAsync()).Body);
    }

    public class Unbound(Db db) : PageModel
    {
        [FromDb]
        public Person Person { get; set; } = default!;

        [KeepInSession]
        public Person Guest { get; set; } = new() { Language = "it" };

        public async Task<IActionResult> OnPostAsync([FromModel] Person person) =>
            Content($"{person.Language} {Guest.Language} {await db.SaveChangesAsync()}");
    }

    [Fact]
    public async Task Loaded_and_kept_objects_are_read_only_without_BindOnto()
    {
        await using var site = Site.Of<Unbound>((_, html) => $"{html.TextBoxFor(m => m.Person.Language)}");

        var reply = await (await site.OpenAsync("/Edit/1?language=en")).Set("Person.Language", "en")
            .SubmitAsync(("language", "en"), ("Guest.Language", "en"));

        Assert.Equal("de it 0", reply.Body);
    }

    public abstract class Parameters;

    public class Sales : Parameters
    {
        [Range(2000, 2100)]
        public int Year { get; set; } = 2026;

        public string Internal { get; set; } = "kept";

        public DateTime AsOf { get; set; } = DateTime.UtcNow;
    }

    public class Stock : Parameters
    {
        [Required]
        public string? Depot { get; set; }
    }

    public class Report : PageModel
    {
        [BindOnto(Except = ["Internal"])]
        public Parameters Parameters { get; set; } = default!;

        [Preload]
        public Parameters LoadParameters(string id) => id == "sales" ? new Sales() : new Stock();

        public IActionResult OnPost() => !ModelState.IsValid
            ? Page()
            : Content(Parameters is Sales sales ? $"{sales.Year} {sales.Internal} {sales.AsOf.Year}" : ((Stock)Parameters).Depot!);
    }

    [Fact]
    public async Task Hook_chooses_the_type_whose_fields_bind_and_validate()
    {
        await using var site = Site.Of<Report>((_, html) => $"{html.EditorFor(m => m.Parameters)}");
        var (sales, stock) = (await site.OpenAsync("/Edit/sales"), await site.OpenAsync("/Edit/stock"));

        Assert.Equal(["Parameters.Year"], (await sales.Set("Parameters.Year", "1").FailAsync()).ErrorKeys);
        Assert.Equal(["Parameters.Depot"], (await stock.FailAsync()).ErrorKeys);
        Assert.Equal("2001 kept 1999", (await sales.Set("Parameters.Year", "2001").Set("Parameters.Internal", "x")
            .Set("Parameters.AsOf", "1999-01-01T00:00").SubmitAsync()).Body);
        Assert.Equal("North", (await stock.Set("Parameters.Depot", "North").SubmitAsync()).Body);
    }

    [Authorize("admin")]
    public class Guarded(Probe probe) : PageModel
    {
        [Preload]
        public void Touch() => probe.Note(0);

        public void OnPost()
        {
        }
    }

    [Fact]
    public async Task No_hook_runs_for_a_request_that_authorization_or_antiforgery_refused()
    {
        await using var site = Site.Of<Guarded>();

        Assert.Equal(HttpStatusCode.Redirect, (await site.NewVisitor("ann").OpenAsync("/Edit")).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await site.NewVisitor("admin").PostAsync("/Edit", ("a", "b"))).Status);
        Assert.Empty(site.Probe.Calls);
        await site.NewVisitor("admin").OpenAsync("/Edit");

        Assert.Single(site.Probe.Calls);
    }
}
