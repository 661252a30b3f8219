using Microsoft.AspNetCore.Html;

namespace Toolkit.Tests.Rows;

public class CollectionKindTests
{
    [Theory]
    [InlineData("Stamps", "Place", "Rome:1 BERN:2 new:0", "BERN:2 new:0")]
    [NestedJsonData("Specs.Steps", "Title", "open:1 BERN:2 new:0", "BERN:2 new:0")]
    [InlineData("Extras", "Label", "case:5 BERN:6 new:0", "BERN:6 new:0")]
    public async Task Owned_and_JSON_rows_are_edited_added_and_removed(string collection, string field, string edited, string removed)
    {
        await using var site =
            Site.Of<EditGadget>((page, _) => $"{Rows(collection, field, RowsOf(page.Gadget, collection).Select(row => row.Split(':')[0]))}");

        await (await site.OpenAsync("/Edit/7")).Set($"{collection}[1].{field}", "BERN")
            .AddRow(collection, 2).Set($"{collection}[2].{field}", "new").SaveAsync();
        Assert.Equal(edited, string.Join(' ', RowsOf(site.Gadget(), collection)));
        await (await site.OpenAsync("/Edit/7")).Set($"{collection}[0]._remove", "true").SaveAsync();

        Assert.Equal(removed, string.Join(' ', RowsOf(site.Gadget(), collection)));
    }

    [Theory]
    [NestedJsonData("Specs.Steps", "Title", "", "new:0 open:1 mine:2")]
    [NestedJsonData("Specs.Steps", "Title", "true", "new:0 mine:2")]
    [InlineData("Extras", "Label", "", "new:0 case:5 mine:6")]
    [InlineData("Extras", "Label", "true", "new:0 mine:6")]
    public async Task JSON_row_is_inserted_where_it_stood_on_the_page(string collection, string field, string remove, string expected)
    {
        await using var site =
            Site.Of<EditGadget>((page, _) => $"{Rows(collection, field, RowsOf(page.Gadget, collection).Select(row => row.Split(':')[0]))}");

        await (await site.OpenAsync("/Edit/7")).AddRow(collection, 2, before: "input").Set($"{collection}[2].{field}", "new")
            .Set($"{collection}[0]._remove", remove).Set($"{collection}[1].{field}", "mine").SaveAsync();

        Assert.Equal(expected, string.Join(' ', RowsOf(site.Gadget(), collection)));
        Assert.Equal("firmly", Assert.Single(site.Gadget().Specs.Steps[^1].Hints).Text);
    }

    [Theory]
    [NestedJsonData("moved", "mine:2 open:1")]
    [InlineData("edited", "open:1 mine:9")]
    [NestedJsonData("replaced", null)]
    public async Task JSON_row_without_a_key_is_known_by_its_contents(string theirs, string? expected)
    {
        await using var site =
            Site.Of<EditGadget>((page, _) => $"{Rows("Specs.Steps", "Title", page.Gadget.Specs.Steps.Select(step => step.Title))}");
        var form = (await site.OpenAsync("/Edit/7")).Set("Specs.Steps[1].Title", "mine");
        site.Change(db =>
        {
            var steps = db.Gadgets.Single().Specs.Steps;
            if (theirs == "moved")
            {
                steps.Clear();
                steps.AddRange([new() { Title = "plug", Minutes = 2 }, new() { Title = "open", Minutes = 1 }]);
                return;
            }

            steps[^1].Minutes = 9;
            steps.AddRange(theirs == "replaced" ? [new()] : []);
        });

        var reply = await form.SubmitAsync();

        Assert.Equal(expected, reply.Errors.Count > 0 ? null : string.Join(' ', RowsOf(site.Gadget(), "Specs.Steps")));
    }

    public class EditCourse : SavingPage
    {
        [FromDb, BindOnto]
        public Course Course { get; set; } = default!;
    }

