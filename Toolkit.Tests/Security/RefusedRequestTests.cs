using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Mvc.Filters;

namespace Toolkit.Tests.Security;

/// <summary>A request that is invalid, forbidden or ends in an exception stores nothing of its form, whoever saves.</summary>
public class RefusedRequestTests
{
    public class Ending : PageModel
    {
        [FromDb, BindOnto]
        public Person Person { get; set; } = default!;

        [Preload(Handlers = ["Post"])]
        public IActionResult? Check([BindOnto] Person person) => person.Name switch
        {
            "hook forbids" => Forbid(),
            "hook throws" => throw new DivideByZeroException(),
            _ => null,
        };

        public IActionResult OnPost()
        {
            Response.StatusCode = Person.Name == "status" ? 403 : 200;
            return Person.Name switch
            {
                "forbid" => Forbid(),
                "challenge" => Challenge(),
                "403" => StatusCode(403),
                "404" => NotFound(),
                "400" => BadRequest("No."),
                "throw" => throw new DivideByZeroException(),
                "status" or "view throws" => Page(),
                _ => Redirect("/Done"),
            };
        }
    }

    public static TheoryData<string, string> Endings
    {
        get
        {
            var endings = new TheoryData<string, string>();
            foreach (var saver in new[] { "outer filter", "inner filter", "middleware", "disposal" })
            {
                string[] names = ["accepted", "forbid", "challenge", "403", "404", "400", "status", "throw", "hook forbids", "hook throws"];
                Array.ForEach(names, name => endings.Add(saver, name));
            }

            endings.Add("middleware", "view throws");
            endings.Add("error page", "throw");
            endings.Add("error page", "view throws");
            return endings;
        }
    }

    [Theory]
    [MemberData(nameof(Endings))]
    public async Task Later_save_stores_the_form_only_if_the_request_was_accepted(string saver, string name)
    {
        await using var site = Site.Of<Ending>((page, html) =>
            $"{(page.Person.Name == "view throws" ? throw new DivideByZeroException() : html.EditorFor(m => m.Person.Name))}");
        site.Page<ErrorPage>("Error", (_, _) => $"");
        var done = Install(saver, site);

        await (await site.OpenAsync()).Set("Person.Name", name).SubmitAsync();

        await done.WaitAsync(TimeSpan.FromSeconds(30));
        Assert.Equal(name == "accepted" ? name : "Ada", site.Person().Name);
        Assert.Equal(saver == "inner filter" && name.StartsWith("hook", StringComparison.Ordinal) ? 0 : 1, site.Read(db => db.Audits.Count()));
    }

    [IgnoreAntiforgeryToken]
    public class ErrorPage : PageModel
    {
        public void OnPost() => Commit(HttpContext);
    }

    public class ForbiddenStep : PageModel
    {
        [KeepInSession, BindOnto]
        public Person Draft { get; set; } = default!;

        public IActionResult OnPost() => Forbid();
    }

    [Fact]
    public async Task Forbidden_step_keeps_no_draft()
    {
        await using var site = Site.Of<ForbiddenStep>((_, html) => $"{html.EditorFor(m => m.Draft.Name)}");

        await (await site.OpenAsync()).Set("Draft.Name", "Eve").SubmitAsync();

        Assert.Equal("", (await site.OpenAsync())["Draft.Name"]);
    }

    public class UsingFactory(IDbContextFactory<Db> factory) : PageModel
    {
        [BindOnto]
        public Person Person { get; set; } = default!;

        [Preload]
        public Person LoadPerson(int? id)
        {
            using var db = factory.CreateDbContext();
            return db.People.Include(person => person.Tags.Where(tag => tag.Id == 1)).AsNoTracking().SingleOrDefault(person => person.Id == id) ?? new();
        }

        public async Task OnPostAsync()
        {
            await using var db = await factory.CreateDbContextAsync();
            db.Update(Person);
            db.Add(new Audit());
            await db.SaveChangesAsync();
            db.SaveChanges();
        }
    }

