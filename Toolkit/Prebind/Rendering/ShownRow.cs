using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Rendering;

/// <summary>One field of a rendered form, with the member that it leads to.</summary>
/// <param name="Name">Its name within its row.</param>
/// <param name="Path">The member.</param>
/// <param name="Field">Its controls.</param>
internal readonly record struct ShownField(string Name, MemberPath Path, FormField Field);

/// <summary>A rendered form's fields, sorted under the bound object itself and the rows that they belong to.</summary>
internal sealed class ShownRow(TypeModel type, object? instance, string label = "", int index = -1)
{
    private List<ShownCollection>? _collections;

    public TypeModel Type => type;

    /// <summary>Null for a template, and for a row that the collection does not hold.</summary>
    public object? Instance => instance;

    public string Label => label;

    public int Index => index;

    public List<ShownField> Fields { get; } = [];

    public IReadOnlyList<ShownCollection> Collections => _collections ?? (IReadOnlyList<ShownCollection>)[];

    public FormField? Remove { get; private set; }

    public bool IsEmpty => Fields.Count == 0 && _collections is null && Remove is null;

    /// <summary>This row and all rows beneath it.</summary>
    public IEnumerable<ShownRow> All() => Collections.SelectMany(collection => collection.Rows).SelectMany(row => row.All()).Prepend(this);

    /// <summary>Places a field, and tells whether its name leads to anything that a form can write.</summary>
    /// <param name="field">The field.</param>
    /// <param name="own">Where the part of the name starts that this row seals.</param>
    /// <param name="start">Where the path starts, which is after the prefix.</param>
    /// <param name="loader">Collects the navigations that the path needs.</param>
    public bool TryPlace(FormField field, int own, int start, NavigationLoader loader)
    {
        var name = field.Name.AsSpan(start);
        if (label.Length > 0 && name.Equals(MemberPath.RemoveMarker, StringComparison.OrdinalIgnoreCase))
        {
            Remove = field;
            return true;
        }

        if (type.Paths.ResolveRows(name, instance, out var open, out var close) is { } collection)
        {
            var row = CollectionAt(field.Name.AsSpan(own..(start + open)), collection, loader).RowAt(name[(open + 1)..close]);
            var rest = start + close + "].".Length;
            return row.TryPlace(field, rest, rest, loader);
        }

        if (type.Paths.Resolve(name, instance) is not { } path || !path.TakesValueFrom(field.Kind == ControlKind.File))
        {
            return false;
        }

        if (field.IsEditable)
        {
            loader.Want(instance, path);
        }

        // Most names are spelled as their path is, and then need no string of their own.
        var isSpelledAsPath = own == start && name.SequenceEqual(path.Text);
        Fields.Add(new ShownField(isSpelledAsPath ? path.Text : field.Name[own..], path, field));
        return true;
    }

    private ShownCollection CollectionAt(ReadOnlySpan<char> name, MemberPath path, NavigationLoader loader)
    {
        _collections ??= [];
        foreach (var known in _collections)
        {
            if (name.Equals(known.Name, StringComparison.OrdinalIgnoreCase))
            {
                return known;
            }
        }

        loader.Want(instance, path);
        var collection = new ShownCollection(name.ToString(), path, CollectionType.Items(path.Read(instance)));
        _collections.Add(collection);
        return collection;
    }
}

/// <summary>The rows that a rendered form shows of one collection. A label that is an index means the row that stands there.</summary>
internal sealed class ShownCollection(string name, MemberPath path, object?[] items)
{
    private readonly Dictionary<string, ShownRow> _byLabel = new(StringComparer.OrdinalIgnoreCase);

    public string Name => name;

    public MemberPath Path => path;

    public List<ShownRow> Rows { get; } = [];

    public ShownRow RowAt(ReadOnlySpan<char> label)
    {
        if (Rows.Count > 0 && label.SequenceEqual(Rows[^1].Label))
        {
            return Rows[^1];
        }

        var text = label.ToString();
        if (!_byLabel.TryGetValue(text, out var row))
        {
            var index = Labels.IndexOf(label);
            var item = index >= 0 && index < items.Length ? items[index] : null;
            var declared = path.Last.Shape.Element.Model;
            row = new ShownRow(item is null ? declared : declared.Catalog.Of(item), item, text, index);
            _byLabel[text] = row;
            Rows.Add(row);
        }

        return row;
    }
}
