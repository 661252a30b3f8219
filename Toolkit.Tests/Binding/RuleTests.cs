namespace Toolkit.Tests.Binding;

/// <summary>What may be written, even where the form offers it.</summary>
public class RuleTests
{
    [Theory]
    [InlineData("Person.Id", IgnoreReason.Protected)]
    [InlineData("Person.Logins", IgnoreReason.Protected)]
    [InlineData("Person.Country.Id", IgnoreReason.Protected)]
    [InlineData("Person.Secret", IgnoreReason.Excluded)]
    [InlineData("person.code", IgnoreReason.Excluded)]
    [InlineData("Person.Badge", IgnoreReason.Excluded)]
    [InlineData("Person.Bonus", IgnoreReason.Policy)]
    public async Task Protected_member_is_not_written_or_converted(string name, IgnoreReason reason)
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"<input name='{name}'>");
        var before = site.Dump();
        var form = await site.OpenAsync();

        await form.Set(name, "not a number").SaveAsync();
        await form.Set(name, "9").SaveAsync();

        Assert.Equal(before, site.Dump());
        Assert.Equal(reason, Assert.Single(site.Probe.Changes!.Ignored).Reason);
    }

    [Fact]
    public async Task Policy_lets_its_users_write()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.TextBoxFor(m => m.Person.Bonus)}");

        await (await site.NewVisitor("admin").OpenAsync("/Edit/1")).Set("Person.Bonus", "9").SaveAsync();

        Assert.Equal(9, site.Person().Bonus);
    }

    public class Excepting : SavingPage
    {
        [FromDb, BindOnto(Except = ["role", "Address.Zip", "CountryId"])]
        public Person Person { get; set; } = default!;
    }

    [Theory]
    [InlineData("Person.Role")]
    [InlineData("ROLE")]
    [InlineData("Person.Address.Zip")]
    [InlineData("Person.Address.z")]
    [InlineData("Person.CountryId")]
    [InlineData("Person.Country")]
    public async Task Except_holds_for_every_spelling_and_route(string name)
    {
        await using var site = Site.Of<Excepting>((_, _) => $"<input name='{name}'><input name='Person.Address.City'>");

        await (await site.OpenAsync()).Set(name, "2").Set("Person.Address.City", "Rome").SaveAsync();

        Assert.Equal(["Address_City"], site.Sql.Updated());
    }

    [Theory]
    [InlineData("Person.Address.Zip")]
    [InlineData("Person.Country.Name")]
    public async Task Refused_path_creates_no_object_on_its_way(string name)
    {
        await using var site = Site.Of<Excepting>((_, _) => $"<input name='{name}'>");
        var before = site.Dump();

        await (await site.OpenAsync("/Edit/2")).Set(name, "x").SaveAsync();

        Assert.Equal(before, site.Dump());
    }

    public class ExceptingNavigation : SavingPage
    {
        [FromDb, BindOnto(Except = ["Country"])]
        public Person Person { get; set; } = default!;
    }

    [Fact]
    public async Task Excluding_a_navigation_excludes_its_foreign_key()
    {
        await using var site = Site.Of<ExceptingNavigation>((_, _) => $"<input name='Person.CountryId'><input name='Person.Country.Name'>");

        await (await site.OpenAsync()).Set("Person.CountryId", "2").Set("Person.Country.Name", "X").SaveAsync();

        Assert.Empty(site.Sql.Updated());
    }

    public class Limited : SavingPage
    {
        [FromDb, BindOnto(Only = ["Name", "Address"], Except = ["Address.Street"], Prefix = "")]
        public Person Person { get; set; } = default!;
    }

    [Fact]
    public async Task Only_names_members_and_all_beneath_them()
    {
        await using var site = Site.Of<Limited>((_, _) =>
            $"<input name='name'><input name='nicknames'><input name='address.city'><input name='address.street'><input name='Person.Name'>");

        await (await site.OpenAsync())
            .SaveAsync(("name", "a"), ("nicknames", "b"), ("address.city", "c"), ("address.street", "d"), ("Person.Name", "e"));

        Assert.Equal(["Address_City", "Name"], site.Sql.Updated().Order());
        Assert.Equal("a", site.Person().Name);
    }

    public class EditAnimal : SavingPage
    {
        [FromDb, BindOnto]
        public Animal Animal { get; set; } = default!;
    }

    [Fact]
    public async Task Discriminator_and_generated_value_are_not_written_but_a_column_with_a_default_is()
    {
        await using var site = Site.Of<EditAnimal>((_, _) => $"<input name='Kind'><input name='NameLength'><input name='Legs'>");

        await (await site.OpenAsync()).SaveAsync(("Kind", "animal"), ("NameLength", "9"), ("Legs", "3"));

        Assert.Equal(["Legs"], site.Sql.Updated());
        Assert.Equal(2, site.Probe.Changes!.Ignored.Count(field => field.Reason == IgnoreReason.Protected));
    }

    public class Misspelled : PageModel
    {
        [FromDb, BindOnto(Except = ["Adress.City"])]
        public Person Person { get; set; } = default!;
    }

    public class Both : PageModel
    {
        [BindProperty, BindOnto]
        public Person Person { get; set; } = default!;
    }

    public class UnsealedWithoutOnly : PageModel
    {
        [BindOnto(Sealed = false)]
        public Person Person { get; set; } = default!;
    }

    public class WrongHandler : SavingPage
    {
        [BindOnto(Handlers = ["OnPost"])]
        public Person Person { get; set; } = default!;
    }

    public class WrongInclude : PageModel
    {
        [FromDb(Include = ["Lines.Prats"])]
        public Order Order { get; set; } = default!;
    }

    public class NoEntity : PageModel
    {
        [FromDb]
        public Probe Probe { get; set; } = default!;
    }

    [Fact]
    public void Mistakes_stop_start_up_with_their_remedy()
    {
        Assert.EndsWith(
            "Misspelled.Person`: `Except` names `Adress.City`, but `Person` has no member `Adress`. Did you mean `Address`?", ErrorOf<Misspelled>());
        Assert.Contains("Remove [BindProperty]", ErrorOf<Both>());
        Assert.Contains("needs `Only`", ErrorOf<UnsealedWithoutOnly>());
        Assert.Contains("Did you mean `Post`?", ErrorOf<WrongHandler>());
        Assert.Contains("`Line` has no navigation `Prats`. Did you mean `Parts`?", ErrorOf<WrongInclude>());
        Assert.Contains("no registered DbContext maps `Probe`", ErrorOf<NoEntity>());
    }

    internal static string ErrorOf<TPage>(Action<Site>? setup = null)
        where TPage : PageModel
    {
        using var site = Site.Of<TPage>();
        setup?.Invoke(site);
        return site.StartupError();
    }
}
