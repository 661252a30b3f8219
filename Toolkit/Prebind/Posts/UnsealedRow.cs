using System.Buffers;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Posts;

/// <summary>Collects an unsealed post in the shape of a sealed one, in which all that was posted is editable and changed.</summary>
internal sealed class UnsealedRow(TypeModel type, object? instance, string label = "", string? key = null)
{
    private readonly OrderedDictionary<string, (PostedValue Value, ControlKind Kind)> _fields = [];
    private readonly OrderedDictionary<string, UnsealedCollection> _collections = new(StringComparer.OrdinalIgnoreCase);
    private readonly HashSet<string> _mentioned = [];

    public TypeModel Type => type;

    public object? Instance => instance;

    public bool IsRemoved { get; set; }

    /// <summary>Whether the post leaves this row out, and it is here only to be validated.</summary>
    public bool IsLeftOut { get; set; }

    /// <summary>Where the object stands in a JSON body.</summary>
    public string Place { get; set; } = "$";

    public MemberPath? Resolve(ReadOnlySpan<char> name) => type.Paths.Resolve(name, instance);

    /// <summary>Whether the post names this member or something beneath it.</summary>
    public bool Mentions(MemberPath path) => _mentioned.Contains(path.Text);

    /// <summary>Adds a field. Of two with one name the first counts, as a route value does before a query value.</summary>
    public void Add(string name, MemberPath path, PostedValue value, ControlKind kind = ControlKind.Text)
    {
        NoteMention(path);
        _fields.TryAdd(name, (value, kind));
    }

    public async ValueTask<UnsealedCollection> CollectionAsync(string name, MemberPath path, LoadedObject loaded, PrebindOptions options)
    {
        if (!_collections.TryGetValue(path.Text, out var collection))
        {
            NoteMention(path);
            var loader = new NavigationLoader(loaded.Store);
            loader.Want(instance, path);
            await loader.LoadAsync();
            collection = new UnsealedCollection(name, path.Last.Shape, CollectionType.Items(path.Read(instance)), loaded, options);
            _collections[path.Text] = collection;
        }

        return collection;
    }

    public PostedRow Build()
    {
        var posted = new PostedRow(Describe(), label);
        Fill(posted, order: 0);
        return posted;
    }

    private static SealedField Describe(string name, ControlKind kind) =>
        new(new Control(name, kind, ControlFlags.Open), Digest.None, Digest.None, FieldFlags.Unchecked);

    private static SealedCollection Describe(UnsealedCollection collection) =>
        new(collection.Name, collection.Items.Length, [.. collection.Rows.Values.Select(row => row.Describe())], Template: null);

    private SealedRow Describe() => new()
    {
        Label = label,
        Key = key,
        Fields = [.. _fields.Select(field => Describe(field.Key, field.Value.Kind))],
        Collections = [.. _collections.Values.Select(Describe)],
    };

    private void NoteMention(MemberPath path)
    {
        _mentioned.Add(path.Text);
        for (var count = 1; count < path.Steps.Length; count++)
        {
            _mentioned.Add(new MemberPath(path.Steps[..count]).Text);
        }
    }

    private void Fill(PostedRow posted, int order)
    {
        posted.IsTouched = !IsLeftOut;
        posted.HasEntry = !IsLeftOut;
        posted.Order = IsLeftOut ? 0 : order;
        posted.Place = Place;
        posted.Remove = IsRemoved ? "true" : StringValues.Empty;
        _fields.Values.Select(field => field.Value).ToArray().CopyTo(posted.Values);
        foreach (var (own, collection) in _collections.Values.Zip(posted.Collections))
        {
            foreach (var (index, row) in own.Rows.Values.Index())
            {
                row.Fill(collection.Rows[index], index + 1);
            }
        }
    }
}

/// <summary>The rows that an unsealed post names. Without a seal, an index means the row that stands there now.</summary>
internal sealed class UnsealedCollection(string name, Shape shape, object?[] items, LoadedObject loaded, PrebindOptions options)
{
    public string Name => name;

    public object?[] Items => items;

    public OrderedDictionary<int, UnsealedRow> Rows { get; } = [];

    /// <summary>The key of the loaded row at an index, if there is one.</summary>
    public string? KeyAt(int index) =>
        items.ElementAtOrDefault(index) is { } item ? loaded.KeyOf(item) ?? loaded.ContentKeyOf(item, index) : null;

    public UnsealedRow At(int index)
    {
        if (!Rows.TryGetValue(index, out var row))
        {
            var item = items.ElementAtOrDefault(index);
            var type = item is null ? shape.Element.Model : loaded.Store.Types.Of(item);
            row = new UnsealedRow(type, item, Labels.Of(index), KeyAt(index));
            Rows[index] = row;
        }

        return Rows.Count - items.Length <= options.MaxRows ? row : throw LimitException.Rows(options);
    }
}
