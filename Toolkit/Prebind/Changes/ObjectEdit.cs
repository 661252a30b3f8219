using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;

namespace Prebind.Changes;

/// <summary>What a post means for one object, dictionary or list on its way.</summary>
internal class ObjectEdit(TypeModel? type, object? original, bool isNew, ObjectEdit? parent, Member? via)
    : Owner(type, original, isNew, via)
{
    private List<ObjectEdit>? _children;
    private List<CollectionEdit>? _collections;

    public override ObjectEdit? Parent => parent;

    /// <summary>The object after the writes: the same one, a rebuilt one, a new one, or still none.</summary>
    public object? Result { get; set; } = original;

    /// <summary>The row that it is, or is part of.</summary>
    public RowEdit Row => Via is null ? (RowEdit)this : parent!.Row;

    public List<FieldEdit> Fields { get; } = [];

    public IReadOnlyList<ObjectEdit> Children => _children ?? (IReadOnlyList<ObjectEdit>)[];

    public IReadOnlyList<CollectionEdit> Collections => _collections ?? (IReadOnlyList<CollectionEdit>)[];

    /// <summary>Whether an entry here or beneath was permitted. Only then is a missing object created.</summary>
    public bool HasEntry { get; private set; }

    /// <summary>Whether a value was written here or beneath.</summary>
    public bool IsChanged { get; set; }

    /// <summary>Whether it has no field or collection, here or beneath.</summary>
    public bool IsEmpty => Fields.Count == 0 && _collections is null && Children.All(child => child.IsEmpty);

    public void NoteEntry()
    {
        for (var node = this; node is { HasEntry: false }; node = node.Parent)
        {
            node.HasEntry = true;
        }
    }

    public override ObjectEdit OwnerOf(MemberPath path, EntityStore store)
    {
        var node = this;
        for (var i = 0; i < path.Steps.Length - 1; i++)
        {
            node = node.Child(path.Steps[i].Name) ?? node.AddChild(path.Steps[i], store);
        }

        return node;
    }

    /// <summary>The edit that these steps lead to, if the post has one.</summary>
    public ObjectEdit? Find(IEnumerable<Member> steps) => steps.Aggregate((ObjectEdit?)this, (node, step) => node?.Child(step.Name));

    public CollectionEdit AddCollection(FieldPlan plan, PostedCollection? posted)
    {
        var collection = new CollectionEdit(plan, this, posted);
        _collections ??= [];
        _collections.Add(collection);
        return collection;
    }

    /// <summary>This edit and all beneath it, those of rows included.</summary>
    public IEnumerable<ObjectEdit> All() => _children is null && _collections is null
        ? [this]
        : Children.Concat(Collections.SelectMany(collection => collection.Rows)).SelectMany(child => child.All()).Prepend(this);

    /// <summary>The fields of this object and its nested ones, but not of rows.</summary>
    public IEnumerable<FieldEdit> OwnFields() =>
        _children is null ? Fields : Fields.Concat(_children.SelectMany(child => child.OwnFields()));

    /// <summary>The collections of this object and its nested ones, but not of rows.</summary>
    public IEnumerable<CollectionEdit> OwnCollections() =>
        _children is null ? Collections : Collections.Concat(_children.SelectMany(child => child.OwnCollections()));

    private ObjectEdit? Child(string name)
    {
        for (var i = 0; i < Children.Count; i++)
        {
            if (Children[i].Via!.Name == name)
            {
                return Children[i];
            }
        }

        return null;
    }

    private ObjectEdit AddChild(Member step, EntityStore store)
    {
        var value = Original is null ? null : step.Get(Original);
        TypeModel? model = null;
        if (step.Shape.Kind == ShapeKind.Object)
        {
            model = value is null ? step.Shape.Model : store.Types.Of(value);
        }

        // A new object may point at a stored one.
        var childIsNew = value is null || (IsNew && (model is null || !store.IsStored(value)));
        var child = new ObjectEdit(model, value, childIsNew, this, step);
        _children ??= [];
        _children.Add(child);
        return child;
    }
}
