using System.Data.Common;

namespace Toolkit.Tests.Reliability;

/// <summary>Each fault leaves the whole edit or none of it.</summary>
public class FaultTests
{
    [Fact]
    public async Task Request_cancelled_between_two_statements_stores_nothing()
    {
        await using var site = Site.Of<EditOrder>("Order");
        site.UseKestrel(0);
        var (form, before) = (await EditAsync(site), site.Dump());
        var aborted = new TaskCompletionSource();
        site.Probe.InHandler = page =>
        {
            page.Response.RegisterForDispose(new Signal(aborted));
            site.Sql.Before = sql =>
            {
                if (sql.Contains("UPDATE \"Orders\"", StringComparison.Ordinal))
                {
                    page.HttpContext.Abort();
                    page.HttpContext.RequestAborted.WaitHandle.WaitOne(TimeSpan.FromSeconds(10));
                }
            };
        };

        await Assert.ThrowsAnyAsync<Exception>(() => form.SubmitAsync());
        await aborted.Task.WaitAsync(TimeSpan.FromSeconds(30));

        Assert.NotEmpty(site.Sql.Starting("UPDATE"));
        Assert.Equal(before, site.Dump());
    }

    [Fact]
    public async Task Locked_database_stores_nothing_and_the_same_form_saves_later()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var (form, before) = (await EditAsync(site), site.Dump());
        site.Probe.InHandler = page =>
        {
            var database = page.HttpContext.RequestServices.GetRequiredService<Db>().Database;
            database.SetCommandTimeout(1);
            (database.GetDbConnection() as Microsoft.Data.Sqlite.SqliteConnection)?.DefaultTimeout = 1;
        };

        await using (var other = site.Database.Open())
        {
            await using var transaction = await other.Database.BeginTransactionAsync();
            await other.Orders.ExecuteUpdateAsync(set => set.SetProperty(order => order.Customer, "locked"));
            var error = await Assert.ThrowsAnyAsync<Exception>(() => form.SubmitAsync());
            Assert.IsAssignableFrom<DbException>(error as DbException ?? error.InnerException as DbException ?? error.InnerException?.InnerException);
        }

        Assert.Equal(before, site.Dump());
        await form.SaveAsync();
        Assert.Equal(["two", "three", "new"], site.Lines().Select(line => line.Text));
    }

    [Fact]
    public async Task Connection_lost_in_mid_save_stores_nothing()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var (form, before) = (await EditAsync(site), site.Dump());
        site.Probe.InHandler = page => site.Sql.Before = sql =>
        {
            if (sql.Contains("UPDATE \"Orders\"", StringComparison.Ordinal))
            {
                page.HttpContext.RequestServices.GetRequiredService<Db>().Database.GetDbConnection().Close();
            }
        };

        await Assert.ThrowsAnyAsync<Exception>(() => form.SubmitAsync());

        Assert.Equal(before, site.Dump());
    }

    public class Throwing : EditOrder
    {
        [Preload(Handlers = ["Post"])]
        public void Process([BindOnto] Order order) => throw new DivideByZeroException(order.Customer);
    }

    [Fact]
    public async Task Hook_that_throws_after_binding_stores_nothing()
    {
        await using var site = Site.Of<Throwing>("Order");
        var (form, before) = (await EditAsync(site), site.Dump());

        Assert.Equal("Eve", (await Assert.ThrowsAsync<DivideByZeroException>(() => form.SubmitAsync())).Message);

        Assert.Equal(before, site.Dump());
    }

    public class Picky
    {
        public string? Code { get; set => field = value?.Length == 3 ? value : throw new ArgumentException(value); }
    }

    public class EditPicky(Db db) : PageModel
    {
        [FromDb, BindOnto]
        public Person Person { get; set; } = default!;

        [BindOnto]
        public Picky Picky { get; set; } = default!;

        public async Task OnPostAsync(ChangeSet personChanges) =>
            Assert.Equal((true, false), (personChanges.Contains("name"), await this.TrySaveAsync(db)));
    }

    [Fact]
    public async Task Setter_that_throws_is_a_field_error()
    {
        await using var site = Site.Of<EditPicky>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}{html.TextBoxFor(m => m.Picky.Code)}");

        var again = await (await site.OpenAsync()).Set("Person.Name", "Eve").Set("Picky.Code", "secret").FailAsync();

        Assert.Equal(("Picky.Code", "secret", "Ada"), (Assert.Single(again.ErrorKeys), again["Picky.Code"], site.Person().Name));
        Assert.DoesNotContain(site.Logs, line => line.Contains("secret", StringComparison.Ordinal));
    }

    private static async Task<Screen> EditAsync(Site site) =>
        (await site.OpenAsync()).Set("Order.Customer", "Eve").Set("Order.Lines[0]._remove", "true")
            .AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new");

    private sealed class Signal(TaskCompletionSource done) : IDisposable
    {
        public void Dispose() => done.TrySetResult();
    }
}
