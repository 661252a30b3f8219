using System.Globalization;
using Microsoft.Extensions.Primitives;
using Prebind.Entities;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Sealing;

/// <summary>An object that forms are sealed for and bound onto, with what is known of how it was loaded.</summary>
internal sealed class Subject(string name, FieldNames names, ConflictMode conflicts, EntityStore store)
{
    private const char Keyless = '\u0001';

    public string Name => name;

    public FieldNames Names => names;

    public EntityStore Store => store;

    /// <summary>The object that the form's names lead into.</summary>
    public object Current { get; set; } = null!;

    /// <summary>The entity behind a mapped form object, else the object itself as it was loaded.</summary>
    public object Entity { get; private set; } = null!;

    public bool IsNew { get; private set; }

    public Snapshot Loaded { get; private set; } = null!;

    /// <summary>For a mapped form, the entity behind the form object and behind each of its rows.</summary>
    public Dictionary<object, object>? Sources { get; private set; }

    /// <summary>What an unsaved post did to the object and to each row, which the next seal carries on.</summary>
    public Dictionary<object, CarriedScope> Carried { get; } = new(IdentityComparer.Instance);

    public ConflictMode Conflicts => conflicts;

    /// <summary>Without a key, nothing says that the object's own values are stored and not defaults made anew, such as the time.</summary>
    public bool IsVolatile => conflicts == ConflictMode.Default && store.Types.Of(Entity) is { Stored: null, Key: [] };

    public string? Key => IsNew ? null : store.KeyOf(Entity) ?? "";

    /// <summary>Takes the object's present state as the one that changes are measured from.</summary>
    public void StartFrom(object current, object entity, bool isNew, Dictionary<object, object>? sources)
    {
        (Current, Entity, IsNew, Sources) = (current, entity, isNew, sources);
        using var pause = store.PauseTracking(entity);
        Loaded = new(store.Types, current);
    }

    /// <summary>Follows a handler that put another object in the loaded one's place. If that is a stored row, the form is for that row.</summary>
    public void Show(object other)
    {
        Current = other;
        if (Sources is null && store.IsEntity(other.GetType()) && !store.IsNew(other))
        {
            StartFrom(other, other, isNew: false, null);
        }
    }

    public object SourceOf(object instance) => Sources?.GetValueOrDefault(instance) ?? instance;

    public ConflictMode ModeOf(object instance) => Journal.ModeOf(Conflicts, store.Types.Of(SourceOf(instance)));

    /// <summary>The key of a row that is stored, or that the loaded object came with.</summary>
    public string? KeyOf(object row) => IsNew && !store.IsStored(SourceOf(row)) ? null : store.KeyOf(SourceOf(row));

    /// <summary>For a row without a key of its own: its place and its contents as loaded.</summary>
    public string ContentKey(object row, int index) => $"{Keyless}{index}:{ContentOf(row)}";

    public static bool IsContentKey(string key, out int index, out string content)
    {
        var colon = key.StartsWith(Keyless) ? key.IndexOf(':') : -1;
        (index, content) = colon < 0 ? (-1, "") : (Labels.IndexOf(key.AsSpan(1..colon)), key[(colon + 1)..]);
        return index >= 0;
    }

    public string ContentOf(object row)
    {
        var loaded = Loaded.AsLoaded(row);
        var digest = store.Types.Of(row).Properties
            .Where(property => !property.IsComputed && property.Shape.Kind == ShapeKind.Value)
            .Aggregate(0UL, (all, property) => all + Digest.Combine(Digest.OfText(property.Name), Digest.Of(property.Get(loaded))));
        return ((uint)digest).ToString("x", CultureInfo.InvariantCulture);
    }
}

/// <summary>What an unsaved post did to one object or row.</summary>
internal sealed class CarriedScope(object? original)
{
    /// <summary>The loaded object, which differs from the shown one where that was rebuilt. Null for a new row.</summary>
    public object? Original => original;

    public StringValues Remove { get; init; }

    public Dictionary<string, CarriedField> Fields { get; } = new(StringComparer.OrdinalIgnoreCase);
}

/// <summary>An edit that is not saved yet.</summary>
/// <param name="Baseline">What the next post is compared with.</param>
/// <param name="Text">What the user entered; null where the handler has changed the value since.</param>
internal sealed record CarriedField(SealedField Baseline, StringValues? Text);
