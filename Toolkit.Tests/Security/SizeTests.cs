using System.Net.Sockets;
using System.Text;
using Microsoft.AspNetCore.Builder;

namespace Toolkit.Tests.Security;

/// <summary>Each limit holds for each kind of body, and is met while the body is read.</summary>
public class SizeTests
{
    [Theory]
    [InlineData("nicknames", "\"a\"")]
    [InlineData("tags", "1")]
    [InlineData("unknown", "[]")]
    public async Task Elements_of_a_JSON_array_count_as_values(string member, string element)
    {
        await using var site = Site.Of<Binding.UnsealedTests.ApiModel>();
        var before = site.Dump();

        var reply = await site.Visitor.PatchAsync("/Edit/1", $"{{\"{member}\":[{string.Join(',', Enumerable.Repeat(element, 100_000))}]}}");

        Assert.Equal((HttpStatusCode.BadRequest, before), (reply.Status, site.Dump()));
        Assert.EndsWith("PrebindOptions.MaxValues.", reply.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Names_that_a_partial_post_lists_count_as_values()
    {
        await using var site = Site.Of<EditPerson>("Person");

        var reply = await (await site.OpenAsync()).SubmitAsync(("__PrebindOnly", new string(',', 100_000)));

        Assert.EndsWith("PrebindOptions.MaxValues.", reply.Body, StringComparison.Ordinal);
    }

    [RequestSizeLimit(2000)]
    public class OwnLimit(Db db) : Binding.UnsealedTests.ApiModel(db);

    [Theory]
    [InlineData(true, 1000, 1500, 204)]
    [InlineData(true, 9000, 2500, 413)]
    [InlineData(false, 1000, 1500, 204)]
    [InlineData(false, 9000, 2500, 413)]
    public async Task RequestSizeLimit_wins_for_JSON_in_both_directions(bool onKestrel, int maxBodySize, int size, int status)
    {
        await using var site = Site.Of<OwnLimit>();
        site.Options = options => options.MaxBodySize = maxBodySize;
        site.Middleware = app => app.UseExceptionHandler(new ExceptionHandlerOptions { ExceptionHandler = _ => Task.CompletedTask });
        if (onKestrel)
        {
            site.UseKestrel(0);
        }

        var reply = await site.Visitor.PatchAsync("/Edit/1", """{"name":"Eve"}""".PadRight(size));

        Assert.Equal((status, status == 204 ? "Eve" : "Ada"), ((int)reply.Status, site.Person().Name));
    }

    [Theory]
    [InlineData("application/x-www-form-urlencoded", "name=")]
    [InlineData("multipart/form-data; boundary=x", "--x\r\nContent-Disposition: form-data; name=name\r\n\r\n")]
    [InlineData("application/json", "{\"name\":\"")]
    public async Task Body_of_unknown_length_is_refused_before_its_end(string type, string start)
    {
        await using var site = Site.Of<Binding.UnsealedTests.ApiModel>().With(s => s.Options = options => options.MaxBodySize = 5000);
        site.UseKestrel(0);

        // Several fields, each within the limit on one value.
        var separator = type.Contains("multipart", StringComparison.Ordinal) ? "\r\n" : "&";
        var chunk = string.Join(separator, Enumerable.Repeat(start + new string('a', 4000), 10));
        var head = $"PATCH /Edit/1 HTTP/1.1\r\nHost: localhost\r\nContent-Type: {type}\r\nTransfer-Encoding: chunked\r\n\r\n";

        Assert.Equal("413", await StatusOfAsync(site, $"{head}{chunk.Length:x}\r\n{chunk}\r\n"));
    }

    public class Receiving : EditPerson
    {
        public override async Task<IActionResult> OnPostAsync(ChangeSet changes)
        {
            Person.Bio = await new StreamReader(Request.Form.Files[0].OpenReadStream()).ReadToEndAsync();
            return await base.OnPostAsync(changes);
        }
    }

    [Fact]
    public async Task File_larger_than_the_limit_arrives_whole()
    {
        await using var site = Site.Of<Receiving>("Person").With(s => s.Options = options => options.MaxBodySize = 5000);
        var text = string.Concat(Enumerable.Range(0, 20_000));
        using var body = new MultipartFormDataContent { { new StringContent(text), "file", "a.txt" } };
        (await site.OpenAsync()).Set("Person.Name", "Eve").Fields.ForEach(field => body.Add(new StringContent(field.Value), field.Name));

        (await site.Visitor.SendAsync(HttpMethod.Post, "/Edit/1", body)).AssertSaved();

        Assert.Equal(("Eve", text), (site.Person().Name, site.Person().Bio));
    }

    public class WizardStep : PageModel
    {
        [KeepInSession, BindOnto]
        public Person Draft { get; set; } = default!;

        public IActionResult OnPost() => Redirect("/Next");
    }

    [Theory]
    [InlineData('a', 4_000_000)]
    [InlineData('<', 100_000)]
    public async Task Draft_past_its_limit_is_refused_and_the_text_is_shown_again(char character, int length)
    {
        await using var site = Site.Of<WizardStep>((_, html) => $"{html.EditorFor(m => m.Draft.Bio)}");
        await (await site.OpenAsync()).Set("Draft.Bio", "short").SaveAsync();

        var again = await (await site.OpenAsync()).Set("Draft.Bio", new string(character, length)).FailAsync();

        Assert.Contains("too large", Assert.Single(again.Errors), StringComparison.Ordinal);
        Assert.Equal((length, "short"), (again["Draft.Bio"].Length, (await site.OpenAsync())["Draft.Bio"]));
    }

    [Theory]
    [InlineData("GET /Edit/1 HTTP/1.1\r\nHost:\r\n\r\n")]
    [InlineData("GET /Edit/1 HTTP/1.0\r\n\r\n")]
    [InlineData("GET /Edit/1 HTTP/1.1\r\nHost: a..b:99999\r\n\r\n")]
    [InlineData("GET /Edit/1 HTTP/1.1\r\nHost: xn--\r\n\r\n")]
    public async Task Page_is_served_whatever_the_Host_header(string request)
    {
        await using var site = Site.Of<EditPerson>("Person");
        site.UseKestrel(0);

        Assert.Equal("200", await StatusOfAsync(site, request));
    }

    public class Limits
    {
        public Dictionary<string, int> Map { get; set; } = [];
    }

    [IgnoreAntiforgeryToken]
    public class EditLimits(Probe probe) : PageModel
    {
        [BindOnto(Handlers = ["Post"])]
        public Limits Limits { get; set; } = default!;

        public void OnPost() => probe.Seen = ModelState.IsValid ? Limits.Map.Keys.Single() : null;

        public void OnPatch([BindOnto(Sealed = false, Only = ["Map"])] Limits patched) => probe.Seen = patched;
    }

    [Fact]
    public async Task Dictionary_key_with_many_dots_is_one_level()
    {
        var key = string.Join('.', Enumerable.Repeat("a", 40));
        await using var site = Site.Of<EditLimits>((_, _) => $"<input name='Limits.Map[{key}]'>");

        Assert.Equal(HttpStatusCode.BadRequest, (await site.Visitor.PatchAsync("/Edit", $"{{\"map\":{{\"{key}\":\"x\"}}}}")).Status);
        var again = await (await site.OpenAsync()).Set($"Limits.Map[{key}]", "x").FailAsync();
        Assert.Equal("x", again[$"Limits.Map[{key}]"]);
        await again.Set($"Limits.Map[{key}]", "1").SubmitAsync();

        Assert.Equal(key, site.Probe.Seen);
    }

    /// <summary>Sends bytes that no HTTP client would, and leaves the connection open.</summary>
    private static async Task<string> StatusOfAsync(Site site, string request)
    {
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, site.Visitor.Client.BaseAddress!.Port);
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(request));
        using var reader = new StreamReader(client.GetStream());
        return (await reader.ReadLineAsync().WaitAsync(TimeSpan.FromSeconds(20)))!.Split(' ')[1];
    }
}
