using Microsoft.Extensions.Primitives;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Sealing;
using Prebind.Seals;

namespace Prebind.Binding;

internal enum Verdict : byte
{
    Untouched,
    Written,

    /// <summary>The text did not convert, so there is nothing to write.</summary>
    Invalid,
    Ignored,
}

/// <summary>What a post means for one editable field.</summary>
internal sealed class FieldEdit(FieldPlan plan, ObjectEdit owner, object? old, PostedScope? posted = null, int index = 0)
{
    private Rare? _rare;

    public FieldPlan Plan => plan;

    public ObjectEdit Owner => owner;

    public object? Old => old;

    public object? New { get; set; }

    public Verdict Verdict { get; set; }

    /// <summary>Whether the post asked for a write, even if that turned out to change nothing.</summary>
    public bool IsRequested { get; set; }

    public string? Error { get => _rare?.Error; set => (_rare ??= new()).Error = value; }

    /// <summary>Where someone else changed the field too, what they stored.</summary>
    public FieldConflict? Conflict { get => _rare?.Conflict; set => (_rare ??= new()).Conflict = value; }

    /// <summary>For a write to a mapped entity, the form's edit that caused it, where that is known.</summary>
    public FieldEdit? Source { get => _rare?.Source; set => (_rare ??= new()).Source = value; }

    /// <summary>Whether the edit comes from a control, and not from a mapper.</summary>
    public bool IsPosted => posted is not null;

    /// <summary>Whether the member has a value in the database, which alone may go unchecked where a post leaves it be.</summary>
    public bool HasStoredValue => plan.IsStored && !owner.IsNew;

    /// <summary>Whether a conflict's message has quoted their value, since the form would show it.</summary>
    public bool IsQuoted { get => _rare is { IsQuoted: true }; set => (_rare ??= new()).IsQuoted = value; }

    public ref readonly SealedField Field => ref posted!.Fields[index];

    public ref readonly PostedValue Posted => ref posted!.Values[index];

    public StringValues Text => Posted.Text;

    /// <summary>The name that the view gives the field now, which is its key in <c>ModelState</c>.</summary>
    public string Name => owner.Scope.NamePrefix + Field.Control.Name[..^plan.Path.Rest.Length];

    public string Path => owner.Scope.PathPrefix + plan.Path.Text;

    // A post of a thousand rows makes thousands of edits, and nearly none has any of these.
    private sealed class Rare
    {
        public string? Error { get; set; }

        public FieldConflict? Conflict { get; set; }

        public FieldEdit? Source { get; set; }

        public bool IsQuoted { get; set; }
    }
}

/// <summary>What a post means for one object, dictionary or list on its way.</summary>
internal class ObjectEdit(TypeModel? type, object? original, bool isNew, ObjectEdit? parent, Member? via)
{
    private List<ObjectEdit>? _children;
    private List<RowsEdit>? _rows;

    /// <summary>Null for a dictionary or list.</summary>
    public TypeModel? Type => type;

    /// <summary>The object as loaded; null where there is none yet.</summary>
    public object? Original { get; } = original;

    /// <summary>The object after the writes: the same one, a rebuilt one, a new one, or still none.</summary>
    public object? Result { get; set; } = original;

    public bool IsNew => isNew;

    public ObjectEdit? Parent => parent;

    public Member? Via => via;

    public ScopeEdit Scope => via is null ? (ScopeEdit)this : parent!.Scope;

    public List<FieldEdit> Fields { get; } = [];

    public IReadOnlyList<ObjectEdit> Children => _children ?? (IReadOnlyList<ObjectEdit>)[];

    public IReadOnlyList<RowsEdit> Rows => _rows ?? (IReadOnlyList<RowsEdit>)[];

    /// <summary>Whether the user entered something here or beneath. Only then is a missing object created.</summary>
    public bool HasEntry { get; private set; }

    /// <summary>Whether a value was written here or beneath.</summary>
    public bool IsChanged { get; set; }

    public void NoteEntry()
    {
        for (var node = this; node is { HasEntry: false }; node = node.Parent)
        {
            node.HasEntry = true;
        }
    }

