using System.ComponentModel;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.ChangeTracking;
using Microsoft.Extensions.DependencyInjection;
using Prebind.Metadata;

namespace Prebind.Entities;

/// <summary>One request's view of its contexts: what they track, and finding entities by key.</summary>
internal sealed class EntityStore(EntityCatalog catalog, TypeCatalog types, IServiceProvider services, CancellationToken cancellation)
{
    private Dictionary<Type, DbContext[]>? _contexts;
    private HashSet<object>? _storedUntracked;

    public TypeCatalog Types => types;

    public CancellationToken Cancellation => cancellation;

    public bool IsEntity(Type type) => catalog.Describe(type) is { IsEntity: true };

    public bool IsStored(object instance) => EntryOf(instance) is { State: not EntityState.Added };

    /// <summary>
    /// An untracked entity's key tells nothing if constructors make it, as they do a <see cref="Guid"/>. So its row is looked for.
    /// </summary>
    public async ValueTask<bool> IsNewAsync(object instance)
    {
        if (!IsNew(instance))
        {
            return false;
        }

        if (types.Of(instance) is not { Stored.IsEntity: true } type || EntryOf(instance) is not null || !await HasRowAsync(type, instance))
        {
            return true;
        }

        _storedUntracked ??= new HashSet<object>(IdentityComparer.Instance);
        _storedUntracked.Add(instance);
        return false;
    }

    /// <summary>Whether an object stands for no stored row yet. An untracked entity with a generated number for its key has one.</summary>
    public bool IsNew(object instance)
    {
        var type = types.Of(instance);
        if (type.Stored is not { IsEntity: true })
        {
            return HasUnsetKey(type, instance);
        }

        if (_storedUntracked?.Contains(instance) == true)
        {
            return false;
        }

        return EntryOf(instance) is { } entry ? entry.State == EntityState.Added : !HasGeneratedNumber(type, instance);
    }

    /// <summary>The key that tells an object from its siblings, or null where it has none yet.</summary>
    public string? KeyOf(object instance)
    {
        var type = types.Of(instance);
        if (type.Stored is { IsTracked: true, Key.Length: > 0 } stored && (stored.IsOwned || stored.Key.Length > type.Key.Length))
        {
            // A shadow key lives in the change tracker alone.
            return EntryOf(instance) is { State: not EntityState.Added } entry && !entry.Metadata.IsMappedToJson() ? KeyOf(entry) : null;
        }

        if (type.Key is [var single])
        {
            var value = single.Get(instance);
            return !KeyText.IsUnset(value) || IsStored(instance) ? KeyText.Of(value) : null;
        }

        return type.Key.Length == 0 ? null : CompositeKeyOf(type, instance);
    }

    public object? ValueOf(object entity, string property) =>
        types.Of(entity).Find(property) is { } member ? member.Get(entity) : EntryOf(entity)?.Property(property).CurrentValue;

    public ulong VersionOf(object instance) => RowVersion.Of(EntryOf(instance), countsOwned: true);

    /// <summary>Seals of version 1 left the owned columns out.</summary>
    public bool HasVersion(object instance, ulong version) =>
        VersionOf(instance) == version || RowVersion.Of(EntryOf(instance), countsOwned: false) == version;

    public Task<object?> FindAsync(Type type, object?[] key, string[] include) =>
        EntityQuery.For(type).FindAsync(ContextOf(type), catalog.Describe(type)!.Key, key, include, cancellation);

    /// <summary>Loads, in one query and through the query filters, the entities with these values in these properties.</summary>
    public async Task<Dictionary<string, object>> FindAllAsync(
        Type type, string[] properties, IReadOnlyCollection<object?[]> values, object? beside = null)
    {
        var found = new Dictionary<string, object>();
        if (values.Count == 0)
        {
            return found;
        }

        var db = (beside is null ? null : EntryOf(beside)?.Context) ?? ContextOf(type);
        foreach (var entity in await EntityQuery.For(type).ListAsync(db, properties, values, null, cancellation))
        {
            found[KeyText.Join([.. properties.Select(property => ValueOf(entity, property))])] = entity;
        }

        return found;
    }

    /// <summary>The entities with these keys: those that are tracked, and the others in one query.</summary>
    public async Task<Dictionary<string, object>> FindByKeysAsync(Type type, List<object?[]> keys)
    {
        var db = ContextOf(type);
        var tracked = new Dictionary<string, object>();
        using (new Pause(db.ChangeTracker))
        {
            var stored = db.ChangeTracker.Entries().Where(entry => entry.State != EntityState.Added);
            foreach (var entry in stored.Where(entry => type.IsInstanceOfType(entry.Entity)))
            {
                tracked[KeyOf(entry)] = entry.Entity;
            }
        }

        var others = await FindAllAsync(type, catalog.Describe(type)!.Key, keys.FindAll(key => !tracked.ContainsKey(KeyText.Join(key))));
        return tracked.Concat(others).DistinctBy(pair => pair.Key).ToDictionary();
    }

    /// <summary>Whether the app changed what a navigation links to. Null where the owner is no stored entity.</summary>
    public bool? HasChangedLinks(object? owner, Member navigation)
    {
        if (owner is null || navigation.Stored?.Navigates is null || EntryOf(owner) is not { State: not EntityState.Added } entry)
        {
            return null;
        }

        entry.DetectChanges();
        return entry.Navigation(navigation.Name).IsModified;
    }

    /// <summary>A new proxy, where the context tracks no plain object of this type. Else null.</summary>
    public object? CreateProxy(TypeModel type) =>
        type.Stored is { Notifies: true } && !type.Type.IsAbstract && !type.Type.IsAssignableTo(typeof(INotifyPropertyChanged))
            ? Notifications.CreateProxy(ContextOf(type.Type), type.Type)
            : null;

