namespace Prebind.Metadata;

/// <summary>One step of a path: a property, or an entry of a dictionary or list.</summary>
internal abstract class Member
{
    /// <summary>The step as a path spells it: <c>City</c> or <c>[theme]</c>.</summary>
    public abstract string Name { get; }

    public abstract Shape Shape { get; }

    public StoredMember? Stored => Shape.Stored;

    /// <summary>What a new value is written to.</summary>
    public virtual Member Writer => this;

    public abstract object? Get(object owner);

    public abstract void Set(object owner, object? value);

    /// <summary>What <see cref="Restore"/> takes to bring back the present state.</summary>
    public virtual object? Save(object owner) => Get(owner);

    public virtual void Restore(object owner, object? saved) => Set(owner, saved);
}
