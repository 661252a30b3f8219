namespace Toolkit.Tests.Mapping;

/// <summary>What holds for every mapper.</summary>
public abstract class MappingBehaviours
{
    [Fact]
    public async Task Member_that_is_not_on_the_form_keeps_its_value()
    {
        await using var site = Start<Account,
        AccountForm>((_, html) => $"{html.TextBoxFor(m => m.Input.First)}{html.TextBoxFor(m => m.Input.Opened, "{0:yyyy-MM-dd}")}");

        await (await site.OpenAsync()).Set("Input.First", "B").SaveAsync(("Input.Count", "0"));

        Assert.Equal(["First"], site.Sql.Updated());
        Assert.Equivalent(new { First = "B", Count = 42, Opened = Db.Moment }, site.Read(db => db.Accounts.Single()));
    }

    [Fact]
    public async Task Cleared_field_becomes_null_and_never_zero()
    {
        await using var people = Start<Person, PersonForm>(
            (_, html) => $"{html.TextBoxFor(m => m.Input.Age)}{html.TextBoxFor(m => m.Input.Email)}{html.EditorFor(m => m.Input.Salary)}");
        await using var accounts = Start<Account, AccountForm>((_, html) => $"{html.TextBoxFor(m => m.Input.Count)}");

        await (await people.OpenAsync()).Set("Input.Age", "").Set("Input.Email", "").SaveAsync();
        var again = await (await accounts.OpenAsync()).Set("Input.Count", "").FailAsync();

        Assert.Equal((null, null, 1234.5678m), (people.Person().Age, people.Person().Email, people.Person().Salary));
        Assert.Equal(("Input.Count", 42), (Assert.Single(again.ErrorKeys), accounts.Read(db => db.Accounts.Single().Count)));
    }

    [Fact]
    public async Task Flattened_and_nested_members_are_written_in_place()
    {
        await using var site = Start<Person,
        PersonForm>((_, html) => $"{html.TextBoxFor(m => m.Input.AddressCity)}{html.TextBoxFor(m => m.Input.Country!.Name)}");
        var form = await site.OpenAsync();
        Assert.Equal(("Oslo", "Chile"), (form["Input.AddressCity"], form["Input.Country.Name"]));

        await form.Set("Input.AddressCity", "Rome").Set("Input.Country.Name", "Chili").SaveAsync();
        await (await site.OpenAsync("/Edit/2")).Set("Input.AddressCity", "Bern").SaveAsync();

        Assert.Equivalent(
            new { Address = new { City = "Rome", Street = "Main St" }, Country = new { Id = 1, Name = "Chili", Anthem = "Puro" } }, site.Person());
        Assert.Equal(("Bern", null), (site.Person(2).Address!.City, site.Person(2).Country));
    }

    [Fact]
    public async Task Renamed_child_is_one_UPDATE_and_a_list_off_the_form_is_untouched()
    {
        await using var site = StartOrder();
        await using var headOnly = Start<Order, OrderForm>((_, html) => $"{html.TextBoxFor(m => m.Input.Customer)}");
        var form = await site.OpenAsync();
        var row = form.Fields.Single(field => field.Value == "two").Name;
        site.Change(db => db.Remove(db.Lines.Find(1)!));

        await form.Set(row, "TWO").SaveAsync();
        await (await headOnly.OpenAsync()).Set("Input.Customer", "Eve").SaveAsync();

        Assert.Equal((2, "TWO"), (site.Lines()[0].Id, site.Lines()[0].Text));
        Assert.All([site, headOnly], each =>
            Assert.Single(each.Sql.Starting("UPDATE").Concat(each.Sql.Starting("INSERT")).Concat(each.Sql.Starting("DELETE"))));
    }

    [Fact]
    public async Task Rows_are_added_and_removed_also_after_a_failed_post()
    {
        await using var site = StartOrder();

        var again = await (await site.OpenAsync()).Set("Input.Lines[0]._remove", "true").AddRow("Input.Lines", 5)
            .Set("Input.Lines[5].Text", "new").Set("Input.Lines[5].Quantity", "10").FailAsync();
        Assert.Equal(["Input.Lines[3].Quantity"], again.ErrorKeys);
        await again.Set("Input.Lines[3].Quantity", "4").SaveAsync();

        Assert.Equal(["2 two 2", "3 three 3", "5 new 4"], site.Lines().Select(line => $"{line.Id} {line.Text} {line.Quantity}"));
    }

    [Fact]
    public async Task Protections_of_the_entity_hold()
    {
        await using var site = Start<Person,
        PersonForm>((_, _) => $"<input name='Input.Id'><input name='Input.Secret'><input name='Input.Bonus'><input name='Input.Logins'>");
        await using var papers = Start<CheckedPaper, PaperForm>((_, _) => $"<input name='Input.Revision'>");
        (string, string?)[] nines = [("Input.Id", "9"), ("Input.Secret", "9"), ("Input.Bonus", "9"), ("Input.Logins", "9")];

        await (await site.OpenAsync()).SaveAsync(nines);
        await (await papers.OpenAsync()).SaveAsync(("Input.Revision", "9"));
        Assert.Empty(site.Sql.Updated().Concat(papers.Sql.Updated()));
        await (await site.NewVisitor("admin").OpenAsync("/Edit/1")).SaveAsync(nines);

        Assert.Equal(["Bonus"], site.Sql.Updated());
    }

