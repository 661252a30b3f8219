using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;

namespace Prebind.Changes;

/// <summary>What a post means for one collection.</summary>
internal sealed class CollectionEdit(FieldPlan plan, ObjectEdit owner, PostedCollection? posted)
{
    public FieldPlan Plan => plan;

    public Property Property => plan.Path.Property;

    public ObjectEdit Owner => owner;

    public PostedCollection? Posted => posted;

    /// <summary>The rows as loaded.</summary>
    public object?[] Items { get; } = CollectionType.Items(owner.Original is null ? null : plan.Path.Property.Peek(owner.Original));

    /// <summary>The rows that the post touches, or that are validated all the same.</summary>
    public List<RowEdit> Rows { get; } = [];

    /// <summary>The added rows, by the index of the loaded row that they stand before.</summary>
    public Dictionary<int, List<RowEdit>> Insertions => field ??= [];

    /// <summary>After writes that rearrange it: the rows in their order, with those marked for removal still among them.</summary>
    public List<object?> Shown { get; } = [];

    /// <summary>Whether the view labels the rows in its own way, and not by their indexes.</summary>
    public bool HasOwnLabels { get; } = posted is not null && Array.Exists(posted.Sealed.Rows, row => row.HasOwnLabel);

    public string Name => owner.Row.NamePrefix + posted!.Sealed.Name;

    /// <summary>Places added rows before a loaded one.</summary>
    public void Insert(int before, List<RowEdit> added)
    {
        if (added.Count > 0)
        {
            Rows.AddRange(added);
            Insertions.TryAdd(before, []);
            Insertions[before].AddRange(added);
        }
    }
}
