namespace Toolkit.Tests.Sealing;

/// <summary>What a post may write, situation by situation.</summary>
public class SealTableTests
{
    [Theory]
    [InlineData("Person.Role")]
    [InlineData("PERSON.ROLE")]
    [InlineData("role")]
    [InlineData("Person.Address.Zip")]
    [InlineData("person.address.z")]
    [InlineData("Person.Country.Name")]
    [InlineData("Person.Tags")]
    [InlineData("Person.Tags[0].Name")]
    public async Task Field_that_is_not_on_the_form_is_never_written(string name)
    {
        await using var site = Site.Of<EditPerson>("Person");
        var before = site.Dump();

        await (await site.OpenAsync()).SaveAsync((name, "2"));

        Assert.Equal(before, site.Dump());
        Assert.Equal([(name, IgnoreReason.NotOnForm)], site.Probe.Changes!.Ignored.Select(field => (field.Name, field.Reason)));
        Assert.Contains(site.Logs, line => line.StartsWith("Warning", StringComparison.Ordinal) && line.Contains(name, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Forged_id_changes_neither_the_key_nor_the_row()
    {
        await using var site = Site.Of<EditPerson>("Person");

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync(("Person.Id", "2"), ("id", "2"), ("personId", "2"));

        Assert.Equal(("Eve", "Bob"), (site.Person(1).Name, site.Person(2).Name));
    }

    [Theory]
    [InlineData("<input type='hidden' name='Person.Role' value='user'>")]
    [InlineData("<input readonly name='Person.Role' value='user'>")]
    [InlineData("<input disabled name='Person.Role' value='user'>")]
    [InlineData("<textarea readonly name='Person.Role'>user</textarea>")]
    [InlineData("<select disabled name='Person.Role'><option selected>user<option>admin</select>")]
    [InlineData("<fieldset disabled><legend>A</legend><fieldset><input name='Person.Role' value='user'></fieldset></fieldset>")]
    public async Task Control_that_the_user_cannot_change_is_never_written(string markup)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}");
        var form = await site.OpenAsync();

        await form.SaveAsync();
        Assert.Empty(site.Probe.Changes!.Ignored);
        await form.SaveAsync(("Person.Role", "admin"));

        Assert.Equal("user", site.Person().Role);
        Assert.Equal(IgnoreReason.NotEditable, Assert.Single(site.Probe.Changes!.Ignored).Reason);
        Assert.Contains(site.Logs, line => line.Contains("NotEditable", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Control_in_the_legend_of_a_disabled_fieldset_is_editable()
    {
        await using var site =
            Site.Of<EditPerson>((_, _) => $"<fieldset disabled><legend><input name='Person.Name' value='Ada'></legend></fieldset>");

        await (await site.OpenAsync()).SaveAsync(("Person.Name", "Eve"));

        Assert.Equal("Eve", site.Person().Name);
    }

    [Fact]
    public async Task Disabled_checkbox_keeps_its_stored_value()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.CheckBoxFor(m => m.Person.IsActive, new { disabled = "" })}");

        await (await site.OpenAsync()).SaveAsync();

        Assert.True(site.Person().IsActive);
        Assert.Empty(site.Probe.Changes!.Ignored);
    }

    [Fact]
    public async Task Open_control_takes_what_a_script_supplies()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"""
            <input type="hidden" name="Person.Name" value="Ada" data-prebind="open">
            <input readonly name="Person.Age" value="36" data-prebind="open">
            <select name="Person.Language" data-prebind="open"><option selected>de</select>
            """);

        await (await site.OpenAsync()).SaveAsync(("Person.Name", "Eve"), ("Person.Age", "7"), ("Person.Language", "sw"));

        Assert.Equivalent(new { Name = "Eve", Age = 7, Language = "sw" }, site.Person());
    }

    [Theory]
    [InlineData("en-US")]
    [InlineData("de-DE")]
    public async Task Form_posted_as_shown_writes_nothing(string culture)
    {
        await using var site = Site.Of<EditPerson>("Person");
        var before = site.Dump();
        var form = await site.NewVisitor(culture: culture).OpenAsync("/Edit/1");
        Assert.Matches("^1234[.,]57$", form["Person.Salary"]);

        await form.SaveAsync();

        Assert.Empty(site.Sql.Starting("UPDATE"));
        Assert.Equal(before, site.Dump());
    }

