using System.Collections.Concurrent;
using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Mvc.ApplicationParts;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

[assembly: WebApplicationFactoryContentRoot("Toolkit.Tests, Version=1.0.0.0, Culture=neutral, PublicKeyToken=null", ".", "Toolkit.Tests.dll", "0")]

namespace Toolkit.Tests.Support;

/// <summary>A real Razor Pages app with one test's pages, so that a page, its markup and its assertions stand together.</summary>
public sealed class Site : WebApplicationFactory<Site>
{
    private readonly TestPages _pages = new();
    private bool _isDisposed;

    public TestDatabase Database { get; } = TestDatabase.Create();

    public SqlRecorder Sql { get; } = new();

    public ConcurrentQueue<string> Logs { get; } = new();

    public TestClock Clock { get; } = new();

    /// <summary>What the pages' code reports to the test.</summary>
    public Probe Probe { get; } = new();

    public Action<PrebindOptions>? Options { get; set; }

    /// <summary>Null leaves the option unset.</summary>
    public bool? Strict { get; set; } = false;

    public Action<IServiceCollection>? Setup { get; set; }

    public Action<DbContextOptionsBuilder>? DbSetup { get; set; }

    /// <summary>Middleware that runs before routing.</summary>
    public Action<IApplicationBuilder>? Middleware { get; set; }

    public bool AddsPrebind { get; set; } = true;

    public bool AddsDb { get; set; } = true;

    public string EnvironmentName { get; set; } = "Production";

    public Visitor Visitor => field ??= NewVisitor();

    /// <summary>A site whose page <c>/Edit</c> has one POST form with this markup. Interpolated values are encoded.</summary>
    public static Site Of<TPage>(Func<TPage, IHtmlHelper<TPage>, FormattableString> fields, string route = "{id?}")
        where TPage : PageModel => new Site().Page("Edit", fields, route);

    /// <summary>A site whose page <c>/Edit</c> is a view in <c>Views</c>.</summary>
    public static Site Of<TPage>(string view, string route = "{id?}")
        where TPage : PageModel => new Site().Page<TPage>("Edit", view, route);

    public static Site Of<TPage>()
        where TPage : PageModel => Of<TPage>((_, _) => $"");

    public Site Page<TPage>(string name, Func<TPage, IHtmlHelper<TPage>, FormattableString> fields, string route = "{id?}")
        where TPage : PageModel
    {
        _pages.Add<TPage>(name, route, (page, html) => html.PartialAsync("/Views/Form.cshtml", TestPages.Encode(() => fields(page, html))));
        return this;
    }

    public Site Page<TPage>(string name, string view, string route = "{id?}")
        where TPage : PageModel
    {
        _pages.Add<TPage>(name, route, (page, html) => html.PartialAsync($"/Views/{view}.cshtml", page));
        return this;
    }

    /// <summary>Adds a page whose markup has no form round it. <see cref="TestPages.Form"/> writes one.</summary>
    public Site BarePage<TPage>(string name, Func<TPage, IHtmlHelper<TPage>, FormattableString> markup, string route = "{id?}")
        where TPage : class
    {
        _pages.Add<TPage>(name, route, (page, html) => Task.FromResult(TestPages.Encode(() => markup(page, html))()));
        return this;
    }

    public Site With(Action<Site> change)
    {
        change(this);
        return this;
    }

    public Site Strictly(bool isStrict = true) => With(site => site.Strict = isStrict);

    public Visitor NewVisitor(string? user = null, string culture = "en-US")
    {
        var client = Services.GetRequiredService<IServer>().Features.Get<IServerAddressesFeature>()?.Addresses.FirstOrDefault() is { } kestrel
            ? new HttpClient(new HttpClientHandler { AllowAutoRedirect = false }) { BaseAddress = new(kestrel) }
            : CreateClient(new() { AllowAutoRedirect = false });
        client.DefaultRequestHeaders.Add("Accept-Language", culture);
        return new(client) { User = user };
    }

    public Task<Screen> OpenAsync(string url = "/Edit/1") => Visitor.OpenAsync(url);

    /// <summary>The message of the error that stops the app from starting.</summary>
    public string StartupError() => Assert.Throws<InvalidOperationException>(() => Services).Message;

    public T Read<T>(Func<Db, T> read)
    {
        using var db = Database.Open();
        return read(db);
    }

    public Person Person(int id = 1) =>
        Read(db => db.People.IgnoreQueryFilters().Include(p => p.Tags.OrderBy(tag => tag.Id)).Include(p => p.Country).Single(p => p.Id == id));

