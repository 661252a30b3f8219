namespace EndToEnd;

public class OrderTests(Chromium chromium) : DemoTest(chromium)
{
    [Fact]
    public async Task Rows_are_added_moved_and_removed_by_keyboard()
    {
        var page = await OpenAsync("/Orders/Edit/1");

        await Button(page, null, "Add line").PressAsync("Enter");
        await Expect(Row(page, 3).GetByLabel("Product")).ToBeFocusedAsync();
        await page.Keyboard.TypeAsync("Map");
        await Button(page, 3, "Move up").PressAsync("Enter");
        await page.Keyboard.PressAsync("Enter");
        await Button(page, 0, "Remove").PressAsync("Space");
        await Expect(Button(page, 0, "Restore")).ToBeFocusedAsync();
        await Button(page, 3, "Remove").PressAsync("Enter");
        await page.Keyboard.PressAsync("Enter");
        await Button(page, null, "Add line").ClickAsync();
        await Button(page, null, "Add line").ClickAsync();
        await Button(page, 4, "Remove").ClickAsync();
        await SaveAsync(page, "Saved");

        Assert.Equal(["Map case 1 ", "Field notebook 12 B-411", "Ink, blue-black 4 B-412"], Lines());
    }

    [Fact]
    public async Task Failed_post_brings_new_and_removed_rows_back_in_place()
    {
        var page = await OpenAsync("/Orders/Edit/1");
        await Button(page, null, "Add line").ClickAsync();
        await Row(page, 3).GetByLabel("Quantity").FillAsync("7");
        await Button(page, 3, "Move up").ClickAsync();
        await Button(page, 0, "Remove").ClickAsync();

        await PressAsync(page, "Save");

        await Expect(Row(page, 2).GetByLabel("Product")).ToHaveAccessibleDescriptionAsync("The Product field is required.");
        await Expect(Row(page, 2).GetByLabel("Quantity")).ToHaveValueAsync("7");
        await Expect(Button(page, 0, "Restore")).ToBeVisibleAsync();
        await Row(page, 2).GetByLabel("Product").SelectOptionAsync("Map case");
        await SaveAsync(page, "Saved");
        Assert.Equal(["Field notebook 12 B-411", "Map case 7 ", "Ink, blue-black 4 B-412"], Lines());
    }

    [Fact]
    public async Task Editing_and_removing_work_without_script()
    {
        var page = await OpenAsync("/Orders/Edit/1", new() { JavaScriptEnabled = false });

        await Expect(Button(page, null, "Add line")).ToBeHiddenAsync();
        await Row(page, 0).GetByLabel("Remove").CheckAsync();
        await Row(page, 1).GetByLabel("Quantity").FillAsync("3");
        await SaveAsync(page, "Saved");

        Assert.Equal(["Field notebook 3 B-411", "Ink, blue-black 4 B-412"], Lines());
    }

    [Fact]
    public async Task Unobtrusive_validation_checks_new_rows_and_leaves_removed_ones()
    {
        var page = await OpenAsync("/Orders/Edit/1");
        await page.RouteAsync(
            "/jquery/*", route => route.FulfillAsync(new() { Path = AppContext.BaseDirectory + new Uri(route.Request.Url).AbsolutePath }));
        foreach (var script in new[] { "jquery", "jquery.validate", "jquery.validate.unobtrusive" })
        {
            await page.AddScriptTagAsync(new() { Url = $"/jquery/{script}.min.js" });
        }

        await Expect(page.Locator("form")).ToHaveAttributeAsync("novalidate", "novalidate");
        await Row(page, 0).GetByLabel("Quantity").FillAsync("0");
        await Button(page, 0, "Remove").ClickAsync();
        await Button(page, null, "Add line").ClickAsync();
        await Row(page, 3).GetByLabel("Product").SelectOptionAsync("Map case");
        await Row(page, 3).GetByLabel("Quantity").FillAsync("1000");
        Sql.Commands.Clear();
        await PressAsync(page, "Save");
        await Expect(Row(page, 3)).ToContainTextAsync("between 1 and 999");
        Assert.Empty(Sql.Commands);

        await Row(page, 3).GetByLabel("Quantity").FillAsync("10");
        await Row(page, 3).GetByLabel("Quantity").BlurAsync();
        await SaveAsync(page, "Saved");
        Assert.Equal(["Field notebook 12 B-411", "Ink, blue-black 4 B-412", "Map case 10 "], Lines());
    }

    [Fact]
    public async Task Two_browsers_merge_and_conflict()
    {
        var (mine, theirs) = (await OpenAsync("/Orders/Edit/1"), await OpenAsync("/Orders/Edit/1"));
        await Field(theirs, "Delivery note").FillAsync("Side door");
        await Field(theirs, "Gift").CheckAsync();
        await Row(theirs, 1).GetByLabel("Quantity").FillAsync("20");
        await SaveAsync(theirs, "Saved");

        await Field(mine, "Fragile").UncheckAsync();
        await Row(mine, 0).GetByLabel("Quantity").FillAsync("3");
        await Row(mine, 1).GetByLabel("Quantity").FillAsync("30");
        await PressAsync(mine, "Save");
        await Expect(mine.GetByRole(AriaRole.Alert)).ToContainTextAsync("Someone else changed Quantity to \"20\"");
        await Expect(Field(mine, "Delivery note")).ToHaveValueAsync("Side door");
        await SaveAsync(mine, "Saved");

        Assert.Equal(["Brass compass 3 B-410", "Field notebook 30 B-411", "Ink, blue-black 4 B-412"], Lines());
        Assert.Equivalent(new { Note = "Side door", Tags = new[] { new { Name = "Gift" } } },
            Read(db => db.Orders.Include(order => order.Tags).First(order => order.Id == 1)));
        Assert.Equal(1, Read(db => db.Orders.SelectMany(order => order.Tags).Count()));
    }

    private static ILocator Row(IPage page, int place) => page.Locator("[data-prebind-row]").Nth(place);

    private static ILocator Button(IPage page, int? row, string name) =>
        (row is null ? page.Locator("form") : Row(page, row.Value)).GetByRole(AriaRole.Button, new() { Name = name });

    private List<string> Lines() => Read(db => db.Set<OrderLine>().Where(line => line.OrderId == 1).OrderBy(line => line.Position)
        .Select(line => $"{line.Product!.Name} {line.Quantity} {line.Batch}").ToList());
}
