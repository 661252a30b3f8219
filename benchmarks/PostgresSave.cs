namespace Benchmarks;

/// <summary>A one-row save on the PostgreSQL server that <c>PREBIND_POSTGRES</c> names, over a <see cref="SlowLink"/>.</summary>
public static class PostgresSave
{
    private const int Posts = 100;

    public static async Task PrintAsync()
    {
        if (Environment.GetEnvironmentVariable("PREBIND_POSTGRES") is not { } server)
        {
            Console.WriteLine("PostgreSQL is not measured. Run benchmarks/run.sh, which starts a server.");
            return;
        }

        using SlowLink stockLink = new(server), prebindLink = new(server);
        await using App without = new(addsPrebind: false, postgres: stockLink.ConnectionString);
        await using App with = new(postgres: prebindLink.ConnectionString);
        var stock = await RequestBenchmarks.PostAsync(without, "/CustomerStock/1");
        var prebind = await RequestBenchmarks.PostAsync(with, "/Customer/1");
        await PairedRounds.PrintAsync("POST 20 fields, PostgreSQL at 1 ms", stock, prebind);
        Console.WriteLine(
            $"Round trips of that POST: stock {await RoundTripsAsync(stock, stockLink):F2}, "
            + $"Prebind {await RoundTripsAsync(prebind, prebindLink):F2}");
        without.Use(db => db.Database.EnsureDeleted());
        with.Use(db => db.Database.EnsureDeleted());
    }

    private static async Task<double> RoundTripsAsync(Func<Task> post, SlowLink link)
    {
        var before = link.RoundTrips;
        for (var i = 0; i < Posts; i++)
        {
            await post();
        }

        return (link.RoundTrips - before) / (double)Posts;
    }
}
