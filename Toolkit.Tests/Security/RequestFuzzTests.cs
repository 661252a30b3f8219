using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Builder;

namespace Toolkit.Tests.Security;

/// <summary>
/// Damages whole requests, from the request line to the body, and sends them to real pages on Kestrel. None may get a 5xx, or change
/// anything that its form did not offer. The run is seeded; <c>PREBIND_FUZZ_REQUESTS</c> and <c>PREBIND_FUZZ_SEED</c> make a longer or another one.
/// </summary>
public class RequestFuzzTests
{
    private static readonly int Requests = Setting("PREBIND_FUZZ_REQUESTS", 400);
    private static readonly int Seed = Setting("PREBIND_FUZZ_SEED", 1);

    public class Api : PageModel
    {
        [FromDb, BindOnto(Sealed = false, Only = ["Name", "Age", "Born", "Salary", "Color", "Nicknames", "Address.City", "Tags"])]
        public Person Person { get; set; } = default!;

        public async Task<IActionResult> OnPatchAsync([FromServices] Db db) => await this.TrySaveAsync(db) ? new NoContentResult() : BadRequest();
    }

    public class OrderApi : PageModel
    {
        [FromDb, BindOnto(Sealed = false, Only = ["Lines"], Except = ["Lines[].Cost"])]
        public Order Order { get; set; } = default!;

        public async Task<IActionResult> OnPatchAsync([FromServices] Db db) => await this.TrySaveAsync(db) ? new NoContentResult() : BadRequest();
    }

    public class WizardStep : PageModel
    {
        [KeepInSession(PerTab = true), BindOnto]
        public Person Draft { get; set; } = default!;

        [Preload]
        public static string LoadScope(string scope = "", int tab = 1) => scope + tab;

        public IActionResult OnPost()
        {
            this.Flash("notice", "Kept.");
            return ModelState.IsValid ? RedirectToPage() : Page();
        }
    }

    [Theory]
    [InlineData("/Person/1", null, "People: 1|")]
    [InlineData("/Order/1", null, "Orders: 1|,Lines:,Part:")]
    [InlineData("/Gadget/7", null, "Gadgets: 7|")]
    [InlineData("/Step?scope=a", null, "")]
    [InlineData("/Api/1", """{"name":"Eve","age":3,"born":"2020-01-01","nicknames":["a"],"address":{"city":"Rome"},"tags":[1,2]}""", "People: 1|,PersonTag: 1|")]
    [InlineData("/OrderApi/1", """{"lines":[{"id":1,"text":"a","originId":2,"parts":[{"name":"p"}]},{"text":"b","quantity":2}]}""", "Lines:,Part:")]
    public async Task No_request_gets_a_5xx_or_changes_what_its_form_did_not_offer(string url, string? json, string writableRows)
    {
        await using var site = Start();
        var form = await site.OpenAsync(json is null ? url : "/Person/1");
        var token = form["__RequestVerificationToken"];
        var cookie = form.Response.Headers.GetValues("Set-Cookie").Single().Split(';')[0];
        var before = Protected(site, writableRows);
        var random = new Random(Seed);
        var statuses = new HashSet<int>();

        for (var i = 0; i < Requests; i++)
        {
            // The seal is renewed, or after the first save most posts would end as conflicts.
            form = json is null && i % 10 == 0 ? await site.OpenAsync(url) : form;
            var request = new RawRequest(url, cookie, token, form.Fields, json).Damage(random).ToBytes();
            var status = await SendAsync(site, request);
            statuses.Add(status);

            var story = $"Request {i}:\n{Encoding.UTF8.GetString(request)}\n{site.Logs.LastOrDefault(line => line.StartsWith("Error", StringComparison.Ordinal))}";
            Assert.True(status < 500, story);
            Assert.True(before == Protected(site, writableRows), story);
        }

        // A run in which nothing is accepted, or nothing refused, would show little.
        Assert.Contains(json is null ? 302 : 204, statuses);
        Assert.Contains(400, statuses);
    }

    private static int Setting(string name, int usual) => int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : usual;

    private static Site Start()
    {
        var site = new Site().Page<EditPerson>("Person", "Person", "{id}").Page<EditOrder>("Order", "OrderByPosition", "{id}")
            .Page<Api>("Api", (_, _) => $"").Page<OrderApi>("OrderApi", (_, _) => $"")
            .Page<WizardStep>("Step", (_, html) => $"{html.EditorFor(m => m.Draft.Name)}{html.EditorFor(m => m.Draft.Born)}")
            .Page<EditGadget>("Gadget", (page, html) => $"""
                {html.EditorFor(m => m.Gadget.Size)}{html.TextBoxFor(m => m.Gadget.Price.Amount)}{html.EditorFor(m => m.Gadget.Specs.Steps[0].Title)}
                <input name="Gadget.Settings[theme]" value="{page.Gadget.Settings.GetValueOrDefault("theme")}">
                <template><input name="Gadget.Settings[*]"></template><template><input name="Gadget.Specs.Steps[*].Title"></template>
                """);

        // With a handler for exceptions, even one that carries a 400 is answered with a 500, as it would be in production.
        site.Middleware = app => app.UseExceptionHandler(new ExceptionHandlerOptions { ExceptionHandler = _ => Task.CompletedTask });
        site.UseKestrel(0);
        return site;
    }

    /// <summary>The rows that no form here reaches, and the columns of the others that none offers.</summary>
    private static string Protected(Site site, string writableRows)
    {
        string[] writable = ["PrebindReceipts", .. writableRows.Split(',', StringSplitOptions.RemoveEmptyEntries)];
        var rows = site.Dump().Split('\n').Where(row => !writable.Any(start => row.StartsWith(start, StringComparison.Ordinal)));
        var person = site.Person();
        return string.Join('\n', rows) + (person.Role, person.Secret, person.Code, person.Badge, person.Bonus, person.Created, person.Address?.Zip)
            + (site.Gadget().Price.Currency, site.Gadget().Specs.Watts) + site.Lines(2).Single().Text
            + site.Lines().All(line => line.Cost is 0 or 1.125m or 2.125m or 3.125m);
    }

    /// <summary>The reply's status, or 0 where the server closed the connection without one.</summary>
    private static async Task<int> SendAsync(Site site, byte[] request)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, site.Visitor.Client.BaseAddress!.Port);
        await client.GetStream().WriteAsync(request);
        using var reader = new StreamReader(client.GetStream());
        var line = await reader.ReadLineAsync().WaitAsync(TimeSpan.FromSeconds(30));
        return line is null ? 0 : int.Parse(line.Split(' ')[1], null);
    }
}
