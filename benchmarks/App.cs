using AngleSharp.Html.Dom;
using AngleSharp.Html.Parser;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Caching.Distributed;

namespace Benchmarks;

/// <summary>The benchmarks' pages on Kestrel, and a SQLite file or a PostgreSQL database.</summary>
public sealed class App : IAsyncDisposable
{
    public const int StoredRows = 200;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("prebind-");
    private readonly WebApplication _app;

    public App(bool addsPrebind = true, bool hasDatabase = true, string? postgres = null)
    {
        var builder = WebApplication.CreateBuilder(new WebApplicationOptions
        {
            ApplicationName = typeof(App).Assembly.GetName().Name,
            EnvironmentName = Environments.Production,
            ContentRootPath = _folder.CreateSubdirectory("root").FullName,
        });
        builder.Logging.ClearProviders();
        builder.WebHost.UseUrls("http://127.0.0.1:0");
        builder.Services.AddSingleton<IDataProtectionProvider>(Protection = new(DataProtectionProvider.Create(_folder)));
        builder.Services.Configure<FormOptions>(form => form.ValueCountLimit = 100_000);
        var pages = builder.Services.AddRazorPages().AddMvcOptions(mvc => mvc.MaxModelBindingCollectionSize = 10_000);
        if (addsPrebind)
        {
            pages.AddPrebind(options =>
            {
                options.Strict = true;
                options.MaxRows = 10_000;
            });
            builder.Services.AddSingleton<IDistributedCache, FreshSealCache>();
        }

        if (postgres is not null)
        {
            builder.Services.AddDbContext<Db>(options => options.UseNpgsql(postgres));
        }
        else if (hasDatabase)
        {
            builder.Services.AddDbContext<Db>(options => options.UseSqlite($"Data Source={Path.Combine(_folder.FullName, "bench.db")}"));
        }
        else
        {
            pages.AddRazorPagesOptions(razor => razor.Conventions.AddFolderRouteModelConvention("/", KeepOnlyBindPage));
        }

        _app = builder.Build();
        _app.UseRequestLocalization("en-US");
        _app.MapRazorPages();
        _ = hasDatabase ? Use(Seed) : 0;
        _app.Start();
        Client = new(new HttpClientHandler { AllowAutoRedirect = false }) { BaseAddress = new(_app.Urls.First()) };
    }

    public HttpClient Client { get; }

    public RememberingProtection Protection { get; }

    public IServiceProvider Services => _app.Services;

    public T Use<T>(Func<Db, T> use)
    {
        using var scope = Services.CreateScope();
        return use(scope.ServiceProvider.GetRequiredService<Db>());
    }

    /// <summary>What a browser posts for a page's form, after the user has changed the fields that <paramref name="changes"/> picks.</summary>
    public async Task<List<KeyValuePair<string, string>>> FillAsync(string url, Func<string, bool> changes, int variant = 0)
    {
        var inputs = new HtmlParser().ParseDocument(await Client.GetStringAsync(url)).QuerySelectorAll("input").Cast<IHtmlInputElement>();
        return [.. inputs.Where(input => input.Type != "checkbox" || input.IsChecked || changes(input.Name!)).Select(input => KeyValuePair.Create(
            input.Name!,
            input.Type is "hidden" or "checkbox" || !changes(input.Name!) ? input.GetAttribute("value")!
                : input.Type == "number" ? $"{20 + variant}"
                : input.Type == "datetime-local" ? "2001-02-03T04:05"
                : char.IsDigit(input.Value[0]) ? $"7{variant}.25"
                : $"Changed text {variant}"))];
    }

    public async ValueTask DisposeAsync()
    {
        Client.Dispose();
        await _app.DisposeAsync();
        SqliteConnection.ClearAllPools();
        _folder.Delete(recursive: true);
    }

    private static void KeepOnlyBindPage(Microsoft.AspNetCore.Mvc.ApplicationModels.PageRouteModel page)
    {
        if (page.ViewEnginePath != "/Bind")
        {
            page.Selectors.Clear();
        }
    }

    private static int Seed(Db db)
    {
        db.Database.EnsureCreated();
        db.AddRange(new Customer(), Order.Of(StoredRows));

        if (db.Database.IsSqlite())
        {
            // Requests come one at a time and reuse this pooled connection. Waiting for the disk would hide what is measured.
            db.Database.ExecuteSqlRaw("PRAGMA synchronous = OFF");
        }

        return db.SaveChanges();
    }
}
