using System.Globalization;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>
/// A target's object as it was loaded. Changes are measured from it, and its rows are known by the keys that it gives them.
/// </summary>
internal sealed class LoadedObject
{
    private const char Keyless = '\u0001';

    private readonly Dictionary<object, object>? _entities;

    /// <summary>Takes the object's present state.</summary>
    /// <param name="store">The request's contexts.</param>
    /// <param name="value">The object that the form's names lead into.</param>
    /// <param name="isNew">Whether it stands for no stored row yet.</param>
    /// <param name="conflicts">The target's mode.</param>
    /// <param name="entities">For a form object: the entity behind it, and behind each of its rows.</param>
    public LoadedObject(EntityStore store, object value, bool isNew, ConflictMode conflicts, Dictionary<object, object>? entities = null)
    {
        _entities = entities;
        Store = store;
        Value = value;
        Entity = EntityOf(value);
        IsNew = isNew;
        Conflicts = conflicts;
        using var pause = store.PauseTracking(Entity);
        Snapshot = new Snapshot(store.Types, value);
    }

    public EntityStore Store { get; }

    public object Value { get; }

    public TypeModel Type => Store.Types.Of(Value);

    /// <summary>The entity behind a form object, else the object itself.</summary>
    public object Entity { get; }

    public bool IsNew { get; }

    public ConflictMode Conflicts { get; }

    public Snapshot Snapshot { get; }

    /// <summary>Null for a new object, and empty for one without a key.</summary>
    public string? Key => IsNew ? null : Store.KeyOf(Entity) ?? "";

    /// <summary>Without a key, nothing says that the object's own values are stored and not defaults made anew, such as the time.</summary>
    public bool IsVolatile => Conflicts == ConflictMode.Default && Store.Types.Of(Entity) is { Stored: null, Key: [] };

    /// <summary>Whether it is a stored entity, and it matters if someone else changes that.</summary>
    public bool HasRowVersion => !IsNew && Conflicts != ConflictMode.Overwrite && Store.IsStored(Entity);

    /// <summary>Reads a key that <see cref="ContentKeyOf"/> made.</summary>
    public static (int Index, string Content)? ReadContentKey(string? key)
    {
        if (key is not [Keyless, ..])
        {
            return null;
        }

        var colon = key.IndexOf(':');
        var index = colon < 0 ? -1 : Labels.IndexOf(key.AsSpan(1..colon));
        return index < 0 ? null : (index, key[(colon + 1)..]);
    }

    public object EntityOf(object row) => _entities?.GetValueOrDefault(row) ?? row;

    /// <summary>A form object that is a record has been rebuilt, and the new one stands for the same entity.</summary>
    public void NoteRebuilt(object value) => _entities?.TryAdd(value, Entity);

    public ConflictMode ModeOf(object row) => Conflicts.For(Store.Types.Of(EntityOf(row)));

    public ulong VersionOf(object row) => Store.VersionOf(EntityOf(row));

    public bool HasVersion(object row, ulong version) => Store.HasVersion(EntityOf(row), version);

    /// <summary>The key of a row that is stored, or that the object came with.</summary>
    public string? KeyOf(object row) => IsNew && !Store.IsStored(EntityOf(row)) ? null : Store.KeyOf(EntityOf(row));

    /// <summary>For a row without a key of its own: its place and its values as loaded.</summary>
    public string ContentKeyOf(object row, int index) => $"{Keyless}{index}:{ContentOf(row)}";

    /// <summary>The same, from its values as they are now.</summary>
    public string PresentContentKeyOf(object row, int index) => $"{Keyless}{index}:{PresentContentOf(row)}";

    public string ContentOf(object row) => PresentContentOf(Snapshot.AsLoaded(row));

    private string PresentContentOf(object row)
    {
        var digest = 0UL;
        foreach (var property in Store.Types.Of(row).Properties)
        {
            if (!property.IsComputed && property.Shape.Kind == ShapeKind.Value)
            {
                digest += Digest.Combine(Digest.OfText(property.Name), Digest.Of(property.Get(row)));
            }
        }

        return ((uint)digest).ToString("x", CultureInfo.InvariantCulture);
    }
}
