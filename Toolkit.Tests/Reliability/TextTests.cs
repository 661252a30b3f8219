namespace Toolkit.Tests.Reliability;

/// <summary>Users' text stays text.</summary>
public class TextTests
{
    public static TheoryData<string> Texts =>
        ["<script>alert(1)</script>", "\"'`&amp;", "</textarea><input name='Person.Role'>",
            "👩‍👩‍👧 \u202Eשלום", "'); DROP TABLE \"People\";--", "{0} $1 %s", "\uFFFF\u0085"];

    [Theory]
    [MemberData(nameof(Texts))]
    public async Task Text_is_stored_shown_and_reported_as_it_is(string text)
    {
        await using var site = Site.Of<EditPerson>("Person");
        var stale = await site.OpenAsync();
        await (await site.OpenAsync()).Set("Person.Bio", text).SaveAsync();
        Assert.Equal(text, site.Person().Bio);

        var again = await stale.Set("Person.Bio", "mine").Set("Person.Age", text)
            .FailAsync((text, text), ($"Person.{text}[{text}]", text), ("Person.A\r\nWarning: forged", "1"));
        site.Sql.Commands.Clear();
        await (await site.OpenAsync()).SaveAsync();

        Assert.Empty(site.Sql.Updated());
        Assert.Empty(again.Document.QuerySelectorAll("script, [name='Person.Role']"));

        // HTML has no way to write a C1 control as a character reference.
        Assert.All(again.Errors, error => Assert.Contains(text.Replace('\u0085', '…'), error, StringComparison.Ordinal));
        Assert.DoesNotContain(site.Logs, line => line.Contains(text, StringComparison.Ordinal)
            || line.Contains('\n') || line.Contains("mine", StringComparison.Ordinal));
    }

    public class Odd
    {
        public string Text { get; set; } = "a\0b\uD800c\rd";

        public string Area { get; set; } = "\n\0\uDC00\r\n\r";

        public string Choice { get; set; } = "\uD800";

        public Dictionary<string, string> Map { get; set; } = new() { ["\0\uD800"] = "x", ["a].b\"<"] = "y", ["😀"] = "z", ["😁"] = "z" };
    }

    public class EditOdd : SavingPage
    {
        [BindOnto]
        public Odd Odd { get; set; } = default!;

        [Preload]
        public Odd LoadOdd() => new();
    }

    [Fact]
    public async Task NUL_and_lone_surrogates_in_stored_values_and_keys_survive_untouched()
    {
        await using var site = Site.Of<EditOdd>((page, html) => $"""
            {html.TextBoxFor(m => m.Odd.Text)}{html.TextAreaFor(m => m.Odd.Area)}<select name="Odd.Choice"><option selected value="{page.Odd.Choice}"></select>
            {TestPages.Each(page.Odd.Map, (pair, _) => $"<input name='Odd.Map[{pair.Key}]' value='{pair.Value}'>")}
            """);

        await (await site.OpenAsync()).Set("Odd.Map[😁]", "new").SaveAsync();

        Assert.Equal("Map[😁]", Assert.Single(site.Probe.Changes!.Changes).Path);
    }

    [Fact]
    public async Task NUL_in_JSON_is_stored_or_refused_as_the_database_decides()
    {
        await using var site = Site.Of<Binding.UnsealedTests.ApiModel>();

        var reply = await site.Visitor.PatchAsync("/Edit/1", """{"name":"a\u0000b"}""");

        Assert.Equal(
            TestDatabase.IsPostgres ? (HttpStatusCode.BadRequest, "Ada") : (HttpStatusCode.NoContent, "a\0b"), (reply.Status, site.Person().Name));
    }

    [Theory]
    [InlineData("<input type='password' name='Person.Language'>")]
    [InlineData("<input name='Person.Language' placeholder='unchanged'>")]
    [InlineData("<input name='Person.Language' value='**'>")]
    public async Task Conflict_shows_no_value_that_the_form_did_not(string markup)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}");
        var form = await site.OpenAsync();
        site.ChangePerson(person => person.Language = "their secret");

        var again = await form.Set("Person.Language", "mine").FailAsync();

        Assert.StartsWith("Someone else changed Language.", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.DoesNotContain("their secret", again.Body, StringComparison.Ordinal);
        await again.Set("Person.Language", "mine").SaveAsync();
    }
}
