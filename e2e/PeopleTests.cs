namespace EndToEnd;

public class PeopleTests(Chromium chromium) : DemoTest(chromium)
{
    [Fact]
    public async Task Person_is_edited_and_the_page_says_which_fields_changed()
    {
        var before = Read(db => db.People.Single(person => person.Id == 1));
        var page = await OpenAsync("/People");
        await FollowAsync(page, "Edit Alma Quillfeather");

        await Field(page, "City").FillAsync("Bergen");
        await Field(page, "Country").SelectOptionAsync("Norway");
        await page.Locator("form")
            .EvaluateAsync("form => form.insertAdjacentHTML('beforeend', '<input name=person.role value=Owner><input name=Person.Id value=2>')");
        await PressAsync(page, "Save");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("Role cannot be changed here. You had entered: Owner");
        await SaveAsync(page, "Changed: CountryId, Address.City");

        Assert.Equal(["Address_City", "CountryId"], Sql.Updated().Order());
        Assert.Equivalent(
            new { before.Role, before.Created, Country = new { Name = "Norway" }, Address = new { City = "Bergen", before.Address!.Street } },
            Read(db => db.People.Include(person => person.Country).Single(person => person.Id == 1)));
    }

    [Fact]
    public async Task Person_is_created_after_a_failed_try_and_deleted()
    {
        var page = await OpenAsync("/People/Edit");
        await Field(page, "Name").FillAsync("Zed <b>");
        await Field(page, "Email").FillAsync("alma.marrowby@example.test");
        await PressAsync(page, "Save");

        await Expect(page.GetByRole(AriaRole.Alert)).ToBeFocusedAsync();
        await Expect(Field(page, "Email")).ToHaveAccessibleDescriptionAsync("This Email is already in use.");
        await Expect(Field(page, "Email")).ToHaveAttributeAsync("aria-invalid", "true");
        await Field(page, "Email").FillAsync("zed@example.test");
        await SaveAsync(page, "Saved Zed <b>.");
        Assert.Equivalent(new { Name = "Zed <b>", Role = "Member" }, Read(db => db.People.Single(person => person.Email == "zed@example.test")));

        await Field(page, "Name or email").FillAsync("ZED");
        await PressAsync(page, "Search");
        await FollowAsync(page, "Delete Zed <b>");
        await SaveAsync(page, "Deleted Zed <b>.", "Delete");
        Assert.Equal(24, Read(db => db.People.Count()));
    }

    [Fact]
    public async Task List_is_searched_and_paged()
    {
        var page = await OpenAsync("/People?search=o");

        await FollowAsync(page, "Next");

        await Expect(page.GetByText("Page 2 of 2")).ToBeVisibleAsync();
        await Expect(page.Locator("tbody tr")).ToHaveCountAsync(9);
        await Expect(Field(page, "Name or email")).ToHaveValueAsync("o");
    }

    [Fact]
    public async Task Inline_field_is_saved_alone_again_and_again()
    {
        var page = await OpenAsync("/People/Details/1");

        foreach (var title in new[] { "Pilot", "Cartographer", new string('x', 60) })
        {
            await Field(page, "Job title").FillAsync(title);
            await page.RunAndWaitForRequestFinishedAsync(() => Field(page, "Job title").BlurAsync());
            Assert.Equal((title, true),
                Read(db => db.People.Where(person => person.Id == 1).AsEnumerable().Select(person => (person.JobTitle, person.Newsletter)).Single()));
        }

        await page.RunAndWaitForRequestFinishedAsync(() => Field(page, "Gets the newsletter").UncheckAsync());
        await Expect(page.Locator("form [role=status]")).ToContainTextAsync("Saved");
        Assert.Equal(["JobTitle", "JobTitle", "JobTitle", "Newsletter"], Sql.Updated());
    }

    [Fact]
    public async Task Form_sent_twice_creates_one_person()
    {
        var page = await OpenAsync("/People/Edit");
        await Field(page, "Name").FillAsync("Twice");
        await Field(page, "Email").FillAsync("twice@example.test");

        var redirected = await page.Locator("form").EvaluateAsync<bool[]>(
            "form => Promise.all([1, 2].map(() => fetch(form.action, { method: 'POST', body: new URLSearchParams(new FormData(form)) }).then(reply => reply.redirected)))");

        Assert.Equal([true, true], redirected);
        Assert.Equal(25, Read(db => db.People.Count()));
    }

    [Fact]
    public async Task Database_of_the_first_release_opens_whole()
    {
        await using (var old = new Microsoft.Data.Sqlite.SqliteConnection($"Data Source={DatabaseFile}"))
        {
            await old.OpenAsync();
            await using var command = old.CreateCommand();
            command.CommandText = await File.ReadAllTextAsync(Repository.PathOf("e2e/Fixtures/demo-v1.sql"));
            await command.ExecuteNonQueryAsync();
        }

        var page = await OpenAsync("/People/Edit/1");
        await Expect(Field(page, "Notes")).ToHaveValueAsync("Written by version 1");
        await Field(page, "City").FillAsync("Bergen");
        await SaveAsync(page, "Changed: Address.City");

        Assert.Equal((24, 3, 4, 2, 1), Read(db =>
            (db.People.Count(), db.Pets.Count(), db.Orders.SelectMany(order => order.Lines).Count(), db.Books.Count(), db.Specimens.ToList().Count)));
    }
}
