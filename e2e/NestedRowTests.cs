extern alias Suite;

using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.Extensions.DependencyInjection;
using EditOrder = Suite::Toolkit.Tests.Support.EditOrder;
using Site = Suite::Toolkit.Tests.Support.Site;

namespace EndToEnd;

/// <summary>The demo has no rows within rows, so this runs a page of <c>Toolkit.Tests</c>.</summary>
public class NestedRowTests(Chromium chromium) : IClassFixture<Chromium>
{
    [Fact]
    public async Task Buttons_work_on_rows_within_loaded_and_new_rows()
    {
        await using var site = Site.Of<EditOrder>("OrderByPosition");
        site.UseKestrel(0);
        var address = site.Services.GetRequiredService<IServer>().Features.Get<IServerAddressesFeature>()!.Addresses.First();
        await using var context = await chromium.Browser.NewContextAsync();
        var page = await context.NewPageAsync();
        await page.GotoAsync($"{address}/Edit/1");

        await PressAsync("Order.Lines[0].Parts[0]", "remove");
        await AddAsync("Order.Lines[0].Parts", "screw");
        await AddAsync("Order.Lines", "four");
        await AddAsync("Order.Lines[3].Parts", "nut");
        await AddAsync("Order.Lines[3].Parts", "washer");
        await PressAsync("Order.Lines[3].Parts[0]", "remove");
        await PressAsync("Order.Lines[3]", "up");
        var reply = await page.RunAndWaitForResponseAsync(
            () => page.EvaluateAsync("document.forms[0].requestSubmit()"), response => response.Request.Method == "POST");

        Assert.Equal(302, reply.Status);
        Assert.Equal(["one screw", "two ", "four washer", "three "], site.Lines().OrderBy(line => line.Position)
            .Select(line => $"{line.Text} {string.Concat(line.Parts.Select(part => part.Name))}"));

        Task PressAsync(string row, string action) =>
            page.Locator($"[data-prebind-row='{row}'] > [data-prebind-actions] [data-prebind-action='{action}']").ClickAsync();

        async Task AddAsync(string rows, string text)
        {
            await page.Locator($"[data-prebind-rows='{rows}'] > [data-prebind-footer] button").ClickAsync();
            await page.Keyboard.TypeAsync(text);
        }
    }
}
