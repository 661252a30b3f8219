namespace Toolkit.Tests.Sealing;

/// <summary>Which controls a browser posts, and which of their values nobody has changed.</summary>
public class MarkupTests
{
    public static TheoryData<bool, string> Controls => Modes.With(
        "<input name='Person.Role' value='user' disabled data-prebind='open'>",
        "<select name='Person.Role' disabled data-prebind='open'></select>",
        "<fieldset disabled data-prebind='open'><input name='Person.Role' value='user'></fieldset>",
        "<template x-if='a'><input name='Person.Role' value='user' data-prebind='open'></template>",
        "<template data-prebind='open'><p><select name='Person.Role'><option>user<option>guest</select></p></template>",
        "<sl-input name='Person.Role' value='user'></sl-input>",
        "<sl-select name='role' value='user'><sl-option value='user'>U</sl-option><sl-option value='guest'>G</sl-option></sl-select>",
        "<sl-radio-group name='Person.Role' value='user'><sl-radio value='guest'>G</sl-radio></sl-radio-group>",
        "<role-chooser name='Person.Role'></role-chooser>",
        "<svg><defs><style/></defs></svg><input name='Person.Role' value='user'>",
        "<svg><script/><title/></svg><input name='Person.Role' value='user'>",
        "<svg><![CDATA[ <!-- ]]></svg><input name='Person.Role' value='user'>",
        "<svg><foreignObject><input name='Person.Role' value='user'></foreignObject></svg>",
        "<div><svg><g></div><input name='Person.Role' value='user'>",
        "<math><mtext><input name='Person.Role' value='user'></mtext></math>",
        "<input name='Person.Role' value='user' name='other' type='text' type='hidden'>",
        "<noscript><input name='Person.Role' value='x'></noscript><input name='Person.Role' value='user'>",
        """<input name="Person.Role" value="user" name="other" type="text" type="hidden">""",
        """<input title="a > b" name="Person.Role" data-val-required="> readonly" value="user" />""",
        """<input name="Person&#46;Role" value="&#117;ser">""",
        """<input a b c d e f g h i j k l m name="Person.Role" value="user">""",
        """1 < 2 <b>3</b> <input name="Person.Role"value="user"/>""",
        """<script>"<fieldset disabled>"</script><!-- <template> --><input name="Person.Role" value="user">""");

