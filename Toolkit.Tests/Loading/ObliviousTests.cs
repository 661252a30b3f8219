namespace Toolkit.Tests.Loading;

#nullable disable

/// <summary>Pages of an app that has nullable reference types off.</summary>
public class ObliviousTests
{
    public class FromKey : SavingPage
    {
        [FromDb, BindOnto]
        public Person Person { get; set; }
    }

    public class Details : PageModel
    {
        [FromDb]
        public Person Person { get; set; }
    }

    public class FromParameter : PageModel
    {
        public void OnGet([FromDb] Person person) => ArgumentNullException.ThrowIfNull(person);
    }

    public class FromHook : SavingPage
    {
        [BindOnto]
        public Person Person { get; set; }

        [Preload]
        public Person LoadPerson(int? id) => Db.People.Find(id);
    }

    public class HookDetails(Db db) : PageModel
    {
        public Person Person { get; set; }

        [Preload]
        public Person LoadPerson(int? id) => db.People.Find(id);
    }

    [Theory]
    [InlineData("/FromKey", HttpStatusCode.NotFound)]
    [InlineData("/Details", HttpStatusCode.NotFound)]
    [InlineData("/FromParameter", HttpStatusCode.NotFound)]
    [InlineData("/FromHook?id=99", HttpStatusCode.NotFound)]
    [InlineData("/FromHook", HttpStatusCode.NotFound)]
    [InlineData("/HookDetails?id=99", HttpStatusCode.NotFound)]
    [InlineData("/HookDetails", HttpStatusCode.OK)]
    [InlineData("/FromHook?id=1", HttpStatusCode.OK)]
    public async Task Unknown_nullability_means_required(string url, HttpStatusCode status)
    {
        await using var site = new Site().Page<FromKey>("FromKey", Blank).Page<Details>("Details", Blank)
            .Page<FromParameter>("FromParameter", Blank).Page<FromHook>("FromHook", Blank).Page<HookDetails>("HookDetails", Blank);

        Assert.Equal(status, (await site.OpenAsync(url)).Status);
    }

    [IgnoreAntiforgeryToken]
    public class HookToParameter(Db db) : PageModel
    {
        [Preload]
        public Person LoadPerson() => db.People.Find(99);

        public async Task<IActionResult> OnPostAsync([BindOnto(Sealed = false, Only = ["Name"])] Person person) =>
            await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }

    [Fact]
    public async Task Null_for_a_bound_parameter_inserts_nothing()
    {
        await using var site = Site.Of<HookToParameter>();

        var reply = await site.Visitor.PostAsync("/Edit", ("Name", "Cy"));

        Assert.Equal((HttpStatusCode.NotFound, 2), (reply.Status, site.Read(db => db.People.Count())));
    }

    public class Search : PageModel
    {
        public string Banner { get; set; }

        [FromModel]
        public Person Flashed { get; set; }

        [Preload]
        public static string LoadBanner(string text) => text;
    }

    [Fact]
    public async Task Values_that_choose_no_row_stay_optional()
    {
        await using var site = Site.Of<Search>();

        Assert.Equal(HttpStatusCode.OK, (await site.OpenAsync("/Edit")).Status);
    }

    private static FormattableString Blank(object page, object html) => $"";
}
