using Deque.AxeCore.Playwright;

namespace EndToEnd;

/// <summary>Visits every page. With <c>PREBIND_SCREENSHOTS</c> naming a folder, it also saves a picture of each.</summary>
public class AppearanceTests(Chromium chromium) : DemoTest(chromium)
{
    private static readonly string[] Urls =
    [
        "/", "/People", "/People/Edit/1", "/People/Details/1", "/People/Delete/1", "/Owners",
        "/owners/1/pets/1", "/Join/Name", "/Join/Address", "/Join/Confirm", "/Autosave/1",
        "/Reports", "/Reports/orders", "/Orders", "/Orders/Edit/1", "/Books", "/Books/Edit/1", "/Books/Grid",
        "/Controls", "/Zones?zone=Europe/Berlin", "/Missing", "/_prebind", "/Compare",
    ];

    [Theory]
    [InlineData(ColorScheme.Light, 1200)]
    [InlineData(ColorScheme.Dark, 375)]
    public async Task Every_page_fits_the_screen_passes_axe_and_loads_nothing_from_elsewhere(ColorScheme scheme, int width)
    {
        var page = await OpenAsync("/", new() { ColorScheme = scheme, ViewportSize = new() { Width = width, Height = 800 } });
        var hosts = new HashSet<string>();
        page.Request += (_, request) => hosts.Add(new Uri(request.Url).Host);
        var problems = new List<string>();

        foreach (var url in Urls)
        {
            await page.GotoAsync(url);
            await CheckAsync(url);
        }

        await PressAsync(page, "Start");
        await ArriveAsync(page, "/Edit/");
        await CheckAsync("compare-edit");
        await PressAsync(page, "Save both");
        await ArriveAsync(page, "/Result/");
        await CheckAsync("compare-result");

        await page.GotoAsync("/Orders/Edit/1");
        Read(db => db.Set<OrderLine>().Where(line => line.Quantity == 12).ExecuteUpdate(set => set.SetProperty(line => line.Quantity, 20)));
        await Field(page, "Quantity").Nth(1).FillAsync("30");
        await page.GetByRole(AriaRole.Button, new() { Name = "Remove" }).First.ClickAsync();
        await PressAsync(page, "Save");
        await Expect(page.GetByRole(AriaRole.Alert)).ToBeVisibleAsync();
        await CheckAsync("conflict");
        await SaveAsync(page, "Saved");
        await CheckAsync("notice");

        Assert.True(problems.Count == 0, string.Join('\n', problems));
        Assert.Equal(["127.0.0.1"], hosts);

        async Task CheckAsync(string name)
        {
            await page.WaitForLoadStateAsync();
            problems.AddRange((await page.RunAxe()).Violations.Select(violation => $"{name}: {violation.Id} at {violation.Nodes[0].Html}"));
            problems.AddRange(
                await page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth") ? [$"{name} scrolls sideways"] : []);
            if (Environment.GetEnvironmentVariable("PREBIND_SCREENSHOTS") is { } folder)
            {
                await page.ScreenshotAsync(
                    new() { Path = Path.Combine(folder, $"{scheme}-{name.Split('?')[0].Trim('/').Replace('/', '-')}.png"), FullPage = true });
            }
        }
    }

    [Fact]
    public async Task Home_page_leads_to_each_feature_with_its_real_source()
    {
        var page = await OpenAsync("/");
        await Expect(page.Locator("footer")).ToContainTextAsync("made up");
        await Expect(page.Locator(".cards a")).ToHaveCountAsync(10);

        await FollowAsync(page, "People");
        await FollowAsync(page, "New person");

        string[] files = ["Edit.cshtml.cs", "Edit.cshtml"];
        foreach (var (index, file) in files.Index())
        {
            var source = page.Locator(".source pre").Nth(index);
            await Expect(source).ToHaveTextAsync(await File.ReadAllTextAsync(Repository.PathOf($"DemoSite/Pages/People/{file}")));
            Assert.False(await source.EvaluateAsync<bool>("pre => pre.scrollWidth > pre.clientWidth"), $"{file} is clipped.");
            Assert.True(await source.EvaluateAsync<int>("pre => new Set([...pre.children].map(span => getComputedStyle(span).color)).size") > 1);
        }
    }
}
