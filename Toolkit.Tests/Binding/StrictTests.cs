using Microsoft.AspNetCore.Mvc.Filters;

namespace Toolkit.Tests.Binding;

/// <summary>With <c>Strict</c> on, what cannot be stored is refused aloud.</summary>
public class StrictTests
{
    [Theory]
    [InlineData("<input type='hidden' name='Person.Bio' value=''>", "Person.Bio", "Bio", "data-prebind=\"open\"")]
    [InlineData("<input readonly name='Person.Born' value=''>", "Person.Born", "Born", "data-prebind=\"open\"")]
    [InlineData("<select disabled name='Person.Role'></select>", "Person.Role", "Role", "data-prebind=\"open\"")]
    [InlineData("", "Person.Role", "Role", "<input name=\"Person.Role\">")]
    [InlineData("", "role", "Role", "<template data-prebind=\"open\">")]
    [InlineData("", "Person.Nicknames[]", "Nicknames", "<template")]
    [InlineData("", "Person.Tags[4].Name", "Name", "<input name=\"Person.Tags[*].Name\">")]
    [InlineData("<input name='City' value='Oslo'>", "City", "City", "<partial")]
    [InlineData("<input name='Person.Id' value='1'>", "Person.Id", "Id", "read-only")]
    public async Task Change_that_would_be_ignored_saves_nothing_and_is_quoted(string markup, string name, string label, string remedy)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.TextBoxFor(m => m.Person.Name)}{html.Raw(markup)}")
            .Strictly().With(s => s.EnvironmentName = "Development");
        site.Probe.InHandler = page => page.ModelState.Clear();
        var before = site.Dump();

        var again = await (await site.OpenAsync()).Set("Person.Name", "Eve").FailAsync((name, "<my text>"));

        var error = Assert.Single(again.Errors);
        Assert.StartsWith($"Nothing was saved, because {label} cannot be changed here. You had entered: <my text>", error, StringComparison.Ordinal);
        Assert.Contains(remedy, error, StringComparison.Ordinal);
        Assert.Equal((before, "Eve"), (site.Dump(), again["Person.Name"]));
        await again.SaveAsync();
        Assert.Equal(["Name"], site.Sql.Updated());
    }

    [Fact]
    public async Task Refusal_confirms_no_guess_and_names_no_markup_in_production()
    {
        await using var site = Site.Of<EditPerson>("Person").Strictly();
        var form = await site.OpenAsync();

        var right = await form.FailAsync(("Person.Role", "user"));
        var secret = await form.FailAsync(("Person.Secret", "s3cret"));

        Assert.Equal(["Nothing was saved, because Role cannot be changed here. You had entered: user"], right.Errors);
        Assert.Equal(["Nothing was saved, because Secret cannot be changed here."], secret.Errors);
    }

    public class WithOwnFields : EditPerson
    {
        [BindProperty]
        public string? Language { get; set; }
    }

    [Fact]
    public async Task Names_of_no_member_MVCs_own_and_ignored_controls_are_no_reason_to_refuse()
    {
        await using var site = Site.Of<WithOwnFields>((_, html) => $"""
            {html.TextBoxFor(m => m.Person.Name)}<input name="Language"><input name="search">
            <input name="Person.Salary" readonly data-prebind="ignore"><input name="Person.Age" data-prebind="ignore">
            <input name="City" data-prebind="ignore">
            """).Strictly();

        await (await site.OpenAsync()).Set("Person.Name", "Eve").Set("Language", "x").Set("search", "x").Set("Person.Salary", "1")
            .Set("Person.Age", "x").Set("City", "x").SaveAsync(("Person.Nothing", "x"), ("Person.Tags.Index", "0"));

        Assert.Equal(["Name"], site.Sql.Updated());
    }

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "Person.Id Person.Secret Person.Bonus Person.Logins Person.Code")]
    public async Task Control_that_is_never_written_is_warned_of_and_read_only(bool isStrict, string locked)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"""
            {html.TextBoxFor(m => m.Person.Name)}{html.TextBoxFor(m => m.Person.Id)}{html.TextAreaFor(m => m.Person.Secret)}
            {html.TextBoxFor(m => m.Person.Bonus)}{html.TextBoxFor(m => m.Person.Logins)}<select name="Person.Code"><option>C1</select>
            """).Strictly(isStrict);
        var form = await site.OpenAsync();

        await form.Set("Person.Name", "Eve").SaveAsync();

        Assert.Equal(locked, string.Join(' ', form.Document.QuerySelectorAll("[readonly], [disabled]").Select(one => one.GetAttribute("name"))));
        Assert.Contains(site.Logs, line => line.Contains("never be written (Protected): Person.Id, Person.Logins", StringComparison.Ordinal));
        Assert.Null((await site.NewVisitor("admin").OpenAsync("/Edit/1")).Document.QuerySelector("[name='Person.Bonus'][readonly]"));
    }

    [Fact]
    public async Task Rows_parent_link_and_forbidden_removal_are_read_only()
    {
        await using var site = Site.Of<Rows.RowTests.Narrow>((_, _) => $"""
            <input name="Lines[0].Quantity" value="1"><input name="Lines[0].OrderId" value="1">
            <input type="checkbox" name="Lines[0]._remove" value="true">
            """).Strictly();
        var form = await site.OpenAsync();

        await form.FailAsync(("Lines[0].OrderId", "2"));
        await form.FailAsync(("Lines[0]._remove", "true"));

        Assert.Equal((2, 3), (form.Document.QuerySelectorAll("[readonly], [disabled]").Length, site.Lines().Count));
    }

    public class Shelf
    {
        public List<Paper> Papers { get; set; } = [];
    }

    public class EditShelf : SavingPage
    {
        [BindOnto]
        public Shelf Shelf { get; set; } = default!;
    }

    [Fact]
    public async Task New_row_of_an_abstract_type_is_refused()
    {
        await using var site = Site.Of<EditShelf>((_, _) => $"<template><input name='Shelf.Papers[*].Title'></template>").Strictly();

        var again = await (await site.OpenAsync()).AddRow("Shelf.Papers", 0).Set("Shelf.Papers[0].Title", "mine").FailAsync();

        Assert.EndsWith("You had entered: mine", Assert.Single(again.Errors), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("data-prebind='open'", true)]
    public async Task Row_that_is_missing_is_kept_and_refused_unless_its_controls_are_open(string marker, bool saves)
    {
        await using var site = Site.Of<EditOrder>((page, html) => $"""
            {html.TextBoxFor(m => m.Order.Customer)}
            {TestPages.Each(page.Order.Lines, (line, i) => $"<input name='Order.Lines[{i}].Text' value='{line.Text}' {html.Raw(marker)}>")}
            """).Strictly();

        var reply = await (await site.OpenAsync()).Set("Order.Customer", "Eve").SubmitAsync(("Order.Lines[1].Text", null));

        Assert.Equal((saves, 3), (site.Read(db => db.Orders.Find(1)!.Customer) == "Eve", site.Lines().Count));
        Assert.Equal(saves ? 0 : 1, reply.Errors.Count(error => error.Contains("a row of Lines is missing", StringComparison.Ordinal)));
    }

    [IgnoreAntiforgeryToken]
    public class Api(Db db) : PageModel
    {
        [FromDb, BindOnto(Sealed = false, Only = ["Name", "Country"])]
        public Person Person { get; set; } = default!;

        public async Task<IActionResult> OnPatchAsync() => await this.TrySaveAsync(db) ? new NoContentResult() : BadRequest();
    }

    [Theory]
    [InlineData("""{"name":"Eve","role":"admin"}""", "$.role")]
    [InlineData("""{"name":"Eve","country":{"name":"X"}}""", "$.country.name")]
    [InlineData("""{"name":"Eve","id":2}""", "$.id")]
    [InlineData("""{"name":"Eve","id":1,"country":2,"nothing":1}""", null)]
    public async Task JSON_is_refused_at_the_place_that_would_be_ignored(string json, string? place)
    {
        await using var site = Site.Of<Api>().Strictly();

        var reply = await site.Visitor.PatchAsync("/Edit/1", json);

        Assert.Equal(place is null ? ("Eve", "Japan") : ("Ada", "Chile"), (site.Person().Name, site.Person().Country!.Name));
        Assert.Contains(place ?? "", reply.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task New_objects_zero_is_blank_and_required()
    {
        await using var site = Site.Of<EditPerson>("Person").Strictly();
        var form = await site.OpenAsync("/Edit");
        Assert.Equal(("", "0.00"), (form["Person.Salary"], (await site.OpenAsync("/Edit/2"))["Person.Salary"]));

        var again = await form.Set("Person.Name", "Cy").FailAsync();
        Assert.Equal(["The Salary field is required."], again.Errors);
        var third = await again.Set("Person.Salary", "0").Set("Person.Age", "x").FailAsync();
        await third.Set("Person.Age", "").SaveAsync();

        Assert.Equal(("Cy", 0), (site.Person(3).Name, site.Person(3).Salary));
    }

    public class Filtered : EditPerson
    {
        public override void OnPageHandlerExecuting(PageHandlerExecutingContext context) => Probe.Calls.Add($"page {Person?.Name}");
    }

    private sealed class GlobalFilter : IPageFilter
    {
        public void OnPageHandlerSelected(PageHandlerSelectedContext context)
        {
        }

        public void OnPageHandlerExecuting(PageHandlerExecutingContext context) =>
            context.HttpContext.RequestServices.GetRequiredService<Probe>().Calls.Add($"global {context.ModelState.IsValid}");

        public void OnPageHandlerExecuted(PageHandlerExecutedContext context)
        {
        }
    }

    [Theory]
    [InlineData(false, "page ,global True")]
    [InlineData(true, "page Eve,global False")]
    public async Task Page_filters_run_after_binding(bool isStrict, string seen)
    {
        await using var site = Site.Of<Filtered>("Person").Strictly(isStrict)
            .With(s => s.Setup = services => services.Configure<MvcOptions>(mvc => mvc.Filters.Add(new GlobalFilter())));
        var form = await site.OpenAsync();
        site.Probe.Calls.Clear();

        await form.Set("Person.Name", "Eve").Set("Person.Age", "x").FailAsync();

        Assert.Equal(seen, string.Join(',', site.Probe.Calls));
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(false, 0)]
    [InlineData(true, 0)]
    public async Task App_that_has_not_chosen_is_warned_once(bool? strict, int warnings)
    {
        await using var site = Site.Of<EditPerson>("Person").With(s => s.Strict = strict);

        await (await site.OpenAsync()).SaveAsync();

        Assert.Equal(warnings, site.Logs.Count(line => line.Contains("Strict is not set", StringComparison.Ordinal)));
    }

    public class Upload
    {
        [Required]
        public string? Title { get; set; }

        public IFormFile? Photo { get; set; }
    }

    public class EditUpload : SavingPage
    {
        [BindOnto]
        public Upload Upload { get; set; } = default!;
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task After_a_failed_post_a_chosen_file_is_asked_for_again(bool isStrict)
    {
        await using var site = Site.Of<EditUpload>((_, _) => $"<input name='Upload.Title'><input type='file' name='Upload.Photo'>").Strictly(isStrict);
        using var body = new MultipartFormDataContent { { new ByteArrayContent([1]), "Upload.Photo", "me.png" } };
        (await site.OpenAsync()).Fields.ForEach(field => body.Add(new StringContent(field.Value), field.Name));

        var again = await site.Visitor.SendAsync(HttpMethod.Post, "/Edit", body);

        Assert.Equal(["Upload.Photo", "Upload.Title"], again.ErrorKeys.Order());
        Assert.Contains("The file me.png was not saved. Choose it again.", again.Errors);
    }
}
