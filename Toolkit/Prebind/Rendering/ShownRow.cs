using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Rules;

namespace Prebind.Rendering;

/// <summary>One field of a rendered form, with the member that it leads to.</summary>
/// <param name="Name">Its name within its row.</param>
/// <param name="Path">The member.</param>
/// <param name="Field">Its controls.</param>
internal readonly record struct ShownField(string Name, MemberPath Path, FormField Field)
{
    /// <summary>Known once <see cref="FormAudit"/> has run.</summary>
    public FieldPlan Plan { get; init; } = null!;

    /// <summary>Why the rules will never write it, although the view offers it.</summary>
    public IgnoreReason? Refusal { get; init; }

    /// <summary>Whether it is to be made read-only, since the rules will never write it.</summary>
    public bool IsForbidden { get; init; }
}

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

    /// <summary>Why the rules will never remove it, although the view offers that.</summary>
    public IgnoreReason? RemovalRefusal { get; set; }

    /// <summary>Whether its remove control is to be disabled, since the rules will never remove it.</summary>
    public bool IsRemovalForbidden { get; set; }

    public bool IsEmpty => Fields.Count == 0 && _collections is null && Remove is null;

    /// <summary>This row and all rows beneath it.</summary>
    public IEnumerable<ShownRow> All() => Collections.SelectMany(collection => collection.Rows).SelectMany(row => row.All()).Prepend(this);

    /// <summary>Places a field, and tells whether its name leads to anything that a form can write.</summary>
    /// <param name="field">The field.</param>
    /// <param name="own">Where the part of the name starts that this row seals.</param>
    /// <param name="start">Where the path starts, which is after the prefix.</param>
    /// <param name="loader">Collects the navigations that the path needs.</param>
    /// <param name="keys">The keys on the form.</param>
    public bool TryPlace(FormField field, int own, int start, NavigationLoader loader, RenderedKeys keys)
    {
        var name = field.Name.AsSpan(start);
        if (label.Length > 0 && name.Equals(MemberPath.RemoveMarker, StringComparison.OrdinalIgnoreCase))
        {
            Remove = field;
            return true;
        }

        if (type.Paths.ResolveRows(name, instance, out var open, out var close) is { } collection)
        {
            var row = CollectionAt(field.Name.AsSpan(own..(start + open)), collection, loader)
                .RowAt(field.Name.AsSpan(0, start + close), name[(open + 1)..close], keys);
            var rest = start + close + "].".Length;
            return row.TryPlace(field, rest, rest, loader, keys);
        }

        if (type.Paths.Resolve(name, instance) is not { } path || !path.TakesValueFrom(field.Kind == ControlKind.File))
        {
            return false;
        }

        path = field.Kind.ChoosesOne || field.IsOpen ? path.OrItsLink : path;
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
