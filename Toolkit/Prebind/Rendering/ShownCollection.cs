using System.Globalization;
using Prebind.Metadata;
using Prebind.Values;

namespace Prebind.Rendering;

/// <summary>
/// The rows that a rendered form shows of one collection. A row is the one whose key it shows, else the one at its index.
/// </summary>
internal sealed class ShownCollection(string name, MemberPath path, object?[] items)
{
    private readonly Dictionary<string, ShownRow> _byLabel = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<int> _claimed = [];
    private ILookup<string, int>? _byKey;

    public string Name => name;

    public MemberPath Path => path;

    public List<ShownRow> Rows { get; } = [];

    /// <param name="prefix">What the row's names begin with, up to the closing bracket.</param>
    /// <param name="label">What stands between its brackets.</param>
    /// <param name="keys">The keys on the form.</param>
    public ShownRow RowAt(ReadOnlySpan<char> prefix, ReadOnlySpan<char> label, RenderedKeys keys)
    {
        if (Rows.Count > 0 && label.SequenceEqual(Rows[^1].Label))
        {
            return Rows[^1];
        }

        var text = label.ToString();
        if (!_byLabel.TryGetValue(text, out var row))
        {
            var declared = path.Last.Shape.Element.Model;
            var index = Labels.IndexOf(label);
            if (text != Labels.Template && keys.Of(prefix, declared) is { } key)
            {
                index = IndexOf(key, index);
            }

            var item = index >= 0 && index < items.Length ? items[index] : null;
            row = new ShownRow(item is null ? declared : declared.Catalog.Of(item), item, text, index);
            row.Fields.EnsureCapacity(Rows.Count == 0 ? 0 : Rows[^1].Fields.Count);
            _byLabel[text] = row;
            Rows.Add(row);
        }

        return row;
    }

    private static bool IsCertain(Property key, string text) => ClrTypes.Underlying(key.Shape.Type) == typeof(Guid)
        ? text.Length == 0 || Guid.TryParse(text, out _)
        : text.Length == 0 || (Parsers.IsNumber(ClrTypes.Underlying(key.Shape.Type)) && long.TryParse(text, out _));

    /// <summary>One spelling for a key and the ways that a view writes it.</summary>
    private static string Spell(Property key, string? text)
    {
        if (key.Shape.Type != typeof(string) && Guid.TryParse(text, out var guid))
        {
            return guid == Guid.Empty ? "" : guid.ToString();
        }

        return text is null or "0" && key.Shape.Type != typeof(string) ? "" : text ?? "";
    }

    private static string KeyOf(object item, List<(Property Key, string Text)> shown) =>
        KeyText.Join(shown.ConvertAll(part => Spell(part.Key, ValueText.Show(part.Key.Get(item), CultureInfo.CurrentCulture))));

    private int IndexOf(List<(Property Key, string Text)> shown, int labelled)
    {
        var key = KeyText.Join(shown.ConvertAll(part => Spell(part.Key, part.Text)));
        if (items.ElementAtOrDefault(labelled) is { } item && KeyOf(item, shown) == key && _claimed.Add(labelled))
        {
            return labelled;
        }

        _byKey ??= items.Index().Where(pair => pair.Item is not null).ToLookup(pair => KeyOf(pair.Item!, shown), pair => pair.Index);
        foreach (var index in _byKey[key])
        {
            if (_claimed.Add(index))
            {
                return index;
            }
        }

        // It is a new row, unless the view writes keys in a way of its own.
        return shown.TrueForAll(part => IsCertain(part.Key, part.Text)) ? -1 : labelled;
    }
}
