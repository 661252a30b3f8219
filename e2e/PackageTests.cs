using System.IO.Compression;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;

namespace EndToEnd;

/// <summary>Follows the README's quick start as a new user would, in a folder outside the checkout.</summary>
public sealed class PackageTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("prebind-");

    private string App => Path.Combine(_folder.FullName, "Shop");

    [Fact]
    public async Task Packages_from_a_local_feed_give_a_safe_edit_page_also_when_published()
    {
        // A version of its own, because NuGet would otherwise take an earlier run's package from its cache.
        var (clone, feed, version) = (await CloneAsync(), Path.Combine(_folder.FullName, "feed"), $"0.0.0-test.{DateTime.UtcNow.Ticks}");
        await Dotnet.RunAsync(clone, ["pack", "-o", feed, $"-p:Version={version}"]);
        Assert.Subset(
            EntriesOf(Path.Combine(feed, $"Prebind.{version}.nupkg")),
            new HashSet<string> { "README.md", "lib/net10.0/Prebind.xml",
                "analyzers/dotnet/cs/Prebind.Analyzers.dll", "analyzers/dotnet/cs/Prebind.CodeFixes.dll" });
        Assert.Subset(EntriesOf(Path.Combine(feed, $"Prebind.AutoMapper.{version}.nupkg")),
            new HashSet<string> { "README.md", "lib/net10.0/Prebind.AutoMapper.xml" });
        Assert.Equal(2, Directory.GetFiles(feed, "*.snupkg").Length);

        try
        {
            await CreateAppAsync();
            await Dotnet.RunAsync(App, ["add", "package", "Prebind", "--version", version, "--no-restore"]);
            await Dotnet.RunAsync(App, ["add", "package", "Prebind.AutoMapper", "--version", version, "--no-restore"]);
            await File.WriteAllTextAsync(
                Path.Combine(App, "Typo.cs"), "class Typo { void M([Prebind.BindOnto(Only = [\"Nmae\"])] Product product) { } }");
            var output = await Dotnet.RunAsync(App, ["build", $"-p:RestoreAdditionalProjectSources={feed}"]);
            Assert.Contains("PB0001", output, StringComparison.Ordinal);
            await EditAsync(App, "bin/Debug/net10.0/Shop.dll");

            await Dotnet.RunAsync(App, ["publish", "-o", "../published", "--no-restore"]);
            await EditAsync(Path.Combine(_folder.FullName, "published"), "Shop.dll");
        }
        finally
        {
            var cache = (await Dotnet.RunAsync(clone, ["nuget", "locals", "global-packages", "--list"])).Split(": ", 2)[1].Trim();
            Array.ForEach(Array.FindAll([Path.Combine(cache, "prebind", version), Path.Combine(cache, "prebind.automapper", version)],
                Directory.Exists), path => Directory.Delete(path, true));
        }
    }

    [Fact]
    public async Task Project_reference_to_a_clone_gives_the_same_page()
    {
        var clone = await CloneAsync();
        await CreateAppAsync();

        await Dotnet.RunAsync(App, ["add", "reference", Path.Combine(clone, "Toolkit/Prebind/Prebind.csproj")]);
        await Dotnet.RunAsync(App, ["build"]);

        await EditAsync(App, "bin/Debug/net10.0/Shop.dll");
    }

    public void Dispose() => _folder.Delete(recursive: true);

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

    /// <summary>Clones from a git URL. What is tested is the last commit, as a user would get it.</summary>
    private async Task<string> CloneAsync()
    {
        await Dotnet.RunAsync(_folder.FullName, ["clone", "--depth=1", new Uri(Repository.Root).AbsoluteUri, "prebind"], "git");
        return Path.Combine(_folder.FullName, "prebind");
    }

    private async Task CreateAppAsync()
    {
        var guide = await File.ReadAllTextAsync(Repository.PathOf("README.md"));
        await Dotnet.RunAsync(_folder.FullName, ["new", "webapp", "-o", "Shop", "--no-restore"]);
        await Dotnet.RunAsync(App, [.. Regex.Match(guide, "dotnet (add package Microsoft.*)").Groups[1].Value.Split(' '), "--no-restore"]);
        await File.AppendAllTextAsync(
            Path.Combine(App, "Pages/_ViewImports.cshtml"), Regex.Match(guide, "`(@addTagHelper.*?)`").Groups[1].Value + "\n");
        var files = Regex.Matches(guide, @"<!-- e2e/QuickStart/(\S+) -->\n```\w+\n(.*?)```", RegexOptions.Singleline);
        Assert.Equal(3, files.Count);
        foreach (Match file in files)
        {
            await File.WriteAllTextAsync(Path.Combine(App, file.Groups[1].Value), file.Groups[2].Value);
        }
    }
}
