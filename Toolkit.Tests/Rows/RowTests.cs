namespace Toolkit.Tests.Rows;

public class RowTests
{
    [Fact]
    public async Task Rows_are_edited_in_place_added_and_removed_and_their_other_columns_survive()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var form = await site.OpenAsync();

        await form.Set("Order.Lines[1].Text", "TWO").Set("Order.Lines[0]._remove", "true").AddRow("Order.Lines", 40)
            .Set("Order.Lines[40].Text", "new").AddRow("Order.Lines", 7).SaveAsync();

        Assert.Equal(["2 TWO 2 True 2.125", "3 three 3 False 3.125", "5 new 1 False 0"], site.Lines().Select(Show));
        Assert.Equal(["Text"], site.Sql.Updated());
        Assert.Equal(["Lines[0]", "Lines[0].Text", "Lines[2]", "Lines[2].Text"], site.Probe.Changes!.Changes.Select(change => change.Path));
    }

    [Fact]
    public async Task Rows_of_a_table_are_table_rows()
    {
        await using var site = Site.Of<EditOrder>("OrderTable");
        var form = await site.OpenAsync();
        Assert.Equal(3, form.Document.QuerySelectorAll("tbody > tr[data-prebind-row] > td[data-prebind-actions]").Length);

        await form.Set("Order.Lines[0]._remove", "true").SaveAsync(("Order.Lines[3].Text", "new"));

        Assert.Equal(["two", "three", "new"], site.Lines().Select(line => line.Text));
    }

    [Fact]
    public async Task Row_is_found_by_its_key_after_others_moved_it()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var form = await site.OpenAsync();
        site.Change(db => db.Remove(db.Lines.Find(1)!));
        site.Change(db => db.Add(new Line { OrderId = 1, Text = "added meanwhile" }));

        await form.Set("Order.Lines[1].Text", "TWO").SaveAsync();

        Assert.Equal(["TWO", "three", "added meanwhile"], site.Lines().Select(line => line.Text));
    }

    [Fact]
    public async Task Row_that_is_merely_absent_is_neither_deleted_nor_unticked()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var (form, before) = (await site.OpenAsync(), site.Dump());
        form.Document.QuerySelector("[data-prebind-row='Order.Lines[1]']")!.Remove();

        await form.SaveAsync();

        Assert.Equal(before, site.Dump());
    }

    [Fact]
    public async Task No_post_reaches_another_parents_child_or_adds_and_removes_unoffered()
    {
        await using var site = Site.Of<EditOrder>((_, _) => $"""
            <input name="Order.Lines[1].Id" value="2"><input name="Order.Lines[1].OrderId" value="1"><input name="Order.Lines[1].Order.Customer" value="Ada">
            <input name="Order.Lines[2].Text" value="three">
            """);
        var form = await site.OpenAsync();

        await form.SaveAsync(
            ("Order.Lines[1].Id", "4"), ("Order.Lines[1].OrderId", "2"), ("Order.Lines[1].Order.Customer", "x"),
            ("Order.Lines[0].Text", "x"), ("Order.Lines[4].Text", "x"), ("Order.Lines[2]._remove", "true"));
        Assert.Equal(6, site.Probe.Changes!.Ignored.Count);
        site.Change(db => db.Lines.Find(3)!.OrderId = 2);
        var before = site.Dump();
        await form.Set("Order.Lines[2].Text", "moved away").FailAsync();

        Assert.Equal(before, site.Dump());
        Assert.Empty(site.Sql.Updated());
    }

    [Fact]
    public async Task After_a_failed_post_every_row_is_back_in_its_place_with_its_text_and_errors()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var form = (await site.OpenAsync())
            .Set("Order.Lines[0]._remove", "true").Set("Order.Lines[0].Quantity", "gone")
            .AddRow("Order.Lines", 9, before: "[data-prebind-row='Order.Lines[1]']")
            .Set("Order.Lines[9].Text", "middle").Set("Order.Lines[9].Quantity", "many")
            .Set("Order.Lines[2].Quantity", "100")
            .AddRow("Order.Lines", 5).AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "last").Set("Order.Lines[3].Gift", "true");
        var before = site.Dump();

        var again = await (await form.FailAsync()).FailAsync();

        Assert.Equal(
            ["one gone true ", "middle many  The value 'many' is not valid for Quantity.",
                "two 2  ", "three 100  The field Quantity must be between 1 and 99.", "last 1  "],
            Enumerable.Range(0, again.Document.QuerySelectorAll("[data-prebind-row]").Length).Select(i => $"Order.Lines[{i}]").Select(row =>
                $"{again[row + ".Text"]} {again[row + ".Quantity"]} {again[row + "._remove"]} {again.Text($"[data-valmsg-for='{row}.Quantity']")}"));
        Assert.Equal(before, site.Dump());
        await again.Set("Order.Lines[1].Quantity", "5").Set("Order.Lines[3].Quantity", "9").SaveAsync();
        Assert.Equal(["2 two 2 True 2.125", "3 three 9 False 3.125", "5 middle 5 False 0", "6 last 1 True 0"], site.Lines().Select(Show));
    }

    [Fact]
    public async Task Rows_come_back_when_the_save_itself_fails()
    {
        await using var site = Site.Of<EditOrder>("Order");
        site.Probe.InHandler = page =>
        {
            var db = page.HttpContext.RequestServices.GetRequiredService<Db>();
            page.ModelState.AddModelError("Order.Lines[1].Quantity", "No.");
            db.Add(new Audit());
            db.SaveChanges();
        };
        var form = (await site.OpenAsync()).Set("Order.Lines[0]._remove", "true").AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new");

        var again = await form.FailAsync();

        Assert.Equal(["Order.Lines[2].Quantity"], again.ErrorKeys);
        Assert.Equal(("true", "new", 3, 1),
            (again["Order.Lines[0]._remove"], again["Order.Lines[3].Text"], site.Lines().Count, site.Read(db => db.Audits.Count())));
        site.Probe.InHandler = null;
        await again.SaveAsync();
        Assert.Equal(["two", "three", "new"], site.Lines().Select(line => line.Text));
    }

    [Fact]
    public async Task SaveChanges_after_a_failed_TrySave_stores_no_rows()
    {
        await using var site = Site.Of<SavingTwice>("OrderByPosition");
        var form = (await site.OpenAsync()).Set("Order.Lines[0]._remove", "true")
            .Set("Order.Lines[1].Text", "mine").AddRow("Order.Lines", 3).Set("Order.Lines[3].Text", "new");
        site.Probe.InHandler = _ => site.Change(db => db.Lines.Find(2)!.Text = "theirs");

        var again = await form.FailAsync();

        Assert.Equal(["one", "theirs", "three"], site.Lines().Select(line => line.Text));
        Assert.Equal((1, 1), (site.Lines()[0].Parts.Count, site.Read(db => db.Audits.Count())));
        Assert.Equal(
            ("Order.Lines[1].Text", "mine", "new"), (Assert.Single(again.ErrorKeys), again["Order.Lines[1].Text"], again["Order.Lines[3].Text"]));
    }

    public class SavingTwice : EditOrder
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            var result = await base.OnPostAsync(changes);
            Db.Add(new Audit());
            await Db.SaveChangesAsync();
            return result;
        }
    }

    [Fact]
    public async Task Post_without_its_seal_shows_its_new_rows_again()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var form = (await site.OpenAsync()).Set("Order.Lines[0]._remove", "true").AddRow("Order.Lines", 8).Set("Order.Lines[8].Text", "new");

        var again = await form.FailAsync(("__Prebind", "lost"));
        Assert.Equal("new", again["Order.Lines[8].Text"]);
        await again.SaveAsync();

        Assert.Equal(["two", "three", "new"], site.Lines().Select(line => line.Text));
    }

    [Fact]
    public async Task Editing_a_row_that_someone_deleted_is_a_form_error_that_keeps_the_text()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var form = await site.OpenAsync();
        site.Change(db => db.RemoveRange(db.Lines.Find(2)!, db.Lines.Find(3)!));

        var again = await form.Set("Order.Lines[1].Text", "my <words>")
            .Set("Order.Lines[2]._remove", "true").Set("Order.Customer", "Eve").FailAsync();

        Assert.Equal("Someone else deleted a row of Lines that you edited. You had entered: Text \"my <words>\"", Assert.Single(again.Errors));
        await again.SaveAsync();
        Assert.Equal("Eve", site.Read(db => db.Orders.Find(1)!.Customer));
    }

    [Fact]
    public async Task Removing_a_row_that_someone_changed_is_a_conflict_even_off_the_form()
    {
        await using var site = Site.Of<EditOrder>("Order");
        var form = await site.OpenAsync();
        site.Change(db => db.Lines.Find(2)!.Cost = 9);

        var again = await form.Set("Order.Lines[1]._remove", "true").FailAsync();
        Assert.Equal(3, site.Lines().Count);
        await again.SaveAsync();

        Assert.Equal([1, 3], site.Lines().Select(line => line.Id));
    }

    [Fact]
    public async Task Untouched_rows_are_not_validated()
    {
        await using var site = Site.Of<EditOrder>("Order");
        site.Change(db => db.Lines.Find(1)!.Quantity = 500);

        await (await site.OpenAsync()).Set("Order.Lines[1].Text", "x").SaveAsync();

        Assert.Equal(["Order.Lines[0].Quantity"], (await (await site.OpenAsync()).Set("Order.Lines[0].Text", "x").FailAsync()).ErrorKeys);
    }

    [Fact]
    public async Task Rows_within_rows_bind_with_Guid_keys_and_positions_reorder()
    {
        await using var site = Site.Of<EditOrder>("OrderByPosition");
        var bolt = site.Lines()[0].Parts[0].Id;
        var form = (await site.OpenAsync()).Set("Order.Lines[0].Position", "2")
            .Set("Order.Lines[1].Position", "1").Set("Order.Lines[0].Parts[0].Name", "screw")
            .AddRow("Order.Lines[1].Parts", 0).Set("Order.Lines[1].Parts[0].Name", "nut")
            .AddRow("Order.Lines", 3).Set("Order.Lines[3].Position", "4")
            .AddRow("Order.Lines[3].Parts", 0).Set("Order.Lines[3].Parts[0].Name", "washer")
            .AddRow("Order.Lines", 4).Set("Order.Lines[4].Position", "5");

        var again = await form.FailAsync();
        Assert.Equal(["Order.Lines[3].Text"], again.ErrorKeys);
        Assert.Equal(["two", "one", "three", ""], again.Fields.Where(field => field.Name.EndsWith(".Text", StringComparison.Ordinal))
            .Select(field => field.Value));
        await again.Set("Order.Lines[3].Text", "four").SaveAsync();

        Assert.Equal(["one 2 screw", "two 1 nut", "three 3 ", "four 4 washer"], site.Lines()
            .Select(line => $"{line.Text} {line.Position} {string.Concat(line.Parts.Select(part => part.Name))}"));
        Assert.Equal(bolt, site.Lines()[0].Parts[0].Id);
    }

    [Fact]
    public async Task New_parent_is_saved_with_its_rows()
    {
        await using var site = Site.Of<EditOrder>("Order");

        var again = await (await site.OpenAsync("/Edit")).AddRow("Order.Lines", 0).Set("Order.Lines[0].Text", "first").FailAsync();
        await again.Set("Order.Customer", "Cy").SaveAsync();

        Assert.Equal("first", Assert.Single(site.Lines(3)).Text);
    }

    public class WithBlankLines : EditOrder
    {
        [Preload]
        public void Offer([FromModel] Order order) => order.Lines.AddRange([new(), new()]);
    }

    [Theory]
    [InlineData("/Edit", 3, "typed")]
    [InlineData("/Edit/2", 2, "theirs typed")]
    public async Task Blank_rows_that_a_hook_offers_are_dropped_unless_filled(string url, int order, string expected)
    {
        await using var site = Site.Of<WithBlankLines>("Order");

        await (await site.OpenAsync(url)).Set("Order.Customer", "Cy").Set("Order.Lines[1].Text", "typed").SaveAsync();

        Assert.Equal(expected, string.Join(' ', site.Lines(order).Select(line => line.Text)));
    }

    public class Narrow : SavingPage
    {
        [FromDb, BindOnto(Only = ["Lines[].Quantity"])]
        public Order Order { get; set; } = default!;
    }

    [Fact]
    public async Task Rules_reach_into_rows()
    {
        await using var site = Site.Of<Narrow>((page, _) => $"""
            {TestPages.Each(page.Order.Lines, (_, i) => $"<input name='Lines[{i}].Text'><input name='Lines[{i}].Quantity'><input type='checkbox' name='Lines[{i}]._remove' value='true'>")}
            <template><input name="Lines[*].Text"></template>
            """);

        await (await site.OpenAsync()).Set("Lines[0].Text", "x").Set("Lines[0].Quantity", "9")
            .Set("Lines[1]._remove", "true").AddRow("Lines", 5).Set("Lines[5].Text", "x").SaveAsync();

        Assert.Equal(["Quantity"], site.Sql.Updated());
        Assert.Equal(3, site.Lines().Count);
    }

    [Fact]
    public async Task Number_of_SELECTs_does_not_grow_with_the_rows()
    {
        Assert.Equal(await CountAsync(5), await CountAsync(500));

        static async Task<int> CountAsync(int rows)
        {
            await using var site = Site.Of<EditOrder>((page, html) => $"""
                {TestPages.Each(page.Order.Lines, (_, i) => $"{html.TextBoxFor(m => m.Order.Lines[i].Origin!.Anthem)}{html.TextBoxFor(m => m.Order.Lines[i].OriginId)}")}
                {TestPages.Each(page.Order.Lines, (_, i) => $"<template><input name='Order.Lines[{i}].Parts[*].Name'></template><input type='checkbox' name='Order.Lines[{i}]._remove' value='true'>")}
                """);
            site.Change(db => db.AddRange(Enumerable.Range(0, rows).Select(i => new Line { OrderId = 2, Origin = new() { Name = $"c{i}" } })));
            var form = await site.OpenAsync("/Edit/2");

            await form.SaveAsync(
                [.. Enumerable.Range(2, rows - 1)
                    .SelectMany(i => new (string, string?)[] { ($"Order.Lines[{i}].Origin.Anthem", "la"), ($"Order.Lines[{i}].OriginId", "2") }),
                    ("Order.Lines[0]._remove", "true")]);

            Assert.Equal((rows - 1, rows - 1), site.Read(
                db => (db.Countries.Count(country => country.Anthem == "la"), db.Lines.Count(line => line.OrderId == 2 && line.OriginId == 2))));
            return site.Sql.Starting("SELECT").Count;
        }
    }

    private static string Show(Line line) => FormattableString.Invariant($"{line.Id} {line.Text} {line.Quantity} {line.Gift} {line.Cost:0.###}");
}
