namespace DemoSite.Layout;

/// <summary>What the layout says after a save.</summary>
public sealed record Notice(string Text, string[] Changed)
{
    private const int MostListed = 12;

    public static Notice Saved(string what, ChangeSet changes)
    {
        var paths = changes.Changes.Select(change => change.Path).ToArray();
        return paths.Length == 0
            ? new($"Nothing changed for {what}.", [])
            : new($"Saved {what}.", paths.Length > MostListed ? [.. paths[..MostListed], "…"] : paths);
    }
}
