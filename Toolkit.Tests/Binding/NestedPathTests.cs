namespace Toolkit.Tests.Binding;

public class NestedPathTests
{
    [Fact]
    public async Task Struct_and_record_are_rebuilt_with_their_other_members()
    {
        await using var site =
            Site.Of<EditGadget>((_, html) => $"{html.TextBoxFor(m => m.Gadget.Price.Currency)}{html.TextBoxFor(m => m.Gadget.Size.Width)}");

        Assert.Equal(["Gadget.Size.Width"], (await (await site.OpenAsync("/Edit/7")).Set("Gadget.Size.Width", "501").FailAsync()).ErrorKeys);
        await (await site.OpenAsync("/Edit/7")).Set("Gadget.Price.Currency", "NOK").Set("Gadget.Size.Width", "30").SaveAsync();

        Assert.Equal((new Money(9.9999m, "NOK"), new Size(30, 4)), (site.Gadget().Price, site.Gadget().Size));
        Assert.Equal(["Price_Currency", "Size_Width"], site.Sql.Updated());
    }

    [Fact]
    public async Task JSON_column_is_edited_in_place()
    {
        await using var site = Site.Of<EditGadget>((_, html) => $"{html.TextBoxFor(m => m.Gadget.Specs.Model)}");

        await (await site.OpenAsync("/Edit/7")).Set("Gadget.Specs.Model", "M2").SaveAsync();

        Assert.Equivalent(new { Model = "M2", Watts = 60, Steps = new[] { new { Title = "open" }, new { Title = "plug" } } }, site.Gadget().Specs);
    }

    [Fact]
    public async Task Navigation_that_is_not_loaded_is_loaded_shown_and_edited_in_place()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.TextBoxFor(m => m.Person.Country!.Name)}");
        var form = await site.OpenAsync();
        Assert.Equal("Chile", form["Person.Country.Name"]);

        await form.Set("Person.Country.Name", "Chili").SaveAsync();

        Assert.Equivalent(new { Id = 1, Name = "Chili", Anthem = "Puro" }, site.Person().Country);
        Assert.Empty(site.Sql.Starting("INSERT"));
    }

    [Fact]
    public async Task Null_object_is_created_only_when_something_was_entered()
    {
        await using var site = Site.Of<EditPerson>("Person");

        await (await site.OpenAsync("/Edit/2")).Set("Person.Name", "Rob").Set("Person.Address.Street", " ").SaveAsync();
        Assert.Null(site.Person(2).Address);
        var again = await (await site.OpenAsync("/Edit/2")).Set("Person.Address.Street", "High St").FailAsync();
        Assert.Equal(["Person.Address.City"], again.ErrorKeys);
        await again.Set("Person.Address.City", "Leeds").SaveAsync();

        Assert.Equivalent(new { Street = "High St", City = "Leeds" }, site.Person(2).Address);
    }

    [Fact]
    public async Task Null_navigation_is_created_when_something_was_entered()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"<input name='country.name'><input name='country.tenantId' value='1'>");

        await (await site.OpenAsync("/Edit/2")).SaveAsync();
        Assert.Null(site.Person(2).Country);
        await (await site.OpenAsync("/Edit/2")).Set("country.name", "Peru").SaveAsync();

        Assert.Equal("Peru", site.Person(2).Country!.Name);
    }

    public sealed class Span(int from, int to)
    {
        public int From { get; } = from <= to ? from : throw new ArgumentException("It ends before it starts.");

        public int To { get; } = to;
    }

    public record Inner(string Name, Span Span, Money Money);

    public record Outer(Inner Inner, [property: Microsoft.AspNetCore.Mvc.ModelBinding.BindNever] string Fixed);

    public class EditOuter(Probe probe) : PageModel
    {
        public static readonly Outer Shared = new(new("n", new(1, 2), new(5, "EUR")), "f");

        [BindOnto]
        public Outer Outer { get; set; } = default!;

        [Preload]
        public Outer LoadOuter() => Shared;

        public IActionResult OnPost() => ModelState.IsValid ? probe.Note(Redirect("/Done"), (probe.Seen = Outer).ToString()!) : Page();
    }

    [Fact]
    public async Task Immutable_objects_are_rebuilt_once_at_any_depth_and_the_originals_stay()
    {
        await using var site = Site.Of<EditOuter>(
            (_, _) => $"<input name='inner.span.from'><input name='inner.span.to'><input name='inner.money.amount'><input name='fixed'>");
        var form = await site.OpenAsync();

        Assert.Equal(["inner.span.from"], (await form.Set("inner.span.from", "8").FailAsync()).ErrorKeys);
        await form.Set("inner.span.to", "9").Set("inner.money.amount", "6").Set("fixed", "x").SaveAsync();

        Assert.Equivalent(new Outer(new("n", new(8, 9), new(6, "EUR")), "f"), site.Probe.Seen);
        Assert.Equivalent(new Outer(new("n", new(1, 2), new(5, "EUR")), "f"), EditOuter.Shared);
    }

    [Fact]
    public async Task Lazy_loading_proxies_bind_without_loading_what_the_form_lacks()
    {
        await using var site =
            Site.Of<EditPerson>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}{html.TextBoxFor(m => m.Person.Country!.Name)}")
            .With(s => s.DbSetup = options => options.UseLazyLoadingProxies(proxies => proxies.IgnoreNonVirtualNavigations()));

        await (await site.OpenAsync()).Set("Person.Name", "Eve").Set("Person.Country.Name", "Chili").SaveAsync();

        Assert.Equal(("Eve", "Chili"), (site.Person().Name, site.Person().Country!.Name));
        Assert.DoesNotContain(site.Sql.Commands, sql => sql.Contains("Tags", StringComparison.Ordinal));
    }
}
