using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Sealing;

/// <summary>A form's controls, sorted under the object or row that each belongs to.</summary>
internal sealed class FormLayout(TypeModel type, object? instance, string label = "", int index = -1)
{
    private List<RowsLayout>? _collections;

    public TypeModel Type => type;

    /// <summary>Null for a template, and for a row that the collection does not hold.</summary>
    public object? Instance => instance;

    public string Label => label;

    public int Index => index;

    public List<(string Name, MemberPath Path, FormField Group)> Fields { get; } = [];

    public IReadOnlyList<RowsLayout> Collections => _collections ?? (IReadOnlyList<RowsLayout>)[];

    public FormField? Remove { get; private set; }

    public bool IsEmpty => Fields.Count == 0 && _collections is null && Remove is null;

    /// <summary>Places a control, and tells whether its name leads to anything that a form can write.</summary>
    /// <param name="group">The control.</param>
    /// <param name="own">Where the part of the name starts that this scope seals.</param>
    /// <param name="start">Where the path starts, which is after the prefix.</param>
    /// <param name="loader">Collects the navigations that the path needs.</param>
    public bool TryPlace(FormField group, int own, int start, NavigationLoader loader)
    {
        var name = group.Name.AsSpan(start);
        if (label.Length > 0 && name.Equals(MemberPath.RemoveMarker, StringComparison.OrdinalIgnoreCase))
        {
            Remove = group;
            return true;
        }

        if (type.Paths.ResolveRows(name, instance, out var open, out var close) is { } rows)
        {
            return RowsAt(group.Name.AsSpan(own..(start + open)), rows, loader).RowAt(name[(open + 1)..close])
                .TryPlace(group, start + close + 2, start + close + 2, loader);
        }

        if (type.Paths.Resolve(name, instance) is not { } path || !IsField(path, group.Main.Kind))
        {
            return false;
        }

        if (group.Main.IsEditable)
        {
            loader.Want(instance, path);
        }

        Fields.Add((own == start && name.SequenceEqual(path.Text) ? path.Text : group.Name[own..], path, group));
        return true;
    }

    /// <summary>Whether a control of this kind can give the member a value. An entity is given by its key.</summary>
    public static bool IsField(MemberPath path, ControlKind kind) => path.RemovesItem || path.Last.Shape.Kind switch
    {
        ShapeKind.Value => kind != ControlKind.File || path.Last.Shape.HasOwnBinder,
        ShapeKind.ValueList => kind != ControlKind.File,
        ShapeKind.File => kind == ControlKind.File,
        _ => kind != ControlKind.File && path.Last.Shape.LinkedType is not null,
    };

    private RowsLayout RowsAt(ReadOnlySpan<char> name, MemberPath path, NavigationLoader loader)
    {
        foreach (var rows in _collections ??= [])
        {
            if (name.Equals(rows.Name, StringComparison.OrdinalIgnoreCase))
            {
                return rows;
            }
        }

        loader.Want(instance, path);
        _collections.Add(new(name.ToString(), path, CollectionType.Items(path.Read(instance))));
        return _collections[^1];
    }

    internal sealed class RowsLayout(string name, MemberPath path, object?[] items)
    {
        private readonly Dictionary<string, FormLayout> _byLabel = new(StringComparer.OrdinalIgnoreCase);

        public string Name => name;

        public MemberPath Path => path;

        public List<FormLayout> Rows { get; } = [];

        public FormLayout RowAt(ReadOnlySpan<char> label)
        {
            if (Rows is [.., var last] && label.SequenceEqual(last.Label))
            {
                return last;
            }

            var text = label.ToString();
            if (!_byLabel.TryGetValue(text, out var row))
            {
                var index = Labels.IndexOf(label);
                var item = index >= 0 && index < items.Length ? items[index] : null;
                var declared = path.Last.Shape.Element.Model;
                Rows.Add(_byLabel[text] = row = new(item is null ? declared : declared.Catalog.Of(item), item, text, index));
            }

            return row;
        }
    }
}
