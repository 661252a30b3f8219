using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;

namespace Prebind.Rendering;

/// <summary>Before a post is shown again by its names alone: gives each posted row the label of the shown row that has its key.</summary>
internal static class EchoLabels
{
    public static IFormCollection Match(IFormCollection post, IEnumerable<ShownRow> roots)
    {
        // A row comes before the rows within it, so those have their parent's new label by the time they are matched.
        foreach (var collection in roots.SelectMany(root => root.All()).SelectMany(row => row.Collections))
        {
            post = Match(post, collection);
        }

        return post;
    }

    private static ShownField KeyOf(ShownRow row) =>
        row.Fields.Find(field => !field.Field.IsEditable && field.Path.Steps.SequenceEqual(row.Type.Key.TakeLast(1)));

    private static IFormCollection Match(IFormCollection post, ShownCollection collection)
    {
        var keyed = collection.Rows.Where(row => row.Instance is not null).Select(row => (row.Label, Key: KeyOf(row)))
            .Where(row => row.Key.Name is not null).ToList();
        if (keyed.Count == 0)
        {
            return post;
        }

        var ending = $"].{keyed[0].Key.Name}";
        var start = keyed[0].Key.Field.Name[..^(keyed[0].Label.Length + ending.Length)];
        var shown = keyed.DistinctBy(row => row.Key.Field.Main.Value).ToDictionary(row => row.Key.Field.Main.Value, row => row.Label);
        var taken = keyed.Select(row => row.Label).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var labels = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, key) in post)
        {
            if (LabelIn(name, start) is { } label && name.Equals(start + label + ending, StringComparison.OrdinalIgnoreCase))
            {
                labels[label] = shown.Remove(key.ToString(), out var own) ? own : NewLabel(label, taken);
            }
        }

        // A row without a key must make way too, where a keyed one has come to its label.
        var occupied = labels.Values.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var renamed = new Dictionary<string, StringValues>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, values) in post)
        {
            var label = LabelIn(name, start);
            var next = label is null ? null : labels.GetValueOrDefault(label) ?? NewLabel(label, occupied);
            renamed[label is null ? name : start + next + name[(start.Length + label.Length)..]] = values;
        }

        return new FormCollection(renamed);
    }

    private static string NewLabel(string label, HashSet<string> taken) => taken.Contains(label) ? "new" + label : label;

    private static string? LabelIn(string name, string start)
    {
        var close = name.StartsWith(start, StringComparison.OrdinalIgnoreCase) ? name.IndexOf(']', start.Length) : -1;
        return close < 0 ? null : name[start.Length..close];
    }
}
