using Microsoft.AspNetCore.Builder;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Storage;

namespace Toolkit.Tests.Saving;

/// <summary>The app's own overrides and interceptors see one ordinary save.</summary>
public class OverrideTests
{
    public class Crate
    {
        public int Id { get; set; }

        [StringLength(5)]
        public string Label { get; set; } = "a";

        public int Stamps { get; set; }

        public List<Ware> Wares { get; set; } = [];
    }

    public class Ware
    {
        public int Id { get; set; }

        public int CrateId { get; set; }

        public string Name { get; set; } = "";

        public bool IsDeleted { get; set; }
    }

    [Theory]
    [InlineData("/Edit/1")]
    [InlineData("/Edit/1?plain=true")]
    public async Task Deletion_that_an_override_turns_into_a_flag_keeps_the_row(string url)
    {
        await using var site = Start(isStrict: !url.Contains("plain", StringComparison.Ordinal), (db, save) =>
        {
            foreach (var entry in db.ChangeTracker.Entries<Ware>().Where(entry => entry.State == EntityState.Deleted))
            {
                entry.State = EntityState.Modified;
                entry.Entity.IsDeleted = true;
            }

            return save();
        });

        await (await site.OpenAsync(url)).Set("Item.Wares[0]._remove", "true").SaveAsync();

        Assert.True(Assert.Single(site.All<Crate>("Wares")[0].Wares).IsDeleted);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Override_neither_audits_nor_stamps_an_invalid_form(bool isStrict)
    {
        var audited = new List<string>();
        await using var site = Start(isStrict, (db, save) =>
        {
            audited.AddRange(db.ChangeTracker.Entries().Where(entry => entry.State != EntityState.Unchanged).Select(entry => $"{entry}"));
            db.ChangeTracker.Entries<Crate>().Where(entry => entry.State == EntityState.Modified).ToList().ForEach(entry => entry.Entity.Stamps++);
            return save();
        });
        var form = (await site.OpenAsync("/Edit/1?plain=true")).Set("Item.Wares[0]._remove", "true").AddRow("Item.Wares", 1);

        var again = await form.Set("Item.Wares[1].Name", "new").Set("Item.Label", "too long").FailAsync();

        Assert.Empty(audited);
        Assert.Equivalent(new { Label = "a", Stamps = 0, Wares = new[] { new { Name = "old" } } }, site.All<Crate>("Wares")[0]);
        Assert.Equal("too long", again["Item.Label"]);
    }

    [Fact]
    public async Task Override_that_saves_twice_runs_once_though_its_second_save_is_retried()
    {
        var runs = 0;
        await using var site = Start(isStrict: true, async (db, save) =>
        {
            runs++;
            await save();
            db.ChangeTracker.Entries<Crate>().Single().Entity.Stamps++;
            return await save();
        });
        var failures = 1;
        site.Sql.Before = sql => _ = sql.Contains("SET \"Stamps\"", StringComparison.Ordinal) && failures-- > 0 ? throw new TimeoutException() : 0;

        await (await site.OpenAsync()).AddRow("Item.Wares", 1).Set("Item.Wares[1].Name", "new").SaveAsync();

        var crate = site.All<Crate>("Wares")[0];
        Assert.Equal((1, -1, 1, 2), (runs, failures, crate.Stamps, crate.Wares.Count));
    }

    [Fact]
    public async Task Override_may_begin_a_transaction_and_runs_once_where_a_column_compares_unequal()
    {
        var runs = 0;
        await using var site = Start(isStrict: true, (db, save) => db.Database.CreateExecutionStrategy().ExecuteAsync(async () =>
        {
            runs++;
            await using var transaction = await db.Database.BeginTransactionAsync();
            var count = await save();
            await transaction.CommitAsync();
            return count;
        }));
        site.Probe.InHandler = _ => site.In<Crate>(db => db.Set<Crate>().Single().Label = "same");

        await (await site.OpenAsync()).Set("Item.Label", "same").AddRow("Item.Wares", 1).Set("Item.Wares[1].Name", "new").SaveAsync();

        Assert.Equal((1, 2), (runs, site.All<Crate>("Wares")[0].Wares.Count));
    }

    [Theory]
    [InlineData("/Edit/1")]
    [InlineData("/Edit")]
    public async Task SavedChanges_runs_after_the_commit(string url)
    {
        var watcher = new AfterSave();
        await using var site = Site.Of<EditPerson>("Person").With(s => s.DbSetup = options => options.AddInterceptors(watcher));
        watcher.Act = () => site.Probe.Seen = site.Read(db => db.People.Count(person => person.Name == "Eve"));

        await (await site.OpenAsync(url)).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal(1, site.Probe.Seen);
    }

    [ServerFact]
    public async Task Posts_whose_context_recomputes_the_parent_do_not_deadlock()
    {
        using var bothSaving = new Barrier(2);
        await using var site = Start(isStrict: true, (db, save) =>
        {
            bothSaving.SignalAndWait(TimeSpan.FromSeconds(10));
            db.ChangeTracker.Entries<Crate>().Single().Entity.Stamps++;
            return save();
        });
        var first = (await site.OpenAsync()).Set("Item.Label", "b").Set("Item.Wares[0].Name", "same");
        var second = (await site.NewVisitor().OpenAsync("/Edit/1")).Set("Item.Wares[0].Name", "same");

        await Task.WhenAll(Task.Run(() => first.SaveAsync()), Task.Run(() => second.SaveAsync()));

        Assert.Equal("b", site.All<Crate>()[0].Label);
    }

    [Fact]
    public async Task Form_that_is_corrected_after_the_commit_failed_creates_its_row()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}");
        site.Database.Execute(
            sqlite: """
                CREATE TABLE Bans (Id INTEGER REFERENCES Tags DEFERRABLE INITIALLY DEFERRED);
                CREATE TRIGGER ban AFTER INSERT ON People WHEN NEW.Name = 'Bob' BEGIN INSERT INTO Bans VALUES (99); END
                """,
            postgres: """ALTER TABLE "People" ADD UNIQUE ("Name") DEFERRABLE INITIALLY DEFERRED""",
            mariaDb: "ALTER TABLE People ADD UNIQUE (Name)");