    /// <summary>The edit of the object that owns the path's last member. It creates no object.</summary>
    public ObjectEdit OwnerOf(MemberPath path, EntityStore store)
    {
        var node = this;
        for (var i = 0; i < path.Steps.Length - 1; i++)
        {
            node = node.Child(path.Steps[i], store);
        }

        return node;
    }

    public RowsEdit Add(RowsEdit rows)
    {
        (_rows ??= []).Add(rows);
        return rows;
    }

    /// <summary>This edit and all beneath it, those of rows included.</summary>
    public IEnumerable<ObjectEdit> All() =>
        _children is null && _rows is null
            ? [this]
            : Children.Concat(Rows.SelectMany(rows => rows.Rows)).SelectMany(child => child.All()).Prepend(this);

    /// <summary>The fields of this object and its nested ones, but not of rows.</summary>
    public IEnumerable<FieldEdit> OwnFields() => Fields.Concat(Children.SelectMany(child => child.OwnFields()));

    private ObjectEdit Child(Member step, EntityStore store)
    {
        foreach (var child in _children ??= [])
        {
            if (child.Via!.Name == step.Name)
            {
                return child;
            }
        }

        var value = Original is null ? null : step.Get(Original);
        var model = step.Shape.Kind != ShapeKind.Object ? null : value is null ? step.Shape.Model : store.Types.Of(value);

        // A new object may point at a stored one.
        _children.Add(new(model, value, value is null || (isNew && (model is null || !store.IsStored(value))), this, step));
        return _children[^1];
    }
}

/// <summary>What a post means for the bound object itself, or for one row.</summary>
internal sealed class ScopeEdit(ScopePlan plan, PostedScope? posted, object? original, bool isNew, RowsEdit? rows = null)
    : ObjectEdit(plan.Type, original, isNew, rows?.Owner, null)
{
    public ScopePlan Plan => plan;

    /// <summary>Null for the entity behind a mapped form.</summary>
    public PostedScope? Posted => posted;

    public RowsEdit? Collection => rows;

    /// <summary>Whether the post adds this row.</summary>
    public bool IsAdded { get; init; }

    public bool IsRemoved { get; set; }

    /// <summary>Where the row stands after the writes; for a removed one, where it stood.</summary>
    public int Index { get; set; }

    public string NamePrefix => rows is null ? "" : $"{rows.Name}[{Index}].";

    public string PostedPrefix => rows is null ? "" : $"{rows.Owner.Scope.PostedPrefix}{rows.Posted!.Sealed.Name}[{posted!.Label}].";

    public string PathPrefix => rows is null ? "" : $"{rows.Owner.Scope.PathPrefix}{rows.Plan.Path.Text}[{Index}].";
}

/// <summary>What a post means for one collection.</summary>
internal sealed class RowsEdit(FieldPlan plan, ObjectEdit owner, PostedRows? posted)
{
    public FieldPlan Plan => plan;

    public Property Property => (Property)plan.Path.Last;

    public ObjectEdit Owner => owner;

    public PostedRows? Posted => posted;

    /// <summary>The rows as loaded.</summary>
    public object?[] Items { get; } = CollectionType.Items(owner.Original is null ? null : ((Property)plan.Path.Last).Peek(owner.Original));

    /// <summary>The rows that the post touches.</summary>
    public List<ScopeEdit> Rows { get; } = [];

    /// <summary>The added rows, by the index of the loaded row that they stand before.</summary>
    public Dictionary<int, List<ScopeEdit>> Insertions => field ??= [];

    /// <summary>After the writes: the rows in their order, with those marked for removal still among them.</summary>
    public List<object?> Shown { get; } = [];

    public string Name => owner.Scope.NamePrefix + posted!.Sealed.Name;

    /// <summary>Takes the waiting rows, and places them before a loaded one.</summary>
    public void Insert(int before, List<ScopeEdit> waiting)
    {
        if (waiting.Count > 0)
        {
            Rows.AddRange(waiting);
            Insertions[before] = [.. Insertions.GetValueOrDefault(before, []), .. waiting];
            waiting.Clear();
        }
    }
}
