using Toolkit.Tests.Saving;
using static Toolkit.Tests.Binding.RuleTests;

namespace Toolkit.Tests.Rows;

/// <summary>Keys in the shapes that real pages give them.</summary>
public class LinkKeyTests
{
    private static readonly SelectList Countries = new(new[] { "", "1", "2", "4" });

    [Theory]
    [InlineData(false, "/Edit/1", "2", 1, 2)]
    [InlineData(true, "/Edit/1", "2", 1, 2)]
    [InlineData(true, "/Edit/1", "", 1, null)]
    [InlineData(true, "/Edit/2", "1", 2, 1)]
    [InlineData(true, "/Edit", "2", 3, 2)]
    public async Task Select_for_a_linked_rows_key_links_to_that_row(bool strict, string url, string choice, int id, int? expected)
    {
        await using var site = Site.Of<EditPerson>((_, html) =>
            $"{html.TextBoxFor(m => m.Person.Name)}{html.DropDownListFor(m => m.Person.Country!.Id, Countries)}").Strictly(strict);

        await (await site.OpenAsync(url)).Set("Person.Name", "Eve").Set("Person.Country.Id", choice).SaveAsync();

        Assert.Equal(expected, site.Person(id).CountryId);
        Assert.Equal(4, site.Read(db => db.Countries.IgnoreQueryFilters().Count()));
    }

    [Fact]
    public async Task Radios_in_a_row_link_too_and_only_through_the_query_filters()
    {
        await using var site = Site.Of<EditOrder>((_, html) =>
            $"{TestPages.Each([1, 2, 4], (key, _) => $"{html.RadioButtonFor(m => m.Order.Lines[0].Origin!.Id, key)}")}").Strictly();

        var again = await (await site.OpenAsync()).Set("Order.Lines[0].Origin.Id", "4").FailAsync();
        await again.Set("Order.Lines[0].Origin.Id", "2").SaveAsync();

        Assert.Equal(("Order.Lines[0].Origin.Id", 2), (Assert.Single(again.ErrorKeys), site.Lines()[0].OriginId));
    }

    public readonly record struct RackId(int Value);

    public class Rack
    {
        public RackId Id { get; set; }
    }

    public class Crate
    {
        public int Id { get; set; }

        public RackId RackId { get; set; }

        public Rack Rack { get; set; } = null!;
    }

    [Theory]
    [InlineData("Item.RackId", "7", "8")]
    [InlineData("Item.Rack.Id", "7", "8")]
    [InlineData("Item.RackId", "RackId { Value = 7 }", "RackId { Value = 8 }")]
    public async Task Select_for_a_record_struct_id_shows_and_takes_its_options(string name, string own, string other)
    {
        var setup = new DepotSetup<Crate>
        {
            Map = model =>
            {
                model.Entity<Rack>().Property(rack => rack.Id).HasConversion(id => id.Value, value => new(value));
                model.Entity<Crate>().Property(crate => crate.RackId).HasConversion(id => id.Value, value => new(value));
            },
        };
        await using var site = Depots.Start(
            setup, _ => $"<select name='{name}'><option>{other}</option><option>{own}</option></select>", new Crate { Rack = new() { Id = new(7) } });
        site.In<Crate>(db => db.Add(new Rack { Id = new(8) }));
        var form = await site.OpenAsync();
        Assert.Equal(own, form[name]);

        await form.Set(name, other).SaveAsync();

        Assert.Equal(8, site.All<Crate>().Single().RackId.Value);
    }

    public class Invoice
    {
        public string Id { get; set; } = "";

        public string Text { get; set; } = "old";
    }

    [Theory]
    [InlineData(false, "2030/7")]
    [InlineData(false, "50%2F50")]
    [InlineData(true, "2030/7")]
    [InlineData(true, "50%2F50")]
    [InlineData(true, "50/50")]
    [InlineData(true, "a/b%2Fc d")]
    public async Task Key_with_a_slash_is_found_by_route(bool onKestrel, string key)
    {
        var page = Site.Of<EditItem<Invoice>>((_, html) => $"{html.TextBoxFor(m => m.Item.Text)}");
        if (onKestrel)
        {
            page.UseKestrel(0);
        }

        string[] keys = ["2030/7", "50%2F50", "50/50", "a/b%2Fc d"];
        await using var site = Depots.Start(page, new(), [.. keys.Select(id => new Invoice { Id = id })]);

        await (await site.OpenAsync($"/Edit/{Uri.EscapeDataString(key)}")).Set("Item.Text", "new").SaveAsync();

        Assert.Equal(key, site.All<Invoice>().Single(invoice => invoice.Text == "new").Id);
    }

    public class OnlyPrivate : SavingPage
    {
        [FromDb, BindOnto(Only = ["Name", "Logins"])]
        public Person Person { get; set; } = default!;
    }

    [Fact]
    public void Only_that_names_a_member_without_a_public_setter_stops_start_up() =>
        Assert.Contains("`Only` names `Logins`, but `Person.Logins` has no public setter", ErrorOf<OnlyPrivate>(), StringComparison.Ordinal);
}
