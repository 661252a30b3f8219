namespace Toolkit.Tests.Binding;

public class SavingTests
{
    public class Careless(Db db) : PageModel
    {
        [FromDb(CreateIfNoKey = true), BindOnto]
        public Person Person { get; set; } = default!;

        public async Task OnPostAsync(bool refuse)
        {
            if (Person.Id == 0)
            {
                db.Add(Person);
            }
            else
            {
                Person.Role = "audited";
            }

            db.Add(new Audit { Text = $"{db.ChangeTracker.HasChanges()}" });
            if (refuse)
            {
                ModelState.AddModelError("", "No.");
            }

            await db.SaveChangesAsync();
            db.SaveChanges();
        }
    }

    [Theory]
    [InlineData("/Edit/1", "200")]
    [InlineData("/Edit/1?refuse=true", "40")]
    [InlineData("/Edit/2?refuse=true", "40")]
    [InlineData("/Edit?refuse=true", "40")]
    public async Task While_ModelState_is_invalid_SaveChanges_stores_all_but_the_forms_values(string url, string age)
    {
        await using var site = Site.Of<Careless>((page, html) => $"""
            {html.TextBoxFor(m => m.Person.Age)}{html.TextBoxFor(m => m.Person.Address!.City)}<input name="Person.Name" value="{page.Person.Name}">
            {html.TextBoxFor(m => m.Person.Country!.Name)}{html.TextBoxFor(m => m.Person.Language)}
            <input type="checkbox" name="Person.Tags" value="1" {(page.Person.Tags.Exists(tag => tag.Id == 1) ? "checked" : "")}><input type="checkbox" name="Person.Tags" value="2">
            """);
        var before = site.Dump();

        var again = await (await site.OpenAsync(url)).Set("Person.Name", "Eve").Set("Person.Age", age)
            .Set("Person.Address.City", "Rome").Set("Person.Country.Name", "X").Set("Person.Tags", "2").FailAsync();

        Assert.Equal(
            ("Eve", "Rome", "X", "2"), (again["Person.Name"], again["Person.Address.City"], again["Person.Country.Name"], again["Person.Tags"]));
        Assert.Equal(url.StartsWith("/Edit/", StringComparison.Ordinal) ? ["Role"] : [], site.Sql.Updated());
        Assert.Equal(before.Split('\n').Append("Audits: 1|\"True\"").Order(), site.Dump().Replace("audited", "user").Split('\n').Order());
        Assert.Contains(site.Logs, line => line.Contains("The form's values were left out", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Plain_SaveChanges_stores_a_valid_form()
    {
        await using var site = Site.Of<Careless>((_, html) => $"{html.TextBoxFor(m => m.Person.Age)}");

        await (await site.OpenAsync()).Set("Person.Age", "40").SubmitAsync();

        Assert.Equal(40, site.Person().Age);
    }

    [Theory]
    [InlineData("/Edit/1")]
    [InlineData("/Edit")]
    public async Task Unique_violation_is_an_error_of_its_field(string url)
    {
        await using var site = Site.Of<EditPerson>("Person");
        var before = site.Dump();

        var again = await (await site.OpenAsync(url)).Set("Person.Name", "Eve").Set("Person.Email", "bob@example.test").FailAsync();

        Assert.Equal(
            ("Person.Email", "This Email is already in use.", before), (Assert.Single(again.ErrorKeys), Assert.Single(again.Errors), site.Dump()));
        await again.Set("Person.Email", "eve@example.test").SaveAsync();
        Assert.Equal("Eve", site.Read(db => db.People.Single(person => person.Email == "eve@example.test").Name));
    }

    public class DeletePerson(Db db) : PageModel
    {
        public async Task<IActionResult> OnPostAsync([FromDb] Person person)
        {
            db.Remove(person);
            return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
        }
    }

    [Fact]
    public async Task Foreign_key_violation_is_a_form_error()
    {
        await using var site = Site.Of<DeletePerson>();

        var again = await (await site.OpenAsync()).FailAsync();

        Assert.Contains("still in use", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal("Ada", site.Person().Name);
    }

    [Fact]
    public async Task Form_without_an_editable_field_of_a_new_entity_does_not_add_it()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.HiddenFor(m => m.Person.Id)}");

        await (await site.OpenAsync("/Edit")).SaveAsync();

        Assert.Equal(2, site.Read(db => db.People.Count()));
    }

    public class CreatingAnother : EditPerson
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            Person = await this.TrySaveAsync(Db) ? new() : Person;
            return Page();
        }
    }

    [Fact]
    public async Task Handler_can_offer_the_form_for_another_new_entity()
    {
        await using var site = Site.Of<CreatingAnother>("Person");

        var next = await (await site.OpenAsync("/Edit")).Set("Person.Name", "Cy").SubmitAsync();
        Assert.Equal("", next["Person.Name"]);
        await next.Set("Person.Name", "Di").SubmitAsync();

        Assert.Equal(("Cy", "Di"), (site.Person(3).Name, site.Person(4).Name));
    }

