namespace EndToEnd;

/// <summary>The demo's page that saves as one types, and has a cascading select.</summary>
public class AutosaveTests(Chromium chromium) : DemoTest(chromium)
{
    private Person Stored => Read(db => db.People.Single(person => person.Id == 1));

    [Fact]
    public async Task Box_is_unticked_and_ticked_again_and_the_city_follows_the_country()
    {
        var page = await OpenAsync("/Autosave/1");

        await ChangeAsync(page, () => Field(page, "Gets the newsletter").UncheckAsync());
        Assert.False(Stored.Newsletter);
        await ChangeAsync(page, () => Field(page, "Gets the newsletter").CheckAsync());
        await ChangeAsync(page, () => Field(page, "Country").SelectOptionAsync(new SelectOptionValue { Label = "Norway" }));
        await ChangeAsync(page, () => Field(page, "City").SelectOptionAsync("Bergen"));

        Assert.Equal((true, "Bergen"), (Stored.Newsletter, Stored.Address!.City));
    }

    [Fact]
    public async Task Conflict_is_shown_and_overruled_by_a_press()
    {
        var page = await OpenAsync("/Autosave/1");
        Read(db => db.People.Where(person => person.Id == 1).ExecuteUpdate(set => set.SetProperty(person => person.JobTitle, "Theirs")));

        await Field(page, "Job title").FillAsync("Mine");
        await ChangeAsync(page, () => page.Keyboard.PressAsync("Tab"), "Someone else changed Job title");
        await ChangeAsync(page, () => Field(page, "Gets the newsletter").UncheckAsync(), "Someone else changed Job title");
        Assert.Equal("Theirs", Stored.JobTitle);
        await ChangeAsync(page, () => PressAsync(page, "Save mine"));

        Assert.Equal(("Mine", false), (Stored.JobTitle, Stored.Newsletter));
    }

    private static async Task ChangeAsync(IPage page, Func<Task> change, string status = "Saved")
    {
        await page.RunAndWaitForResponseAsync(change, response => response.Request.Method == "POST");
        await Expect(page.Locator("form [role=status]")).ToContainTextAsync(status);
    }
}
