namespace Toolkit.Tests.Sealing;

public class FormTests
{
    public class Comment
    {
        [Required]
        public string? Text { get; set; }
    }

    public class TwoTargets(Db db) : PageModel
    {
        [FromDb, BindOnto]
        public Person Person { get; set; } = default!;

        [BindOnto]
        public Comment Comment { get; set; } = default!;

        public async Task<IActionResult> OnPostRenameAsync() => await this.TrySaveAsync(db) ? Redirect("/Done") : Page();

        public void OnPostPreview() => Person.Name += "!";

        public async Task<IActionResult> OnPostCommentAsync()
        {
            db.Add(new Audit { Text = Comment.Text ?? "" });
            return await this.TrySaveAsync(db) ? Redirect("/Done") : Page();
        }
    }

    [Fact]
    public async Task Two_forms_on_a_page_neither_bind_nor_validate_each_other()
    {
        await using var site = Site.Of<TwoTargets>("TwoForms");
        var page = await site.OpenAsync();

        await page.Set("Person.Name", "Eve").SaveAsync();
        site.ChangePerson(person => person.Name = new string('x', 30));
        page.InForm(1);
        await page.Set("Comment.Text", "Hi").SaveAsync(("Person.Name", "Forged"));

        Assert.Equal((new string('x', 30), "Hi"), (site.Person().Name, site.Read(db => db.Audits.Single().Text)));
    }

    [Theory]
    [InlineData("{id}", "/Edit/1?handler=Comment")]
    [InlineData("{id}/{handler?}", "/Edit/1/Comment")]
    public async Task Seal_holds_for_the_handlers_that_its_form_submits_to(string route, string other)
    {
        await using var site = Site.Of<TwoTargets>("TwoForms", route);
        var page = (await site.OpenAsync()).Set("Person.Name", "Eve");

        Assert.Contains("another page or handler", Assert.Single((await page.SubmitToAsync(other)).Errors), StringComparison.Ordinal);
        Assert.Empty((await page.SubmitToAsync("/Edit/1?handler=preview")).Errors);
        await page.SaveAsync();

        Assert.Equal("Eve", site.Person().Name);
    }

    [Fact]
    public async Task What_a_handler_makes_of_an_unsaved_edit_is_shown_and_saved_with_the_next_post()
    {
        await using var site = Site.Of<TwoTargets>("TwoForms");

        var preview = await (await site.OpenAsync()).Set("Person.Name", "Eve").SubmitToAsync("/Edit/1?handler=Preview");
        Assert.Equal(("Eve!", "Ada"), (preview["Person.Name"], site.Person().Name));
        await preview.SaveAsync();

        Assert.Equal("Eve!", site.Person().Name);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Form_that_a_script_submits_is_sealed(int form)
    {
        await using var site = Site.Of<TwoTargets>("TwoForms");
        var page = await site.OpenAsync();
        var token = page["__RequestVerificationToken"];
        page.InForm(form);

        (await page.Set("Person.Email", "new@example.test").SubmitToAsync("/Edit/1?handler=Rename", ("__RequestVerificationToken", token)))
            .AssertSaved();

        Assert.Equal("new@example.test", site.Person().Email);
    }

    [Fact]
    public async Task Forms_that_lead_elsewhere_get_no_seal()
    {
        await using var site = Site.Of<TwoTargets>("TwoForms");

        var forms = (await site.OpenAsync()).Document.Forms;

        Assert.Equal([true, true, true, true, false, false, false], forms.Select(form => form.QuerySelector("[name=__Prebind]") is not null));
    }

    public class Plain : PageModel
    {
        [BindProperty]
        public Comment Comment { get; set; } = new();

        public IActionResult OnPost() => Content($"{ModelState.IsValid} {Comment.Text}");
    }

    [Fact]
    public async Task Page_without_Prebind_attributes_is_unaffected()
    {
        await using var with = Site.Of<Plain>((_, html) => $"{html.TextBoxFor(m => m.Comment.Text)}<select name='x'><option>1</select>");
        await using var without = Site.Of<Plain>((_, html) => $"{html.TextBoxFor(m => m.Comment.Text)}<select name='x'><option>1</select>")
            .With(s => s.AddsPrebind = false);

        var (page, stock) = (await with.OpenAsync(), await without.OpenAsync());

        Assert.Equal(stock.Body.Replace(stock["__RequestVerificationToken"], ""), page.Body.Replace(page["__RequestVerificationToken"], ""));
        Assert.Equal("True Hi", (await page.Set("Comment.Text", "Hi").SubmitAsync()).Body);
        Assert.Equal(HttpStatusCode.BadRequest, (await page.SubmitAsync([.. Enumerable.Range(0, 1100).Select(i => ($"f{i}", (string?)"1"))])).Status);
        Assert.Empty(with.Sql.Commands);
    }

    [Theory]
    [InlineData("<!-- <input name='Person.Role' value='user'> -->")]
    [InlineData("<script>document.title = \"<input name='Person.Role' value='user'>\"</script>")]
    [InlineData("<style>/* <input name='Person.Role'> */</style>")]
    [InlineData("<textarea name='Person.Bio'><input name='Person.Role' value='user'></textarea>")]
    [InlineData("<textarea disabled><input name='Person.Role' value='user'></textarea>")]
    [InlineData("<textarea><input name='Person.Role' value='user'></textarea>")]
    [InlineData("<svg><title>Icon</title></svg><template><input name='Person.Role'></template>")]
    [InlineData("<p title=\"<input name='Person.Role'>\">")]
    [InlineData("<input name='Person.Role' form='another'>")]
    public async Task Markup_that_is_no_control_adds_no_field(string markup)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}<input name='Person.Name' value='Ada'>");

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync(("Person.Role", "admin"));

