using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace EndToEnd;

/// <summary>Follows the README's quick start as a new user would, in a folder outside the checkout.</summary>
[Collection(nameof(LocalFeed))]
public sealed class PackageTests(LocalFeed feed)
{
    [Fact]
    public void Packages_hold_their_manual_their_symbols_and_the_analyzer()
    {
        foreach (var package in LocalFeed.Packages)
        {
            var path = Path.Combine(feed.Feed, $"{package}.{feed.Version}");
            Assert.Subset(EntriesOf(path + ".nupkg"), new HashSet<string> { "README.md", $"lib/net10.0/{package}.xml" });
            Assert.Contains($"lib/net10.0/{package}.pdb", EntriesOf(path + ".snupkg"));
        }

        Assert.Equal(LocalFeed.Packages.Count, Directory.GetFiles(feed.Feed, "*.nupkg").Length);
        Assert.Subset(
            EntriesOf(Path.Combine(feed.Feed, $"Prebind.{feed.Version}.nupkg")),
            new HashSet<string> { "analyzers/dotnet/cs/Prebind.Analyzers.dll", "analyzers/dotnet/cs/Prebind.CodeFixes.dll" });
    }

    [Fact]
    public async Task Packages_from_a_local_feed_give_a_safe_edit_page_that_can_be_tested_and_published()
    {
        var folder = feed.CreateFolder("packages");
        var app = await CreateAppAsync(folder);
        await feed.InstallAsync(app, "Prebind");
        await feed.InstallAsync(app, "Prebind.AutoMapper");
        await File.WriteAllTextAsync(
            Path.Combine(app, "Typo.cs"), "class Typo { void M([Prebind.BindOnto(Only = [\"Nmae\"])] Product product) { } }");

        Assert.Contains("PB0001", await Dotnet.RunAsync(app, ["build"]), StringComparison.Ordinal);
        await EditAsync(app, "bin/Debug/net10.0/Shop.dll");

        await Dotnet.RunAsync(app, ["publish", "-o", "../published", "--no-restore"]);
        await EditAsync(Path.Combine(folder, "published"), "Shop.dll");

        Assert.EndsWith("Stored: Teapot 12.5\nUnstored: 0\nStored: Urn 12.5", (await TestAsync(folder)).Trim(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Project_reference_to_a_clone_gives_the_same_page()
    {
        var app = await CreateAppAsync(feed.CreateFolder("reference"));

        await Dotnet.RunAsync(app, ["add", "reference", Path.Combine(feed.Clone, "Toolkit/Prebind/Prebind.csproj")]);
        await Dotnet.RunAsync(app, ["build"]);

        await EditAsync(app, "bin/Debug/net10.0/Shop.dll");
    }

    private static HashSet<string> EntriesOf(string package)
    {
        using var archive = ZipFile.OpenRead(package);
        return [.. archive.Entries.Select(entry => entry.FullName)];
    }

    private static async Task EditAsync(string folder, string program)
    {
        using var server = await Server.StartAsync(folder, program);
        var visitor = Server.NewVisitor();
        await (await visitor.OpenAsync(server.Url("/Edit"))).Set("Product.Name", "Kettle").Set("Product.Price", "19.9949").SaveAsync();

        var form = (await visitor.OpenAsync(server.Url("/Edit/1"))).Set("Product.Name", "Copper kettle");
        var refusal = await form.FailAsync(("Product.Created", "2001-01-01"));
        await refusal.SaveAsync();

        Assert.Contains("data-prebind-rows", await visitor.Client.GetStringAsync(server.Url("/_prebind/rows.js")), StringComparison.Ordinal);
        await using var db = new SqliteConnection($"Data Source={Path.Combine(folder, "shop.db")};Pooling=False");
        await db.OpenAsync();
        await using var query = new SqliteCommand("SELECT Name || ' ' || Price || ' ' || (Created > '2020') FROM Products", db);
        Assert.Equal("Copper kettle 19.9949 1", await query.ExecuteScalarAsync());
    }

    private static async Task<string> CreateAppAsync(string folder)
    {
        var app = Path.Combine(folder, "Shop");
        var guide = await File.ReadAllTextAsync(Repository.PathOf("README.md"));
        await Dotnet.RunAsync(folder, ["new", "webapp", "-o", "Shop", "--no-restore"]);
        await Dotnet.RunAsync(app, [.. Regex.Match(guide, "dotnet (add package Microsoft.*)").Groups[1].Value.Split(' '), "--no-restore"]);
        await File.AppendAllTextAsync(
            Path.Combine(app, "Pages/_ViewImports.cshtml"), Regex.Match(guide, "`(@addTagHelper.*?)`").Groups[1].Value + "\n");
        var files = Regex.Matches(guide, @"<!-- e2e/QuickStart/(\S+) -->\n```\w+\n(.*?)```", RegexOptions.Singleline);
        Assert.Equal(3, files.Count);
        foreach (Match file in files)
        {
            await File.WriteAllTextAsync(Path.Combine(app, file.Groups[1].Value), file.Groups[2].Value);
        }

        return app;
    }

    /// <summary>Tests the app from a project with Prebind.Testing and no test framework, and returns what that prints.</summary>
    private async Task<string> TestAsync(string folder)
    {
        var tests = Path.Combine(folder, "ShopTests");
        await Dotnet.RunAsync(folder, ["new", "console", "-o", "ShopTests", "--no-restore"]);
        await Dotnet.RunAsync(tests, ["add", "reference", "../Shop/Shop.csproj"]);
        await Dotnet.RunAsync(tests, ["add", "package", "Microsoft.AspNetCore.Mvc.Testing", "--version", "10.0.15", "--no-restore"]);
        await feed.InstallAsync(tests, "Prebind.Testing");
        File.Copy(Repository.PathOf("e2e/QuickStart/Tests/Program.cs"), Path.Combine(tests, "Program.cs"), overwrite: true);
        await Dotnet.RunAsync(tests, ["build"]);
        return await Dotnet.RunAsync(Path.Combine(tests, "bin/Debug/net10.0"), ["ShopTests.dll"]);
    }
}
