using System.Collections.Concurrent;
using Microsoft.EntityFrameworkCore.Storage;

namespace Toolkit.Tests.Rows;

/// <summary>Several editors of one row.</summary>
public class EditorTests
{
    public class EditPaper<TPaper>(Db db, Probe probe) : PageModel
        where TPaper : Paper
    {
        [FromDb]
        public TPaper Paper { get; set; } = default!;

        public Task OnGetAsync(ConflictMode mode) => this.BindOntoAsync(Paper, new() { Conflicts = mode });

        public async Task<IActionResult> OnPostAsync(ConflictMode mode)
        {
            await OnGetAsync(mode);
            probe.InHandler?.Invoke(this);
            return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
        }
    }

    [Theory]
    [InlineData(ConflictMode.Default, "Body", "|Paper.Body")]
    [InlineData(ConflictMode.Row, "Shelf", "")]
    [InlineData(ConflictMode.Merge, "Body", null)]
    [InlineData(ConflictMode.Merge, "Title", "Paper.Title")]
    [InlineData(ConflictMode.Overwrite, "Title", null)]
    public async Task Token_makes_any_change_a_conflict_unless_another_mode_is_chosen(ConflictMode mode, string theirs, string? errorKeys)
    {
        await CheckAsync<StampedPaper>();
        await CheckAsync<CheckedPaper>();
        await CheckAsync<ShadowPaper>();

        async Task CheckAsync<TPaper>()
            where TPaper : Paper
        {
            await using var site = Start<TPaper>();
            var form = await site.OpenAsync($"/Edit/1?mode={mode}");
            Change<TPaper>(site, theirs);

            var reply = await form.Set("Paper.Title", "mine").SubmitAsync();

            Assert.Equal(errorKeys, reply.Status == HttpStatusCode.Redirect ? null : string.Join('|', reply.ErrorKeys.Order()));
            await (errorKeys is null ? Task.CompletedTask : reply.SaveAsync());
            Assert.Equivalent(new { Title = "mine", Body = theirs == "Body" ? "theirs" : "B" }, site.Read(db => db.Set<TPaper>().Single()));
        }
    }

    [Fact]
    public async Task Change_of_the_token_alone_is_a_conflict_and_the_token_is_never_written()
    {
        await using var site = Start<CheckedPaper>();
        var form = await site.OpenAsync();
        site.Change(db => db.Set<CheckedPaper>().Single().Revision++);

        await (await form.Set("Paper.Title", "mine").FailAsync()).Set("Paper.Revision", "77").SaveAsync();

        Assert.Equal(["Title"], site.Sql.Updated());
    }

    [Theory]
    [InlineData(ConflictMode.Default, "Shelf", false)]
    [InlineData(ConflictMode.Merge, "Body", true)]
    [InlineData(ConflictMode.Merge, "Title", false)]
    [InlineData(ConflictMode.Overwrite, "Title", true)]
    public async Task Modes_hold_between_loading_and_saving_too(ConflictMode mode, string theirs, bool saves)
    {
        await CheckAsync<StampedPaper>();
        await CheckAsync<ShadowPaper>();

        async Task CheckAsync<TPaper>()
            where TPaper : Paper
        {
            await using var site = Start<TPaper>();
            site.Probe.InHandler = _ => Change<TPaper>(site, theirs);

            var reply = await (await site.OpenAsync($"/Edit/1?mode={mode}")).Set("Paper.Title", "mine").SubmitAsync();

            Assert.Equal((saves, saves), (reply.Status == HttpStatusCode.Redirect, site.Read(db => db.Set<TPaper>().Single().Title) == "mine"));
        }
    }

