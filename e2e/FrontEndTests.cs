namespace EndToEnd;

/// <summary>The rows of the table in docs/front-ends.md, apart from htmx's.</summary>
public class FrontEndTests(Chromium chromium) : FrontEndTest(chromium)
{
    private const string Save = "<button id='save'>Save</button>";

    [Theory]
    [InlineData("Ada")]
    [InlineData("Cy")]
    public async Task Back_restores_a_page_that_saves_again(string name)
    {
        await OpenAsync(person => Form($"<input name='Person.Name' value='{person.Name}'>"));

        // Playwright loses track of a page that comes from the cache, so the page acts by itself.
        await Page.EvaluateAsync("""
            name => addEventListener('pageshow', event => {
              if (!event.persisted) return;
              document.forms[0].elements['Person.Name'].value = name;
              document.forms[0].insertAdjacentHTML('beforeend', '<input name="restored">');
              setTimeout(() => document.forms[0].submit());
            })
            """, name);
        var posted = new TaskCompletionSource();
        Site.Probe.InHandler = page => page.Response.OnCompleted(() =>
            Task.FromResult(page.Request.Form.ContainsKey("restored") && posted.TrySetResult()));
        await Page.FillAsync("[name='Person.Name']", "Bo");
        await SaveAsync();
        await Expect(Page.Locator("h1")).ToHaveTextAsync("Done");
        await Page.EvaluateAsync("setTimeout(() => history.back())");
        await posted.Task.WaitAsync(TimeSpan.FromSeconds(20));

        Assert.Equal(name, Site.Person().Name);
    }

    [Fact]
    public async Task Turbo_shows_errors_and_saves()
    {
        await OpenAsync(person => Form($"<input name='Person.Age' value='{person.Age}'>", "action='?handler=Turbo'")
            + "<script type='module' src='/lib/@hotwired/turbo/dist/turbo.es2017-esm.js'></script>");
        await Page.EvaluateAsync("window.isSameDocument = true");

        await Page.FillAsync("[name='Person.Age']", "old");
        await ExpectRefusalAsync("'old' is not valid");
        await Page.FillAsync("[name='Person.Age']", "7");
        await SaveAsync();

        await Expect(Page.Locator("h1")).ToHaveTextAsync("Done");
        Assert.Equal((7, true), (Site.Person().Age, await Page.EvaluateAsync<bool>("window.isSameDocument")));
    }

    [Fact]
    public async Task Alpine_shows_controls_from_open_templates_and_binds_values()
    {
        await OpenAsync(person => Form($$"""
            <div x-data="{ more: false, language: '{{person.Language}}' }">
            <input name="Person.Language" x-model="language"><button type="button" id="more" x-on:click="more = true">More</button>
            <template x-if="more" data-prebind="open"><p><input name="Person.Name" value="{{person.Name}}">
            <input type="checkbox" name="Person.Tags" value="1" checked></p></template>
            <template x-if="more"><input type="checkbox" name="Person.IsActive" checked data-prebind="open"></template></div>
            """) + Scripts("alpinejs/dist/cdn.js"));
        await SaveAsync();
        Assert.Empty(Site.Sql.Updated().Concat(Site.Sql.Starting("DELETE")));

        await Page.GotoAsync("/Edit/1");
        await Page.ClickAsync("#more");
        await Page.FillAsync("[name='Person.Name']", "Eve");
        await Page.FillAsync("[name='Person.Language']", "");
        await Page.UncheckAsync("[name='Person.Tags']");
        await Page.UncheckAsync("[name='Person.IsActive']");
        await SaveAsync();

        var stored = Site.Person();
        Assert.Equal(("Eve", null, false, "d"), (stored.Name, stored.Language, stored.IsActive, stored.Tags.Single().Name));
    }

