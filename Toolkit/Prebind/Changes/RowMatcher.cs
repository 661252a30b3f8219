using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Changes;

/// <summary>Finds a sealed row among this parent's loaded children, and nowhere else.</summary>
internal sealed class RowMatcher(LoadedObject loaded, object?[] items, SealedCollection shown)
{
    private Dictionary<string, int>? _indexes;

    /// <summary>The row's index now, or -1 where it is gone.</summary>
    public int IndexOf(SealedRow row)
    {
        // Nearly always it still stands where it stood.
        var index = Labels.IndexOf(row.Label);
        if (index >= 0 && index < items.Length && items[index] is { } item && loaded.KeyOf(item) == row.Key)
        {
            return index;
        }

        _indexes ??= MatchAll();
        return _indexes.GetValueOrDefault(row.Key!, -1);
    }

    private Dictionary<string, int> MatchAll()
    {
        var indexes = new Dictionary<string, int>();
        var keyless = new SortedDictionary<int, string>();
        foreach (var (index, item) in items.Index().Where(pair => pair.Item is not null))
        {
            if (loaded.KeyOf(item!) is { } key)
            {
                indexes.TryAdd(key, index);
            }
            else
            {
                keyless[index] = loaded.ContentOf(item!);
            }
        }

        MatchByContent(keyless, indexes);
        return indexes;
    }

    /// <summary>
    /// A row without a key is known by its values: first at its old place, then anywhere. If nothing has its values but the
    /// collection has kept its length, someone edited it in place, and its fields merge like any others.
    /// </summary>
    private void MatchByContent(SortedDictionary<int, string> unclaimed, Dictionary<string, int> indexes)
    {
        var wanted = new List<KeylessRow>();
        foreach (var row in shown.Rows)
        {
            if (LoadedObject.ReadContentKey(row.Key) is { } key)
            {
                wanted.Add(new KeylessRow(row.Key!, key.Index, key.Content));
            }
        }

        wanted.RemoveAll(row => unclaimed.GetValueOrDefault(row.Index) == row.Content && Claim(row, row.Index));
        var byContent = unclaimed.GroupBy(pair => pair.Value, pair => pair.Key)
            .ToDictionary(alike => alike.Key, alike => new Queue<int>(alike));
        var moved = wanted.RemoveAll(row =>
            byContent.TryGetValue(row.Content, out var free) && free.TryDequeue(out var at) && Claim(row, at));
        if (items.Length == shown.Count && moved == 0)
        {
            wanted.RemoveAll(row => Claim(row, row.Index));
        }

        bool Claim(KeylessRow row, int index) => unclaimed.Remove(index) && indexes.TryAdd(row.Key, index);
    }

    private sealed record KeylessRow(string Key, int Index, string Content);
}