    [Fact]
    public async Task Changing_one_field_updates_that_column_alone()
    {
        await using var site = Site.Of<EditPerson>("Person");

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal(["Name"], site.Sql.Updated());
        Assert.Equivalent(new { Name = "Eve", Salary = 1234.5678m, Notes = "a\nb", Bio = "", Born = Db.Moment, Created = Db.Moment }, site.Person());
        Assert.Equivalent(new[] { new { Path = "Name", OldValue = "Ada", NewValue = "Eve" } }, site.Probe.Changes!.Changes, strict: true);
    }

    public class Prefilling : EditPerson
    {
        public void OnGet() => (Person.Language, Person.Address!.City) = ("fr", "Lyon");
    }

    [Fact]
    public async Task Value_that_a_handler_prefilled_is_written_as_posted()
    {
        await using var site = Site.Of<Prefilling>("Person");

        await (await site.OpenAsync()).SaveAsync();

        Assert.Equal(["Address_City", "Language"], site.Sql.Updated().Order());
        Assert.Equal(("fr", "Lyon"), (site.Person().Language, site.Person().Address!.City));
    }

    [Fact]
    public async Task Control_marked_always_is_written_as_posted()
    {
        await using var site =
            Site.Of<EditPerson>((_, _) => $"<input name='Person.Language' value='en' data-prebind='always'><input name='Person.Name' value='lie'>");

        await (await site.OpenAsync()).SaveAsync();

        Assert.Equal(("en", "Ada"), (site.Person().Language, site.Person().Name));
    }

    [Fact]
    public async Task New_object_is_written_as_posted()
    {
        await using var site =
            Site.Of<EditPerson>((_, _) => $"<input name='Person.Name' value='Cy'><select name='Person.CountryId'><option>2<option>3</select>");

        await (await site.OpenAsync("/Edit")).SaveAsync();

        Assert.Equal(("Cy", 2), (site.Person(3).Name, site.Person(3).CountryId));
    }

    [Fact]
    public async Task Empty_clears_and_absent_keeps()
    {
        await using var site = Site.Of<EditPerson>("Person");

        await (await site.OpenAsync()).Set("Person.Age", "").Set("Person.Language", "").SaveAsync(("Person.Email", null), ("Person.Born", null));

        var person = site.Person();
        Assert.Equal((null, null, "ada@example.test", Db.Moment), (person.Age, person.Language, person.Email, person.Born));
    }

