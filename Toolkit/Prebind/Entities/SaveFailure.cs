namespace Prebind.Entities;

internal enum SaveFailureKind
{
    /// <summary>Someone else changed a value that the form changed, after it was loaded.</summary>
    ValueChanged,
    RowChanged,
    RowDeleted,
    Duplicate,
    BrokenLink,
    NotStorable,
}

/// <summary>Why a save stored nothing, with the entity and the path within it where they are known.</summary>
internal sealed record SaveFailure(SaveFailureKind Kind, object? Entity = null, string? Path = null, object? Theirs = null)
{
    /// <summary>Whether another editor is the cause.</summary>
    public bool IsConflict => Kind is SaveFailureKind.ValueChanged or SaveFailureKind.RowChanged or SaveFailureKind.RowDeleted;
}
