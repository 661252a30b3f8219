namespace Toolkit.Tests.Sealing;

/// <summary>Forms and controls that the tag helper alone does not see, and pages with a form for each row.</summary>
public class PageTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Controls_and_buttons_that_join_a_form_from_outside_are_sealed(bool isStrict)
    {
        await using var site = Site.Of<EditPerson>("Joined").Strictly(isStrict);
        var form = await site.OpenAsync();
        Assert.Single(form.Document.QuerySelectorAll("[name=__Prebind]"));

        var again = await form.Set("Person.Email", "new@example.test").Set("Person.IsActive").Set("Person.Age", "x").FailAsync();
        (await again.Set("Person.Age", "1").SubmitToAsync("/Edit/1?handler=Again")).AssertSaved();

        Assert.Equivalent(new { Email = "new@example.test", IsActive = false, Age = 1, Country = new { Name = "Chile" } }, site.Person());
        await (await site.OpenAsync()).SubmitAsync(("Person.Role", "admin"));
        Assert.Equal("user", site.Person().Role);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task BeginForm_is_sealed(bool isStrict)
    {
        await using var site = Site.Of<EditPerson>("BeginForm").Strictly(isStrict);

        var again = await (await site.OpenAsync()).Set("Person.Name", "Évé").Set("Person.IsActive").Set("Person.Age", "x").FailAsync();
        await again.Set("Person.Age", "1").SaveAsync();

        Assert.Equivalent(new { Name = "Évé", IsActive = false, Age = 1 }, site.Person());
        Assert.DoesNotContain(site.Logs, line => line.StartsWith("Warning", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("<form method=post>", "")]
    [InlineData("<FORM METHOD=POST>", "")]
    [InlineData("<form hx-action='?handler=A' hx-method='post'>", "")]
    [InlineData("<form method='post' action='/Elsewhere' hx-action='?handler=A'>", "")]
    [InlineData("<form data-ajax='true' data-ajax-method='POST' data-ajax-url='?handler=A'>", "")]
    [InlineData("<form method='post' action='/Elsewhere' data-ajax-url='?handler=A'>", "")]
    [InlineData("<form>", "<button formmethod='post' formaction='?handler=A'></button>")]
    [InlineData("<form>", "<button data-hx-post='?handler=A'></button>")]
    [InlineData("<form>", "<button hx-action='?handler=A' hx-method='POST'></button>")]
    public async Task Form_that_is_written_as_text_is_sealed_wherever_it_posts_to_this_page(string start, string button)
    {
        await using var site = new Site().BarePage<EditPerson>("Edit", (_, html) =>
            $"<form><input name=q></form>{html.Raw(start)}{html.AntiForgeryToken()}{html.TextBoxFor(m => m.Person.Name)}{html.Raw(button)}</form>");
        var form = await site.OpenAsync();

        (await form.InForm(1).Set("Person.Name", "Eve").SubmitToAsync("/Edit/1?handler=A")).AssertSaved();

        Assert.Equal(("Eve", 1), (site.Person().Name, form.Document.QuerySelectorAll("[name=__Prebind]").Length));
    }

    [Fact]
    public async Task View_that_flushes_is_sent_early()
    {
        await using var site = Site.Of<EditPerson>("Flushing");
        var form = await site.OpenAsync();

        await form.Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal(("True", "Eve"), (form.Text("p"), site.Person().Name));
    }

    [Theory]
    [InlineData("Index", "/Index")]
    [InlineData("Index", "/")]
    [InlineData("Edit", "/people/edit")]
    public async Task Page_is_sealed_by_each_of_its_routes(string name, string path)
    {
        await using var site = new Site()
            .BarePage<EditPerson>(name, (_, html) => $"{TestPages.Form(html, $"/{name}?id=1", () => $"{html.TextBoxFor(m => m.Person.Name)}")}", "")
            .With(s => s.Setup = services => services.Configure<RazorPagesOptions>(pages => pages.Conventions.AddPageRoute("/Edit", "people/edit")));

        await (await site.OpenAsync(path + "?id=1")).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal("Eve", site.Person().Name);
    }

    public abstract class ListPage(Db db) : PageModel
    {
        public List<Line> Lines { get; set; } = [];

        protected Db Db => db;

        [BeforeRender]
        public Task<List<Line>> LoadLines() =>
            (Request.Query.ContainsKey("untracked") ? db.Lines.AsNoTracking() : db.Lines).OrderBy(line => line.Id).ToListAsync();

        protected async Task<IActionResult> SaveAsync() => await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }

    public class ByParameter(Db db) : ListPage(db)
    {
        public Task<IActionResult> OnPostSaveAsync([FromDb, BindOnto] Line line) => SaveAsync();
    }

    public class ByProperty(Db db) : ListPage(db)
    {
        [FromDb, BindOnto]
        public Line? Line { get; set; }

        public Task<IActionResult> OnPostSaveAsync() => SaveAsync();
    }

    public class ByHook(Db db) : ListPage(db)
    {
        [Preload(Handlers = ["PostSave"])]
        public Line? LoadLine(int id) => Db.Lines.Find(id);

        public Task<IActionResult> OnPostSaveAsync([BindOnto] Line line) => SaveAsync();
    }

    [Theory]
    [InlineData("/Edit", 1)]
    [InlineData("/Edit?untracked", 2)]
    public async Task List_with_a_form_for_each_row_seals_each_for_its_row(string url, int queries)
    {
        await CheckAsync<ByParameter>();
        await CheckAsync<ByProperty>();
        await CheckAsync<ByHook>();

        async Task CheckAsync<TPage>()
            where TPage : ListPage
        {
            await using var site = new Site().Strictly().BarePage<TPage>("Edit", (page, html) => $"{TestPages.Each(page.Lines, (line, _) => RowForm(html, line))}", "");
            var list = await site.OpenAsync(url);
            Assert.Equal(queries, site.Sql.Starting("SELECT").Count);

            var again = await list.InForm(1).Set("Text", "TWO").Set("Quantity", "0").FailAsync();
            await again.InForm(1).Set("Quantity", "9").SaveAsync();
            await again.InForm(2).Set("Text", "THREE").SaveAsync();
            var foreign = await list.InForm(0).Set("Text", "x").SubmitToAsync("/Edit?handler=Save&id=2");

            Assert.Contains("another record", foreign.Errors[0], StringComparison.Ordinal);
            Assert.Equal(("one", "THREE"), (foreign.InForm(0)["Text"], foreign.InForm(2)["Text"]));
            Assert.Equal(["one 1", "TWO 9", "THREE 3"], site.Lines().Select(line => $"{line.Text} {line.Quantity}"));
        }

        static FormattableString RowForm(IHtmlHelper html, Line line) => $"{TestPages.Form(html, $"/Edit?handler=Save&id={line.Id}", () =>
            $"<input name='Text' value='{line.Text}'><input name='Quantity' value='{line.Quantity}'>")}";
    }
}
