using Prebind.Changes;
using Prebind.Posts;

namespace Prebind;

/// <summary>What a post changed on one object, what it was not allowed to change, and what conflicted.</summary>
public sealed class ChangeSet
{
    private readonly Patch? _patch;

    internal ChangeSet(Patch? patch, IReadOnlyList<IgnoredField> ignored)
    {
        _patch = patch;
        Ignored = ignored;
    }

    /// <summary>The values written. An added row has no old value, and a removed row no new one.</summary>
    public IReadOnlyList<FieldChange> Changes => field ??= _patch?.ListChanges() ?? (IReadOnlyList<FieldChange>)[];

    /// <summary>The posted fields that were not written, each with its reason.</summary>
    public IReadOnlyList<IgnoredField> Ignored { get; }

    /// <summary>The fields that someone else changed too, those found while saving included.</summary>
    public IReadOnlyList<FieldConflict> Conflicts => _patch?.ListConflicts() ?? (IReadOnlyList<FieldConflict>)[];

    internal static ChangeSet Empty { get; } = new(patch: null, []);

    /// <summary>Tells whether the path, or anything beneath it, changed.</summary>
    /// <param name="path">A path such as <c>Name</c>, <c>Address</c> or <c>Lines[0].Price</c>. Case is ignored.</param>
    /// <returns>Whether it changed.</returns>
    public bool Contains(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Changes.Any(change => change.Path.StartsWith(path, StringComparison.OrdinalIgnoreCase)
            && (change.Path.Length == path.Length || change.Path[path.Length] is '.' or '['));
    }
}

/// <summary>A value that a post wrote.</summary>
public sealed class FieldChange
{
    internal FieldChange(string path, object? oldValue, object? newValue)
    {
        Path = path;
        OldValue = oldValue;
        NewValue = newValue;
    }

    /// <summary>The member's path from the bound object, such as <c>Address.City</c>.</summary>
    public string Path { get; }

    /// <summary>The value as loaded.</summary>
    public object? OldValue { get; }

    /// <summary>The value written.</summary>
    public object? NewValue { get; }
}

/// <summary>A field that someone else changed after the form was rendered.</summary>
public sealed class FieldConflict
{
    internal FieldConflict(string path, object? storedValue)
    {
        Path = path;
        StoredValue = storedValue;
    }

    /// <summary>The member's path from the bound object.</summary>
    public string Path { get; }

    /// <summary>The value that the other editor stored.</summary>
    public object? StoredValue { get; }
}

/// <summary>A posted field that was not written.</summary>
public sealed class IgnoredField
{
    internal IgnoredField(string name, IgnoreReason reason, LostEdit? edit = null)
    {
        Name = name;
        Reason = reason;
        Edit = edit;
    }

    /// <summary>The field's name as posted. It is the client's text.</summary>
    public string Name { get; }

    /// <summary>Why it was not written.</summary>
    public IgnoreReason Reason { get; }

    /// <summary>Null where no edit is lost with it, as for a name that leads to no member.</summary>
    internal LostEdit? Edit { get; }
}

/// <summary>Why a posted field was not written.</summary>
public enum IgnoreReason
{
    /// <summary>The form had no such control.</summary>
    NotOnForm,

    /// <summary>Its control was hidden, read-only or disabled.</summary>
    NotEditable,

    /// <summary><c>Only</c>, <c>Except</c> or an attribute of the member leaves it out.</summary>
    Excluded,

    /// <summary>The user does not meet its <see cref="BindPolicyAttribute"/>.</summary>
    Policy,

    /// <summary>It is a key, token, discriminator, generated value or link to the parent, or has no public setter.</summary>
    Protected,
}
