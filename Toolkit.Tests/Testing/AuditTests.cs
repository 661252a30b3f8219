using System.ComponentModel.DataAnnotations.Schema;
using Prebind.Testing;
using Toolkit.Tests.Saving;

namespace Toolkit.Tests.Testing;

public class AuditTests
{
    public class Guarded : SavingPage
    {
        [FromDb, BindOnto(Except = ["Role"])]
        public Person Person { get; set; } = default!;

        [BindProperty]
        public string? Comment { get; set; }
    }

    [Theory]
    [InlineData("<input name='Person.Role'>", "Person.Role", "`Except`")]
    [InlineData("<input name='Person.Secret'>", "Person.Secret", "an attribute")]
    [InlineData("<input name='Person.Bonus'>", "Person.Bonus", "[BindPolicy]")]
    [InlineData("<input name='Person.Id' value='1'>", "Person.Id", "a key")]
    [InlineData("<input name='Person.Logins'>", "Person.Logins", "no public setter")]
    [InlineData("<input name='Person.Nmae'>", "Person.Nmae", "no member")]
    [InlineData("<input name='City'>", "City", "no member")]
    [InlineData("<input name='Person.Bio' data-prebind='ignore'>", "Person.Bio", "never read")]
    [InlineData("<input name='Person.Bio'><textarea name='Person.Bio'></textarea>", "Person.Bio", "Several controls")]
    [InlineData("<textarea id='bio'></textarea>", "#bio", "no name")]
    [InlineData("<input type='file' name='Comment'>", "Comment", "multipart/form-data")]
    public async Task Control_that_would_not_be_stored_is_listed_with_its_reason(string markup, string name, string reason)
    {
        foreach (var isStrict in new[] { false, true })
        {
            await using var site = Site.Of<Guarded>((_, html) => $"<input name='Person.Name'>{html.Raw(markup)}").Strictly(isStrict);

            var control = Assert.Single((await site.Visitor.Client.OpenFormAsync("/Edit/1")).Audit());

            Assert.Equal(name, control.Name);
            Assert.Contains(reason, control.Reason, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task Sound_forms_have_nothing_to_list_also_after_a_failed_post()
    {
        await using var site = Site.Of<EditOrder>("Order").Page<EditPerson>("Person", "Person")
            .Page<Guarded>("Other", (_, _) => $"<input name='Comment'><input name='Person.Role' readonly><input name='Person.Bio'>");
        var client = site.Visitor.Client;

        #region audit
        var form = await client.OpenFormAsync("/Edit/1");
        Assert.Empty(form.Audit());
        #endregion

        Assert.Empty((await form.Set("Order.Lines[0].Quantity", "0").SubmitAsync()).GetForm().Audit());
        Assert.Empty((await client.OpenFormAsync("/Person/1")).Audit());
        Assert.Empty((await client.OpenFormAsync("/Other/1")).Audit());
    }

    public class Crate
    {
        public int Id { get; set; }

        public string Label { get; set; } = "";

        [NotMapped]
        public string? Remark { get; set; }

        [NotMapped]
        public string Shout { get => Label.ToUpperInvariant(); set => Label = value; }
    }

    public class CrateForm
    {
        public string Label { get; set; } = "";

        [FormOnly]
        public string? Why { get; set; }
    }

    public class Mapped : PageModel
    {
        [FromDb]
        public Crate Crate { get; set; } = default!;

        [BindOnto(MapTo = nameof(Crate))]
        public CrateForm Item { get; set; } = default!;

        public void OnPost()
        {
        }
    }

    [Fact]
    public async Task Member_that_reaches_no_column_is_listed()
    {
        var pages = Site.Of<EditItem<Crate>>((_, _) => $"<input name='Item.Label'><input name='Item.Remark'><input name='Item.Shout'>")
            .Page<Mapped>("Mapped", (_, _) => $"<input name='Item.Label'><input name='Item.Why'>");
        await using var site = Depots.Start(pages, new DepotSetup<Crate>(), new Crate());

        Assert.Equal("Item.Remark", Assert.Single((await site.Visitor.Client.OpenFormAsync("/Edit/1")).Audit()).Name);
        Assert.Equal("Item.Why", Assert.Single((await site.Visitor.Client.OpenFormAsync("/Mapped/1")).Audit()).Name);
    }

    public class FixedRows : SavingPage
    {
        [FromDb(Include = ["Lines"]), BindOnto(Except = ["Lines[].Quantity", "Lines[]._remove"])]
        public Order Order { get; set; } = default!;
    }

    [Fact]
    public async Task Rows_and_their_templates_are_audited()
    {
        await using var site = Site.Of<FixedRows>((_, _) => $"""
            <input name='Order.Lines[0].Text'><input name='Order.Lines[0].Quantity'><input type='checkbox' name='Order.Lines[0]._remove'>
            <template><input name='Order.Lines[*].Text'><input name='Order.Lines[*].Quantity'></template>
            """);

        var found = (await site.Visitor.Client.OpenFormAsync("/Edit/1")).Audit();

        Assert.Equal(["Order.Lines[0].Quantity", "Order.Lines[0]._remove", "Order.Lines[*].Quantity"], found.Select(control => control.Name));
    }

    [Fact]
    public async Task Audit_changes_no_data_and_adds_nothing_to_the_reply()
    {
        await using var site = Site.Of<Guarded>((_, _) => $"<input name='Person.Role'>");
        using var plain = await site.NewVisitor().Client.GetAsync("/Edit/1");
        var page = await site.NewVisitor().Client.OpenPageAsync(new HttpRequestMessage(HttpMethod.Get, "/Edit/1"));
        site.Sql.Commands.Clear();

        Assert.Single(page.GetForm().Audit());

        Assert.Empty(site.Sql.Commands);
        Assert.Equal(plain.Headers.Select(header => header.Key), page.Response.Headers.Select(header => header.Key));
        Assert.Equal(WithoutTokens(await plain.Content.ReadAsStringAsync()), WithoutTokens(page.Body));

        static string WithoutTokens(string html) => System.Text.RegularExpressions.Regex.Replace(html, @"value=""[\w-]{40,}""", "");
    }

    [Fact]
    public async Task Form_that_cannot_be_audited_does_not_pass()
    {
        await using var site = new Site().BarePage<EditPerson>("Edit", (_, _) =>
            $"<form method='post' action='/Other' id='bare'></form><form><input name='__Prebind' value='from-a-cache'></form>");
        var page = await site.Visitor.Client.OpenPageAsync(new HttpRequestMessage(HttpMethod.Get, "/Edit/1"));

        Assert.Contains("no seal", Assert.Throws<InvalidOperationException>(page.GetForm("#bare").Audit).Message, StringComparison.Ordinal);
        Assert.Contains("own process", Assert.Throws<InvalidOperationException>(page.GetForm().Audit).Message, StringComparison.Ordinal);
    }
}
