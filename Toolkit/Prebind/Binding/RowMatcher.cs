using Prebind.Metadata;
using Prebind.Sealing;
using Prebind.Seals;

namespace Prebind.Binding;

/// <summary>Finds a sealed row among this parent's loaded children, and nowhere else.</summary>
internal sealed class RowMatcher(Subject subject, object?[] items, SealedCollection shown)
{
    private Dictionary<string, int>? _indexes;

    /// <summary>The row's index now, or -1 where it is gone.</summary>
    public int IndexOf(SealedRow row)
    {
        // Nearly always it still stands where it stood.
        var index = Labels.IndexOf(row.Label);
        if (index >= 0 && index < items.Length && items[index] is { } item && subject.KeyOf(item) == row.Key)
        {
            return index;
        }

        return (_indexes ??= MatchAll()).GetValueOrDefault(row.Key!, -1);
    }

    private Dictionary<string, int> MatchAll()
    {
        var indexes = new Dictionary<string, int>();
        var keyless = new SortedDictionary<int, string>();
        foreach (var (index, item) in items.Index().Where(pair => pair.Item is not null))
        {
            if (subject.KeyOf(item!) is { } key)
            {
                indexes.TryAdd(key, index);
            }
            else
            {
                keyless[index] = subject.ContentOf(item!);
            }
        }

        // A row without a key is known by its contents: first at its old place, then anywhere. If nothing has its contents but
        // the collection has kept its length, someone edited it in place, and its fields merge like any others.
        var wanted = shown.Rows
            .Select(row => row.Key is { } key && Subject.IsContentKey(key, out var index, out var content)
                ? (Key: key, Index: index, Content: content)
                : default)
            .Where(row => row.Key is not null).ToList();
        Claim(row => keyless.GetValueOrDefault(row.Index) == row.Content ? row.Index : -1);
        var byContent = keyless.GroupBy(pair => pair.Value, pair => pair.Key).ToDictionary(group => group.Key, group => new Queue<int>(group));
        var unmoved = wanted.Count;
        Claim(row => byContent.GetValueOrDefault(row.Content)?.TryDequeue(out var index) == true ? index : -1);
        if (items.Length == shown.Count && wanted.Count == unmoved)
        {
            Claim(row => keyless.ContainsKey(row.Index) ? row.Index : -1);
        }

        return indexes;

        void Claim(Func<(string Key, int Index, string Content), int> find) =>
            wanted.RemoveAll(row => find(row) is >= 0 and var index && keyless.Remove(index) && indexes.TryAdd(row.Key, index));
    }
}
