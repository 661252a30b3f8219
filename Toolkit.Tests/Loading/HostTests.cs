using Microsoft.AspNetCore.Mvc.ApplicationParts;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.Filters;
using Microsoft.AspNetCore.Mvc.RazorPages.Infrastructure;

namespace Toolkit.Tests.Loading;

/// <summary>Page models, contexts and controllers as existing apps have them.</summary>
public class HostTests
{
    [BindProperties]
    public class BindingAll : EditPerson
    {
        public List<Country> Countries { get; set; } = null!;

        public Country Home { get; set; } = null!;

        [BeforeRender]
        public Task<List<Country>> LoadCountries() => Db.Countries.ToListAsync();

        [Preload]
        public Task<Country> LoadHome() => Db.Countries.FirstAsync();
    }

    [Fact]
    public async Task BindProperties_leaves_alone_what_hooks_fill()
    {
        await using var site = Site.Of<BindingAll>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}");

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal("Eve", site.Person().Name);
    }

    public class Filtered(Probe probe) : PageModel
    {
        public override void OnPageHandlerSelected(PageHandlerSelectedContext context) => probe.Note(0, "selected");

        public override void OnPageHandlerExecuting(PageHandlerExecutingContext context) => probe.Note(0, "executing");

        public override void OnPageHandlerExecuted(PageHandlerExecutedContext context) => probe.Note(0, "executed");

        [Preload]
        public int Load() => probe.Note(0);

        [BeforeRender]
        public int Render() => probe.Note(0);

        public void OnGet() => probe.Note(0);
    }

    [Theory]
    [InlineData(false, "selected executing Load OnGet executed Render")]
    [InlineData(true, "selected Load executing OnGet executed Render")]
    public async Task Filters_run_in_the_order_that_the_manual_states(bool strict, string order)
    {
        await using var site = Site.Of<Filtered>().Strictly(strict);

        await site.OpenAsync();

        Assert.Equal(order, string.Join(' ', site.Probe.Calls));
    }

    public sealed class Connection : IAsyncDisposable
    {
        public ValueTask DisposeAsync() => ValueTask.CompletedTask;
    }

    public class TenantDb : DbContext
    {
        public TenantDb(DbContextOptions<TenantDb> options, IHttpContextAccessor accessor, Connection connection)
            : base(options) =>
            _ = accessor.HttpContext?.User.Identity?.Name ?? throw new InvalidOperationException($"No tenant for {connection}");

        protected override void OnModelCreating(ModelBuilder modelBuilder)
        {
            modelBuilder.Entity<Note>().ToTable("Audits");
            modelBuilder.Entity<Member>();
        }
    }

    public class Note
    {
        public int Id { get; set; }

        public string Text { get; set; } = "";
    }

    public class NewNote(IServiceProvider services) : PageModel
    {
        [BindOnto]
        public Note Note { get; set; } = default!;

        public async Task<IActionResult> OnPostAsync() =>
            await this.TrySaveAsync(services.GetRequiredService<TenantDb>()) ? Redirect("/Done") : Page();
    }

    public class EditMember : SavingPage
    {
        [FromDb, BindOnto]
        public Member Member { get; set; } = default!;
    }

    [Fact]
    public async Task Context_that_needs_a_tenant_concerns_only_the_pages_that_use_it()
    {
        await using var site = Site.Of<EditMember>((_, html) => $"{html.TextBoxFor(m => m.Member.Name)}")
            .Page<NewNote>("Note", (_, _) => $"<input name='Note.Text'><input name='Note.Id'>");
        site.Setup = services => services.AddScoped<Connection>().AddDbContext<TenantDb>(site.Database.Configure);

        await (await site.OpenAsync()).Set("Member.Name", "Eve").SaveAsync();
        await site.OpenAsync("/Note");
        await (await site.NewVisitor("acme").OpenAsync("/Note")).Set("Note.Text", "hello").Set("Note.Id", "77").SaveAsync();
        await (await site.OpenAsync()).Set("Member.Name", "Fay").SaveAsync();

        Assert.Equal("Fay", site.Read(db => db.Members.Single().Name));
        Assert.Equivalent(new { Id = 1, Text = "hello" }, site.Read(db => db.Audits.Single()));
    }

    [PageModel]
    public class Plain(Db db)
    {
        [PageContext]
        public PageContext Context { get; set; } = null!;

        [FromDb, BindOnto]
        public Person Person { get; set; } = default!;

        [BeforeRender]
        public static string LoadGreeting() => "Hello";

        public async Task<IActionResult> OnPostAsync() => await Context.TrySaveAsync(db) ? new RedirectResult("/Done") : new PageResult();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Page_model_need_not_derive_from_PageModel(bool strict)
    {
        await using var site = new Site().Strictly(strict).BarePage<Plain>(
            "Edit", (_, html) => $"<b>{html.ViewData["Greeting"]}</b>{TestPages.Form(html, "", () => $"{html.TextBoxFor(m => m.Person.Name)}")}");

        var again = await (await site.OpenAsync()).Set("Person.Name", "").FailAsync();
        await again.Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal(("Hello", "Eve"), (again.Text("b"), site.Person().Name));
    }

    public class ParameterController : ControllerBase
    {
        [HttpGet("/parameter")]
        public string Get([FromDb] Person person) => person.Name;
    }

    public class HookController : ControllerBase
    {
        [HttpGet("/hook")]
        public string Get() => LoadName();

        [Preload]
        private static string LoadName() => "Ada";
    }

    [Theory]
    [InlineData("/parameter")]
    [InlineData("/hook")]
    public async Task Attribute_on_a_controller_says_that_controllers_are_not_served(string url)
    {
        await using var site = new Site();
        site.Setup = services => services.AddControllers().ConfigureApplicationPartManager(parts =>
        {
            parts.FeatureProviders.Add(new Controllers());
        });

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => site.OpenAsync(url));

        Assert.Contains("does not serve controllers", error.Message, StringComparison.Ordinal);
    }

    private sealed class Controllers : IApplicationFeatureProvider<ControllerFeature>
    {
        public void PopulateFeature(IEnumerable<ApplicationPart> parts, ControllerFeature feature)
        {
            feature.Controllers.Add(System.Reflection.IntrospectionExtensions.GetTypeInfo(typeof(ParameterController)));
            feature.Controllers.Add(System.Reflection.IntrospectionExtensions.GetTypeInfo(typeof(HookController)));
        }
    }
}