        var again = await (await site.OpenAsync("/Edit")).Set("Person.Name", "Bob").FailAsync();
        await again.Set("Person.Name", "Cy").SaveAsync();

        Assert.Equal(["Ada", "Bob", "Cy"], site.Read(db => db.People.Select(person => person.Name).ToList()).Order());
    }

    [IgnoreAntiforgeryToken]
    public class Poll : EditPerson;

    [Fact]
    public async Task Visitors_who_share_a_cached_form_each_store_their_answer()
    {
        await using var site = new Site().BarePage<Poll>("Edit", (_, _) => $"<form method='post'><input name='Person.Name'></form>");
        site.Setup = services => services.AddOutputCache(options => options.AddBasePolicy(policy => policy.Cache()));
        site.Middleware = app => app.UseRouting().UseOutputCache();
        var forms = new[] { await site.NewVisitor().OpenAsync("/Edit"), await site.NewVisitor().OpenAsync("/Edit") };
        Assert.Equal(forms[0]["__Prebind"], forms[1]["__Prebind"]);

        await forms[0].Set("Person.Name", "Yes").SaveAsync();
        await forms[1].Set("Person.Name", "Yes").SaveAsync();

        Assert.Equal(2, site.Read(db => db.People.Count(person => person.Name == "Yes")));
    }

    private static Site Start(bool isStrict, Func<DbContext, Func<Task<int>>, Task<int>> saveChanges)
    {
        var site = Site.Of<EditItem<Crate>>((page, _) => $"""
            <input name="Item.Label" value="{page.Item.Label}"><template><input name="Item.Wares[*].Name"></template>
            <input name="Item.Wares[0].Name" value="old"><input type="checkbox" name="Item.Wares[0]._remove" value="true">
            """).With(s => s.Options = options => options.Strict = isStrict);
        var setup = new DepotSetup<Crate>
        {
            Map = model => model.AddPrebindReceipts().Entity<Ware>(),
            Options = options => site.Database.Configure(options.ReplaceService<IExecutionStrategyFactory, Rows.EditorTests.RetryingFactory>()),
            Override = saveChanges,
        };
        site.Database.Execute("DROP TABLE \"PrebindReceipts\"");
        return Depots.Start(site, setup, new Crate { Wares = [new() { Name = "old" }] });
    }

    private sealed class AfterSave : SaveChangesInterceptor
    {
        public Action? Act { get; set; }

        public override ValueTask<int> SavedChangesAsync(SaveChangesCompletedEventData eventData, int result, CancellationToken cancellationToken)
        {
            Act!();
            return new(result);
        }
    }
}