    [Fact]
    public async Task Links_and_foreign_keys_are_checked_and_merge()
    {
        await using var site = Start<Person, PersonForm>((page, html) => $"""
            {html.TextBoxFor(m => m.Input.CountryId)}
            <input type="checkbox" name="Input.TagIds" value="1" {(page.Input.TagIds.Contains(1) ? "checked" : "")}><input type="checkbox" name="Input.TagIds" value="2">
            """);
        var form = (await site.OpenAsync()).Set("Input.TagIds", "2");
        site.Change(db => db.People.Include(person => person.Tags).First(person => person.Id == 1).Tags.Add(db.Tags.Find(3)!));

        Assert.Equal(["Input.CountryId"], (await form.Set("Input.CountryId", "4").FailAsync()).ErrorKeys);
        await form.Set("Input.CountryId", "2").SaveAsync();

        Assert.Equal((2, "2,3,4"), (site.Person().CountryId, string.Join(',', site.Person().Tags.Select(tag => tag.Id))));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Editors_merge_and_conflict_under_the_forms_names(bool whileSaving)
    {
        await using var site = Start<Person,
        PersonForm>((_, html) => $"{html.TextBoxFor(m => m.Input.AddressCity)}{html.TextBoxFor(m => m.Input.Age)}");
        var form = (await site.OpenAsync()).Set("Input.AddressCity", "Mine");
        site.Probe.InHandler = _ => site.ChangePerson(person => (person.Address!.City, person.Age) = ("Theirs", 1));
        if (!whileSaving)
        {
            site.Probe.InHandler(null!);
        }

        var again = await form.FailAsync();
        Assert.Equal(("Input.AddressCity", true), (Assert.Single(again.ErrorKeys), again.Errors[0].Contains("\"Theirs\"", StringComparison.Ordinal)));
        await again.SaveAsync();

        Assert.Equal(("Mine", 1), (site.Person().Address!.City, site.Person().Age));
    }

    [Fact]
    public async Task Token_of_the_entity_makes_any_change_a_conflict()
    {
        await using var site = Start<CheckedPaper, PaperForm>((_, html) => $"{html.TextBoxFor(m => m.Input.Title)}");
        var form = await site.OpenAsync();
        site.Change(db => db.Set<CheckedPaper>().Single().Revision++);

        await form.Set("Input.Title", "mine").FailAsync();

        Assert.Empty(site.Sql.Updated());
    }

    [Theory]
    [InlineData("a name too long", "bob", "Input.Name")]
    [InlineData("Eve", "bob@example.test", "Input.Email")]
    [InlineData("refused", "eve", "")]
    public async Task Invalid_form_stores_nothing(string name, string email, string errorKey)
    {
        await using var site = Start<Person,
        PersonForm>((_, _) => $"<input name='Input.Name'><input name='Input.Email'><input name='Input.EmailAgain'>");
        var before = site.Dump();
        site.Probe.InHandler = page =>
        {
            if (name == "refused")
            {
                page.ModelState.AddModelError("", "No.");
                page.HttpContext.RequestServices.GetRequiredService<Db>().SaveChanges();
            }
        };

        var again = await (await site.OpenAsync()).Set("Input.Name", name).Set("Input.Email", email).Set("Input.EmailAgain", email).FailAsync();

        Assert.Equal((errorKey, name, before), (Assert.Single(again.ErrorKeys), again["Input.Name"], site.Dump()));
    }

    [Fact]
    public async Task Create_page_works_through_the_same_form()
    {
        await using var site = StartOrder();

        await (await site.OpenAsync("/Edit")).Set("Input.Customer", "Cy").AddRow("Input.Lines", 0).Set("Input.Lines[0].Text", "first").SaveAsync();

        Assert.Equal(("Cy", "first", 1), (site.Read(db => db.Orders.Find(3)!.Customer), site.Lines(3)[0].Text, site.Lines(3)[0].Quantity));
    }

    [Theory]
    [InlineData(1, "2", 2)]
    [InlineData(1, "", null)]
    [InlineData(2, "2", 2)]
    public async Task Nested_objects_key_links_to_that_row(int id, string choice, int? expected)
    {
        await using var site = Start<Person, LinkingForm>(
            (_, html) => $"{html.DropDownListFor(m => m.Input.Country!.Id, new SelectList(Enumerable.Range(1, 3)), "None")}").Strictly();

        await (await site.OpenAsync($"/Edit/{id}")).Set("Input.Country.Id", choice).SaveAsync();

        Assert.Equal(expected, site.Person(id).CountryId);
        Assert.Equal(["CountryId"], site.Sql.Updated());
    }

    protected abstract void AddMapper(IServiceCollection services);

    protected Site Start<TEntity, TForm>(Func<Mapped<TEntity, TForm>, IHtmlHelper<Mapped<TEntity, TForm>>, FormattableString> fields) =>
        Site.Of(fields).With(site => site.Setup = AddMapper);

    private Site StartOrder() => Start<Order, OrderForm>((page, html) => $"""
        {html.TextBoxFor(m => m.Input.Customer)}
        {TestPages.Each(page.Input.Lines, (_, i) =>
            $"{html.TextBoxFor(m => m.Input.Lines[i].Text)}{html.TextBoxFor(m => m.Input.Lines[i].Quantity)}<input type='checkbox' name='Input.Lines[{i}]._remove' value='true'>")}
        <template><input name="Input.Lines[*].Text"><input name="Input.Lines[*].Quantity" value="1"></template>
        """);
}