    [Fact]
    public async Task Edit_button_enables_open_controls()
    {
        await OpenAsync(_ => Form("""
            <input type="checkbox" name="Person.IsActive" checked disabled data-prebind="open">
            <select name="Person.CountryId" disabled data-prebind="open"></select>
            <button type="button" id="edit" onclick="form.elements['Person.IsActive'].disabled = false;
              Object.assign(form.elements['Person.CountryId'], { disabled: false, innerHTML: '<option>2' })">Edit</button>
            """));
        await SaveAsync();
        Assert.Empty(Site.Sql.Updated());

        await Page.GotoAsync("/Edit/1");
        await Page.ClickAsync("#edit");
        await Page.UncheckAsync("[name='Person.IsActive']");
        await SaveAsync();

        Assert.Equal((false, 2), (Site.Person().IsActive, Site.Person().CountryId));
    }

    [Fact]
    public async Task JQuery_validates_and_posts_by_ajax()
    {
        await OpenAsync(person => Form(
            $"""
            <input name="Person.Name" value="{person.Name}" data-val="true" data-val-required="Name, please">
            <span data-valmsg-for="Person.Name" data-valmsg-replace="true"></span>
            """,
            "action='/Elsewhere' data-ajax='true' data-ajax-method='POST' data-ajax-url='?handler=Stay'")
            + Scripts(
                "jquery/dist/jquery.js",
                "jquery-validation/dist/jquery.validate.js",
                "jquery-validation-unobtrusive/dist/jquery.validate.unobtrusive.js",
                "jquery-ajax-unobtrusive/dist/jquery.unobtrusive-ajax.js"));

        await Page.FillAsync("[name='Person.Name']", "");
        await Page.ClickAsync("#save");
        await Expect(Page.Locator("span").First).ToHaveTextAsync("Name, please");
        foreach (var name in new[] { "Bo", "Ada" })
        {
            await Page.FillAsync("[name='Person.Name']", name);
            await Page.Keyboard.PressAsync("Tab");
            await SaveAsync();
            Assert.Equal(name, Site.Person().Name);
        }
    }

    [Fact]
    public async Task Tom_Select_chooses_and_creates_in_an_open_select()
    {
        await OpenAsync(_ => Form("""
            <select name="Person.Tags" id="tags" multiple><option value="1" selected>a<option value="2">b</select>
            <select name="Person.Language" id="language" data-prebind="open"><option selected>de</select>
            """) + Scripts("tom-select/dist/js/tom-select.complete.js")
            + "<script>new TomSelect('#tags'); new TomSelect('#language', { create: true });</script>");

        await Page.ClickAsync("#tags-ts-control");
        await Page.Keyboard.PressAsync("Backspace");
        await Page.ClickAsync("#tags-ts-dropdown [data-value='2']");
        await Page.FillAsync("#language-ts-control", "sw");
        await Page.ClickAsync("#language-ts-dropdown .create");
        await SaveAsync();

        Assert.Equal(("b d", "sw"), (string.Join(' ', Site.Person().Tags.Select(tag => tag.Name)), Site.Person().Language));
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("readonly data-prebind='open'", true)]
    [InlineData("readonly", false)]
    public async Task Flatpickr_leaves_an_untouched_time_exact_and_needs_open_only_where_rendered_read_only(string attributes, bool saves)
    {
        await OpenAsync(person => Form($"<input type='datetime-local' name='Person.Born' value='{person.Born:yyyy-MM-ddTHH:mm}' {attributes}>")
            + "<link rel='stylesheet' href='/lib/flatpickr/dist/flatpickr.css'>" + Scripts("flatpickr/dist/flatpickr.js")
            + "<script>flatpickr('[type=datetime-local]', { enableTime: true });</script>");
        await Expect(Page.Locator("[name='Person.Born']")).ToHaveValueAsync("2020-01-02 10:11");
        await SaveAsync();
        Assert.Empty(Site.Sql.Updated());

        await Page.GotoAsync("/Edit/1");
        await Page.ClickAsync("[name='Person.Born']");
        await Page.ClickAsync("[aria-label='January 15, 2020']");
        await Page.Keyboard.PressAsync("Escape");
        await (saves ? SaveAsync() : ExpectRefusalAsync("You had entered: 2020-01-15 10:11"));

        Assert.Equal(saves ? 15 : 2, Site.Person().Born!.Value.Day);
    }

