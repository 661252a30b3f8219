using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;

namespace EndToEnd;

/// <summary>Demo processes that share nothing but one PostgreSQL database.</summary>
public sealed class TwoServerTests : IDisposable
{
    private readonly string _connection = (Environment.GetEnvironmentVariable("PREBIND_POSTGRES")
        ?? throw new InvalidOperationException(
            "These tests need a PostgreSQL server. ./test.sh starts one, or set PREBIND_POSTGRES to a connection string without a database."))
        + $";Database=demo_{Guid.NewGuid():N}";

    private readonly List<Server> _servers = [];

    [Fact]
    public async Task Form_wizard_and_flash_begun_on_one_server_finish_on_another_across_a_restart_and_a_key_rotation()
    {
        var (first, second, visitor) = (await StartAsync(), await StartAsync(), Server.NewVisitor());
        var early = await visitor.OpenAsync(first.Url("/People/Edit/1"));
        var late = await visitor.OpenAsync(first.Url("/People/Edit/2"));
        var step = await (await visitor.OpenAsync(first.Url("/Join/Name")))
            .Set("Applicant.Name", "Roamer").Set("Applicant.Email", "r@example.test").SaveAsync();

        var saved = (await early.Set("Person.Name", "Early").SubmitToAsync(second.Url("/People/Edit/1"))).AssertSaved();
        Assert.Contains("Saved Early.", (await visitor.OpenAsync(first.Url(LocationOf(saved)))).Text(".notice"), StringComparison.Ordinal);
        step = await (await visitor.OpenAsync(second.Url(LocationOf(step)))).Set("Applicant.Address.City", "Between").SaveAsync();
        var confirm = await visitor.OpenAsync(second.Url(LocationOf(step)));

        _servers.ForEach(server => server.Dispose());
        var key = RotateKey();
        var third = await StartAsync();
        Assert.Equal(key, KeyOf((await visitor.OpenAsync(third.Url("/People/Edit/1")))["__Prebind"]));
        Assert.NotEqual(key, KeyOf(late["__Prebind"]));
        (await late.Set("Person.Name", "Late").SubmitToAsync(third.Url("/People/Edit/2"))).AssertSaved();
        (await confirm.SubmitToAsync(third.Url(LocationOf(step)))).AssertSaved();

        using var db = Open();
        Assert.Equal(["Early", "Late"], db.People.Where(person => person.Id <= 2).OrderBy(person => person.Id).Select(person => person.Name));
        Assert.Equal("Between", db.People.Single(person => person.Name == "Roamer").Address!.City);
    }

    [Fact]
    public async Task Process_killed_in_mid_save_leaves_none_of_the_edit_and_the_form_still_saves()
    {
        var (server, visitor) = (await StartAsync(), Server.NewVisitor());
        var form = (await visitor.OpenAsync(server.Url("/Orders/Edit/1"))).Set("Order.Customer", "Whole")
            .AddRow("Order.Lines", 3).Set("Order.Lines[3].ProductId", "1");
        using var db = Open();

        // The receipt is the save's last statement, so a lock on its table holds the save with all else written.
        using (var blocker = Open())
        {
            await using var transaction = await blocker.Database.BeginTransactionAsync();
            await blocker.Database.ExecuteSqlRawAsync("LOCK TABLE \"PrebindReceipts\" IN SHARE MODE");
            var post = form.SubmitAsync();
            const string Waiting = "SELECT count(*)::int AS \"Value\" FROM pg_locks own JOIN pg_stat_activity USING (pid) "
                + "WHERE datname = current_database() AND wait_event_type = 'Lock' AND own.mode = 'RowExclusiveLock' AND own.relation = '\"Orders\"'::regclass";
            for (var tries = 0; await db.Database.SqlQueryRaw<int>(Waiting).SingleAsync() == 0; tries++)
            {
                Assert.True(tries < 300, "The save never reached its last statement.");
                await Task.Delay(100);
            }

            server.Dispose();
            await Assert.ThrowsAsync<HttpRequestException>(() => post);
        }

        Assert.Equal(("Harbour Survey Club", 3), Stored());
        (await form.SubmitToAsync((await StartAsync()).Url("/Orders/Edit/1"))).AssertSaved();
        Assert.Equal(("Whole", 4), Stored());

        (string, int) Stored() =>
            (db.Orders.AsNoTracking().Single(order => order.Id == 1).Customer, db.Set<OrderLine>().Count(line => line.OrderId == 1));
    }

    public void Dispose()
    {
        _servers.ForEach(server => server.Dispose());
        NpgsqlConnection.ClearAllPools();
        using var db = Open();
        db.Database.EnsureDeleted();
    }

    private static string LocationOf(Screen redirect) => redirect.Response.Headers.Location!.OriginalString;

    // Data Protection's payload has four bytes of header, then the id of its key.
    private static Guid KeyOf(string seal) => new(System.Buffers.Text.Base64Url.DecodeFromChars(seal).AsSpan(4, 16));

    private PostgresDemoDb Open() => new(new DbContextOptionsBuilder<PostgresDemoDb>().UseNpgsql(_connection).Options);

    private Guid RotateKey()
    {
        var services = new ServiceCollection();
        services.AddDemoStorage(
            new ConfigurationBuilder().AddInMemoryCollection([new("Database", "Postgres"), new("ConnectionStrings:Postgres", _connection)]).Build());
        using var provider = services.BuildServiceProvider();
        return provider.GetRequiredService<IKeyManager>().CreateNewKey(DateTimeOffset.UtcNow, DateTimeOffset.UtcNow.AddDays(90)).KeyId;
    }

    private async Task<Server> StartAsync()
    {
        _servers.Add(await Server.StartAsync(
            Repository.PathOf("DemoSite"), typeof(DemoDb).Assembly.Location, "--Database=Postgres", $"--ConnectionStrings:Postgres={_connection}"));
        return _servers[^1];
    }
}
