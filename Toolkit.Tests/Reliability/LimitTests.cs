using System.Text;
using Microsoft.AspNetCore.Http.Features;

namespace Toolkit.Tests.Reliability;

public class LimitTests
{
    [Fact]
    public async Task Form_of_a_thousand_rows_works_with_no_set_up()
    {
        await using var site = Site.Of<EditOrder>("Order");
        site.Change(db => db.AddRange(Enumerable.Range(0, 999).Select(_ => new Line { OrderId = 2, Text = "row" })));

        await (await site.OpenAsync("/Edit/2")).SaveAsync(("Order.Lines[999].Text", "last"));

        Assert.Equal("last", site.Lines(2)[999].Text);
        Assert.DoesNotContain(site.Logs, line => line.StartsWith("Warning", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("MaxValues", 400)]
    [InlineData("MaxRows", 400)]
    [InlineData("MaxDepth", 400)]
    [InlineData("MaxPathLength", 400)]
    [InlineData("MaxBodySize", 413)]
    public async Task Post_past_a_limit_is_refused_with_its_name(string limit, int status)
    {
        await using var site = Site.Of<EditOrder>("Order");
        var before = site.Dump();
        (string, string?)[] excess = limit switch
        {
            "MaxValues" => [.. Enumerable.Repeat(("x", (string?)"1"), 20_001)],
            "MaxRows" => [.. Enumerable.Range(3, 1998).Select(i => ($"Order.Lines[{i}].Text", (string?)"x"))],
            "MaxDepth" => [(string.Join('.', Enumerable.Repeat("a", 17)), "1")],
            "MaxPathLength" => [(new string('a', 513), "1")],
            _ => [("x", new string('a', 10 * 1024 * 1024))],
        };

        var reply = await (await site.OpenAsync()).Set("Order.Customer", "Eve").SubmitAsync(excess);

        Assert.Equal((status, before), ((int)reply.Status, site.Dump()));
        Assert.EndsWith($"PrebindOptions.{limit}.", reply.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true, 302)]
    [InlineData(false, 413)]
    public async Task Files_do_not_count_towards_the_body_size(bool isFile, int status)
    {
        await using var site = Site.Of<EditOrder>("Order").With(s => s.Options = options => options.MaxBodySize = 5000);
        using var body = new MultipartFormDataContent();
        (await site.OpenAsync()).Fields.ForEach(field => body.Add(new StringContent(field.Value), field.Name));
        for (var i = 0; i < 3; i++)
        {
            var part = new StringContent(new string('a', 3000));
            part.Headers.ContentDisposition = new("form-data") { Name = $"part{i}", FileName = isFile ? "a.txt" : null };
            body.Add(part);
        }

        Assert.Equal(status, (int)(await site.Visitor.SendAsync(HttpMethod.Post, "/Edit/1", body)).Status);
    }

    [RequestFormLimits(ValueCountLimit = 5)]
    public class Strict : EditOrder;

    [Fact]
    public async Task Explicit_limit_of_the_app_wins_and_a_form_too_large_for_it_is_logged()
    {
        await using var byPage = Site.Of<Strict>("Order");
        await using var byApp = Site.Of<EditOrder>("Order")
            .With(s => s.Setup = services => services.Configure<FormOptions>(form => form.ValueCountLimit = 5));

        foreach (var site in new[] { byPage, byApp })
        {
            var reply = await (await site.OpenAsync()).SubmitAsync();
            Assert.Equal(HttpStatusCode.BadRequest, reply.Status);
            Assert.Contains("count limit 5 exceeded", reply.Body, StringComparison.Ordinal);
            Assert.Contains(site.Logs, line => line.Contains("too large to post back", StringComparison.Ordinal));
        }
    }

    [Theory]
    [InlineData("multipart/form-data; boundary=x", "--x\r\nContent-Disposition: form-data; name=a\r\n\r\ncut off")]
    [InlineData("multipart/form-data", "no boundary")]
    [InlineData("application/x-www-form-urlencoded", "name=a%00b")]
    [InlineData("application/x-www-form-urlencoded", "name=a&tags[=1")]
    public async Task Unreadable_form_is_never_taken_for_no_changes(string type, string text)
    {
        await using var site = Site.Of<Binding.UnsealedTests.ApiModel>();
        using var body = new ByteArrayContent(Encoding.UTF8.GetBytes(text));
        body.Headers.Add("Content-Type", type);

        var reply = await site.Visitor.SendAsync(HttpMethod.Patch, "/Edit/1", body);

        Assert.Equal(HttpStatusCode.BadRequest, reply.Status);
        Assert.Contains("could not be read", reply.Body, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("MaxDepth", 16)]
    [InlineData("MaxBodySize", 0)]
    public async Task Limits_hold_for_JSON(string limit, int depth)
    {
        await using var site = Site.Of<Binding.UnsealedTests.EditNode>().With(s => s.Options = options => options.MaxBodySize = 1000);
        site.Probe.Seen = new Binding.UnsealedTests.Node();

        var reply = await site.Visitor.PatchAsync("/Edit", string.Concat(Enumerable.Repeat("{\"child\":", depth))
            + $"{{\"a\":\"{new string('a', depth > 0 ? 1 : 1000)}\"}}" + new string('}', depth));

        Assert.EndsWith($"PrebindOptions.{limit}.", reply.Body, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Huge_index_is_just_a_label()
    {
        await using var site = Site.Of<EditOrder>("Order");

        await (await site.OpenAsync()).SaveAsync(("Order.Lines[2000000000].Text", "far"), ("Order.Lines[99999999999999999999].Text", "farther"));

        Assert.Equal(["one", "two", "three", "far", "farther"], site.Lines().Select(line => line.Text));
    }
}