    [Theory]
    [InlineData("data-prebind='open'", true)]
    [InlineData("", false)]
    public async Task Quill_writes_through_an_open_hidden_input(string marker, bool saves)
    {
        await OpenAsync(_ => Form($"<input type='hidden' name='Person.Bio' id='bio' {marker}><div id='editor'></div>")
            + Scripts("quill/dist/quill.js") + """
            <script>
            const quill = new Quill('#editor');
            quill.on('text-change', () => document.getElementById('bio').value = quill.getSemanticHTML());
            </script>
            """);

        await Page.Locator(".ql-editor").PressSequentiallyAsync("Hello");
        await (saves ? SaveAsync() : ExpectRefusalAsync("Bio cannot be changed here. You had entered: <p>Hello</p>"));

        Assert.Equal(saves ? "<p>Hello</p>" : "", Site.Person().Bio);
    }

    [Fact]
    public async Task Shoelace_controls_are_untouched_edited_and_shown_again()
    {
        await OpenAsync(person => Form($"""
            <sl-input name="Person.Name" value="{person.Name}"></sl-input><sl-input name="Person.Age" value="{person.Age}"></sl-input>
            <sl-textarea name="Person.Notes" value="a&#10;b"></sl-textarea><sl-switch name="Person.IsActive" checked>Active</sl-switch>
            <sl-select name="Person.CountryId" value="1"><sl-option value="1">Chile</sl-option><sl-option value="2">Japan</sl-option></sl-select>
            <sl-select name="Person.Tags" value="1" multiple><sl-option value="1">a</sl-option><sl-option value="2">b</sl-option></sl-select>
            <sl-radio-group name="Person.Color" value="Green"><sl-radio value="Red">Red</sl-radio><sl-radio value="Green">Green</sl-radio></sl-radio-group>
            """) + """
            <link rel="stylesheet" href="/lib/@shoelace-style/shoelace/cdn/themes/light.css">
            <script type="module" src="/lib/@shoelace-style/shoelace/cdn/shoelace.js"></script>
            """);
        await SaveAsync();
        Assert.Empty(Site.Sql.Updated().Concat(Site.Sql.Starting("DELETE")));

        await Page.GotoAsync("/Edit/1");
        await Page.FillAsync("sl-input[name='Person.Name'] input", "Eve");
        await Page.FillAsync("sl-input[name='Person.Age'] input", "old");
        await Page.ClickAsync("sl-switch");
        await Page.ClickAsync("sl-radio[value=Red]");
        await ChooseAsync("Person.CountryId");
        await ChooseAsync("Person.Tags");
        await Page.Keyboard.PressAsync("Escape");
        await ExpectRefusalAsync("'old' is not valid");
        await Page.WaitForLoadStateAsync();
        await Page.FillAsync("sl-input[name='Person.Age'] input", "7");
        await SaveAsync();

        Assert.Equal(["Age", "Color", "CountryId", "IsActive", "Name"], Site.Sql.Updated().Order());
        Assert.Equal(("Eve", 2, 3), (Site.Person().Name, Site.Person().CountryId, Site.Person().Tags.Count));

        async Task ChooseAsync(string name)
        {
            await Page.ClickAsync($"sl-select[name='{name}']");
            await Page.ClickAsync($"sl-select[name='{name}'] sl-option[value='2']");
        }
    }

    [Fact]
    public async Task Hard_wrapped_textarea_posts_what_the_user_typed()
    {
        await OpenAsync(person => Form($"<textarea name='Person.Bio' wrap='hard' cols='12'>{person.Bio}</textarea>"));
        Site.ChangePerson(person => person.Bio = "one two three four");
        await Page.ReloadAsync();
        await SaveAsync();
        Assert.Empty(Site.Sql.Updated());

        await Page.GotoAsync("/Edit/1");
        await Page.FillAsync("textarea", "one \ntwo three four");
        await SaveAsync();

        Assert.Equal("one \ntwo three \nfour", Site.Person().Bio);
    }

    private static string Form(string controls, string attributes = "") =>
        $"<form method='post' {attributes}>@token @errors {Save}{controls}</form>";
}
