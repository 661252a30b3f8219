namespace EndToEnd.Support;

/// <summary>A clone of the last commit, as a user would get it, and its packages in a feed. All is outside the checkout.</summary>
public sealed class LocalFeed : IAsyncLifetime
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("prebind-");

    public static IReadOnlyList<string> Packages { get; } = ["Prebind", "Prebind.AutoMapper", "Prebind.Testing"];

    /// <summary>One of its own, because NuGet would otherwise take an earlier run's package from its cache.</summary>
    public string Version { get; } = $"0.0.0-test.{DateTime.UtcNow.Ticks}";

    public string Clone => Path.Combine(_folder.FullName, "prebind");

    public string Feed => Path.Combine(_folder.FullName, "feed");

    public async Task InitializeAsync()
    {
        await Dotnet.RunAsync(_folder.FullName, ["clone", "--depth=1", new Uri(Repository.Root).AbsoluteUri, "prebind"], "git");
        await Dotnet.RunAsync(Clone, ["pack", "-o", Feed, $"-p:Version={Version}"]);
    }

    /// <summary>A folder whose projects restore from the feed.</summary>
    public string CreateFolder(string name)
    {
        var folder = _folder.CreateSubdirectory(name).FullName;
        File.WriteAllText(
            Path.Combine(folder, "Directory.Build.props"),
            $"<Project><PropertyGroup><RestoreAdditionalProjectSources>{Feed}</RestoreAdditionalProjectSources></PropertyGroup></Project>");
        return folder;
    }

    public Task InstallAsync(string project, string package) =>
        Dotnet.RunAsync(project, ["add", "package", package, "--version", Version, "--no-restore"]);

    public async Task DisposeAsync()
    {
        var cache = (await Dotnet.RunAsync(_folder.FullName, ["nuget", "locals", "global-packages", "--list"])).Split(": ", 2)[1].Trim();
        foreach (var cached in Packages.Select(package => Path.Combine(cache, package.ToLowerInvariant(), Version)).Where(Directory.Exists))
        {
            Directory.Delete(cached, recursive: true);
        }

        _folder.Delete(recursive: true);
    }
}

[CollectionDefinition(nameof(LocalFeed))]
public sealed class LocalFeedUsers : ICollectionFixture<LocalFeed>;