    [Theory]
    [InlineData("/Edit/1", false)]
    [InlineData("/Edit/1", true)]
    [InlineData("/Edit/2", false)]
    [InlineData("/Edit", false)]
    public async Task Context_from_a_factory_stores_no_invalid_form(string url, bool isPooled)
    {
        await using var site = Site.Of<UsingFactory>((page, html) => $"""
            {html.EditorFor(m => m.Person.Name)}{html.EditorFor(m => m.Person.Age)}{html.EditorFor(m => m.Person.Address!.City)}
            <input type="checkbox" name="Person.Tags" value="1" {(page.Person.Tags.Exists(tag => tag.Id == 1) ? "checked" : "")}>
            <input type="checkbox" name="Person.Tags" value="2">
            """);
        site.AddsDb = false;
        site.Setup = services => _ = isPooled
            ? services.AddPooledDbContextFactory<Db>(site.Database.Configure)
            : services.AddDbContextFactory<Db>(site.Database.Configure);
        var before = site.Dump().Split('\n');

        var again = await (await site.OpenAsync(url))
            .Set("Person.Name", "Eve").Set("Person.Age", "200").Set("Person.Address.City", "Rome").Set("Person.Tags", "2").FailAsync();

        Assert.Equal(before.Append("Audits: 1|\"\"").Order(), site.Dump().Split('\n').Order());
        Assert.Equal(("Eve", "Rome", "2"), (again["Person.Name"], again["Person.Address.City"], again["Person.Tags"]));
        await again.Set("Person.Age", "20").Set("Person.Tags").SubmitAsync();
        Assert.Equal(20, site.Read(db => db.People.Single(person => person.Name == "Eve").Age));
    }

    public class UsingScope(IServiceScopeFactory scopes) : PageModel
    {
        [FromDb(Include = ["Lines"]), BindOnto]
        public Order Order { get; set; } = default!;

        public void OnPost()
        {
            using var scope = scopes.CreateScope();
            var db = scope.ServiceProvider.GetRequiredService<Db>();
            db.Update(Order);
            db.SaveChanges();
        }
    }

    [Fact]
    public async Task Context_of_another_scope_stores_no_rows_of_an_invalid_form()
    {
        await using var site = Site.Of<UsingScope>((page, _) => $"""
            <input name="Order.Lines[0].Text" value="{page.Order.Lines[0].Text}"><input type="checkbox" name="Order.Lines[1]._remove" value="true">
            <template><input name="Order.Lines[*].Text"><input name="Order.Lines[*].Quantity"></template>
            """);
        var before = site.Dump();

        await (await site.OpenAsync()).Set("Order.Lines[0].Text", "x").Set("Order.Lines[1]._remove", "true")
            .AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new").Set("Order.Lines[3].Quantity", "500").FailAsync();

        Assert.Equal(before, site.Dump());
    }

    /// <summary>Sets up something that saves after the handler. The task ends when a POST and its services have.</summary>
    private static Task Install(string saver, Site site)
    {
        var done = new TaskCompletionSource();
        site.Setup = services => services.AddScoped(provider => new UnitOfWork(provider.GetRequiredService<Db>(), saver == "disposal", done))
            .Configure<MvcOptions>(mvc =>
            {
                if (saver.EndsWith("filter", StringComparison.Ordinal))
                {
                    mvc.Filters.Add(new CommittingFilter(saver == "inner filter" ? 10 : -10));
                }
            });
        site.Middleware = app => app.UseExceptionHandler(saver == "error page" ? "/Error" : "/Edit/none").Use(async (http, next) =>
        {
            if (!HttpMethods.IsPost(http.Request.Method) || http.Request.Path == "/Error")
            {
                await next(http);
                return;
            }

            http.RequestServices.GetRequiredService<UnitOfWork>();
            try
            {
                await next(http);
            }
            catch (DivideByZeroException) when (saver != "error page")
            {
                // The status stays 200, so only the exception tells that the request failed.
            }

            if (saver == "middleware")
            {
                Commit(http);
            }
        });
        return done.Task;
    }

    private static void Commit(HttpContext http)
    {
        var db = http.RequestServices.GetRequiredService<Db>();
        db.Add(new Audit());
        db.SaveChanges();
    }

    private sealed class CommittingFilter(int order) : IAsyncPageFilter, IOrderedFilter
    {
        public int Order => order;

        public Task OnPageHandlerSelectionAsync(PageHandlerSelectedContext context) => Task.CompletedTask;

        public async Task OnPageHandlerExecutionAsync(PageHandlerExecutingContext context, PageHandlerExecutionDelegate next)
        {
            await next();
            if (HttpMethods.IsPost(context.HttpContext.Request.Method))
            {
                Commit(context.HttpContext);
            }
        }
    }

    private sealed class UnitOfWork(Db db, bool commits, TaskCompletionSource done) : IDisposable
    {
        public void Dispose()
        {
            if (commits)
            {
                db.Add(new Audit());
                db.SaveChanges();
            }

            done.SetResult();
        }
    }
}
