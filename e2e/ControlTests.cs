namespace EndToEnd;

/// <summary>What a real browser posts for each kind of control.</summary>
public class ControlTests(Chromium chromium) : DemoTest(chromium)
{
    [Theory]
    [InlineData("en-US", "multipart/form-data")]
    [InlineData("de-DE", "multipart/form-data")]
    [InlineData("en-US", "application/x-www-form-urlencoded")]
    [InlineData("de-DE", "application/x-www-form-urlencoded")]
    public async Task Untouched_form_issues_no_UPDATE(string locale, string encoding)
    {
        var page = await OpenAsync("/Controls", new() { Locale = locale });
        await page.Locator("form").EvaluateAsync("(form, encoding) => form.enctype = encoding", encoding);
        await Expect(Field(page, "Price")).ToHaveValueAsync(locale == "de-DE" ? "1234,57" : "1234.57");

        await SaveAsync(page, "Nothing changed");

        Assert.Empty(Sql.Starting("UPDATE"));
    }

    [Theory]
    [InlineData("en-US", "1,000.25")]
    [InlineData("de-DE", "1.000,25")]
    public async Task Changing_one_field_updates_that_column_alone(string locale, string price)
    {
        var page = await OpenAsync("/Controls", new() { Locale = locale });
        var time = new TimeSpan(10, 11, 0) + TimeSpan.FromTicks(1230);
        (string Column, Func<ILocator, Task> Edit, object Expected)[] edits =
        [
            Fill("Text", "a"), Fill("Search", "b"), Fill("Tel", "+47 1"), Fill("Url", "https://b.test/"),
            Fill("Email", "b@b.test"), Fill("Password", "c"), Fill("Color", "#102030"),
            Fill("Price", price, 1000.25m), Fill("Number", "7.25", 7.25), Fill("NotANumber", "5"), Fill("Range", "30", 30), Fill("TextArea", "x\ny"),
            Fill("Date", "2027-01-02", new DateTime(2027, 1, 2) + time), Fill("DateAndTime", "2027-01-02T03:04", new DateTime(2027, 1, 2, 3, 4, 0)),
            Fill("Month", "2027-05", new DateTime(2027, 5, 1)),
            Fill("Week", "2027-W02", new DateTime(2027, 1, 11)), Fill("Time", "03:04", new TimeOnly(3, 4)),
            ("Hidden", control => control.EvaluateAsync("input => input.value = 'script'"), "script"),
            ("Checkbox", control => control.UncheckAsync(), false),
            ("Radio", _ => Field(page, "Cat").CheckAsync(), Species.Cat),
            ("Select", control => control.SelectOptionAsync("small"), "small"),
            ("MultiSelect", control => control.SelectOptionAsync("green"), new List<string> { "unlisted", "green" }),
        ];

        foreach (var (column, edit, expected) in edits)
        {
            Sql.Commands.Clear();
            await edit(page.Locator($"#Specimen_{column}"));
            await PressAsync(page, "Save");
            await Expect(page.Locator(".notice code")).ToHaveTextAsync(column);
            await page.WaitForLoadStateAsync();

            Assert.Equal([column], Sql.Updated());
            Assert.Equal(expected, typeof(Specimen).GetProperty(column)!.GetValue(Read(db => db.Specimens.Single())));
        }

        static (string, Func<ILocator, Task>, object) Fill(string column, string text, object? expected = null) =>
            (column, control => control.FillAsync(text), expected ?? text);
    }

    [Fact]
    public async Task Chosen_file_is_the_only_change()
    {
        var page = await OpenAsync("/Controls");

        await Field(page, "File").SetInputFilesAsync(new FilePayload { Name = "a.txt", MimeType = "text/plain", Buffer = [1] });
        await PressAsync(page, "Save");

        await Expect(page.Locator(".notice code")).ToHaveTextAsync("File");
    }

    [Theory]
    [InlineData("red", "1e3", "Ada@STRAßE.example")]
    [InlineData("#ABC", "+1", "ü@bücher.example")]
    [InlineData("rgb(1, 2, 3)", " 1", "a@xn--bcher-kva.example")]
    [InlineData("#A0B0C0", "1.", "a@b.example, c@ü.example")]
    [InlineData("transparent", "-.5", "no address")]
    public async Task Values_that_browsers_read_in_their_own_way_stay_untouched(string color, string number, string email)
    {
        Read(db => db.Specimens.ExecuteUpdate(set => set.SetProperty(row => row.Color, color).SetProperty(row => row.NotANumber, number)
            .SetProperty(row => row.Email, email).SetProperty(row => row.Text, number + "\0\u0085")));
        Sql.Commands.Clear();

        await SaveAsync(await OpenAsync("/Controls"), "Nothing changed");

        Assert.Empty(Sql.Starting("UPDATE"));
    }
}
