namespace Toolkit.Tests.Sealing;

/// <summary>One page's seals may differ in a single control. What one has offered must not carry over to the next.</summary>
public class LookalikeSealTests
{
    private const string Name = "<input name='Person.Name' value='Ada'>";

    [Theory]
    [InlineData("<input name='Person.Role' value='user'>", "<input name='Person.Role' value='user' readonly>")]
    [InlineData("<input name='Person.Role' value='user'>", "<input name='Person.Role' value='user' type='hidden'>")]
    [InlineData("<select name='Person.Role'><option>user<option>admin</select>", "<select name='Person.Role'><option>user<option>guest</select>")]

    // A seal writes the same choices once, so these two have the same bytes for the role.
    [InlineData(
        $"<select name='Person.Bio'><option>user<option>admin</select>{Name}<select name='Person.Role'><option>user<option>admin</select>",
        $"<select name='Person.Bio'><option>user<option>guest</select>{Name}<select name='Person.Role'><option>user<option>guest</select>")]
    public async Task Form_that_offers_less_than_the_last_one_allows_less(string generous, string strict)
    {
        var markup = generous;
        await using var site = Site.Of<EditPerson>((_, html) => $"{html.Raw(markup)}");
        await (await site.OpenAsync()).SaveAsync(("Person.Role", "admin"));
        Assert.Equal("admin", site.Person().Role);
        site.ChangePerson(person => person.Role = "user");
        markup = strict;

        await (await site.OpenAsync()).SubmitAsync(("Person.Role", "admin"));

        Assert.Equal("user", site.Person().Role);
    }
}
