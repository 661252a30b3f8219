namespace Toolkit.Tests.Rows;

/// <summary>Rows as MVC apps write them: each with a hidden key, under labels of the view's or a script's own.</summary>
public class RowKeyTests
{
    public static TheoryData<bool, string> Labellings => Modes.With("from one", "guid", "by key", "reversed");

    [Theory]
    [MemberData(nameof(Labellings))]
    public async Task Row_is_the_one_whose_key_it_shows(bool isStrict, string labelling)
    {
        await using var site = Start(labelling).Strictly(isStrict);
        var form = await site.OpenAsync();

        await form.Set(NameOf(form, "one", "Text"), "ONE").Set(NameOf(form, "three", "Text"), "THREE").SaveAsync();

        Assert.Equal(["1 ONE", "2 two", "3 THREE"], Stored(site));
    }

    [Theory]
    [MemberData(nameof(Labellings))]
    public async Task Failed_post_shows_each_rows_own_text(bool isStrict, string labelling)
    {
        await using var site = Start(labelling).Strictly(isStrict);
        var form = await site.OpenAsync();

        var again = await form.Set(NameOf(form, "two", "Quantity"), "many").Set(NameOf(form, "one", "Quantity"), "7").FailAsync();

        Assert.Equal(["7", "many", "3"], "one two three".Split(' ').Select(text => again[NameOf(again, text, "Quantity")]));
        await again.Set(NameOf(again, "two", "Quantity"), "8").SaveAsync();
        Assert.Equal([7, 8, 3], site.Lines().Select(line => line.Quantity));
    }

    [Fact]
    public async Task Rows_that_a_script_renumbers_keep_their_keys_and_a_new_row_may_take_a_free_label()
    {
        await using var site = Start("from zero");
        var form = (await site.OpenAsync()).Script("[name^='Order.Lines[0]']", control => control.Remove())
            .Relabel("Order.Lines[1]", "Order.Lines[0]").Relabel("Order.Lines[2]", "Order.Lines[1]").AddRow("Order.Lines", 2);

        await form.Set("Order.Lines[1].Text", "THREE").Set("Order.Lines[2].Text", "new").SaveAsync();

        Assert.Equal(["1 one", "2 two", "3 THREE", "5 new"], Stored(site));
        Assert.Equal([false, true, false, false], site.Lines().Select(line => line.Gift));
    }

    [Fact]
    public async Task Rows_that_a_script_sorts_are_edited_in_place()
    {
        await using var site = Start("from zero").Strictly();
        var form = (await site.OpenAsync())
            .Relabel("Order.Lines[0]", "x").Relabel("Order.Lines[1]", "Order.Lines[0]").Relabel("x", "Order.Lines[1]");

        await form.Set("Order.Lines[0].Text", "TWO").Set("Order.Lines[0].Gift").SaveAsync();

        Assert.Equal(["1 one", "2 TWO", "3 three"], Stored(site));
        Assert.DoesNotContain(site.Lines(), line => line.Gift);
    }

    [Theory]
    [InlineData("Order.Lines[0]", "4")]
    [InlineData("Order.Lines[0]", "2")]
    [InlineData("Order.Lines[7]", "2")]
    [InlineData("Order.Lines[0]", "x")]
    public async Task Key_that_contradicts_the_seal_is_refused(string row, string id)
    {
        await using var site = Start("from zero");
        var before = site.Dump();

        var again = await (await site.OpenAsync()).FailAsync((row + ".Id", id), (row + ".Text", "mine"));

        Assert.Contains("Text \"mine\"", Assert.Single(again.Errors), StringComparison.Ordinal);
        await again.SaveAsync();
        Assert.Equal(before, site.Dump());
    }

    [Theory]
    [InlineData("guid")]
    [InlineData("from zero")]
    public async Task Post_without_its_seal_is_shown_again_by_its_keys(string labelling)
    {
        await using var site = Start(labelling);
        var form = await site.OpenAsync();
        var (one, three) = (NameOf(form, "one", ""), NameOf(form, "three", ""));
        form.Set(three + "Text", "THREE").Relabel(one, "x").Relabel(three, one).Relabel("x", three);

        await (await form.FailAsync(("__Prebind", null))).SaveAsync();

        Assert.Equal(["1 one", "2 two", "3 THREE"], Stored(site));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Added_row_whose_defaults_are_accepted_is_stored_also_after_a_failed_post(bool isStrict)
    {
        await using var site = Site.Of<EditOrder>((page, html) => $"""
            {html.TextBoxFor(m => m.Order.Customer)}
            {TestPages.Each(page.Order.Lines, (line, i) => Row($"{i}", line.Text))}<template>{TestPages.Each([0], (_, _) => Row("*", "bolt"))}</template>
            """).Strictly(isStrict);
        var form = (await site.OpenAsync()).AddRow("Order.Lines", 3).AddRow("Order.Lines", 4);

        var again = await form.Set("Order.Customer", "").FailAsync();
        await again.Set("Order.Customer", "Eve").SaveAsync();

        Assert.Equal(["one", "two", "three", "bolt", "bolt"], site.Lines().Select(line => line.Text));

        static FormattableString Row(string label, string text) =>
            $"<input name='Order.Lines[{label}].Text' value='{text}'><input name='Order.Lines[{label}].OriginId'>";
    }

    private static List<string> Stored(Site site) => site.Lines().ConvertAll(line => $"{line.Id} {line.Text}");

    /// <summary>The name of a field in the row that shows this text.</summary>
    private static string NameOf(Screen form, string text, string field) =>
        form.Fields.First(own => own.Value == text).Name[..^"Text".Length] + field;

    private static Site Start(string labelling) => Site.Of<EditOrder>((page, html) => $"""
        {TestPages.Each(labelling == "reversed" ? Enumerable.Reverse(page.Order.Lines) : page.Order.Lines, (line, i) => Row(html, line, labelling switch
    {
        "from one" => $"{i + 1}",
        "guid" => $"{Guid.NewGuid()}",
        "by key" => $"{line.Id}",
        _ => $"{i}",
    }))}
        <template><input type="hidden" name="Order.Lines[*].Id" value="0"><input name="Order.Lines[*].Text"></template>
        """);

    private static FormattableString Row(IHtmlHelper html, Line line, string label) => $"""
        <input type="hidden" name="Order.Lines.Index" value="{label}"><input type="hidden" name="Order.Lines[{label}].Id" value="{line.Id}">
        {html.TextBox($"Order.Lines[{label}].Text", line.Text)}{html.TextBox($"Order.Lines[{label}].Quantity", line.Quantity)}
        <input type="checkbox" name="Order.Lines[{label}].Gift" value="true" {(line.Gift ? "checked" : "")}>
        """;
}
