[assembly: CollectionBehavior(MaxParallelThreads = 2)]

namespace EndToEnd.Support;

/// <summary>One browser for a class of tests. It is the one that <c>PREBIND_BROWSER</c> names, or one on the PATH.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private IPlaywright? _playwright;

    public IBrowser Browser { get; private set; } = null!;

    public async Task InitializeAsync()
    {
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var path = Environment.GetEnvironmentVariable("PREBIND_BROWSER")
            ?? Names.SelectMany(name => folders.Select(folder => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        if (!File.Exists(path))
        {
            throw new InvalidOperationException("The browser tests need Chromium. Put it on the PATH, or set PREBIND_BROWSER to its path.");
        }

        _playwright = await Playwright.CreateAsync();
        Browser = await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = path,

            // Users have this cache, and it restores a page with the seal that it has already posted.
            IgnoreDefaultArgs = ["--disable-back-forward-cache"],
            Args = ["--disable-background-networking", "--disable-component-update",
                "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
        SetDefaultExpectTimeout(15_000);
    }

    public async Task DisposeAsync()
    {
        await (Browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }
}
