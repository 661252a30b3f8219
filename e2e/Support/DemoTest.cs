using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EndToEnd.Support;

/// <summary>Runs the real demo on Kestrel, with a SQLite file of the test's own.</summary>
public abstract class DemoTest(Chromium chromium) : IClassFixture<Chromium>, IAsyncLifetime
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("prebind-");
    private readonly List<IBrowserContext> _contexts = [];
    private readonly List<string> _problems = [];

    protected SqlRecorder Sql { get; } = new();

    protected string DatabaseFile => Path.Combine(_folder.FullName, "demo.db");

    private WebApplicationFactory<DemoDb>? Demo { get; set; }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await Task.WhenAll(_contexts.Select(context => context.CloseAsync()));
        await (Demo?.DisposeAsync() ?? default);
        SqliteConnection.ClearPool(new SqliteConnection($"Data Source={DatabaseFile}"));
        _folder.Delete(recursive: true);

        // The demo's Content-Security-Policy allows no inline script, so this also shows that none is needed.
        Assert.Empty(_problems);
    }

    /// <summary>Opens a page in a browser context of its own, as another person would.</summary>
    protected async Task<IPage> OpenAsync(string url, BrowserNewContextOptions? options = null)
    {
        options ??= new();
        options.BaseURL = Start().GetRequiredService<IServer>().Features.Get<IServerAddressesFeature>()!.Addresses.First();
        options.Locale ??= "en-US";
        var context = await chromium.Browser.NewContextAsync(options);
        _contexts.Add(context);
        context.WebError += (_, error) => _problems.Add(error.Error);
        context.Console += (_, message) =>
            _problems.AddRange(message.Text.Contains("Content Security Policy", StringComparison.Ordinal) ? [message.Text] : []);
        var page = await context.NewPageAsync();
        await page.GotoAsync(url);
        return page;
    }

    protected T Read<T>(Func<DemoDb, T> read)
    {
        using var scope = Start().CreateScope();
        return read(scope.ServiceProvider.GetRequiredService<DemoDb>());
    }

    protected static Task PressAsync(IPage page, string button) =>
        page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    protected static Task FollowAsync(IPage page, string link) =>
        page.Locator("main").GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).ClickAsync();

    /// <summary>Playwright's own wait for a URL can time out under load, so this polls.</summary>
    protected static async Task ArriveAsync(IPage page, string partOfUrl)
    {
        await Expect(page).ToHaveURLAsync(new Regex(Regex.Escape(partOfUrl)));
        await page.WaitForLoadStateAsync();
    }

    protected static ILocator Field(IPage page, string label) => page.GetByLabel(label, new() { Exact = true });

    protected static async Task SaveAsync(IPage page, string notice, string button = "Save")
    {
        await PressAsync(page, button);
        await Expect(page.Locator(".notice")).ToContainTextAsync(notice);
    }

    private IServiceProvider Start()
    {
        if (Demo is null)
        {
            Demo = new Factory(DatabaseFile, Sql);
            Demo.UseKestrel(0);
        }

        return Demo.Services;
    }

    private sealed class Factory(string database, SqlRecorder sql) : WebApplicationFactory<DemoDb>
    {
        protected override void ConfigureWebHost(IWebHostBuilder builder) => builder
            .UseSetting("Database", "Sqlite")
            .UseSetting("ConnectionStrings:Sqlite", $"Data Source={database}")
            .ConfigureLogging(logging => logging.ClearProviders())
            .ConfigureServices(services => services.ConfigureDbContext<SqliteDemoDb>(options => options.AddInterceptors(sql)));
    }
}
