using System.Net;

namespace Benchmarks;

/// <summary>Whole requests over loopback, one at a time. The client runs in this process, so its time and allocations are in both sides.</summary>
public class RequestBenchmarks
{
    private App _with = null!;
    private App _without = null!;
    private Func<Task> _stock = null!;
    private Func<Task> _prebind = null!;

    [Params("POST 20 fields", "POST 200 rows", "GET 20 fields", "GET 200 rows", "GET plain page")]
    public string Work { get; set; } = "";

    /// <summary>Two posts that undo each other in one field, sent in turn, so that each of them is a real change to what its form showed.</summary>
    public static async Task<Func<Task>> PostAsync(App app, string url)
    {
        var bodies = new byte[2][];
        for (var i = 0; i < 3; i++)
        {
            using var form = new FormUrlEncodedContent(await app.FillAsync(url, name => name is "Input.City" or "Input.Lines[100].Quantity", i % 2));
            await SendAsync(bodies[i % 2] = await form.ReadAsByteArrayAsync());
        }

        var sent = 0;
        return () => SendAsync(bodies[++sent % 2]);

        async Task SendAsync(byte[] body)
        {
            using var content = new ByteArrayContent(body) { Headers = { ContentType = new("application/x-www-form-urlencoded") } };
            using var reply = await app.Client.PostAsync(url, content);
            if (reply.StatusCode != HttpStatusCode.Redirect)
            {
                throw new InvalidOperationException($"{url} did not save: {reply.StatusCode}");
            }
        }
    }

    public static void RequireSameRows(App first, App second)
    {
        if (Stored(first) != Stored(second))
        {
            throw new InvalidOperationException("Both pages must store the same.");
        }
    }

    [GlobalSetup]
    public async Task SetUpAsync()
    {
        (_with, _without) = (new(), new(addsPrebind: false));
        var page = Work.EndsWith("rows", StringComparison.Ordinal) ? "/Order" : "/Customer";
        (_stock, _prebind) = Work.EndsWith("page", StringComparison.Ordinal) ? (Get(_without, "/Plain"), Get(_with, "/Plain"))
            : Work.StartsWith("GET", StringComparison.Ordinal) ? (Get(_without, $"{page}Stock/1"), Get(_with, $"{page}/1"))
            : (await PostAsync(_without, $"{page}Stock/1"), await PostAsync(_with, $"{page}/1"));
        RequireSameRows(_with, _without);
    }

    [GlobalCleanup]
    public async Task CleanUpAsync()
    {
        await _with.DisposeAsync();
        await _without.DisposeAsync();
    }

    [Benchmark(Baseline = true)]
    public Task Stock() => _stock();

    [Benchmark]
    public Task Prebind() => _prebind();

    private static string Stored(App app) => app.Use(
        db => System.Text.Json.JsonSerializer.Serialize(new object[] { db.Customers.Single(), db.Orders.Include(order => order.Lines).Single() }));

    private static Func<Task> Get(App app, string url) => async () =>
    {
        using var reply = await app.Client.GetAsync(url, HttpCompletionOption.ResponseHeadersRead);
        await reply.EnsureSuccessStatusCode().Content.CopyToAsync(Stream.Null);
    };
}