    [Theory]
    [MemberData(nameof(Controls))]
    public async Task Control_is_kept_while_absent_and_written_once_posted(bool isStrict, string markup)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}").Strictly(isStrict);

        await (await site.OpenAsync()).SaveAsync(("Person.Role", null));
        Assert.Equal("user", site.Person().Role);
        await (await site.OpenAsync()).SaveAsync((markup.Contains("'role'", StringComparison.Ordinal) ? "role" : "Person.Role", "guest"));

        Assert.Equal("guest", site.Person().Role);
    }

    [Theory]
    [InlineData("<sl-icon name='role'></sl-icon>")]
    [InlineData("<sl-tab-panel name='role'></sl-tab-panel>")]
    [InlineData("<sl-input name='role' value='user' disabled></sl-input>")]
    [InlineData("<sl-select name='role' value='user'><sl-option value='user'>U</sl-option></sl-select>")]
    [InlineData("<svg><input name='role'></svg>")]
    [InlineData("<datalist><input name='role'></datalist>")]
    [InlineData("<title><input name='role'></title>")]
    [InlineData("<fieldset disabled><input type='hidden' name='role' data-prebind='open'></fieldset>")]
    [InlineData("<fieldset disabled data-prebind='open'><input type='hidden' name='role' value='user'></fieldset>")]
    [InlineData("<template data-prebind='open'><input readonly name='role' value='user'></template>")]
    [InlineData("<input name='role' data-prebind='ignore'>")]
    [InlineData("""<span data-val-required="<input name='role'>"></span>""")]
    [InlineData("""<span class="<input name="role">"></span>""")]
    [InlineData("""<!-- <b> <input name="role"> -->""")]
    [InlineData("""<textarea><b><input name="role"></textarea>""")]
    [InlineData("""<svg><g><input name="role"></g></svg>""")]
    [InlineData("""<input name="role" type="hidden" type="text">""")]
    [InlineData("""<input name="role" readOnly>""")]
    [InlineData("""<input name="role" type ="hidden">""")]
    public async Task Markup_that_offers_no_change_allows_none(string markup)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}");

        await (await site.OpenAsync()).SubmitAsync(("role", "admin"));

        Assert.Equal("user", site.Person().Role);
    }

    [Theory]
    [InlineData("<input type='checkbox' name='Person.IsActive' checked readonly>")]
    [InlineData("<select name='Person.Color' readonly><option>Red<option selected>Green</select>")]
    [InlineData("<input type='range' name='Person.Age' value='36' readonly>")]
    public async Task Read_only_control_that_browsers_would_let_change_is_disabled(string markup)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}");

        Assert.True((await site.OpenAsync()).Document.QuerySelector("[name^=Person]")!.HasAttribute("disabled"));
    }

    [Fact]
    public async Task Box_in_an_open_fieldset_is_unticked_only_once_the_fieldset_is_enabled()
    {
        await using var site = Site.Of<EditPerson>((_, html) =>
            $"<fieldset disabled data-prebind='open'>{html.CheckBoxFor(m => m.Person.IsActive)}</fieldset>").Strictly();
        var form = await site.OpenAsync();

        await form.SaveAsync();
        Assert.True(site.Person().IsActive);
        await form.Script("fieldset", fieldset => fieldset.RemoveAttribute("disabled")).Set("Person.IsActive").SaveAsync();

        Assert.False(site.Person().IsActive);
    }

    [Theory]
    [InlineData("one two", null)]
    [InlineData("one\ntwo", "one\ntwo")]
    [InlineData("one two\n", "one two\n")]
    [InlineData("one two three", "one two \nthree")]
    [InlineData("onetwothreefour", "onetwothr\neefour")]
    public async Task Hard_wrapped_text_keeps_the_users_line_breaks_and_is_wrapped_only_when_changed(string typed, string? stored)
    {
        await using var site = Site.Of<EditPerson>((page, _) => $"<textarea name='Person.Bio' wrap='hard' cols='9'>{page.Person.Bio}</textarea>");
        site.ChangePerson(person => person.Bio = "one two");

        await (await site.OpenAsync()).Set("Person.Bio", typed).SaveAsync();

        Assert.Equal((stored ?? "one two", stored is null ? 0 : 1), (site.Person().Bio, site.Sql.Updated().Count));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Post_without_a_seal_unticks_nothing(bool isStrict)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"""
            {html.TextBoxFor(m => m.Person.Name)}{html.CheckBoxFor(m => m.Person.IsActive)}
            <input type="checkbox" name="Person.Tags" value="1" checked><select multiple name="Person.Nicknames"><option selected>x</select>
            """).Strictly(isStrict);
        var token = (await site.OpenAsync())["__RequestVerificationToken"];

        var again = await site.Visitor.PostAsync("/Edit/1", ("__RequestVerificationToken", token), ("Person.Name", "Eve"));
        await again.SaveAsync();

        Assert.Equal(["Name"], site.Sql.Updated());
        Assert.Empty(site.Sql.Starting("DELETE"));
    }

    [Theory]
    [InlineData("Person")]
    [InlineData("BeginForm")]
    public async Task Box_whose_companion_is_absent_too_is_not_unticked(string view)
    {
        await using var site = Site.Of<EditPerson>(view);

        await (await site.OpenAsync()).Set("Person.Name", "Eve").SaveAsync(("Person.IsActive", null));

        Assert.Equal(["Name"], site.Sql.Updated());
    }

    [Theory]
    [InlineData("en-US", "<input name='Person.Salary' value='1234.57'>", "1,234.57")]
    [InlineData("en-US", "<input name='Person.Salary' value='1,234.57'>", "1234.570")]
    [InlineData("de-DE", "<input name='Person.Salary' value='1234,57'>", "1.234,57")]
    [InlineData("en-US", "<input name='Person.Salary' value='1234.57' readonly>", "1,234.57")]
    [InlineData("en-US", "<input name='Person.Age' value='36' readonly>", "036")]
    [InlineData("en-US", "<input type='datetime-local' name='Person.Born' value='2020-01-02T10:11'>", "2020-01-02 10:11")]
    [InlineData("de-DE", "<input name='Person.Born' value='02.01.2020 10:11'>", "2.1.2020 10:11:00")]
    public async Task Text_that_spells_the_value_shown_is_untouched(string culture, string markup, string posted)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}").Strictly();
        var form = await site.NewVisitor(culture: culture).OpenAsync("/Edit/1");

        await form.Set(form.Fields[0].Name, posted).SaveAsync();

        Assert.Empty(site.Sql.Updated());
    }

    [Fact]
    public async Task Control_whose_value_a_script_binds_is_judged_by_the_value_posted()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"""
            <input name="Person.Language" x-model="language"><input name="Person.Name" v-model="name">
            <input type="checkbox" name="Person.IsActive" :checked="active">
            """);

        await (await site.OpenAsync()).Set("Person.Name", "Ada").SaveAsync();

        Assert.Equal(["IsActive", "Language"], site.Sql.Updated().Order());
    }
}