        Assert.Equal(("Eve", "user"), (site.Person().Name, site.Person().Role));
    }

    [Fact]
    public async Task Plain_HTML_shows_the_users_text_again()
    {
        await using var site = Site.Of<EditPerson>((page, _) => $"""
            <INPUT NAME=name value="{page.Person.Name}"><input name='age' class="a &amp; b" value='{page.Person.Age}' />
            <textarea name="address.city">{page.Person.Address!.City}</textarea>
            <input type=radio name=color value=Red><input type=radio name=color value=Green checked>
            """);

        var again = await (await site.OpenAsync()).Set("name", "\"Eve\"").Set("age", "<ten>")
            .Set("address.city", "</textarea>").Set("color", "Red").FailAsync();

        Assert.Equal(["age"], again.ErrorKeys);
        Assert.Equal(("\"Eve\"", "<ten>", "</textarea>", "Red"), (again["name"], again["age"], again["address.city"], again["color"]));
        Assert.Equal("a & b", again.Document.QuerySelector("[name=age]")!.ClassName);
        await again.Set("age", "10").SaveAsync();
        Assert.Equivalent(new { Name = "\"Eve\"", Age = 10, Color = Color.Red, Address = new { City = "</textarea>" } }, site.Person());
    }

    [Fact]
    public async Task Change_to_the_second_of_two_controls_of_one_name_is_not_lost_silently()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"<input name='name' value='Ada'><input name='name' value='Ada'>");

        var again = await (await site.OpenAsync()).Set("name", "Ada", "Eve").FailAsync();
        Assert.Equal("Ada,Eve", again["name"]);
        await again.Set("name", "Eve", "Eve").SaveAsync();

        Assert.Equal("Eve", site.Person().Name);
    }

    [Fact]
    public async Task Editor_templates_are_sealed()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.EditorFor(m => m.Person.Address)}");

        await (await site.OpenAsync()).Set("Person.Address.Zip", "9").SaveAsync();

        Assert.Equal(["Address_Zip"], site.Sql.Updated());
    }

    [Fact]
    public async Task Password_left_empty_keeps_the_stored_one_also_after_a_failed_post()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.PasswordFor(m => m.Person.Language)}{html.TextBoxFor(m => m.Person.Age)}");

        var again = await (await site.OpenAsync()).Set("Person.Language", "hunter2").Set("Person.Age", "x").FailAsync();
        Assert.DoesNotContain("hunter2", again.Body, StringComparison.Ordinal);
        await again.Set("Person.Age", "1").SaveAsync();

        Assert.Equal(("de", 1), (site.Person().Language, site.Person().Age));
    }

    public class InlineEdit : EditPerson
    {
        public async Task<IActionResult> OnPostFieldAsync()
        {
            await this.TrySaveAsync(Db);
            return Partial("/Views/Person.cshtml", this);
        }

        public IActionResult OnGetField() => Partial("/Views/Person.cshtml", this);
    }

    [Fact]
    public async Task Partial_post_touches_and_validates_its_own_fields_alone()
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.ChangePerson(person => person.Age = 999);
        var form = await site.OpenAsync();
        (string, string)[] keys = [("__Prebind", form["__Prebind"]), ("__RequestVerificationToken", form["__RequestVerificationToken"])];

        (await site.Visitor.PostAsync("/Edit/1", [.. keys, ("__PrebindOnly", "Person.Name"), ("Person.Name", "Eve"), ("Person.Email", "uncovered")]))
            .AssertSaved();
        Assert.Equal(["Name"], site.Sql.Updated());
        (await site.Visitor.PostAsync("/Edit/1", [.. keys, ("__PrebindOnly", "Person.IsActive, Person.Role"), ("Person.Role", "admin")]))
            .AssertSaved();

        Assert.Equivalent(new { Name = "Eve", IsActive = false, Role = "user", Email = "ada@example.test" }, site.Person());
    }

    [Fact]
    public async Task Form_returned_as_a_partial_view_is_sealed()
    {
        await using var site = Site.Of<InlineEdit>();

        var fresh = await (await site.OpenAsync("/Edit/1?handler=Field")).Set("Person.Name", "Eve").SubmitAsync();
        var reply = await fresh.Set("Person.Name", "Ada").SubmitAsync();

        Assert.Empty(reply.Errors);
        Assert.Equal(["Name", "Name"], site.Sql.Updated());
        Assert.Equal("Ada", site.Person().Name);
    }

    [Fact]
    public async Task Form_too_large_for_a_pooled_buffer_is_read_like_any_other()
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.ChangePerson(person => (person.Bio, person.Notes) = (new string('<', 1_000_000), "\na\r\nb"));

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal(["Name"], site.Sql.Updated());
    }

    [Fact]
    public async Task Seal_is_small()
    {
        await using var empty = Site.Of<EditPerson>();
        await using var person = Site.Of<EditPerson>("Person");
        await using var select = Site.Of<EditPerson>(
            (_, _) => $"<select name='Person.CountryId'>{TestPages.Each(Enumerable.Range(0, 1000), (i, _) => $"<option>{1 + (i * 997)}")}</select>");
        var user = Guid.NewGuid().ToString();

        Assert.InRange((await empty.NewVisitor(user).OpenAsync("/Edit/1"))["__Prebind"].Length, 1, 300);
        Assert.InRange((await person.NewVisitor(user).OpenAsync("/Edit/1"))["__Prebind"].Length, 1, 300 + (32 * 14));
        Assert.InRange((await select.NewVisitor(user).OpenAsync("/Edit/1"))["__Prebind"].Length, 1, 300 + 32 + 4096);
    }
}
