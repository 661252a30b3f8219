using Microsoft.Data.Sqlite;
using Prebind.Testing;

namespace EndToEnd;

/// <summary>Converts an app of scaffolded pages with the commands of docs/converting.md, and saves through its unchanged views.</summary>
[Collection(nameof(LocalFeed))]
public sealed class ConversionTests(LocalFeed feed)
{
    private const string TractorId = "0199c3a0-0000-7000-8000-000000000001";

    private const string Program = $$"""
        using System.ComponentModel.DataAnnotations;
        using Microsoft.EntityFrameworkCore;
        using Prebind;

        var builder = WebApplication.CreateBuilder(args);
        builder.Services.AddSqlite<FarmDb>("Data Source=farm.db");
        builder.Services.AddRazorPages().AddPrebind();
        var app = builder.Build();
        var db = app.Services.CreateScope().ServiceProvider.GetRequiredService<FarmDb>();
        db.Database.EnsureCreated();
        Barn[] barns = [new() { Id = 1 }, new() { Id = 2 }];
        db.AddRange([.. barns, new Tractor { Id = new("{{TractorId}}") }, new Cow { Barn = barns[0] }, new Silo(), new Hen { Barn = barns[0] }]);
        db.SaveChanges();
        app.MapStaticAssets();
        app.MapRazorPages();
        app.Run();

        public class FarmDb(DbContextOptions<FarmDb> options) : DbContext(options)
        {
            protected override void OnModelCreating(ModelBuilder model)
            {
                Array.ForEach([typeof(Apiary), typeof(Barn), typeof(Tractor), typeof(Cow), typeof(Hen)], type => model.Entity(type));
                model.Entity<Silo>().Property(silo => silo.RowVersion).HasDefaultValueSql("randomblob(8)");
            }
        }

        public class Named
        {
            [Required, StringLength(5)] public string Name { get; set; } = "old";
            public string? Note { get; set; } = "kept";
        }

        public class Apiary : Named { public int Id { get; set; } }
        public class Barn : Named { public int Id { get; set; } }
        public class Tractor : Named { public Guid Id { get; set; } }
        public class Cow : Named { public int Id { get; set; } public int BarnId { get; set; } public Barn Barn { get; set; } = null!; }
        public class Silo : Named { public int Id { get; set; } [Timestamp] public byte[]? RowVersion { get; set; } }
        #nullable disable
        public class Hen : Named { public int Id { get; set; } public int BarnId { get; set; } public Barn Barn { get; set; } }
        """;

    private static readonly Scaffolder[] Pages =
    [
        new("Barn"), new("Tractor", "Guid"), new("Cow") { Parent = "Barn" }, new("Silo") { HasRowVersion = true },
        new("Hen") { Parent = "Barn", IsOld = true },
    ];

    [Fact]
    public async Task One_command_converts_each_page_that_it_understands_and_each_then_saves()
    {
        var app = await CreateAppAsync();
        var edited = new Scaffolder("Apiary") { OwnCode = "Apiary.Note = \"edited\";" }.WriteTo(app);
        var before = await File.ReadAllTextAsync(edited);
        var models = Array.ConvertAll(Pages, page => page.WriteTo(app));

        var guide = await File.ReadAllTextAsync(Repository.PathOf("docs/converting.md"));
        foreach (var command in guide.Split('\n').Where(line => line.StartsWith("dotnet format", StringComparison.Ordinal)))
        {
            await Dotnet.RunAsync(app, command.Split('#')[0].Trim().Split(' ')[1..]);
        }

        Assert.Equal(before, await File.ReadAllTextAsync(edited));
        Assert.All(models, model => Assert.DoesNotContain("Attach", File.ReadAllText(model), StringComparison.Ordinal));
        Assert.Contains("options.Strict = true", await File.ReadAllTextAsync(Path.Combine(app, "Program.cs")), StringComparison.Ordinal);
        await Dotnet.RunAsync(app, ["build", "-p:TreatWarningsAsErrors=true", "-p:WarningsNotAsErrors=NU1900"]);
        using var server = await Server.StartAsync(app, "bin/Debug/net10.0/Farm.dll");
        using var client = new HttpClient { BaseAddress = server.Address };
        foreach (var page in Pages)
        {
            await SaveAsync(client, app, page);
        }
    }

    private static async Task SaveAsync(HttpClient client, string app, Scaffolder page)
    {
        var (entity, url) = (page.Entity, $"/{page.Entity}s/Edit");
        var form = await client.OpenFormAsync($"{url}?id={(page.KeyType == "Guid" ? TractorId : "1")}");
        var refusal = await form.Set($"{entity}.Name", "too long").SubmitAsync();
        Assert.Single(refusal.FieldErrors[$"{entity}.Name"]);

        // The scaffolded page has lost its select list at this point.
        form = refusal.GetForm().Set($"{entity}.Name", "new");
        var reply = await (page.Parent is null ? form : form.Choose($"{entity}.BarnId", "2")).SubmitAsync();

        Assert.Equal(("/", 0), (reply.Url.AbsolutePath, reply.Errors.Count));
        Assert.Equal(HttpStatusCode.NotFound, (await client.GetAsync(url)).StatusCode);
        await using var db = new SqliteConnection($"Data Source={Path.Combine(app, "farm.db")};Pooling=False");
        await db.OpenAsync();
        await using var query = new SqliteCommand($"SELECT Name || Note || {(page.Parent is null ? "2" : "BarnId")} FROM {entity} ORDER BY Id", db);
        Assert.Equal("newkept2", await query.ExecuteScalarAsync());
    }

    private async Task<string> CreateAppAsync()
    {
        var folder = feed.CreateFolder("conversion");
        var app = Path.Combine(folder, "Farm");
        await Dotnet.RunAsync(folder, ["new", "webapp", "-o", "Farm", "--no-restore"]);
        await Dotnet.RunAsync(app, ["add", "package", "Microsoft.EntityFrameworkCore.Sqlite", "--version", "10.0.15", "--no-restore"]);
        await feed.InstallAsync(app, "Prebind");
        await File.WriteAllTextAsync(Path.Combine(app, "Program.cs"), Program);
        await File.AppendAllTextAsync(Path.Combine(app, "Pages/_ViewImports.cshtml"), "@addTagHelper *, Prebind\n");
        return app;
    }
}
