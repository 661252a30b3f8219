using System.Buffers;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Sealing;
using Prebind.Seals;

namespace Prebind.Binding;

/// <summary>Collects an unsealed post in the shape of a sealed one, in which all that was posted is editable and changed.</summary>
internal sealed class OpenScope(TypeModel type, object? instance, string label = "", string? key = null)
{
    private readonly List<(string Name, PostedValue Value, ControlKind Kind)> _fields = [];
    private readonly HashSet<string> _names = [];
    private readonly HashSet<string> _paths = [];
    private readonly OrderedDictionary<string, OpenRows> _collections = new(StringComparer.OrdinalIgnoreCase);

    public TypeModel Type => type;

    public object? Instance => instance;

    public bool IsRemoved { get; set; }

    /// <summary>Whether the post leaves this row out, and it is here only to be validated.</summary>
    public bool IsLeftOut { get; set; }

    /// <summary>Where the object stands in a JSON body.</summary>
    public string Place { get; set; } = "$";

    /// <summary>Whether the post names this member or something beneath it.</summary>
    public bool Mentions(MemberPath path) => _paths.Contains(path.Text);

    /// <summary>Adds a field. Of two with one name the first counts, as a route value does before a query value.</summary>
    public void Add(string name, MemberPath path, PostedValue value, ControlKind kind = ControlKind.Text)
    {
        NoteMention(path);
        if (_names.Add(name))
        {
            _fields.Add((name, value, kind));
        }
    }

    public async ValueTask<OpenRows> RowsAsync(string name, MemberPath path, Subject subject, PrebindOptions options)
    {
        if (!_collections.TryGetValue(path.Text, out var rows))
        {
            NoteMention(path);
            var loader = new NavigationLoader(subject.Store);
            loader.Want(instance, path);
            await loader.LoadAsync();
            _collections[path.Text] = rows = new(name, path, CollectionType.Items(path.Read(instance)), subject, options);
        }

        return rows;
    }

    public PostedScope Build()
    {
        var posted = new PostedScope(Seal(), label);
        Fill(posted, 0);
        return posted;
    }

    private void NoteMention(MemberPath path)
    {
        _paths.Add(path.Text);
        for (var count = 1; count < path.Steps.Length; count++)
        {
            _paths.Add(new MemberPath(path.Steps[..count]).Text);
        }
    }

    private SealedRow Seal() => new()
    {
        Label = label,
        Key = key,
        IsUnsealed = true,
        Fields = [.. _fields.Select(
            field => new SealedField(new(field.Name, field.Kind, ControlFlags.Open), Digest.None, Digest.None, FieldFlags.Unchecked))],
        Collections = [.. _collections.Select(
            pair => new SealedCollection(pair.Value.Name, pair.Value.Items.Length, [.. pair.Value.Rows.Values.Select(row => row.Seal())], null))],
    };

    private void Fill(PostedScope posted, int order)
    {
        posted.IsTouched = posted.HasEntry = !IsLeftOut;
        posted.Order = IsLeftOut ? 0 : order;
        posted.Place = Place;
        posted.Remove = IsRemoved ? "true" : default(StringValues);
        _fields.Select(field => field.Value).ToArray().CopyTo(posted.Values);
        foreach (var (rows, postedRows) in _collections.Values.Zip(posted.Collections))
        {
            foreach (var (index, row) in rows.Rows.Values.Index())
            {
                row.Fill(postedRows.Rows[index], index + 1);
            }
        }
    }

    /// <summary>The rows that an unsealed post names. Without a seal, an index means the row that stands there now.</summary>
    internal sealed class OpenRows(string name, MemberPath path, object?[] items, Subject subject, PrebindOptions options)
    {
        public string Name => name;

        public object?[] Items => items;

        public OrderedDictionary<int, OpenScope> Rows { get; } = [];

        public OpenScope At(int index)
        {
            if (!Rows.TryGetValue(index, out var row))
            {
                var item = index < items.Length ? items[index] : null;
                Rows[index] = row = item is null
                    ? new(path.Last.Shape.Element.Model, null, Labels.Of(index))
                    : new(subject.Store.Types.Of(item), item, Labels.Of(index), subject.KeyOf(item) ?? subject.ContentKey(item, index));
            }

            return Rows.Count - items.Length > options.MaxRows ? throw LimitException.Rows(options) : row;
        }
    }
}
