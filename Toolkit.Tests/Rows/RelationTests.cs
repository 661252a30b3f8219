namespace Toolkit.Tests.Rows;

public class RelationTests
{
    private static readonly int[] Offered = [1, 2, 3];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Ticks_of_two_editors_merge_and_links_that_were_not_offered_stay(bool multiSelect)
    {
        await using var site = Site.Of<EditPerson>((page, _) => multiSelect
            ? $"<select multiple name='Person.Tags'>{TestPages.Each(Offered, (id, _) => $"<option {(page.Person.Tags.Exists(tag => tag.Id == id) ? "selected" : "")}>{id}")}</select>"
            : Boxes(page));
        var (mine, theirs) = (await site.OpenAsync(), await site.OpenAsync());
        Assert.Equal("1", mine["Person.Tags"]);

        await theirs.Set("Person.Tags", "1", "3").SaveAsync();
        await mine.Set("Person.Tags", "2").SaveAsync();

        Assert.Equal([2, 3, 4], site.Person().Tags.Select(tag => tag.Id));
        Assert.DoesNotContain(site.Sql.Commands, sql => sql.Contains("INTO \"Tags\"")
            || sql.Contains("UPDATE") && !sql.Contains("FOR UPDATE") || sql.Contains("DELETE FROM \"Tags\""));
    }

    [Fact]
    public async Task Ticks_survive_a_failed_post_as_a_difference()
    {
        await using var site = Site.Of<EditPerson>((page, html) => $"{TestPages.Encode(() => Boxes(page))()}{html.TextBoxFor(m => m.Person.Age)}");
        var again = await (await site.OpenAsync()).Set("Person.Tags", "2").Set("Person.Age", "x").FailAsync();
        site.Change(db => db.People.Include(person => person.Tags).First(person => person.Id == 1).Tags.Add(db.Tags.Find(3)!));

        await again.Set("Person.Age", "1").SaveAsync();

        Assert.Equal([2, 3, 4], site.Person().Tags.Select(tag => tag.Id));
    }

    [Fact]
    public async Task New_entity_links_to_stored_rows()
    {
        await using var site = Site.Of<EditPerson>((page, _) =>
            $"{TestPages.Encode(() => Boxes(page))()}<input name='Person.Name'><select name='Person.Country'><option>2<option>3</select>");

        await (await site.OpenAsync("/Edit")).Set("Person.Name", "Cy").Set("Person.Tags", "2", "3").SaveAsync();

        Assert.Equal(
            (2, "2,3", 4), (site.Person(3).CountryId, string.Join(',', site.Person(3).Tags.Select(tag => tag.Id)), site.Read(db => db.Tags.Count())));
    }

    [Theory]
    [InlineData("<input type='hidden' name='Person.CountryId' value='1' data-prebind='open'>", "Person.CountryId", "4")]
    [InlineData("<input name='Person.CountryId' value='1'>", "Person.CountryId", "99")]
    [InlineData("<select name='Person.Country' data-prebind='open'><option>1</select>", "Person.Country", "4")]
    [InlineData("<select multiple name='Person.Tags' data-prebind='open'></select>", "Person.Tags", "5")]
    public async Task Key_from_an_open_control_is_checked_through_the_query_filters(string markup, string name, string key)
    {
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}");
        var (form, before) = (await site.OpenAsync(), site.Dump());

        Assert.Equal([name], (await form.FailAsync((name, key))).ErrorKeys);
        Assert.Equal(before, site.Dump());
        await form.SaveAsync((name, "2"));

        Assert.True(site.Person().CountryId == 2 || site.Person().Tags.Exists(tag => tag.Id == 2));
    }

    [Fact]
    public async Task Children_are_not_linked_by_key()
    {
        await using var site = Site.Of<EditOrder>(
            (_, _) => $"<input type='checkbox' name='Order.Lines' value='1' checked><input type='checkbox' name='Order.Lines' value='4'>");
        var before = site.Dump();

        await (await site.OpenAsync()).Set("Order.Lines", "4").SaveAsync();

        Assert.Equal((before, IgnoreReason.Protected), (site.Dump(), Assert.Single(site.Probe.Changes!.Ignored).Reason));
    }

    private static FormattableString Boxes(EditPerson page) =>
        $"{TestPages.Each(Offered, (id, _) => $"<input type='checkbox' name='Person.Tags' value='{id}' {(page.Person.Tags.Exists(tag => tag.Id == id) ? "checked" : "")}>")}";
}