    [Fact]
    public async Task Ticks_that_are_not_posted_are_removed_and_those_not_offered_stay()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"""
            <input type="checkbox" name="Person.IsActive" checked>
            <input type="checkbox" name="Person.Rights" value="Read" checked><input type="checkbox" name="Person.Rights" value="Write">
            <select multiple name="Person.Nicknames"><option selected>x<option>z</select>
            """);

        await (await site.OpenAsync()).Set("Person.IsActive").Set("Person.Rights").Set("Person.Nicknames").SaveAsync();

        var person = site.Person();
        Assert.Equal((false, Rights.Audit), (person.IsActive, person.Rights));
        Assert.Equal(["y"], person.Nicknames);
    }

    [Fact]
    public async Task Checkbox_of_the_tag_helper_ticks_and_unticks()
    {
        await using var site = Site.Of<EditPerson>("Person");

        await (await site.OpenAsync()).Set("Person.IsActive").SaveAsync();
        await (await site.OpenAsync("/Edit/2")).Set("Person.IsActive", "true").SaveAsync();

        Assert.Equal((false, true), (site.Person(1).IsActive, site.Person(2).IsActive));
    }

    [Fact]
    public async Task Select_that_lacks_the_stored_value_keeps_it_until_its_first_option_is_chosen()
    {
        await using var site =
            Site.Of<EditPerson>((_, _) => $"<select name='Person.CountryId'><option value='2'>Japan<option value='3'>Kenya</select>");
        var form = await site.OpenAsync();
        Assert.Equal("(keep current value)", form.Text("option[selected]"));

        await form.SaveAsync();
        Assert.Equal(1, site.Person().CountryId);
        await form.Set("Person.CountryId", "2").SaveAsync();

        Assert.Equal(2, site.Person().CountryId);
    }

    [Fact]
    public async Task Plain_select_shows_the_stored_value()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"<select name='Person.Color'><option>Red<option>Green</select>");
        var form = await site.OpenAsync();
        Assert.Equal("Green", form["Person.Color"]);

        await form.Set("Person.Color", "Red").SaveAsync();

        Assert.Equal(Color.Red, site.Person().Color);
    }

    [Theory]
    [InlineData("<select name='Person.Role'><option selected>user<option>guest<option disabled>admin</select>")]
    [InlineData("<select name='Person.Role'><option selected>user<optgroup disabled><option>admin</optgroup></select>")]
    [InlineData("<input type='radio' name='Person.Role' value='user' checked><input type='radio' name='Person.Role' value='admin' disabled>")]
    [InlineData("<input type='checkbox' name='Person.Role' value='user' checked>")]
    [InlineData("<button name='Person.Role' value='guest'>Demote</button>")]
    public async Task Choice_that_was_not_offered_is_a_field_error(string markup)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}");

        var reply = await (await site.OpenAsync()).FailAsync(("Person.Role", "admin"));

        Assert.Equal(["Person.Role"], reply.ErrorKeys);
        Assert.Equal("user", site.Person().Role);
    }

    [Fact]
    public async Task Submit_button_writes_its_value()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"<button name='Person.Role' value='guest'>Demote</button>");

        await (await site.OpenAsync()).SaveAsync(("Person.Role", "guest"));

        Assert.Equal("guest", site.Person().Role);
    }

    [Fact]
    public async Task Changes_of_two_editors_to_different_fields_merge()
    {
        await using var site = Site.Of<EditPerson>("Person");
        var form = await site.OpenAsync();
        site.ChangePerson(person => (person.Age, person.IsActive, person.Address!.City) = (37, false, "Bergen"));

        await form.Set("Person.Name", "Eve").Set("Person.Age", " 36 ").SaveAsync();

        Assert.Equivalent(new { Name = "Eve", Age = 37, IsActive = false, Address = new { City = "Bergen" } }, site.Person());
    }

    [Fact]
    public async Task Same_change_by_both_is_no_conflict()
    {
        await using var site = Site.Of<EditPerson>("Person");
        var form = await site.OpenAsync();
        site.ChangePerson(person => person.Name = "Eve");

        await form.Set("Person.Name", "Eve").SaveAsync();

        Assert.Empty(site.Sql.Starting("UPDATE"));
    }

    [Theory]
    [InlineData("Mine")]
    [InlineData("Ada")]
    public async Task Field_changed_by_both_shows_their_value_and_submitting_again_overwrites(string finalText)
    {
        await using var site = Site.Of<EditPerson>("Person");
        var form = await site.OpenAsync();
        site.ChangePerson(person => person.Name = "Theirs");

        var again = await form.Set("Person.Name", "Mine").Set("Person.Age", "40").FailAsync();

        Assert.Contains("\"Theirs\"", again.Text("#name-error"), StringComparison.Ordinal);
        Assert.Equivalent(new[] { new { Path = "Name", StoredValue = "Theirs" } }, site.Probe.Changes!.Conflicts);
        Assert.Equal(("Mine", "Theirs", 36), (again["Person.Name"], site.Person().Name, site.Person().Age));
        await again.Set("Person.Name", finalText).SaveAsync();
        Assert.Equal((finalText, 40), (site.Person().Name, site.Person().Age));
    }

    [Fact]
    public async Task Third_change_after_a_conflict_is_a_conflict_again()
    {
        await using var site = Site.Of<EditPerson>("Person");
        var form = await site.OpenAsync();
        site.ChangePerson(person => person.CountryId = 2);
        var again = await form.Set("Person.CountryId", "3").FailAsync();
        Assert.Contains("\"Japan\"", Assert.Single(again.Errors), StringComparison.Ordinal);
        site.ChangePerson(person => person.CountryId = null);

        Assert.Contains("cleared", Assert.Single((await again.FailAsync()).Errors), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Post_that_fails_and_is_corrected_stores_the_edits_of_both_tries()
    {
        await using var site = Site.Of<EditPerson>("Person");
        var again = await (await site.OpenAsync()).Set("Person.Name", "Eve").Set("Person.IsActive")
            .Set("Person.Address.City", "Rome").Set("Person.Age", "200").FailAsync();
        site.ChangePerson(person => person.Language = "it");
        var third = await again.Set("Person.Age", "x").FailAsync();

        await third.Set("Person.Age", "41").Set("Person.Email", "eve@example.test").SaveAsync();

        Assert.Equivalent(
            new
            {
                Name = "Eve",
                IsActive = false,
                Age = 41,
                Email = "eve@example.test",
                Language = "it",
                Salary = 1234.5678m,
                Address = new { City = "Rome" }
            }, site.Person());
    }

    [Fact]
    public async Task Edit_taken_back_after_a_failed_post_is_not_written()
    {
        await using var site = Site.Of<EditPerson>("Person");
        var again = await (await site.OpenAsync()).Set("Person.Salary", "1").Set("Person.Age", "200").FailAsync();

        await again.Set("Person.Salary", "1234.57").Set("Person.Age", "36").SaveAsync();

        Assert.Empty(site.Sql.Starting("UPDATE"));
    }

    public class StayingOnPage : EditPerson
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            await this.TrySaveAsync(Db);
            return Page();
        }
    }

    [Fact]
    public async Task Page_shown_after_a_save_starts_afresh()
    {
        await using var site = Site.Of<StayingOnPage>("Person");
        var saved = await (await site.OpenAsync()).Set("Person.Name", "Eve").Set("Person.Age", "1").SubmitAsync();
        site.ChangePerson(person => person.Age = 2);

        var reply = await saved.Set("Person.Name", "Ada").SubmitAsync();

        Assert.Empty(reply.Errors);
        Assert.Equal(("Ada", 2), (site.Person().Name, site.Person().Age));
    }

    [Theory]
    [InlineData("missing", "without its seal")]
    [InlineData("altered", "altered")]
    [InlineData("expired", "expired")]
    [InlineData("row", "another record")]
    [InlineData("new row", "another record")]
    [InlineData("user", "another user")]
    [InlineData("page", "another page or handler")]
    public async Task Refused_seal_writes_nothing_names_the_cause_and_keeps_the_text(string fault, string cause)
    {
        await using var site = Site.Of<EditPerson>("Person").Page<EditPerson>("Other", "Person");
        var before = site.Dump();
        var form = await site.NewVisitor("ann").OpenAsync("/Edit/1");
        var own = form["__Prebind"];
        var seal = fault switch
        {
            "missing" => null,
            "altered" => own[..40] + (own[40] == 'A' ? 'B' : 'A') + own[41..],
            "row" => (await site.NewVisitor("ann").OpenAsync("/Edit/2"))["__Prebind"],
            "new row" => (await site.NewVisitor("ann").OpenAsync("/Edit"))["__Prebind"],
            "user" => (await site.NewVisitor("bob").OpenAsync("/Edit/1"))["__Prebind"],
            "page" => (await site.NewVisitor("ann").OpenAsync("/Other/1"))["__Prebind"],
            _ => own,
        };
        site.Clock.Ahead = TimeSpan.FromHours(fault == "expired" ? 24.1 : 23.9);
        site.Probe.InHandler = page => site.Probe.Seen = ((EditPerson)page).Person.Name;

        var again = await form.Set("Person.Name", "<Eve>").Set("Person.Notes", "\nx")
            .Set("Person.IsActive").Set("Person.Color", "2").FailAsync(("__Prebind", seal));

        Assert.Contains(cause, Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal((before, "Ada"), (site.Dump(), site.Probe.Seen));
        Assert.Equal(
            ("<Eve>", "\r\nx", "false", "2"), (again["Person.Name"], again["Person.Notes"], again["Person.IsActive"], again["Person.Color"]));
        await again.SaveAsync();
        Assert.Equivalent(new { Name = "<Eve>", Notes = "\nx", IsActive = false, Color = Color.Blue, Salary = 1234.5678m }, site.Person());
    }

    [Fact]
    public async Task Seal_lifetime_is_an_option()
    {
        await using var site = Site.Of<EditPerson>("Person").With(s => s.Options = options => options.SealLifetime = TimeSpan.FromMinutes(5));
        var form = await site.OpenAsync();
        site.Clock.Ahead = TimeSpan.FromMinutes(6);

        Assert.Contains("expired", Assert.Single((await form.FailAsync()).Errors), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Clearing_ModelState_does_not_overrule_a_refused_seal_or_a_conflict()
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.Probe.InHandler = page => page.ModelState.Clear();
        var form = (await site.OpenAsync()).Set("Person.Name", "Mine");
        site.ChangePerson(person => person.Name = "Theirs");

        await form.FailAsync(("__Prebind", null));
        await form.FailAsync();

        Assert.Equal("Theirs", site.Person().Name);
    }

    [Fact]
    public async Task Post_that_matches_no_field_is_logged_with_both_sets_of_names()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}");

        await (await site.OpenAsync()).SaveAsync(("Person.Name", null), ("Input.Name", "Eve"));

        Assert.Contains("Warning: /Edit: the post matches no field of its form. Expected: Person.Name. Received: Input.Name.", site.Logs);
    }
}