    public class InOwnTransaction : EditPerson
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            Probe.InHandler?.Invoke(this);
            await using var transaction = await Db.Database.BeginTransactionAsync();
            var saved = await this.TrySaveAsync(Db);
            await transaction.CommitAsync();
            return saved ? Redirect("/Done") : Page();
        }
    }

    [Theory]
    [InlineData(false, "Person.Name")]
    [InlineData(false, "Person.Address.City")]
    [InlineData(true, "Person.Name")]
    public async Task Change_between_loading_and_saving_is_a_field_conflict(bool ownTransaction, string field)
    {
        await using var site = ownTransaction ? Site.Of<InOwnTransaction>("Person") : Site.Of<EditPerson>("Person");
        site.Probe.InHandler = _ => site.ChangePerson(person => (person.Name, person.Address!.City) = ("Theirs", "Theirs"));

        var again = await (await site.OpenAsync()).Set(field, "Mine").Set("Person.Age", "1").FailAsync();

        Assert.Equal((field, 36), (Assert.Single(again.ErrorKeys), site.Person().Age));
        Assert.Contains("\"Theirs\"", again.Errors[0], StringComparison.Ordinal);
        site.Sql.Commands.Clear();
        await again.SaveAsync();
        Assert.Equal((1, 1), (site.Sql.Starting("SELECT").Count, site.Person().Age));
        Assert.Contains("Mine", new[] { site.Person().Name, site.Person().Address!.City });
    }

    [Theory]
    [InlineData("Gadget.Specs.Model")]
    [InlineData("Gadget.Extras[0].Label")]
    [InlineData("Gadget.Price.Currency")]
    [InlineData("Gadget.Settings[theme]")]
    [InlineData("Gadget.Stamps[0].Place")]
    public async Task Gap_is_closed_for_nested_values(string field)
    {
        await using var site = Site.Of<EditGadget>((_, _) => $"<input name='{field}'>");
        site.Probe.InHandler = _ => site.Change(db =>
        {
            var gadget = db.Gadgets.Single();
            (gadget.Specs.Watts, gadget.Extras[1].Weight, gadget.Price, gadget.Settings, gadget.Stamps[0].Place) =
                (1, 1, new(1, "USD"), new() { ["x"] = "y" }, "Graz");
        });

        await (await site.OpenAsync("/Edit/7")).Set(field, "mine").FailAsync();

        Assert.DoesNotContain("mine", site.Dump(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Owned_object_created_by_both_in_the_gap_is_a_conflict()
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.Probe.InHandler = _ => site.Change(db => db.People.Find(2)!.Address = new() { City = "Theirs" });

        await (await site.OpenAsync("/Edit/2")).Set("Person.Address.City", "Mine").FailAsync();

        Assert.Equal("Theirs", site.Person(2).Address!.City);
    }

    [Fact]
    public async Task Row_deleted_between_loading_and_saving_is_a_form_error()
    {
        await using var site = Site.Of<EditOrder>("Order");
        site.Probe.InHandler = _ => site.Change(db => db.Remove(db.Lines.Find(2)!));

        var again = await (await site.OpenAsync()).Set("Order.Lines[1].Text", "mine").FailAsync();

        Assert.Contains("deleted", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal("mine", again["Order.Lines[1].Text"]);
    }

    public sealed class Retrying(ExecutionStrategyDependencies dependencies) : ExecutionStrategy(dependencies, 3, TimeSpan.Zero)
    {
        protected override bool ShouldRetryOn(Exception exception) => exception is TimeoutException;
    }

    public sealed class RetryingFactory(ExecutionStrategyDependencies dependencies) : IExecutionStrategyFactory
    {
        public IExecutionStrategy Create() => new Retrying(dependencies);
    }

    [Fact]
    public async Task Save_is_retried_whole_by_a_retrying_strategy()
    {
        await using var site = Site.Of<EditOrder>("Order")
            .With(s => s.DbSetup = options => options.ReplaceService<IExecutionStrategyFactory, RetryingFactory>());
        var form = (await site.OpenAsync()).Set("Order.Customer", "Eve").AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new");
        var failures = 2;
        site.Sql.Before = sql => _ = sql.Contains("UPDATE \"Orders\"", StringComparison.Ordinal) && failures-- > 0 ? throw new TimeoutException() : 0;

        await form.SaveAsync();

        Assert.Equal((-1, "Eve", 4), (failures, site.Read(db => db.Orders.Find(1)!.Customer), site.Lines().Count));
    }

    [Fact]
    public async Task Sixteen_editors_of_one_field_lose_no_acknowledged_mark()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.TextAreaFor(m => m.Person.Bio)}");
        site.UseKestrel(0);
        var acknowledged = new ConcurrentBag<string>();

        await RunEditorsAsync(site, 16, async (editor, visitor) =>
        {
            for (var (round, tries) = (0, 0); round < 25 && tries < 5000; tries++)
            {
                var (form, mark) = (await visitor.OpenAsync("/Edit/1"), $"{editor}.{round}");
                var reply = await form.Set("Person.Bio", $"{form["Person.Bio"]} {mark}").SubmitAsync();
                if (reply.Status == HttpStatusCode.Redirect)
                {
                    acknowledged.Add(mark);
                    round++;
                }
                else
                {
                    Assert.StartsWith("Someone else changed Bio", Assert.Single(reply.Errors), StringComparison.Ordinal);
                }
            }
        });

        Assert.Equal(400, acknowledged.Count);
        Assert.Equal(acknowledged.Order(), site.Person().Bio!.Split(' ', StringSplitOptions.RemoveEmptyEntries).Order());
    }

    [Fact]
    public async Task Editors_of_different_fields_never_see_a_conflict()
    {
        string[] fields = ["Person.Name", "Person.Email", "Person.Notes", "Person.Bio",
            "Person.Language", "Person.Age", "Person.Address.Street", "Person.Address.City"];
        await using var site = Site.Of<EditPerson>("Person");
        site.UseKestrel(0);

        await RunEditorsAsync(site, fields.Length, async (editor, visitor) =>
        {
            for (var round = 1; round <= 25; round++)
            {
                await (await visitor.OpenAsync("/Edit/1")).Set(fields[editor], $"{round}").SaveAsync();
            }
        });

        var form = await site.OpenAsync();
        Assert.All(fields, field => Assert.Equal("25", form[field]));
    }

    private static Task RunEditorsAsync(Site site, int count, Func<int, Visitor, Task> edit)
    {
        // SQLite waits for a lock by sleeping on its thread.
        ThreadPool.SetMinThreads(64, 64);
        return Task.WhenAll(Enumerable.Range(0, count).Select(editor => (editor, Visitor: site.NewVisitor()))
            .ToList().Select(pair => Task.Run(() => edit(pair.editor, pair.Visitor))));
    }

    private static Site Start<TPaper>()
        where TPaper : Paper =>
        Site.Of<EditPaper<TPaper>>(
            (_, html) => $"{html.TextBoxFor(m => m.Paper.Title)}{html.TextBoxFor(m => m.Paper.Body)}<input name='Paper.Revision'>");

    /// <summary>Changes a column as another editor would, who counts the revision up where there is one.</summary>
    private static void Change<TPaper>(Site site, string column)
        where TPaper : Paper => site.Change(db =>
    {
        var entry = db.Entry(db.Set<TPaper>().Single());
        entry.Property(column).CurrentValue = "theirs";
        if (entry.Metadata.FindProperty("Revision") is not null)
        {
            entry.Property<int>("Revision").CurrentValue++;
        }
    });
}
