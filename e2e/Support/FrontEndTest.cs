extern alias Suite;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.FileProviders;
using Prebind;
using Shared = Suite::Toolkit.Tests.Support;
using Site = Suite::Toolkit.Tests.Support.Site;

namespace EndToEnd.Support;

/// <summary>Runs a test's own page, with <c>Strict</c> on, and serves the npm packages of <c>FrontEnds</c> under <c>/lib</c>.</summary>
public abstract class FrontEndTest(Chromium chromium) : IClassFixture<Chromium>, IAsyncLifetime
{
    private readonly List<string> _scriptErrors = [];
    private IBrowserContext? _context;

    protected Site Site { get; } = new Site().Strictly();

    protected IPage Page { get; private set; } = null!;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (_context?.CloseAsync() ?? Task.CompletedTask);
        await Site.DisposeAsync();
        Assert.Empty(_scriptErrors);
    }

    protected static string Scripts(params string[] paths) => string.Concat(paths.Select(path => $"<script src='/lib/{path}'></script>"));

    /// <summary>Opens a page. <c>@token</c> in its markup becomes the antiforgery token, and <c>@errors</c> the validation summary.</summary>
    protected async Task OpenAsync<TPage>(Func<TPage, string> markup)
        where TPage : PageModel
    {
        var packages = Repository.PathOf("e2e/FrontEnds/node_modules");
        Assert.True(Directory.Exists(packages), "Run `npm ci` in e2e/FrontEnds, as ./test.sh does.");
        Site.Middleware = app => app.UseStaticFiles(new StaticFileOptions { RequestPath = "/lib", FileProvider = new PhysicalFileProvider(packages) });
        Site.BarePage<TPage>("Edit", (page, html) => $"<!DOCTYPE html><html><head></head><body>{html.Raw(markup(page)
            .Replace("@token", TextOf(html.AntiForgeryToken()), StringComparison.Ordinal)
            .Replace("@errors", TextOf(html.ValidationSummary(excludePropertyErrors: false, "", null, null)), StringComparison.Ordinal))}");
        Site.BarePage<DonePage>("Done", (_, _) => $"<!DOCTYPE html><h1>Done</h1>").UseKestrel(0);
        var address = Site.Services.GetRequiredService<IServer>().Features.Get<IServerAddressesFeature>()!.Addresses.First();
        _context = await chromium.Browser.NewContextAsync(new() { Locale = "en-US", BaseURL = address });
        _context.WebError += (_, error) => _scriptErrors.Add(error.Error);
        Page = await _context.NewPageAsync();
        await Page.GotoAsync("/Edit/1");
    }

    protected Task OpenAsync(Func<Shared.Person, string> markup) => OpenAsync<AnyClient>(page => markup(page.Person));

    /// <summary>Does something that makes the page post, and waits for the reply.</summary>
    protected Task<IResponse> PostAsync(Func<Task> action) =>
        Page.RunAndWaitForResponseAsync(action, response => response.Request.Method == "POST");

    protected async Task SaveAsync()
    {
        var reply = await PostAsync(() => Page.ClickAsync("#save"));
        Assert.True(reply.Status is 302 or 204, $"The post was answered with {reply.Status}.");
    }

    protected async Task ExpectRefusalAsync(string text)
    {
        var before = Site.Dump();
        await PostAsync(() => Page.ClickAsync("#save"));
        await Expect(Page.Locator(".validation-summary-errors")).ToContainTextAsync(text);
        Assert.Equal(before, Site.Dump());
    }

    private static string TextOf(IHtmlContent content)
    {
        using var writer = new StringWriter();
        content.WriteTo(writer, HtmlEncoder.Default);
        return writer.ToString();
    }

    public class DonePage : PageModel;

    public class AnyClient : Shared.EditPerson
    {
        public async Task<IActionResult> OnPostStayAsync() => await this.TrySaveAsync(Db) ? new NoContentResult() : Page();

        public async Task<IActionResult> OnPostFormAsync()
        {
            await this.TrySaveAsync(Db);
            return Page();
        }

        // Turbo shows the reply to a form only if it is a redirect or has an error's status.
        public async Task<IActionResult> OnPostTurboAsync() =>
            await this.TrySaveAsync(Db) ? Redirect("/Done") : new PageResult { StatusCode = 422 };

        public ContentResult OnGetFields() => Content("<input name='Person.Language' id='fetched'>", "text/html");
    }

    public class RowsClient : Shared.EditOrder
    {
        public ContentResult OnGetRow() => Content("<input name='Order.Lines[new1].Text' id='fetched'>", "text/html");
    }
}
