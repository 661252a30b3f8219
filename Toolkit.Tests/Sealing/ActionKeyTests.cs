namespace Toolkit.Tests.Sealing;

/// <summary><c>asp-page-handler</c> makes a URL without the query, and so without the key.</summary>
public class ActionKeyTests
{
    public class Saving : EditPerson
    {
        public Task<IActionResult> OnPostSaveAsync(ChangeSet changes) => OnPostAsync(changes);
    }

    public class ByEmail : SavingPage
    {
        [BindOnto]
        public Person Person { get; set; } = default!;

        [Preload]
        public Person LoadPerson(string? email) => email is null ? new() : Db.People.Single(person => person.Email == email);
    }

    public class ByHand(Db db) : PageModel
    {
        public Task OnGetAsync(int? id) => this.BindOntoAsync(db.People.Find(id) ?? new());

        public async Task<IActionResult> OnPostSaveAsync(int? id)
        {
            await OnGetAsync(id);
            return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
        }
    }

    [Theory]
    [InlineData(false, "/Edit?id=1")]
    [InlineData(true, "/Edit?id=1")]
    [InlineData(true, "/Edit?personId=1&tab=2")]
    [InlineData(true, "/Edit/1")]
    [InlineData(true, "/ByEmail?email=ada%40example.test")]
    [InlineData(true, "/ByHand?id=1")]
    public async Task Action_keeps_the_values_that_chose_the_row(bool strict, string url)
    {
        await using var site = new Site().Strictly(strict).BarePage<Saving>("Edit", (_, html) => FormTo("/Edit", html))
            .BarePage<ByEmail>("ByEmail", (_, html) => FormTo("/ByEmail", html)).BarePage<ByHand>("ByHand", (_, html) => FormTo("/ByHand", html));

        await (await site.OpenAsync(url)).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal(["Eve", "Bob"], site.Read(db => db.People.OrderBy(person => person.Id).Select(person => person.Name).ToList()));

        static FormattableString FormTo(string page, IHtmlHelper html) =>
            $"{TestPages.Form(html, $"{page}?handler=Save", () => $"<input name='Person.Name'>")}";
    }

    [Theory]
    [InlineData("<form method='post' action='/Edit?handler=Save#top'>", "form", "action", "/Edit?handler=Save&id=1#top")]
    [InlineData("<form method='post'><button formaction='?handler=Save'>", "button", "formaction", "?handler=Save&id=1")]
    [InlineData("<form data-hx-post='/Edit?handler=Save'>", "form", "data-hx-post", "/Edit?handler=Save&id=1")]
    [InlineData("<form method='post' action='/Edit?handler=Save&amp;id=2'>", "form", "action", "/Edit?handler=Save&id=2")]
    [InlineData("<form method='post' action='/Other'>", "form", "action", "/Other")]
    public async Task Each_URL_of_this_page_that_lacks_the_key_gains_it(string start, string element, string attribute, string expected)
    {
        await using var site = new Site().BarePage<Saving>("Edit", (_, html) => $"{html.Raw(start)}<input name='Person.Name'></form>");

        var form = await site.OpenAsync("/Edit?id=1");

        Assert.Equal(expected, form.Document.QuerySelector(element)!.GetAttribute(attribute));
    }

    [Fact]
    public async Task Form_of_a_stored_row_never_becomes_one_that_creates_a_copy()
    {
        await using var site = Site.Of<Saving>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}");
        var before = site.Dump();

        var reply = await (await site.OpenAsync("/Edit?id=1")).Set("Person.Name", "Eve").SubmitToAsync("/Edit?handler=Save");
        var third = await (await reply.FailAsync()).FailAsync();

        Assert.DoesNotContain("submit again", Assert.Single(reply.Errors), StringComparison.Ordinal);
        Assert.Equal(("Eve", before), (third["Person.Name"], site.Dump()));
    }
}
