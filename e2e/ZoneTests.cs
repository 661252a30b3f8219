namespace EndToEnd;

/// <summary>In 2026, Berlin's clocks skip 02:00 to 03:00 on 29 March, and repeat that hour on 25 October.</summary>
public class ZoneTests(Chromium chromium) : DemoTest(chromium)
{
    private DateTime Stored => Read(db => db.Specimens.Single().DateAndTime);

    [Fact]
    public async Task Meeting_moves_across_both_changes_of_the_clocks()
    {
        var page = await OpenAsync("/Zones?zone=Europe/Berlin", new() { TimezoneId = "Asia/Tokyo" });
        var meeting = Field(page, "Meeting");
        await Expect(meeting).ToHaveValueAsync("2026-03-14T11:11");
        await SaveAsync(page, "Nothing changed");
        var exact = Stored;

        await meeting.FillAsync("2026-03-29T02:30");
        await PressAsync(page, "Save");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("the clocks skip");
        await Expect(meeting).ToHaveValueAsync("2026-03-29T02:30");
        Assert.Equal((exact, 1230), (Stored, Stored.Ticks % TimeSpan.TicksPerSecond));

        await MoveAsync("2026-03-29T03:30", "2026-03-29 01:30");
        await MoveAsync("2026-10-25T02:30", "2026-10-25 00:30");
        await MoveAsync("2026-10-25T03:30", "2026-10-25 02:30");
        await MoveAsync("2026-10-25T02:30", "2026-10-25 01:30");

        await FollowAsync(page, "America/New_York");
        await Expect(meeting).ToHaveValueAsync("2026-10-24T21:30");

        async Task MoveAsync(string clock, string utc)
        {
            await meeting.FillAsync(clock);
            await PressAsync(page, "Save");
            await Expect(page.Locator("form code")).ToHaveTextAsync($"{utc}:00Z");
            await page.WaitForLoadStateAsync();
            await Expect(meeting).ToHaveValueAsync(clock);
            Assert.Equal(DateTime.Parse(utc, System.Globalization.CultureInfo.InvariantCulture), Stored);
        }
    }
}