    /// <summary>Before a post is written, and after it is saved.</summary>
    public void KeepLoadedValues(object root)
    {
        if (types.Of(root).NotifyingParts.Length > 0)
        {
            Array.ForEach(ContextsOf(root.GetType()), Notifications.KeepLoadedValues);
        }
    }

    /// <summary>Points a new child at its parent.</summary>
    public void SetParent(object child, StoredLink link, object parent)
    {
        var type = types.Of(child);
        for (var i = 0; i < link.Properties.Length; i++)
        {
            type.Find(link.Properties[i])?.Set(child, ValueOf(parent, link.PrincipalKey[i]));
        }

        type.Find(link.Navigation)?.Set(child, parent);
    }

    /// <summary>Before a change inside an object that is stored as one converted value, keeps a copy for EF Core to compare with.</summary>
    public void KeepOriginal(object entity, string column)
    {
        if (EntryOf(entity) is { State: not EntityState.Added } entry && entry.Metadata.KeepsOriginals()
            && entry.Metadata.FindProperty(column) is { } property
            && property.GetTypeMapping().Converter is { } converter
            && entry.Property(property) is { CurrentValue: { } current } value && value.OriginalValue == current)
        {
            value.OriginalValue = converter.ConvertFromProvider(converter.ConvertToProvider(current));
        }
    }

    /// <summary>
    /// Turns lazy loading and change detection off, so that a walk of the graph neither loads it all nor changes what EF Core tracks.
    /// </summary>
    public Pause PauseTracking(object root)
    {
        var contexts = ContextsOf(root.GetType());
        return contexts.Length switch
        {
            0 => default,
            1 => new Pause(contexts[0].ChangeTracker),
            _ => new Pause((EntryOf(root)?.Context ?? contexts[0]).ChangeTracker),
        };
    }

    /// <summary>The contexts that map a type or, for a view model, the entities in it.</summary>
    public DbContext[] ContextsOf(Type type)
    {
        if (types[type].StoredParts is not [_, ..] parts)
        {
            return [];
        }

        _contexts ??= [];
        if (!_contexts.TryGetValue(type, out var contexts))
        {
            contexts = CreateContextsOf(parts);
            _contexts[type] = contexts;
        }

        return contexts;
    }

    public EntityEntry? EntryOf(object instance)
    {
        if (types.Of(instance).IsTracked)
        {
            foreach (var db in ContextsOf(instance.GetType()))
            {
                if (db.TrackedEntry(instance) is { } entry)
                {
                    return entry;
                }
            }
        }

        return null;
    }

    private static bool HasUnsetKey(TypeModel type, object instance)
    {
        foreach (var key in type.Key)
        {
            if (!KeyText.IsUnset(key.Get(instance)))
            {
                return false;
            }
        }

        return type.Key.Length > 0;
    }

    private static bool HasGeneratedNumber(TypeModel type, object instance) =>
        type.Key.Any(key => key.Stored!.IsManaged && key.Get(instance) is int or long && !KeyText.IsUnset(key.Get(instance)));

    private static string KeyOf(EntityEntry entry) =>
        KeyText.Join([.. entry.Metadata.FindPrimaryKey()!.Properties.Select(key => entry.Property(key).CurrentValue)]);

    private string? CompositeKeyOf(TypeModel type, object instance)
    {
        var parts = Array.ConvertAll(type.Key, key => key.Get(instance));
        return !Array.TrueForAll(parts, KeyText.IsUnset) || IsStored(instance) ? KeyText.Join(parts) : null;
    }

    private async ValueTask<bool> HasRowAsync(TypeModel type, object instance)
    {
        var key = Array.ConvertAll(type.Key, part => part.Get(instance));
        return key.Length == type.Stored!.Key.Length && !Array.Exists(key, KeyText.IsUnset)
            && await EntityQuery.For(type.Type).ExistsAsync(ContextOf(type.Type), type.Stored.Key, key, cancellation);
    }

    private DbContext[] CreateContextsOf(Type[] parts)
    {
        var contexts = new List<DbContext>();
        foreach (var part in parts)
        {
            var mapping = catalog.ContextsOf(part);
            for (var i = 0; i < mapping.Count; i++)
            {
                if (CreateContext(mapping[i], isRequired: i == 0) is { } db && !contexts.Contains(db))
                {
                    contexts.Add(db);
                }
            }
        }

        return [.. contexts];
    }

    private DbContext? CreateContext(Type type, bool isRequired)
    {
        try
        {
            return (DbContext)services.GetRequiredService(type);
        }
        catch (Exception) when (!isRequired)
        {
            // The first loads the type. Another that this request cannot create, as for want of a tenant, tracks nothing of it.
            return null;
        }
    }

    private DbContext ContextOf(Type type) => ContextsOf(type)[0];

    internal readonly struct Pause : IDisposable
    {
        private readonly ChangeTracker? _tracker;
        private readonly bool _loadedLazily;
        private readonly bool _detectedChanges;

        public Pause(ChangeTracker tracker)
        {
            _tracker = tracker;
            _loadedLazily = tracker.LazyLoadingEnabled;
            _detectedChanges = tracker.AutoDetectChangesEnabled;
            tracker.LazyLoadingEnabled = false;
            tracker.AutoDetectChangesEnabled = false;
        }

        public void Dispose()
        {
            _tracker?.LazyLoadingEnabled = _loadedLazily;
            _tracker?.AutoDetectChangesEnabled = _detectedChanges;
        }
    }
}
