namespace Toolkit.Tests.Reliability;

public class DoubleSubmitTests
{
    public class Creating : EditPerson
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes) =>
            await this.TrySaveAsync(Db) ? Redirect($"/Edit/{Person.Id}") : Page();
    }

    [Theory]
    [InlineData("")]
    [InlineData("unique@example.test")]
    public async Task Create_sent_twice_or_in_parallel_stores_once_and_every_reply_leads_to_it(string email)
    {
        await using var site = Site.Of<Creating>("Person");
        var form = (await site.OpenAsync("/Edit")).Set("Person.Name", "Cy").Set("Person.Email", email);
        var fields = form.Fields.ToArray();

        var replies = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(() => site.Visitor.PostAsync("/Edit", fields))));

        var stored = site.Read(db => db.People.Single(person => person.Name == "Cy"));
        Assert.All(replies.Append(await form.SubmitAsync()), reply =>
            Assert.Equal($"/Edit/{stored.Id}", reply.AssertSaved().Response.Headers.Location!.OriginalString));
        Assert.Equal(3, site.Read(db => db.People.Count()));
    }

    [Fact]
    public async Task Added_row_is_stored_once_but_the_same_form_with_other_text_is_another_post()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var form = (await site.OpenAsync()).AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new");
        var fields = form.Fields.ToArray();

        Assert.All(await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(() => site.Visitor.PostAsync("/Edit/1", fields)))), reply =>
            reply.AssertSaved());
        await form.Set("Order.Lines[3].Text", "other").SaveAsync();

        Assert.Equal(["one", "two", "three", "new", "other"], site.Lines().Select(line => line.Text));
    }

    [Fact]
    public async Task Old_receipts_are_swept()
    {
        await using var site = Site.Of<Creating>("Person");
        await (await site.OpenAsync("/Edit")).Set("Person.Name", "Old").SaveAsync();
        site.Clock.Ahead = TimeSpan.FromHours(25);

        await (await site.OpenAsync("/Edit")).Set("Person.Name", "New").SaveAsync();

        Assert.Single(site.Dump().Split('\n'), row => row.StartsWith("PrebindReceipts", StringComparison.Ordinal));
    }
}
