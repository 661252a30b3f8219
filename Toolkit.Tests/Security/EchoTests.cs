namespace Toolkit.Tests.Security;

/// <summary>What a refused post is shown again adds nothing to what the form offers.</summary>
public class EchoTests
{
    [Theory]
    [InlineData("")]
    [InlineData("<input type='hidden' name='Order.Lines[0].Id' value='1'>")]
    [InlineData("<input type='checkbox' name='Order.Lines[0].Gift' value='true'>")]
    public async Task Row_echoed_from_a_refused_post_is_never_a_stored_row(string settledRow)
    {
        await using var site = Site.Of<EditOrder>((page, html) =>
            $"<p>{page.Order.Lines[0].Text}</p>{html.Raw(settledRow)}<template><input name='Order.Lines[*].Text'></template>");

        var echo = await (await site.OpenAsync()).FailAsync(("__Prebind", null), ("Order.Lines[0].Text", "forged"));
        await echo.SaveAsync(("Order.Lines[0].Text", "forged again"));

        Assert.Equal("one", site.Lines()[0].Text);
    }

    [Fact]
    public async Task Added_rows_and_the_rows_within_them_survive_a_refused_post()
    {
        await using var site = Site.Of<EditOrder>("OrderByPosition");
        var form = (await site.OpenAsync()).AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "<new>")
            .AddRow("Order.Lines[3].Parts", 0).Set("Order.Lines[3].Parts[0].Name", "nut");

        await (await form.FailAsync(("__Prebind", null), ("Order.Lines[3].Position", "4"))).SaveAsync();

        Assert.Equal(("<new>", "nut"), (site.Lines()[3].Text, site.Lines()[3].Parts.Single().Name));
    }

    [Fact]
    public async Task Element_echoed_from_a_refused_post_is_never_a_stored_element()
    {
        await using var site = Site.Of<EditPerson>((_, _) => $"<template><input name='Person.Nicknames[*]'></template>");

        var echo = await (await site.OpenAsync()).FailAsync(("__Prebind", null), ("Person.Nicknames[0]", "forged"));
        await echo.SubmitAsync();

        Assert.Equal("x", site.Person().Nicknames[0]);
    }

    public class Overwriting : SavingPage
    {
        [FromDb, BindOnto(Conflicts = ConflictMode.Overwrite)]
        public Gadget Gadget { get; set; } = default!;
    }

    [Theory]
    [InlineData("Gadget.Settings[theme]", "forged")]
    [InlineData("Gadget.Settings[theme]._remove", "true")]
    public async Task Template_does_not_reach_an_entry_that_the_form_left_out(string name, string value)
    {
        await using var site = Site.Of<Overwriting>((_, _) =>
            $"<template><input name='Gadget.Settings[*]'><input type='checkbox' name='Gadget.Settings[*]._remove' value='true'></template>");

        var again = await (await site.OpenAsync("/Edit/7")).FailAsync((name, value));
        await again.FailAsync((name, value));

        Assert.Equal("dark", site.Gadget().Settings["theme"]);
    }
}
