namespace Toolkit.Tests.Binding;

/// <summary>Which saves store the form under <c>Strict</c>, and <c>TrySaveAsync</c> round the app's own code.</summary>
public class OwnSavingTests
{
    public class PlainSave : EditOrder
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            if (Order.Id == 0)
            {
                Db.Add(Order);
            }

            Db.Add(new Audit());
            await Db.SaveChangesAsync();
            return Request.Query["then"].ToString() switch
            {
                "save" => await this.TrySaveAsync(() => Db.SaveChangesAsync()) ? Redirect("/Done") : Page(),
                "redirect" => Redirect("/Done"),
                _ => Page(),
            };
        }
    }

    [Theory]
    [InlineData("/Edit/1", "show", 0)]
    [InlineData("/Edit/1", "save", 1)]
    [InlineData("/Edit", "show", 0)]
    [InlineData("/Edit", "save", 1)]
    public async Task Plain_save_stores_only_the_apps_own_changes(string url, string then, int stored)
    {
        await using var site = Site.Of<PlainSave>("Order").Strictly();
        var form = (await site.OpenAsync($"{url}?then={then}")).Set("Order.Customer", "Eve").AddRow("Order.Lines", 5);

        await form.Set("Order.Lines[5].Text", "new").SubmitAsync();

        Assert.Equal((1, stored, stored), site.Read(db =>
            (db.Audits.Count(), db.Orders.Count(order => order.Customer == "Eve"), db.Lines.Count(line => line.Text == "new"))));
    }

    [Theory]
    [InlineData("/Edit/1?then=redirect")]
    [InlineData("/Edit?then=redirect")]
    public async Task Redirect_after_a_plain_save_throws_with_the_remedy(string url)
    {
        await using var site = Site.Of<PlainSave>("Order").Strictly();
        var form = (await site.OpenAsync(url)).Set("Order.Customer", "Eve");

        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => form.SubmitAsync());

        Assert.Contains("`await this.TrySaveAsync(db)`", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("Eve", site.Dump(), StringComparison.Ordinal);
    }

    public class WithRepository : EditPerson
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            Probe.InHandler?.Invoke(this);
            return await this.TrySaveAsync(StoreAsync) ? Redirect($"/Edit/{Person.Id}") : Page();
        }

        private async Task StoreAsync()
        {
            Probe.Calls.Add("store");
            if (Person.Name == "Taken")
            {
                ModelState.AddModelError("Person.Name", "No.");
                return;
            }

            if (Person.Id == 0)
            {
                Db.Add(Person);
            }

            try
            {
                await (Request.Query.ContainsKey("sync") ? Task.FromResult(Db.SaveChanges()) : Db.SaveChangesAsync());
            }
            catch (DbUpdateException exception) when (Request.Query.ContainsKey("wrap"))
            {
                throw new InvalidDataException("The repository failed.", exception);
            }
            catch (DbUpdateException) when (Request.Query.ContainsKey("swallow"))
            {
                Probe.Calls.Add("swallowed");
            }
        }
    }

    [Theory]
    [InlineData("")]
    [InlineData("sync")]
    [InlineData("wrap")]
    [InlineData("swallow")]
    public async Task Own_code_has_the_same_checks_and_errors(string style)
    {
        await using var site = Site.Of<WithRepository>("Person").Strictly();
        var form = await site.OpenAsync($"/Edit/1?{style}");

        await form.Set("Person.Age", "999").FailAsync();
        Assert.Empty(site.Probe.Calls);
        var refused = await form.Set("Person.Age", "1").Set("Person.Name", "Taken").FailAsync();
        var duplicate = await refused.Set("Person.Name", "Eve").Set("Person.Email", "bob@example.test").FailAsync();
        site.Probe.InHandler = _ => site.ChangePerson(person => person.Name = "Theirs");
        var conflict = await duplicate.Set("Person.Email", "eve@example.test").FailAsync();

        Assert.Equal(["Person.Name", "Person.Email", "Person.Name"], [.. refused.ErrorKeys, .. duplicate.ErrorKeys, .. conflict.ErrorKeys]);
        Assert.Equal(("Theirs", 36), (site.Person().Name, site.Person().Age));
        await conflict.SaveAsync();
        Assert.Equivalent(new { Name = "Eve", Age = 1, Email = "eve@example.test" }, site.Person());
    }

    [Fact]
    public async Task Fault_that_own_code_swallows_is_no_success()
    {
        await using var site = Site.Of<WithRepository>("Person").Strictly();
        var form = (await site.OpenAsync("/Edit/1?swallow")).Set("Person.Name", "Eve");
        site.Sql.Before = sql => _ = sql.Contains("UPDATE", StringComparison.Ordinal) ? throw new InvalidDataException() : sql;

        var again = await form.FailAsync();

        Assert.Equal(("Eve", "Ada"), (again["Person.Name"], site.Person().Name));
    }

    [Fact]
    public async Task Refusal_that_own_code_swallows_is_an_error_with_a_context_that_is_built_by_hand()
    {
        await using var site = Site.Of<WithRepository>("Person").Strictly();
        site.AddsDb = false;
        site.Setup = services => services.AddScoped(_ => site.Database.Open());

        var again = await (await site.OpenAsync("/Edit/1?swallow")).Set("Person.Email", "bob@example.test").FailAsync();

        Assert.Equal(("Person.Email", "ada@example.test"), (Assert.Single(again.ErrorKeys), site.Person().Email));
    }

    [Fact]
    public async Task Own_code_creates_once_however_often_the_post_is_sent()
    {
        await using var site = Site.Of<WithRepository>("Person").Strictly();
        var form = (await site.OpenAsync("/Edit")).Set("Person.Name", "Cy").Set("Person.Salary", "1");

        var replies = new[] { await form.SaveAsync(), await form.SaveAsync() };

        Assert.All(replies, reply => Assert.Equal("/Edit/3", reply.Response.Headers.Location!.OriginalString));
        Assert.Equal((3, 1), (site.Read(db => db.People.Count()), site.Probe.Calls.Count));
    }
}
