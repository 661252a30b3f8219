using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Rewrite;
using Microsoft.AspNetCore.Routing;

namespace Toolkit.Tests.State;

/// <summary>Drafts and flash values under the settings and middleware that apps have.</summary>
public class SetUpTests
{
    public class Plan
    {
        public string Name { get; set; } = "";

        [JsonIgnore]
        public string? Note { get; set; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
        public int Seats { get; set; } = 2;

        [JsonIgnore]
        public Func<int> Callback { get; set; } = () => 1;

        [JsonIgnore]
        public int Length => Name.Length;
    }

    public class WizardPage : PageModel
    {
        [KeepInSession(PerTab = true), BindOnto]
        public Plan Plan { get; set; } = default!;

        public IActionResult OnPost() => ModelState.IsValid ? RedirectToPage("Next") : Page();
    }

    [Fact]
    public async Task Draft_is_kept_whole_and_found_by_a_link_in_lower_case()
    {
        await using var site = Site.Of<WizardPage>((_, html) => $"{html.EditorFor(m => m.Plan.Name)}{html.EditorFor(m => m.Plan.Note)}{html.EditorFor(m => m.Plan.Seats)}")
            .Page<WizardPage>("Next", (page, _) => $"<a href='{page.Url.Page("Edit", new { draft = page.ViewData["DraftId"] })}'>Back</a>");
        site.Setup = services => services.Configure<RouteOptions>(routes => routes.LowercaseUrls = routes.LowercaseQueryStrings = true);
        var form = (await site.OpenAsync("/edit")).Set("Plan.Name", "Trip").Set("Plan.Note", "soon").Set("Plan.Seats", "0");

        var next = await (await form.SaveAsync()).FollowAsync();
        var back = await site.OpenAsync(next.Document.QuerySelector("a")!.GetAttribute("href")!);

        Assert.Equal(("Trip", "soon", "0"), (back["Plan.Name"], back["Plan.Note"], back["Plan.Seats"]));
    }

    public class Flashing : PageModel
    {
        public IActionResult OnGet(string to)
        {
            this.Flash("note", "Saved");
            return Redirect(to);
        }
    }

    public class Showing : PageModel;

    [Theory]
    [InlineData(false, "/pretty/7")]
    [InlineData(true, "/pretty/7?x=1")]
    [InlineData(false, "/moved")]
    public async Task Flash_arrives_where_middleware_rewrites_or_redirects_its_URL(bool onKestrel, string target)
    {
        await using var site = Site.Of<Flashing>().Page<Showing>("Show", (page, _) => $"<b>{page.ViewData["note"]}</b>");
        site.Middleware = app => app.UseRewriter(
            new RewriteOptions().AddRedirect("^moved", "pretty/8").AddRewrite(@"^pretty/(\d+)", "Show?number=$1", skipRemainingRules: true));
        if (onKestrel)
        {
            site.UseKestrel(0);
        }

        var reply = await site.OpenAsync($"/Edit?to={Uri.EscapeDataString(target)}");
        while (reply.Status == HttpStatusCode.Redirect)
        {
            reply = await reply.FollowAsync();
        }

        Assert.Equal("Saved", reply.Text("b"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Log_says_when_missing_consent_drops_a_flash_value(bool isEssential)
    {
        await using var site = Site.Of<Flashing>();
        site.Middleware = app => app.UseCookiePolicy(new CookiePolicyOptions { CheckConsentNeeded = _ => true });
        site.Setup = services => services.Configure<CookieTempDataProviderOptions>(options => options.Cookie.IsEssential = isEssential);

        await site.OpenAsync("/Edit?to=/Show");

        Assert.Equal(!isEssential, site.Logs.Any(line => line.StartsWith("Warning", StringComparison.Ordinal) && line.Contains("consent")));
    }
}
