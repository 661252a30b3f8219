using System.Runtime.InteropServices;
using Microsoft.EntityFrameworkCore;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>Where a write ends up in the database: the nearest tracked object, and the member of it that holds the value.</summary>
internal readonly record struct StoragePlace(object? Entity, Member? Member)
{
    /// <summary>The place of <paramref name="member"/> of <paramref name="owner"/>, given the owner's own.</summary>
    public StoragePlace Enter(object owner, TypeModel type, Member member) =>
        type.IsTracked && Member?.Stored is not ({ IsColumn: true } or { IsDocument: true }) ? new(owner, member) : this;
}

/// <summary>Everything that a post wrote onto one object graph, so that it can be taken back and put on again.</summary>
internal sealed class Journal(object root, ConflictMode conflicts)
{
    private readonly List<Step> _steps = [];

    /// <summary>The entity, or other object, that was written to.</summary>
    public object Root { get; set; } = root;

    public bool IsNew { get; init; }

    /// <summary>Whether a save has stored these writes. After that there is nothing to take back.</summary>
    public bool IsSaved { get; set; }

    public bool IsUndone { get; private set; }

    public bool IsEmpty => _steps.Count == 0;

    public List<object> Created { get; } = [];

    /// <summary>The objects taken out of the graph, each with the member that held it.</summary>
    public List<(object Row, StoragePlace From)> Removed { get; } = [];

    public IEnumerable<StoragePlace> Written => _steps.Select(step => step.StoragePlace).Where(place => place.Entity is not null);

    /// <summary>The collections whose contents were written.</summary>
    public IEnumerable<(object Owner, Property Property)> Collections =>
        _steps.Where(step => step.Member is Elements { Shape.Kind: ShapeKind.Rows }).Select(step => (step.Owner, ((Elements)step.Member).Property));

    public static ConflictMode ModeOf(ConflictMode chosen, TypeModel type) =>
        chosen != ConflictMode.Default ? chosen : type.Stored is { HasToken: true } ? ConflictMode.Row : ConflictMode.Merge;

    public ConflictMode ModeOf(TypeModel type) => ModeOf(conflicts, type);

    /// <summary>Whether the context tracks the root or, where that is a view model, an entity that was written to.</summary>
    public bool IsIn(DbContext db, TypeCatalog types) =>
        types.Of(Root).IsTracked ? db.TrackedEntry(Root) is not null : Written.Any(place => db.TrackedEntry(place.Entity!) is not null);

    /// <summary>Whether the context tracks anything that the post wrote to or created.</summary>
    public bool Touches(DbContext db) => Written.Select(place => place.Entity!).Concat(Created).Prepend(Root)
        .Any(instance => db.Model.FindEntityTypes(ClrTypes.Unproxied(instance.GetType())).Any() && db.TrackedEntry(instance) is not null);

    public void Reserve(int writes) => _steps.EnsureCapacity(writes);

    public void Write(object owner, Member member, object? saved, object? value, StoragePlace place)
    {
        Record(owner, member, saved, place);
        member.Set(owner, value);
    }

    /// <summary>Notes a write that someone else has made.</summary>
    public void Record(object owner, Member member, object? saved, StoragePlace place) => _steps.Add(new(owner, member, saved, place));

    public void Undo()
    {
        if (!IsUndone && !IsSaved)
        {
            IsUndone = true;
            for (var i = _steps.Count - 1; i >= 0; i--)
            {
                Swap(ref CollectionsMarshal.AsSpan(_steps)[i]);
            }
        }
    }

    public void Redo()
    {
        if (IsUndone)
        {
            IsUndone = false;
            foreach (ref var step in CollectionsMarshal.AsSpan(_steps))
            {
                Swap(ref step);
            }
        }
    }

    // Swapping keeps what the handler made of a value since it was written.
    private static void Swap(ref Step step)
    {
        var present = step.Member.Save(step.Owner);
        step.Member.Restore(step.Owner, step.Other);
        step.Other = present;
    }

    private record struct Step(object Owner, Member Member, object? Other, StoragePlace StoragePlace);
}