    public List<Line> Lines(int order = 1) =>
        Read(db => db.Lines.Include(line => line.Parts).Where(line => line.OrderId == order).OrderBy(line => line.Id).ToList());

    public Gadget Gadget() => Read(db => db.Gadgets.Single());

    /// <summary>Stores a change as someone else.</summary>
    public void Change(Action<Db> change) => Read(db =>
    {
        change(db);
        return db.SaveChanges();
    });

    public void ChangePerson(Action<Person> change) => Change(db => change(db.People.Include(p => p.Tags).Single(p => p.Id == 1)));

    /// <summary>Every value in the database, as its provider reads it.</summary>
    public string Dump() => Read(db =>
    {
        db.Database.OpenConnection();
        var rows = new List<string>();
        foreach (var table in db.Model.GetRelationalModel().Tables)
        {
            using var command = db.Database.GetDbConnection().CreateCommand();
            command.CommandText = TestDatabase.Quoted($"SELECT * FROM \"{table.Name}\"");
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                rows.Add(
                    $"{table.Name}: {string.Join('|', Enumerable.Range(0, reader.FieldCount).Select(i => System.Text.Json.JsonSerializer.Serialize(reader.IsDBNull(i) ? null : reader.GetValue(i))))}");
            }
        }

        return string.Join('\n', rows.Order(StringComparer.Ordinal));
    });

    protected override IHostBuilder CreateHostBuilder() => new HostBuilder().ConfigureWebHost(web => web
        .ConfigureServices(AddServices)
        .Configure(app =>
        {
            app.UseRequestLocalization(
                options => options.SetDefaultCulture("en-US").AddSupportedCultures(Visitor.Cultures).AddSupportedUICultures(Visitor.Cultures));
            app.Use((http, next) =>
            {
                if (http.Request.Headers["X-User"] is [{ } name])
                {
                    http.User = new(new ClaimsIdentity([new(ClaimTypes.NameIdentifier, name), new(ClaimTypes.Name, name)], "test"));
                }

                if (http.Request.Headers["X-Claims"] is [{ } claims])
                {
                    http.User = new(claims.Split('|').Select(IdentityOf));
                }

                return next(http);
            });
            Middleware?.Invoke(app);
            app.UseRouting().UseAuthorization().UseEndpoints(endpoints =>
            {
                endpoints.MapRazorPages();
                endpoints.MapControllers();
            });
        }));

    protected override IHost CreateHost(IHostBuilder builder) =>
        base.CreateHost(builder.UseEnvironment(EnvironmentName).UseContentRoot(AppContext.BaseDirectory));

    protected override void Dispose(bool disposing)
    {
        base.Dispose(disposing);
        if (Interlocked.Exchange(ref _isDisposed, true) is false)
        {
            Database.Dispose();
        }
    }

    private static ClaimsIdentity IdentityOf(string claims) => new(
        claims.Split(',').Select(claim => claim.Split('=', '@')).Select(parts => new Claim(parts[0], parts[1], null, parts.ElementAtOrDefault(2))),
        "test", "name", "role");

    private void AddServices(IServiceCollection services)
    {
        services.AddSingleton(_pages).AddSingleton(Probe).AddSingleton<TimeProvider>(Clock);
        services.AddLogging(
            logging => logging.AddFilter((category, level) => category == "Prebind" || level >= LogLevel.Error).AddProvider(new QueueLogger(Logs)));
        services.AddDataProtection().UseEphemeralDataProtectionProvider().AddKeyManagementOptions(keys => keys.XmlRepository = new KeysInMemory());
        services.AddAuthentication("Cookies").AddCookie();
        services.AddAuthorizationBuilder()
            .AddPolicy("admin", policy => policy.RequireUserName("admin"))
            .AddPolicy("self", policy => policy.RequireAssertion(context => (context.Resource as Person)?.Name == context.User.Identity?.Name));
        if (AddsDb)
        {
            services.AddDbContext<Db>(options =>
            {
                Database.Configure(options.AddInterceptors(Sql));
                DbSetup?.Invoke(options);
            });
        }

        var mvc = services.AddRazorPages().ConfigureApplicationPartManager(parts =>
        {
            parts.ApplicationParts.Clear();
            parts.ApplicationParts.Add(new CompiledRazorAssemblyPart(typeof(Site).Assembly));
            parts.ApplicationParts.Add(_pages);
        });
        if (AddsPrebind)
        {
            mvc.AddPrebind(options =>
            {
                if (Strict is { } strict)
                {
                    options.Strict = strict;
                }

                Options?.Invoke(options);
            });
        }

        Setup?.Invoke(services);
    }
}