    [Fact]
    public async Task Read_only_collection_with_composite_keys_binds_through_its_field()
    {
        await using var site = Site.Of<EditCourse>((page, _) => $"""
            {Rows("Seats", "Holder", page.Course.Seats.Select(seat => seat.Holder))}
            {TestPages.Each(page.Course.Seats, (seat, i) => $"<input name='Seats[{i}].Code' value='{seat.Code}'>")}<template><input name="Seats[*].Code"></template>
            """);
        var form = (await site.OpenAsync()).Set("Seats[0]._remove", "true").Set("Seats[1].Holder", "Rob").Set("Seats[1].Code", "Z9");

        var again = await form.FailAsync(("Seats[2].Holder", "Cy"), ("Seats[2].Code", "A2"));
        Assert.Contains("already exists", Assert.Single(again.Errors), StringComparison.Ordinal);
        await again.Set("Seats[2].Code", "A3").SaveAsync();

        Assert.Equal(
            ["A2 Rob", "A3 Cy"], site.Read(db => db.Set<Seat>().OrderBy(seat => seat.Code).Select(seat => seat.Code + " " + seat.Holder).ToList()));
    }

    [Fact]
    public async Task Dictionary_entries_are_edited_added_and_removed_and_merge()
    {
        await using var site = Site.Of<EditGadget>((page, _) => $"""
            {TestPages.Each(page.Gadget.Settings, (pair, _) => $"<input name='Settings[{pair.Key}]' value='{pair.Value}'><input type='checkbox' name='Settings[{pair.Key}]._remove' value='true'>")}
            <input name="Settings[unset]"><template><input name="Settings[*]"></template>
            """);
        var form = await site.OpenAsync("/Edit/7");
        site.Change(db => db.Gadgets.Single().Settings = new() { ["theme"] = "dark", ["font.size"] = "12", ["theirs"] = "1" });

        await form.Set("Settings[theme]", "light").Set("Settings[font.size]._remove", "true").SaveAsync(("Settings[<b>\"é]", "new"));

        Assert.Equal(new Dictionary<string, string> { ["theme"] = "light", ["theirs"] = "1", ["<b>\"é"] = "new" }, site.Gadget().Settings);
    }

    [Fact]
    public async Task Entry_added_under_a_key_that_was_not_shown_neither_replaces_nor_reveals_it()
    {
        await using var site = Site.Of<EditGadget>((_, _) => $"<template><input name='Settings[*]'></template>");

        var again = await (await site.OpenAsync("/Edit/7")).FailAsync(("Settings[theme]", "light"));

        Assert.DoesNotContain("dark", again.Body, StringComparison.Ordinal);
        Assert.Equal("dark", site.Gadget().Settings["theme"]);
    }

    [Fact]
    public async Task Dictionary_takes_no_key_that_the_form_lacks()
    {
        await using var site = Site.Of<EditGadget>((_, html) => $"{html.TextBoxFor(m => m.Gadget.Settings["theme"])}");

        await (await site.OpenAsync("/Edit/7"))
            .SaveAsync(("Gadget.Settings[admin]", "1"), ("Gadget.Settings[font.size]", "1"), ("Gadget.Settings[theme]._remove", "true"));

        Assert.Empty(site.Sql.Updated());
    }

    private static IHtmlContent Rows(string collection, string field, IEnumerable<string> values) => TestPages.Encode(() => $"""
        {TestPages.Each(values, (value, i) => $"<input name='{collection}[{i}].{field}' value='{value}'><input type='checkbox' name='{collection}[{i}]._remove' value='true'>")}
        <template><input name="{collection}[*].{field}"></template>
        """)();

    private static IEnumerable<string> RowsOf(Gadget gadget, string collection) => collection switch
    {
        "Stamps" => gadget.Stamps.Select(stamp => $"{stamp.Place}:{stamp.Ink}"),
        "Extras" => gadget.Extras.Select(extra => $"{extra.Label}:{extra.Weight}"),
        _ => gadget.Specs.Steps.Select(step => $"{step.Title}:{step.Minutes}"),
    };
}
