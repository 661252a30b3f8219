using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Changes;

/// <summary>Where a write ends up in the database: the nearest tracked object, and the member of it that holds the value.</summary>
internal readonly record struct StoragePlace(object? Entity, Member? Member)
{
    /// <summary>The place of <paramref name="member"/> of <paramref name="owner"/>, given the owner's own.</summary>
    public StoragePlace Enter(object owner, TypeModel type, Member member)
    {
        var isInsideOneColumn = Member?.Stored is { IsColumn: true } or { IsDocument: true };
        return type.IsTracked && !isInsideOneColumn ? new StoragePlace(owner, member) : this;
    }
}

/// <summary>What the form's seal says of the stored row, for a handler that deletes or changes it by itself.</summary>
/// <param name="IsCurrent">Whether the row was loaded as the form had shown it.</param>
/// <param name="CoversUpdates">Whether the handler's changes need that too, and not only its deletion.</param>
internal sealed record Confirmation(bool IsCurrent, bool CoversUpdates);

/// <summary>Everything that a post wrote onto one object graph, so that it can be taken back and put on again.</summary>
internal sealed class Journal(LoadedObject loaded)
{
    private readonly List<Step> _steps = [];

    /// <summary>The entity, or other object, that was written to.</summary>
    public object Root { get; set; } = loaded.Entity;

    /// <summary>Whether the root was new when it was loaded.</summary>
    public bool IsNew { get; } = loaded.IsNew;

    public ConflictMode Conflicts { get; } = loaded.Conflicts;

    public bool IsUndone { get; private set; }

    /// <summary>Whether saving would store nothing of a form.</summary>
    public bool IsEmpty => !IsNew && _steps.Count == 0;

    /// <summary>Whether the root is kept between requests, so that its lists do not say which entities exist.</summary>
    public bool IsDraft { get; set; }

    public Confirmation? Confirmation { get; set; }

    /// <summary>The entities that the post adds, changes or removes in lists that no entity holds, and EF Core never looks at.</summary>
    public List<RowEdit> LooseRows => field ??= [];

    public List<object> Created => field ??= [];

    /// <summary>The objects taken out of the graph, each with the member that held it.</summary>
    public List<(object Row, StoragePlace From)> Removed => field ??= [];

    /// <summary>Where the writes end up in the database. One to an object that no entity holds has no such place.</summary>
    public List<StoragePlace> Written => field ??= [];

    /// <summary>The writes to an entity's own columns, each with the value before it.</summary>
    public List<(object Entity, Member Member, object? Before)> ColumnWrites => field ??= [];

    /// <summary>The collections whose rows were rearranged.</summary>
    public List<(object Owner, Property Property)> Collections => field ??= [];

    public IEnumerable<(object Owner, Property Property)> PropertyWrites =>
        _steps.Where(step => step.Member is Property).Select(step => (step.Owner, (Property)step.Member));

    public void Reserve(int writes) => _steps.EnsureCapacity(writes);

    public void Write(object owner, Member member, object? before, object? value, StoragePlace place)
    {
        Record(owner, member, before, place);
        member.Set(owner, value);
    }

    /// <summary>Notes a write that someone else has made.</summary>
    public void Record(object owner, Member member, object? before, StoragePlace place)
    {
        _steps.Add(new Step(owner, member, before));
        if (place.Entity is not null)
        {
            Written.Add(place);
        }

        if (place.Entity == owner && member is Property { Stored.IsColumn: true })
        {
            ColumnWrites.Add((owner, member, before));
        }
        else if (member is Elements { Shape.Kind: ShapeKind.Rows } rows)
        {
            Collections.Add((owner, rows.Property));
        }
    }

    /// <summary>The entities that were written to, each with the members that hold the new values.</summary>
    public Dictionary<object, List<Member>> WrittenByEntity()
    {
        var byEntity = new Dictionary<object, List<Member>>(IdentityComparer.Instance);
        foreach (var (entity, member) in Written)
        {
            if (!byEntity.TryGetValue(entity!, out var members))
            {
                byEntity[entity!] = [member!];
            }
            else if (!members.Contains(member!))
            {
                members.Add(member!);
            }
        }

        return byEntity;
    }

    public void Undo()
    {
        if (!IsUndone)
        {
            IsUndone = true;
            for (var i = _steps.Count - 1; i >= 0; i--)
            {
                Swap(i);
            }
        }
    }

    public void Redo()
    {
        if (IsUndone)
        {
            IsUndone = false;
            for (var i = 0; i < _steps.Count; i++)
            {
                Swap(i);
            }
        }
    }

    // Swapping keeps what the handler made of a value since it was written.
    private void Swap(int index)
    {
        var step = _steps[index];
        var present = step.Member.Save(step.Owner);
        step.Member.Restore(step.Owner, step.Other);
        _steps[index] = step with { Other = present };
    }

    private readonly record struct Step(object Owner, Member Member, object? Other);
}
