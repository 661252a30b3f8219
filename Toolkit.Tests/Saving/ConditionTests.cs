using System.Transactions;

namespace Toolkit.Tests.Saving;

/// <summary>The check for other editors is in the statements that EF Core sends anyway.</summary>
public class ConditionTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Save_is_one_UPDATE_with_the_loaded_value_in_its_WHERE(bool prebindComesFirst)
    {
        await using var site = Site.Of<EditPerson>("Person").Strictly();
        site.AddsDb = !prebindComesFirst;
        if (prebindComesFirst)
        {
            site.Setup = services => services.AddDbContext<Db>(options => site.Database.Configure(options.AddInterceptors(site.Sql)));
        }

        site.Probe.InHandler = page =>
        {
            var db = page.HttpContext.RequestServices.GetRequiredService<Db>();
            site.Sql.Commands.Clear();
            site.Sql.Before = _ => site.Probe.Seen = db.Database.CurrentTransaction;
        };

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync();

        Assert.Matches(@"UPDATE ""People"" SET ""Name"" = @\w+\s+WHERE ""Id"" = @\w+ AND ""Name"" = @", Assert.Single(site.Sql.Commands));
        Assert.Equal((null, "Eve"), (site.Probe.Seen, site.Person().Name));
    }

    [Theory]
    [InlineData("Person.Name")]
    [InlineData("Person.Address.City")]
    public async Task Same_change_by_both_in_the_gap_is_saved(string field)
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.Probe.InHandler = _ => site.Change(db =>
        {
            var person = db.People.Find(2)!;
            (person.Name, person.Address) = field == "Person.Name" ? ("Same", null) : (person.Name, new Address { City = "Same" });
        });

        await (await site.OpenAsync("/Edit/2")).Set(field, "Same").Set("Person.Age", "5").SaveAsync();

        Assert.Equal(5, site.Person(2).Age);
    }

    [Fact]
    public async Task Same_change_to_a_row_with_a_token_or_a_document_and_the_same_removal_are_saved()
    {
        await using var paper = Site.Of<Rows.EditorTests.EditPaper<CheckedPaper>>((_, html) => $"{html.TextBoxFor(m => m.Paper.Title)}");
        paper.Probe.InHandler = _ => paper.Change(db => db.Entry(db.Set<CheckedPaper>().Single()).CurrentValues.SetValues(new { Title = "same", Revision = 9 }));
        await using var gadget = Site.Of<EditGadget>((_, _) => $"<input name='Gadget.Specs.Model'>");
        gadget.Probe.InHandler = _ => gadget.Change(db => db.Gadgets.Single().Specs.Model = "same");
        await using var order = Site.Of<EditOrder>("OrderByPosition");
        order.Probe.InHandler = _ => order.Change(db => db.Remove(db.Lines.Find(1)!));

        await (await paper.OpenAsync()).Set("Paper.Title", "same").SaveAsync();
        await (await gadget.OpenAsync("/Edit/7")).Set("Gadget.Specs.Model", "same").SaveAsync();
        await (await order.OpenAsync()).Set("Order.Lines[0]._remove", "true").Set("Order.Lines[1].Text", "mine").SaveAsync();

        Assert.Equal(["mine", "three"], order.Lines().Select(line => line.Text));
    }

    [Fact]
    public async Task Second_attempt_inserts_each_new_row_once()
    {
        await using var site = Site.Of<EditOrder>("OrderByPosition");
        site.Probe.InHandler = _ => site.Change(db => db.Set<Part>().Single().Name = "same");
        var form = (await site.OpenAsync()).Set("Order.Lines[0].Parts[0].Name", "same").AddRow("Order.Lines", 3)
            .Set("Order.Lines[3].Text", "new").Set("Order.Lines[3].Position", "4").AddRow("Order.Lines[3].Parts", 0);

        await form.Set("Order.Lines[3].Parts[0].Name", "nut").SaveAsync();

        Assert.Equal(["same", "", "", "nut"], site.Lines().Select(line => string.Concat(line.Parts.Select(part => part.Name))));
    }

    public class RowMode : SavingPage
    {
        [FromDb, BindOnto(Conflicts = ConflictMode.Row)]
        public Person Person { get; set; } = default!;
    }

    [Theory]
    [InlineData(false, "Person.Name")]
    [InlineData(false, "Person.Address.City")]
    [InlineData(true, "Person.Name")]
    [InlineData(true, "Person.Address.City")]
    public async Task Row_mode_counts_the_rows_owned_columns(bool inGap, string field)
    {
        await using var site = Site.Of<RowMode>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}{html.TextBoxFor(m => m.Person.Address!.City)}");
        var form = await site.OpenAsync();
        site.Probe.InHandler = _ => site.ChangePerson(person => person.Address!.Zip = "theirs");
        if (!inGap)
        {
            site.Probe.InHandler(null!);
        }

        var again = await form.Set(field, "Mine").FailAsync();

        Assert.StartsWith("Someone else changed this record", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.DoesNotContain("Mine", site.Dump(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Row_mode_saves_an_owned_object_that_a_failed_post_created()
    {
        await using var site = Site.Of<RowMode>((_, html) =>
            $"{html.TextBoxFor(m => m.Person.Age)}{html.TextBoxFor(m => m.Person.Address!.City)}");

        var again = await (await site.OpenAsync("/Edit/2")).Set("Person.Address.City", "Ulm").Set("Person.Age", "x").FailAsync();
        await again.Set("Person.Age", "1").SaveAsync();

        Assert.Equal("Ulm", site.Person(2).Address!.City);
    }

    public class UntrackedPart(Db db) : PageModel
    {
        [BindOnto]
        public Part Part { get; set; } = default!;

        [Preload]
        public Part LoadPart() => db.Set<Part>().AsNoTracking().Single();

        public async Task<IActionResult> OnPostAsync()
        {
            db.Update(Part);
            return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
        }
    }

    [Fact]
    public async Task Untracked_row_with_a_Guid_key_is_no_new_one()
    {
        await using var site = Site.Of<UntrackedPart>((_, html) => $"{html.TextBoxFor(m => m.Part.Name)}{html.TextBoxFor(m => m.Part.LineId)}").Strictly();
        var form = await site.OpenAsync("/Edit");
        site.Change(db => db.Set<Part>().Single().Name = "theirs");

        await form.Set("Part.LineId", "2").SaveAsync();
        await form.Set("Part.Name", "mine").FailAsync();

        Assert.Equal("theirs", Assert.Single(site.Lines()[1].Parts).Name);
    }

    [Fact]
    public async Task Context_that_is_built_by_hand_is_checked_with_a_locked_read()
    {
        await using var site = Site.Of<EditPerson>("Person").With(s => s.AddsDb = false);
        site.Setup = services => services.AddScoped(_ => site.Database.Open());
        site.Probe.InHandler = _ => site.ChangePerson(person => person.Name = "Theirs");

        var again = await (await site.OpenAsync()).Set("Person.Name", "Mine").FailAsync();
        Assert.Equal(("Person.Name", "Theirs"), (Assert.Single(again.ErrorKeys), site.Person().Name));
        await again.SaveAsync();

        Assert.Equal("Mine", site.Person().Name);
    }

    public class InScope : EditPerson
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            using var scope = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled);
            var isSaved = await this.TrySaveAsync(Db);
            scope.Complete();
            return isSaved ? Redirect("/Done") : Page();
        }
    }

    [ServerFact]
    public async Task Duplicate_inside_a_TransactionScope_is_a_field_error()
    {
        await using var site = Site.Of<InScope>("Person");

        var again = await (await site.OpenAsync("/Edit")).Set("Person.Name", "Cy").Set("Person.Email", "bob@example.test").FailAsync();
        Assert.Equal(["Person.Email"], again.ErrorKeys);
        await again.Set("Person.Email", "cy@example.test").SaveAsync();

        Assert.Equal(3, site.Read(db => db.People.Count()));
    }

    public class Node
    {
        public int Id { get; set; }

        public int? NextId { get; set; }

        public Node? Next { get; set; }
    }

    [ServerFact]
    public async Task Posts_that_link_their_rows_to_each_other_do_not_deadlock()
    {
        var setup = new DepotSetup<Node> { Map = model => model.Entity<Node>().HasOne(node => node.Next).WithMany() };
        await using var site = Depots.Start(setup, node => $"<input name='Item.NextId' value='{node.NextId}'>", new Node(), new Node());
        Screen[] forms = [(await site.OpenAsync("/Edit/1")).Set("Item.NextId", "2"), (await site.NewVisitor().OpenAsync("/Edit/2")).Set("Item.NextId", "1")];
        using var bothAtUpdate = new Barrier(2);
        site.Sql.Before = sql => _ = sql.StartsWith("UPDATE", StringComparison.Ordinal) && bothAtUpdate.SignalAndWait(TimeSpan.FromSeconds(10));

        await Task.WhenAll(forms.Select(form => Task.Run(() => form.SaveAsync())));

        Assert.Equal([2, 1], site.All<Node>().OrderBy(node => node.Id).Select(node => node.NextId));
    }
}
