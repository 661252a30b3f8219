using System.Text;

namespace Toolkit.Tests.Security;

/// <summary>Large posts, one after another. They measure the whole process, so they run alone; <c>test.sh</c> gives them a 512 MB heap.</summary>
[Collection(nameof(MemoryTests))]
[CollectionDefinition(nameof(MemoryTests), DisableParallelization = true)]
public class MemoryTests
{
    private const long Megabyte = 1024 * 1024;

    [Theory]
    [InlineData("Order.Lines[{0}].Text", false)]
    [InlineData("Order.Lines[{0}].Quantity", true)]
    public async Task Rows_shown_again_allocate_in_step_with_their_number(string name, bool hasSeal)
    {
        await using var site = Start(Site.Of<EditOrder>("Order"));
        var form = await site.OpenAsync();

        await AllocatedAsync(10);
        var (few, many) = (await AllocatedAsync(200), await AllocatedAsync(800));

        Assert.InRange(many, 0, Math.Min(few * 5, 100 * Megabyte));

        async Task<long> AllocatedAsync(int rows)
        {
            var fields = Enumerable.Range(3, rows).Select(row => $"{string.Format(null, name, row)}=x");
            var before = GC.GetTotalAllocatedBytes(precise: true);
            Assert.Equal(HttpStatusCode.OK, await PostAsync(site, form, string.Join('&', fields), hasSeal));
            return GC.GetTotalAllocatedBytes(precise: true) - before;
        }
    }

    [Theory]
    [InlineData("Person.Name", 3.9, true, 200)]
    [InlineData("Person.Notes", 3.9, true, 200)]
    [InlineData("Person.Age", 3.9, true, 200)]
    [InlineData("Person.Name", 3.9, false, 200)]
    [InlineData("Person.Name", 9, true, 413)]
    [InlineData("Person.Notes", 9, false, 413)]
    [InlineData("Person.Bio", 9, true, 413)]
    public async Task Form_full_of_quotation_marks_leaves_little_behind(string name, double megabytes, bool hasSeal, int status)
    {
        await using var site = Start(Site.Of<EditPerson>("Person"));
        var form = await site.OpenAsync();
        var before = Held();

        Assert.Equal(status, (int)await PostAsync(site, form, $"{name}={new string('"', (int)(megabytes * Megabyte))}", hasSeal));

        await site.OpenAsync();
        Assert.InRange(Held() - before, long.MinValue, 64 * Megabyte);
    }

    [Fact]
    public async Task Stored_text_of_that_size_is_shown()
    {
        await using var site = Start(Site.Of<EditPerson>("Person"));
        var form = await site.OpenAsync();
        var quotes = $"Person.Bio={new string('"', 3_900_000)}";
        Assert.Equal(HttpStatusCode.Redirect, await PostAsync(site, form, quotes, hasSeal: true));
        var before = Held();

        Assert.Equal(HttpStatusCode.OK, await DrainAsync(site, new(HttpMethod.Get, "/Edit/1")));

        await site.OpenAsync("/Edit/2");
        Assert.InRange(Held() - before, long.MinValue, 64 * Megabyte);
    }

    [Fact]
    public async Task JSON_of_zeros_is_refused_before_it_is_parsed()
    {
        await using var site = Start(Site.Of<Binding.UnsealedTests.ApiModel>());
        await site.Visitor.PatchAsync("/Edit/1", "{}");
        var json = Encoding.ASCII.GetBytes($"{{\"nicknames\":[{new StringBuilder().Insert(0, "0,", 4_500_000)}0]}}");
        var before = GC.GetTotalAllocatedBytes(precise: true);

        var status = await DrainAsync(
            site, new(HttpMethod.Patch, "/Edit/1") { Content = new ByteArrayContent(json) { Headers = { ContentType = new("application/json") } } });

        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.InRange(GC.GetTotalAllocatedBytes(precise: true) - before, 0, 100 * Megabyte);
    }

    [Theory]
    [InlineData(1000, true, 200)]
    [InlineData(1997, true, 413)]
    [InlineData(1997, false, 200)]
    public async Task Invalid_rows_with_a_long_select_are_shown_again_or_refused(int rows, bool hasSeal, int status)
    {
        await using var site = Start(Site.Of<EditOrder>("OrderWithChoices"));
        var form = await site.OpenAsync();

        var fields = Enumerable.Range(3, rows).Select(row => $"Order.Lines[{row}].Quantity=x&Order.Lines[{row}].OriginId=1");

        Assert.Equal(status, (int)await PostAsync(site, form, string.Join('&', fields), hasSeal));
        Assert.Equal(3, site.Lines().Count);
    }

    private static Site Start(Site site)
    {
        site.UseKestrel(0);
        return site;
    }

    private static long Held() => GC.GetTotalMemory(forceFullCollection: true);

    private static Task<HttpStatusCode> PostAsync(Site site, Screen form, string fields, bool hasSeal)
    {
        var body = $"__RequestVerificationToken={form["__RequestVerificationToken"]}&__Prebind={(hasSeal ? form["__Prebind"] : "")}&{fields}";
        var content = new ByteArrayContent(Encoding.ASCII.GetBytes(body)) { Headers = { ContentType = new("application/x-www-form-urlencoded") } };
        return DrainAsync(site, new(HttpMethod.Post, "/Edit/1") { Content = content });
    }

    /// <summary>Reads the reply to its end and keeps none of it, since the client shares the server's heap.</summary>
    private static async Task<HttpStatusCode> DrainAsync(Site site, HttpRequestMessage request)
    {
        using (request)
        {
            using var reply = await site.Visitor.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead);
            await reply.Content.CopyToAsync(Stream.Null);
            return reply.StatusCode;
        }
    }
}
