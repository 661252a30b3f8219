namespace DemoSite.Layout;

/// <summary>What the layout says after a save.</summary>
public sealed record Notice(string Text, string[] Changed)
{
    private const int MostListed = 12;

    public static Notice Saved(string what, ChangeSet changes) => changes.Changes.Count == 0
        ? new($"Nothing changed for {what}.", [])
        : new($"Saved {what}.", [.. changes.Changes.Take(MostListed)
            .Select(change => change.Path), .. changes.Changes.Count > MostListed ? ["…"] : Array.Empty<string>()]);
}
