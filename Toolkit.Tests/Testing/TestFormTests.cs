using Microsoft.AspNetCore.Mvc.Testing;
using Prebind.Testing;

namespace Toolkit.Tests.Testing;

/// <summary>Prebind.Testing's form, against real pages. The browser tests compare what it posts with Chromium's posts.</summary>
public class TestFormTests
{
    [Fact]
    public async Task Form_is_filled_in_and_goes_on_from_the_page_that_comes_back()
    {
        await using var site = Site.Of<EditOrder>("Order").Strictly();
        var client = site.Visitor.Client;

        #region submit
        var form = await client.OpenFormAsync("/Edit/1");
        var reply = await form.Set("Order.Customer", "Cy")
            .RemoveRow("Order.Lines", 0)
            .AddRow("Order.Lines", ("Text", "four"), ("Quantity", "400"))
            .SubmitAsync();
        Assert.Equal(["The field Quantity must be between 1 and 99."], reply.FieldErrors["Order.Lines[3].Quantity"]);

        reply = await reply.GetForm().Set("Order.Lines[3].Quantity", "4").SubmitAsync();
        Assert.Empty(reply.Errors);
        #endregion

        Assert.Equal(["two 2", "three 3", "four 4"], site.Lines().Select(line => $"{line.Text} {line.Quantity}"));
    }

    [Fact]
    public async Task Rows_get_the_next_index_and_an_added_one_can_be_taken_back()
    {
        await using var site = Site.Of<EditOrder>("Order").Strictly();
        var form = await site.Visitor.Client.OpenFormAsync("/Edit/2");

        form.AddRow("Order.Lines", ("Text", "dropped")).RemoveRow("Order.Lines", 1).AddRow("Order.Lines", ("Text", "gift"), ("Gift", "true"));
        await form.SubmitAsync();

        Assert.Equal("gift", form["Order.Lines[2].Text"]);
        Assert.Equal(["theirs False", "gift True"], site.Lines(2).Select(line => $"{line.Text} {line.Gift}"));
    }