    public class ViewModel
    {
        public Person Person { get; set; } = default!;

        public string? Reason { get; set; }
    }

    public class Wrapping : SavingPage
    {
        [BindOnto]
        public ViewModel Input { get; set; } = default!;

        [Preload]
        public void Fill([FromModel] ViewModel input) => input.Person = Db.People.Find(1)!;
    }

    [Fact]
    public async Task Entity_inside_a_view_model_keeps_its_guarantees()
    {
        await using var site = Site.Of<Wrapping>((_, html) =>
            $"{html.TextBoxFor(m => m.Input.Person.Name)}{html.EditorFor(m => m.Input.Person.Salary)}{html.TextBoxFor(m => m.Input.Person.Id)}{html.TextBoxFor(m => m.Input.Reason)}");
        var form = (await site.OpenAsync()).Set("Input.Person.Name", "Mine").Set("Input.Person.Id", "9").Set("Input.Reason", "typo");
        site.ChangePerson(person => person.Name = "Theirs");
        site.Probe.InHandler = page => page.HttpContext.RequestServices.GetRequiredService<Db>().SaveChanges();

        var again = await form.FailAsync();
        Assert.Equal(("Input.Person.Name", "Theirs"), (Assert.Single(again.ErrorKeys), site.Person().Name));
        await again.SaveAsync();

        Assert.Equal(["Name"], site.Sql.Updated());
    }

    public class Untracked(Db db) : SavingPage
    {
        [BindOnto]
        public Person Person { get; set; } = default!;

        [Preload]
        public Person LoadPerson(int id) => db.People.AsNoTracking().Single(person => person.Id == id);
    }

    [Fact]
    public async Task Saving_an_untracked_entity_throws_with_the_remedy()
    {
        await using var site = Site.Of<Untracked>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}");
        var form = (await site.OpenAsync()).Set("Person.Name", "Eve");

        Assert.Contains("without `AsNoTracking`",
            (await Assert.ThrowsAsync<InvalidOperationException>(() => form.SubmitAsync())).Message, StringComparison.Ordinal);
    }

    public class RollingBack : EditPerson
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            await using var transaction = await Db.Database.BeginTransactionAsync();
            await this.TrySaveAsync(Db);
            if (Person.Age == 13)
            {
                ModelState.AddModelError("", "Unlucky.");
                return Page();
            }

            await transaction.CommitAsync();
            return Redirect("/Done");
        }
    }

    [Fact]
    public async Task Edits_survive_a_save_that_the_handler_rolled_back()
    {
        await using var site = Site.Of<RollingBack>("Person");

        var again = await (await site.OpenAsync()).Set("Person.Name", "Eve").Set("Person.Age", "13").FailAsync();
        Assert.Equal("Ada", site.Person().Name);
        await again.Set("Person.Age", "14").SaveAsync();

        Assert.Equal(("Eve", 14), (site.Person().Name, site.Person().Age));
    }

    #region by-hand
    public class ByHandModel(Db db) : PageModel
    {
        public Person Person { get; set; } = default!;

        public Task OnGetAsync(string email) => BindAsync(email);

        public async Task<IActionResult> OnPostAsync(string email)
        {
            await BindAsync(email);
            return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
        }

        private async Task BindAsync(string email)
        {
            Person = await db.People.SingleOrDefaultAsync(person => person.Email == email) ?? new() { Email = email };
            await this.BindOntoAsync(Person, new() { Except = ["Role"] });
        }
    }
    #endregion

    [Fact]
    public async Task Binding_by_hand_has_the_same_guarantees()
    {
        await using var site = Site.Of<ByHandModel>(
            (_, html) => $"{html.EditorFor(m => m.Person.Name)}{html.EditorFor(m => m.Person.Role)}{html.EditorFor(m => m.Person.Salary)}");
        var form = (await site.OpenAsync("/Edit?email=ada@example.test")).Set("Person.Name", "Eve").Set("Person.Role", "admin");

        await form.FailAsync(("__Prebind", null));
        Assert.NotEmpty((await form.SubmitToAsync("/Edit?email=bob@example.test")).Errors);
        await form.SaveAsync(("Person.Age", "1"));

        Assert.Equal(["Name"], site.Sql.Updated());
        Assert.Equal("Eve", site.Person().Name);
    }

    [Fact]
    public async Task Form_shown_for_a_new_object_binds_by_hand_after_a_background_request_saved_it()
    {
        await using var site = Site.Of<ByHandModel>((_, html) => $"{html.EditorFor(m => m.Person.Name)}{html.EditorFor(m => m.Person.Language)}");
        var form = await site.OpenAsync("/Edit?email=cy@example.test");
        await form.Set("Person.Name", "C").Set("Person.Language", "fr").SaveAsync();

        await form.Set("Person.Name", "Cy").Set("Person.Language", "").SaveAsync();

        Assert.Equal(("Cy", null, 3), (site.Person(3).Name, site.Person(3).Language, site.Read(db => db.People.Count())));
    }
}
