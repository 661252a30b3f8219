namespace Toolkit.Tests.Security;

/// <summary>A stored value is quoted only if the form being rendered now would show it.</summary>
public class RevealTests
{
    [Theory]
    [InlineData("<input name='Person.Language' value=''>")]
    [InlineData("<textarea name='Person.Language'></textarea>")]
    [InlineData("<input type='hidden' data-prebind='open' name='Person.Language'>")]
    public async Task Conflict_does_not_quote_a_write_only_value_that_was_null_when_rendered(string markup)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}");
        var form = await site.OpenAsync("/Edit/2");
        site.Change(db => db.People.Find(2)!.Language = "their-key");

        var again = await form.Set("Person.Language", "mine").FailAsync();

        Assert.DoesNotContain("their-key", again.Body, StringComparison.Ordinal);
        Assert.Equal(("mine", "their-key"), (again["Person.Language"], site.Person(2).Language));
    }

    [Fact]
    public async Task Write_only_helper_that_echoes_the_post_does_not_pass_for_showing_the_value()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.TextBox("Person.Language", "")}");
        var form = await site.OpenAsync("/Edit/2");
        site.Change(db => db.People.Find(2)!.Language = "their-key");

        Assert.DoesNotContain("their-key", (await form.Set("Person.Language", "mine").FailAsync()).Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Conflict_does_not_quote_a_masked_number()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"<input name='Person.Salary' value='0'>");
        var form = await site.OpenAsync();
        site.ChangePerson(person => person.Salary = 987654);

        Assert.DoesNotContain("987654", (await form.Set("Person.Salary", "1").FailAsync()).Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, "mine")]
    [InlineData(25, "mine")]
    [InlineData(25, "their-secret")]
    public async Task Old_seal_learns_nothing_of_a_field_that_the_view_now_hides(int hours, string guess)
    {
        var shows = true;
        await using var site = Site.Of<EditPerson>((_, html) => $"{(shows ? html.EditorFor(m => m.Person.Bio) : null)}");
        var form = await site.OpenAsync();
        site.ChangePerson(person => person.Bio = "their-secret");
        (shows, site.Clock.Ahead) = (false, TimeSpan.FromHours(hours));

        var again = await form.Set("Person.Bio", guess).FailAsync();

        Assert.DoesNotContain("their-secret", again.Body, StringComparison.Ordinal);
        Assert.Single(again.Errors);
    }

    [Fact]
    public async Task Conflict_behind_an_expired_seal_is_reported_by_the_next_post()
    {
        await using var site = Site.Of<EditPerson>("Person");
        var form = await site.OpenAsync();
        site.ChangePerson(person => person.Name = "Theirs");
        site.Clock.Ahead = TimeSpan.FromHours(25);

        var conflict = await (await form.Set("Person.Name", "Mine").FailAsync()).FailAsync();

        Assert.Contains("\"Theirs\"", Assert.Single(conflict.Errors), StringComparison.Ordinal);
        Assert.Equal(("Mine", "Theirs"), (conflict["Person.Name"], site.Person().Name));
    }

    public class AnsweringInJson : EditPerson
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes) =>
            await this.TrySaveAsync(Db) ? Redirect("/Done") : BadRequest(ModelState);
    }

    [Fact]
    public async Task Reply_without_a_form_quotes_nothing()
    {
        await using var site = Site.Of<AnsweringInJson>((_, _) => $"<input name='Person.Language'>");
        var form = await site.OpenAsync("/Edit/2");
        site.Change(db => db.People.Find(2)!.Language = "their-key");

        var reply = await form.Set("Person.Language", "mine").SubmitAsync();

        Assert.Contains("Someone else changed Language.", reply.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Each_row_and_each_member_of_a_struct_quotes_its_own_value()
    {
        await using var orders = Site.Of<EditOrder>("Order");
        await using var gadgets = Site.Of<EditGadget>((_, html) => $"{html.TextBoxFor(m => m.Gadget.Price.Currency)}");
        var (order, gadget) = (await orders.OpenAsync(), await gadgets.OpenAsync("/Edit/7"));
        orders.Change(db => db.Lines.ToList().ForEach(line => line.Quantity = 10 * line.Id));
        gadgets.Change(db => db.Gadgets.Single().Price = new(9.9999m, "CHF"));

        var rows = await order.Set("Order.Lines[0].Quantity", "7").Set("Order.Lines[1].Quantity", "8").FailAsync();
        var price = await gadget.Set("Gadget.Price.Currency", "USD").FailAsync();

        Assert.Equal(["10", "20", "CHF"], rows.Errors.Concat(price.Errors).Select(error => error.Split('"')[1]));
        Assert.Equal(("7", "8", "USD"), (rows["Order.Lines[0].Quantity"], rows["Order.Lines[1].Quantity"], price["Gadget.Price.Currency"]));
    }

    [Fact]
    public async Task Inspector_prints_no_value_that_the_form_masked()
    {
        await using var site = Site.Of<EditPerson>((_, _) =>
            $"<input name='Person.Email' value='a***'><input name='Person.Salary' value='****'><input name='Person.Address.City'>");
        (site.EnvironmentName, site.Options) = ("Development", options => options.EnableInspector = true);

        await (await site.OpenAsync()).Set("Person.Address.City", "Typed").SaveAsync();

        var inspector = (await site.OpenAsync("/_prebind")).Body;
        Assert.Contains("Person.Email", inspector, StringComparison.Ordinal);
        Assert.DoesNotMatch("ada@|1234|Oslo|Typed", inspector);
    }

    [Fact]
    public async Task Inspector_prints_no_stored_value_of_an_unsealed_post()
    {
        await using var site = Site.Of<Binding.UnsealedTests.ApiModel>();
        (site.EnvironmentName, site.Options) = ("Development", options => options.EnableInspector = true);

        await site.Visitor.PatchAsync("/Edit/1", """{"address":{"city":"Rome"}}""");

        Assert.DoesNotContain("Oslo", (await site.OpenAsync("/_prebind")).Body, StringComparison.Ordinal);
    }
}
