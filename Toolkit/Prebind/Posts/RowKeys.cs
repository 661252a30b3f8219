using Microsoft.AspNetCore.Http;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Posts;

/// <summary>A row that posts its key is that row, whatever label a script has given it. Only the sealed rows can be meant.</summary>
internal sealed class RowKeys(IFormCollection form)
{
    private Dictionary<string, ILookup<string, string>>? _labels;

    /// <summary>Gives each sealed row the label under which its key is posted.</summary>
    /// <param name="collection">The rows.</param>
    /// <param name="name">What their names begin with in the post, up to the bracket.</param>
    public void Identify(PostedCollection collection, ReadOnlySpan<char> name)
    {
        collection.IsIdentified = true;
        if (collection.Rows.Find(row => !row.IsAdded) is not { } sample || !Array.Exists(sample.Sealed.Fields, IsKey))
        {
            return;
        }

        var posted = PostedKeys(name.ToString(), [.. sample.Sealed.Fields.Where(IsKey).Select(field => field.Control)]);
        var inPlace = collection.Rows.Where(row => posted.GetValueOrDefault(row.Label)?.Digest == DigestOf(row)).ToHashSet();
        foreach (var row in inPlace)
        {
            posted.Remove(row.Label);
        }

        if (posted.Count > 0)
        {
            Relabel(collection, posted, inPlace);
        }
    }

    private static bool IsKey(SealedField field) => field.Control.IsKey;

    private static ulong DigestOf(PostedRow row) => Combine(row.Sealed.Fields.Where(IsKey).Select(field => field.Shown));

    private static ulong Combine(IEnumerable<ulong> parts) => parts.Aggregate(Digest.Empty, Digest.Combine);

    // Scripts give a new row an empty key, a zero, or a negative number.
    private static bool NamesNoRow(string? key) => string.IsNullOrEmpty(key) || key[0] == '-' || !key.AsSpan().ContainsAnyExcept('0', '-');

    /// <param name="collection">The rows.</param>
    /// <param name="posted">The labels whose keys are not those that were shown under them.</param>
    /// <param name="inPlace">The other labels' rows.</param>
    private static void Relabel(PostedCollection collection, Dictionary<string, PostedKey> posted, HashSet<PostedRow> inPlace)
    {
        var stored = collection.Rows.FindAll(row => !row.IsAdded);
        var byKey = stored.DistinctBy(DigestOf).ToDictionary(DigestOf);
        var byLabel = stored.ToLookup(row => row.Label, StringComparer.OrdinalIgnoreCase);
        var moved = new Dictionary<PostedRow, string>();
        var unknown = new List<string>();
        foreach (var (label, key) in posted)
        {
            if (key.NamesNoRow || !byKey.TryGetValue(key.Digest, out var row))
            {
                unknown.Add(label);
            }
            else if (inPlace.Contains(row) || !moved.TryAdd(row, label))
            {
                Contradict(collection, label);
            }
        }

        // A stored row's label may pass to a new row. It may not come with the key of a row that the form never showed.
        foreach (var label in unknown.Where(byLabel.Contains))
        {
            var isFree = posted[label].NamesNoRow || byLabel[label].All(moved.ContainsKey);
            if (!isFree || collection.Sealed.Template is null)
            {
                Contradict(collection, label);
            }
        }

        var taken = moved.Values.ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var row in collection.Rows.Where(row => !inPlace.Contains(row)))
        {
            var hasLostLabel = taken.Contains(row.Label) || (!row.IsAdded && posted.ContainsKey(row.Label));
            row.Label = moved.GetValueOrDefault(row) ?? (hasLostLabel ? "" : row.Label);
        }
    }

    private static void Contradict(PostedCollection collection, string label)
    {
        collection.Contradictions ??= new(StringComparer.OrdinalIgnoreCase);
        collection.Contradictions[label] = [];
    }

    private Dictionary<string, PostedKey> PostedKeys(string collection, Control[] controls)
    {
        var keys = new Dictionary<string, PostedKey>(StringComparer.OrdinalIgnoreCase);
        foreach (var label in LabelsWith(controls[0].Name)[collection])
        {
            var texts = Array.ConvertAll(controls, control => form[$"{collection}[{label}].{control.Name}"]);
            var digest = Combine(controls.Zip(texts, (control, text) => BrowserValue.DigestOf(control.Kind, text)));
            keys[label] = new PostedKey(digest, Array.TrueForAll(texts, text => NamesNoRow(text)));
        }

        return keys;
    }

    /// <summary>The labels under which a field of this name is posted, by their collection.</summary>
    private ILookup<string, string> LabelsWith(string field)
    {
        _labels ??= [];
        if (!_labels.TryGetValue(field, out var labels))
        {
            var ending = $"].{field}";
            labels = form.Keys.Where(name => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
                .Select(name => name[..^ending.Length])
                .Where(row => row.Contains('['))
                .ToLookup(row => row[..row.LastIndexOf('[')], row => row[(row.LastIndexOf('[') + 1)..], StringComparer.OrdinalIgnoreCase);
            _labels[field] = labels;
        }

        return labels;
    }

    private sealed record PostedKey(ulong Digest, bool NamesNoRow);
}
