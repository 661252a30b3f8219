namespace EndToEnd;

public class FeatureTests(Chromium chromium) : DemoTest(chromium)
{
    [Fact]
    public async Task Pet_is_found_under_its_owner_alone_and_the_flash_message_shows_once()
    {
        var page = await OpenAsync("/Owners");
        await FollowAsync(page, "Pickle");
        var url = page.Url;
        await Field(page, "Name").FillAsync("Gherkin");
        await SaveAsync(page, "Saved Gherkin.");
        await page.ReloadAsync();
        await Expect(page.Locator(".notice")).ToHaveCountAsync(0);

        await FollowAsync(page, "Add a pet for Jonas Okoro");
        await Field(page, "Name").FillAsync("Kit");
        await SaveAsync(page, "Saved Kit.");

        Assert.Equal(
            (4.125m, 2), Read(db => (db.Pets.Single(pet => pet.Name == "Gherkin").Weight, db.Pets.Single(pet => pet.Name == "Kit").OwnerId)));
        Assert.Equal(404, (await page.GotoAsync(url.Replace("owners/1", "owners/2", StringComparison.Ordinal)))!.Status);
    }

    [Fact]
    public async Task Wizard_keeps_two_tabs_apart()
    {
        var one = await OpenAsync("/Join/Name");
        var two = await one.Context.NewPageAsync();
        await two.GotoAsync("/Join/Name");
        (IPage Tab, string Name)[] tabs = [(one, "One"), (two, "Two")];

        foreach (var (tab, name) in tabs)
        {
            await Field(tab, "Name").FillAsync(name);
            await Field(tab, "Email").FillAsync($"{name}@example.test");
            await PressAsync(tab, "Next");
            await ArriveAsync(tab, "/Address");
        }

        await FollowAsync(one, "Back");
        await Expect(Field(one, "Name")).ToHaveValueAsync("One");
        await PressAsync(one, "Next");
        foreach (var (tab, name) in tabs)
        {
            await Field(tab, "City").FillAsync($"{name}ville");
            await PressAsync(tab, "Next");
        }

        await Field(two, "Gets the newsletter").CheckAsync();
        await SaveAsync(two, "Welcome", "Confirm");
        await SaveAsync(one, "Welcome", "Confirm");

        Assert.Equal(["Two Twoville True", "One Oneville False"], Read(db =>
            db.People.Where(p => p.Id > 24).OrderBy(p => p.Id).AsEnumerable().Select(p => $"{p.Name} {p.Address!.City} {p.Newsletter}").ToList()));
    }

    [Fact]
    public async Task Report_has_the_fields_and_rules_of_its_category()
    {
        var page = await OpenAsync("/Reports");
        await Field(page, "Month, from 1 to 12").FillAsync("13");
        await PressAsync(page, "Run");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("between 1 and 12");

        await FollowAsync(page, "large orders");
        await Field(page, "At least this many items").FillAsync("20");
        await PressAsync(page, "Run");

        await Expect(page.Locator("section.card li")).ToHaveTextAsync(["Lantern Lane School"]);
    }

    [Fact]
    public async Task Book_is_edited_and_created_through_AutoMapper()
    {
        var page = await OpenAsync("/Books/Edit/1");
        Read(db => db.Books.ExecuteUpdate(set => set.SetProperty(book => book.CopiesSold, 5000)));
        Sql.Commands.Clear();
        await Field(page, "Price in euros").FillAsync("20.50");
        await Field(page, "Pages").FillAsync("");
        await Field(page, "Publisher's name").FillAsync("Wren");
        await SaveAsync(page, "Saved A Grammar of Fog.");
        Assert.Equal(["Name", "Pages", "PriceInCents"], Sql.Updated().Order());

        await FollowAsync(page, "New book");
        await Field(page, "Title").FillAsync("Third");
        await PressAsync(page, "Save");
        await Expect(Field(page, "Publisher's name")).ToHaveAccessibleDescriptionAsync("The Publisher's name field is required.");
        await Field(page, "Publisher's name").FillAsync("New House");
        await Field(page, "Price in euros").FillAsync("0");
        await SaveAsync(page, "Saved Third.");

        Assert.Equal(
            ["A Grammar of Fog 2050  5000 Wren", "Ninety Small Bridges 2450 188 5000 Low Tide Press", "Third 0  0 New House"],
            Read(db => db.Books.OrderBy(book => book.Id)
                .Select(book => $"{book.Title} {book.PriceInCents} {book.Pages} {book.CopiesSold} {book.Publisher!.Name}").ToList()));
    }

    [Fact]
    public async Task Grid_edits_adds_and_removes_books()
    {
        var page = await OpenAsync("/Books/Grid");
        await page.GetByRole(AriaRole.Button, new() { Name = "Remove" }).First.ClickAsync();
        await Field(page, "Publisher").Last.SelectOptionAsync("Wren & Thistle");
        await PressAsync(page, "Add book");
        await Field(page, "Title").Last.FillAsync("Third");
        await PressAsync(page, "Save");
        await Expect(Field(page, "Publisher").Last).ToHaveAccessibleDescriptionAsync("The Publisher field is required.");

        await Field(page, "Publisher").Last.SelectOptionAsync("Low Tide Press");
        await SaveAsync(page, "Saved the books.");

        Assert.Equal(
            ["Ninety Small Bridges 2450 Wren & Thistle", "Third 0 Low Tide Press"],
            Read(db => db.Books.OrderBy(book => book.Id).Select(book => $"{book.Title} {book.PriceInCents} {book.Publisher!.Name}").ToList()));
    }

    [Fact]
    public async Task Before_and_after_shows_the_four_harms_and_their_absence()
    {
        var page = await OpenAsync("/Compare");
        await PressAsync(page, "Start");

        await PressAsync(page, "Save both");

        await Expect(page.Locator(".harm")).ToHaveTextAsync(["nulled", "forged", "rounded", "colleague undone"]);
        Assert.Equal(
            [("Copper kettle", null, "Admin", 19.99m, "In stock"), ("Copper kettle", new DateOnly(2024, 1, 15), "Member", 19.9949m, "Sold out")],
            Read(db => db.ScratchRows.OrderBy(row => row.Id).ToList()).Select(row => (row.Name, row.Created, row.Role, row.Price, row.Note)));
    }
}
