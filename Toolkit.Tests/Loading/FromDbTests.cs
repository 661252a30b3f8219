namespace Toolkit.Tests.Loading;

public class FromDbTests
{
    #region sample
    public class EditModel(Db db) : PageModel
    {
        [FromDb, BindOnto(Except = ["Created"])]
        public Person Person { get; set; } = default!;

        public List<Country> Countries { get; set; } = [];

        [BeforeRender]
        public Task<List<Country>> LoadCountries() => db.Countries.ToListAsync();

        public async Task<IActionResult> OnPostAsync() =>
            await this.TrySaveAsync(db) ? RedirectToPage("Index") : Page();
    }
    #endregion

    [Fact]
    public async Task Sample_page_loads_its_entity_with_one_SELECT()
    {
        await using var site = Site.Of<EditModel>((page, html) =>
            $"{html.TextBoxFor(m => m.Person.Name)}{html.DropDownListFor(m => m.Person.CountryId, new SelectList(page.Countries, "Id", "Name"))}")
                .Page<FromDbTests.Index>("Index", (_, _) => $"");

        var form = await site.OpenAsync();
        Assert.Equal(["People", "Countries"], Tables());
        site.Sql.Commands.Clear();
        await form.Set("Person.CountryId", "2").SaveAsync();

        Assert.Equal(["People"], Tables());
        Assert.Equal(2, site.Person().CountryId);

        IEnumerable<string> Tables() => site.Sql.Starting("SELECT").Select(sql => sql.Split("FROM \"")[1].Split('"')[0]);
    }

    public class Index : PageModel;

    public class Keys : PageModel
    {
        public ContentResult OnGetPerson([FromDb] Person person) => Content(person.Name);

        public ContentResult OnGetNamed([FromDb(Key = "who")] Person person) => Content(person.Name);

        public ContentResult OnGetOptional([FromDb] Person? person) => Content(person?.Name ?? "nobody");

        public ContentResult OnGetCountry([FromDb] Country country) => Content(country.Name);

        public ContentResult OnGetSeat([FromDb] Seat seat) => Content(seat.Holder);

        public ContentResult OnGetGadget([FromDb] Gadget gadget) => Content(gadget.Specs.Model!);

        public ContentResult OnGetOrder([FromDb(Include = ["Lines.Origin"])] Order order) => Content(order.Lines.Min(line => line.Origin!.Name)!);

        public ContentResult OnGetBoth([FromDb] Country country, [FromDb] Person person) => Content($"{person.Name} {country.Name}");
    }

    [Theory]
    [InlineData("Person/2", "Bob")]
    [InlineData("Person?id=2", "Bob")]
    [InlineData("Person?personId=2", "Bob")]
    [InlineData("Person/1?id=2&personId=2", "Ada")]
    [InlineData("Named/1?who=2", "Bob")]
    [InlineData("Optional", "nobody")]
    [InlineData("Seat?courseId=1&code=A2", "Bob")]
    [InlineData("Gadget/7", "M1")]
    [InlineData("Order/1", "Chile")]
    [InlineData("Both/1?countryId=3", "Ada Kenya")]
    [InlineData("Person/9", null)]
    [InlineData("Person", null)]
    [InlineData("Person/x", null)]
    [InlineData("Person/99999999999", null)]
    [InlineData("Optional/9", null)]
    [InlineData("Gadget/x", null)]
    [InlineData("Seat?courseId=1", null)]
    [InlineData("Seat?courseId=1&code=%00", null)]
    [InlineData("Country/4", null)]
    public async Task Entity_is_found_by_the_key_in_the_URL_or_is_a_404(string url, string? expected)
    {
        await using var site = Site.Of<Keys>((_, _) => $"", "{handler}/{id?}");

        var reply = await site.OpenAsync("/Edit/" + url);

        Assert.Equal((expected is null ? HttpStatusCode.NotFound : HttpStatusCode.OK, expected ?? ""), (reply.Status, reply.Body));
    }

    public class EditPet : SavingPage
    {
        [FromDb(Parent = nameof(Owner), CreateIfNoKey = true), BindOnto]
        public Animal Pet { get; set; } = default!;

        [FromDb(Policy = "self")]
        public Person Owner { get; set; } = default!;
    }

    [Theory]
    [InlineData("Ada", "1/pets/1", HttpStatusCode.OK)]
    [InlineData("Ada", "1/pets/2", HttpStatusCode.NotFound)]
    [InlineData("Ada", "2/pets/2", HttpStatusCode.Forbidden)]
    [InlineData(null, "1/pets/1", HttpStatusCode.Forbidden)]
    public async Task Parent_and_policy_guard_access(string? user, string url, HttpStatusCode expected)
    {
        await using var site = Site.Of<EditPet>((_, _) => $"", "/owners/{ownerId}/pets/{id?}");

        Assert.Equal(expected, (await site.NewVisitor(user).OpenAsync("/owners/" + url)).Status);
    }

    [Fact]
    public async Task New_entity_is_given_to_its_parent()
    {
        await using var site = Site.Of<EditPet>((_, html) => $"{html.TextBoxFor(m => m.Pet.Name)}", "/owners/{id}/pets/{petId?}");

        await (await site.NewVisitor("Bob").OpenAsync("/owners/2/pets")).Set("Pet.Name", "Kit")
            .SaveAsync(("Pet.OwnerId", "1"), ("Owner.Name", "Forged"));

        Assert.Equal((2, "Bob"), (site.Read(db => db.Set<Animal>().Single(pet => pet.Name == "Kit").OwnerId), site.Person(2).Name));
    }

    public class ByParameter(Db db) : PageModel
    {
        public async Task<IActionResult> OnPostAsync([FromDb, BindOnto(Except = ["Role"])] Person person) =>
            await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
    }

    [Fact]
    public async Task Handler_parameter_is_loaded_sealed_and_bound()
    {
        await using var site = Site.Of<ByParameter>((_, _) => $"<input name='name' value='Ada'><input name='person.role' value='user'>");

        await (await site.OpenAsync()).Set("name", "Eve").Set("person.role", "admin").SaveAsync();

        Assert.Equal(["Name"], site.Sql.Updated());
    }

    [Fact]
    public async Task Context_that_needs_a_request_defers_the_checks_to_the_first_one()
    {
        await using var site = Site.Of<EditPerson>("Person").With(s => s.Setup = services => services.AddHttpContextAccessor().ConfigureDbContext<Db>(
            (provider, _) => ArgumentNullException.ThrowIfNull(provider.GetRequiredService<IHttpContextAccessor>().HttpContext)));

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal("Eve", site.Person().Name);
        Assert.Contains(site.Logs, line => line.Contains("checked at its first request", StringComparison.Ordinal));
    }

    [BindProperties]
    public class BindingAll : EditPerson;

    [Fact]
    public async Task BindProperties_on_the_class_leaves_Prebinds_members_alone()
    {
        await using var site = Site.Of<BindingAll>("Person");

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync(("Person.Role", "admin"));

        Assert.Equal(["Name"], site.Sql.Updated());
    }
}