    [Fact]
    public async Task Choices_are_made_by_value_or_label_and_other_ticks_stay()
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"""
            {html.EditorFor(m => m.Person.IsActive)}
            <select name='Person.CountryId'><option value='1' selected>Chile</option><option value='2'> Japan </option></select>
            <label><input type='radio' name='Person.Color' value='1' checked> green</label>
            <input type='radio' name='Person.Color' value='2' id='b'><label for='b'>blue</label>
            <input type='checkbox' name='Person.Tags' value='1' checked><input type='checkbox' name='Person.Tags' value='2'>
            <input type='checkbox' name='Person.Tags' value='4' checked>
            """).Strictly();
        var form = await site.Visitor.Client.OpenFormAsync("/Edit/1");

        await form.Untick("Person.IsActive").Choose("Person.CountryId", "Japan").Choose("Person.Color", "blue")
            .Tick("Person.Tags", "2").Untick("Person.Tags", "1").SubmitAsync();

        var person = site.Person();
        Assert.Equal((false, 2, Color.Blue, "b d"), (person.IsActive, person.CountryId, person.Color, string.Join(' ', person.Tags.Select(tag => tag.Name))));
    }

    [Fact]
    public async Task Control_that_a_script_enables_can_be_unticked()
    {
        await using var site = Site.Of<EditPerson>((_, _) =>
            $"<input type='checkbox' name='Person.IsActive' value='true' checked disabled data-prebind='open'>").Strictly();

        await (await site.Visitor.Client.OpenFormAsync("/Edit/1")).Untick("Person.IsActive").SubmitAsync();

        Assert.False(site.Person().IsActive);
    }

    [Fact]
    public async Task Forged_field_is_posted_and_its_refusal_is_an_error()
    {
        await using var site = Site.Of<EditPerson>("Person").Strictly();
        var form = await site.Visitor.Client.OpenFormAsync("/Edit/1");

        var reply = await form.Set("Person.Name", "Bo").Forge("Person.Role", "admin").SubmitAsync();

        Assert.Contains("Role cannot be changed", Assert.Single(reply.Errors), StringComparison.Ordinal);
        Assert.Equal(("Ada", "user", "Bo"), (site.Person().Name, site.Person().Role, reply.GetForm()["Person.Name"]));
    }

    public class Uploading : EditPerson
    {
        public async Task<IActionResult> OnPostPhotoAsync(List<IFormFile> photos, string step)
        {
            Person.Bio = $"{step} {string.Join(' ', photos.Select(photo => $"{photo.FileName} {photo.ContentType} {photo.Length}"))}";
            return await this.TrySaveAsync(Db) ? Redirect("/Edit/1") : Page();
        }
    }

    [Theory]
    [InlineData("Send")]
    [InlineData("two")]
    [InlineData("step=two")]
    public async Task Named_button_sends_the_files_to_its_own_handler(string button)
    {
        await using var site = Site.Of<Uploading>((_, _) => $"""
            <input type='file' name='photos' multiple><input name='Person.Language'><button name='step' value='one'>Save</button>
            <button name='step' value='two' formaction='?handler=Photo' formenctype='multipart/form-data'>Send</button>
            """);
        var form = await site.Visitor.Client.OpenFormAsync("/Edit/1");

        var reply = await form.Upload("photos", "ü.png", [1, 2], "image/png").Upload("photos", "b", [3]).SubmitAsync(button);

        Assert.Equal("two ü.png image/png 2 b application/octet-stream 1", site.Person().Bio);
        Assert.Equal((HttpStatusCode.OK, "/Edit/1"), ((await reply.FollowAsync()).Response.StatusCode, (await reply.FollowAsync()).Url.PathAndQuery));
    }

    [Theory]
    [InlineData("without cookies")]
    [InlineData("following redirects")]
    [InlineData("over a socket")]
    public async Task Any_client_will_do(string kind)
    {
        await using var site = Site.Of<EditPerson>("Person").Page<EditPerson>("Done", (_, _) => $"");
        if (kind == "over a socket")
        {
            site.UseKestrel(0);
        }

        var client = kind switch
        {
            "without cookies" => site.Server.CreateClient(),
            "following redirects" => site.CreateClient(new WebApplicationFactoryClientOptions()),
            _ => site.Visitor.Client,
        };

        var refused = await (await client.OpenFormAsync("/Edit/1")).Set("Person.Age", "old").SubmitAsync();
        var reply = await refused.GetForm().Set("Person.Age", "7").SubmitAsync();

        Assert.Equal(("/Done", 1, 7), ((await reply.FollowAsync()).Url.AbsolutePath, refused.Errors.Count, site.Person().Age));
    }

    public class Answering : EditPerson
    {
        public IActionResult OnPostJson() => BadRequest(new ValidationProblemDetails(ModelState));

        public IActionResult OnPostGone() => NotFound();
    }

    [Theory]
    [InlineData("method='post'", "Person.Age", "is marked invalid")]
    [InlineData("hx-post='?handler=Json'", "Person.Age", "between 0 and 150")]
    [InlineData("method='post' action='?handler=Gone'", "", "404")]
    public async Task Failure_is_an_error_also_on_a_page_without_a_summary(string attributes, string name, string message)
    {
        await using var site = new Site().BarePage<Answering>("Edit", (_, html) =>
            $"<form><input name='search'></form><form {html.Raw(attributes)}>{html.AntiForgeryToken()}{html.EditorFor(m => m.Person.Age)}</form>");

        var reply = await (await site.Visitor.Client.OpenFormAsync("/Edit/1")).Set("Person.Age", "200").SubmitAsync();

        Assert.Contains(message, Assert.Single(reply.FieldErrors[name]), StringComparison.Ordinal);
        Assert.Single(reply.Errors);
    }

    [Fact]
    public async Task What_a_user_could_not_do_throws_and_says_what_they_could()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"""
            <input name='Person.Name'><input name='Person.Code' readonly><select name='Person.Color'><option selected>Red</option></select>
            <button>Save</button>
            """);
        var form = await site.Visitor.Client.OpenFormAsync("/Edit/1");

        Refused("Did you mean `Person.Name`? Its names are: Person.Name, Person.Code, Person.Color.", () => form.Set("Person.Nmae", ""));
        Refused("use `Forge`", () => form.Set("Person.Code", "x"));
        Refused("Its values are: Red.", () => form.Choose("Person.Color", "Pink"));
        Refused("no <template>", () => form.AddRow("Person.Tags"));
        Refused("no control `Person.Tags[0]._remove`", () => form.RemoveRow("Person.Tags", 0));
        Refused("takes no file", () => form.Upload("Person.Name", "a", []));
        Refused("Its buttons are: `Save`.", () => form.SubmitAsync("Delete"));
        var missing = await Assert.ThrowsAsync<InvalidOperationException>(() => site.Visitor.Client.OpenFormAsync("/Edit/99"));
        Assert.Contains("status 404", missing.Message, StringComparison.Ordinal);

        static void Refused(string message, Action act) =>
            Assert.Contains(message, Assert.Throws<InvalidOperationException>(act).Message, StringComparison.Ordinal);
    }
}
