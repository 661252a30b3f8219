namespace EndToEnd;

public class HtmxTests(Chromium chromium) : FrontEndTest(chromium)
{
    public static TheoryData<string> Versions => ["htmx2", "htmx4"];

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Autosave_goes_back_and_forth(string htmx)
    {
        await OpenAsync(person => $"""
            {Htmx(htmx)}<form hx-post="?handler=Stay" hx-trigger="change" hx-swap="none">@token
            <input name="Person.Name" value="{person.Name}"><input type="checkbox" name="Person.IsActive" value="true" checked></form>
            """);

        await PostAsync(() => Page.UncheckAsync("[type=checkbox]"));
        Assert.False(Site.Person().IsActive);
        await PostAsync(() => Page.CheckAsync("[type=checkbox]"));
        await PostAsync(() => TypeAsync("Bo"));
        await PostAsync(() => TypeAsync("Ada"));

        Assert.Equal(["IsActive", "IsActive", "Name", "Name"], Site.Sql.Updated());
        Assert.Equal((true, "Ada"), (Site.Person().IsActive, Site.Person().Name));
    }

    [Theory]
    [InlineData("htmx2", "hx-post='?handler=Form'")]
    [InlineData("htmx4", "hx-post='?handler=Form'")]
    [InlineData("htmx4", "hx-action='?handler=Form' hx-method='post'")]
    public async Task Swapped_form_shows_errors_and_saves(string htmx, string attributes)
    {
        await OpenAsync(person => $"""
            {Htmx(htmx)}<form {attributes} hx-select="form" hx-swap="outerHTML">@token @errors
            <input name="Person.Name" value="{person.Name}"><input name="Person.Age" value="{person.Age}"><button id="save">Save</button></form>
            """);
        await Page.FillAsync("[name='Person.Name']", "Eve");
        await Page.FillAsync("[name='Person.Age']", "old");

        await ExpectRefusalAsync("'old' is not valid");
        await Page.WaitForFunctionAsync("!document.querySelector('.htmx-settling, .htmx-added')");
        await Page.FillAsync("[name='Person.Age']", "7");
        await PostAsync(() => Page.ClickAsync("#save"));

        Assert.Equal(("Eve", 7), (Site.Person().Name, Site.Person().Age));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Fetched_fields_and_hx_vals_need_a_template(string htmx)
    {
        var offer = "";
        await OpenAsync(_ => $$"""
            {{Htmx(htmx)}}<form hx-post="?handler=Stay" hx-vals='{"Person.Role":"guest"}' hx-select="form" hx-swap="outerHTML">@token @errors
            {{offer}}<button id="save">Save</button><div id="fields"></div></form>
            <button id="more" hx-get="?handler=Fields" hx-target="#fields">More</button>
            """);
        await FetchAsync("sw");
        await ExpectRefusalAsync("Language cannot be changed here. You had entered: sw");

        offer = """<template data-prebind="open"><input name="Person.Language"><input name="Person.Role"></template>""";
        await Page.ReloadAsync();
        await FetchAsync("sw");
        await SaveAsync();

        Assert.Equal(("sw", "guest"), (Site.Person().Language, Site.Person().Role));
    }

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Fetched_rows_need_a_row_template(string htmx)
    {
        var offer = "";
        await OpenAsync<RowsClient>(_ => $"""
            {Htmx(htmx)}<form method="post">@token @errors {offer}<button id="save">Save</button><div id="rows"></div></form>
            <button id="more" hx-get="?handler=Row" hx-target="#rows">More</button>
            """);
        await FetchAsync("new");
        await ExpectRefusalAsync("Text cannot be changed here. You had entered: new");

        offer = """<template><input name="Order.Lines[*].Text"></template>""";
        await Page.GotoAsync("/Edit/1");
        await FetchAsync("new");
        await SaveAsync();

        Assert.Equal("new", Site.Lines()[3].Text);
    }

    private static string Htmx(string package) => Scripts($"{package}/dist/htmx.js");

    private async Task FetchAsync(string text)
    {
        await Page.ClickAsync("#more");
        await Page.FillAsync("#fetched", text);
    }

    private async Task TypeAsync(string name)
    {
        await Page.FillAsync("[name='Person.Name']", name);
        await Page.Keyboard.PressAsync("Tab");
    }
}
