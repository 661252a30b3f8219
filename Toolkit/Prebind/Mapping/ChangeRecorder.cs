using Prebind.Changes;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Mapping;

/// <summary>Finds out what the app's own mapper did to an entity, and notes it in the journal as if Prebind had written it.</summary>
internal sealed class ChangeRecorder
{
    private readonly EntityStore _store;
    private readonly Journal _journal;
    private readonly Snapshot _before;
    private readonly HashSet<object> _seen = new(IdentityComparer.Instance);

    public ChangeRecorder(EntityStore store, object entity, Journal journal)
    {
        using var pause = store.PauseTracking(entity);
        _store = store;
        _journal = journal;
        _before = new Snapshot(store.Types, entity);
    }

    public void Record()
    {
        using var pause = _store.PauseTracking(_before.Root);
        Record(_before.Root, default);
    }

    private void Record(object instance, StoragePlace outer)
    {
        if (!_before.Contains(instance) || instance is ValueType || !_seen.Add(instance))
        {
            return;
        }

        var type = _store.Types.Of(instance);
        var copy = _before.AsLoaded(instance);
        foreach (var property in type.Properties.Where(property => !property.IsComputed))
        {
            var place = outer.Enter(instance, type, property);
            if (property.Shape.Kind is ShapeKind.Rows or ShapeKind.ValueList)
            {
                var old = CollectionType.Items(property.Peek(copy) is { } collection ? _before.AsLoaded(collection) : null);
                RecordItems(instance, property, old, CollectionType.Items(property.Peek(instance)), place);
                continue;
            }

            var before = property.Peek(copy);
            var after = property.Peek(instance);
            if (property.Shape.Kind == ShapeKind.Value ? !Digest.Same(before, after) : !IdentityComparer.Instance.Equals(before, after))
            {
                _journal.Record(instance, property, before, place);
                var isObject = property.Shape.Kind == ShapeKind.Object;
                if (isObject && after is not null && !_store.IsStored(after))
                {
                    _journal.Created.Add(after);
                }

                if (isObject && before is not null && property.Stored?.Link is null)
                {
                    _journal.Removed.Add((before, place));
                }
            }
            else if (property.Shape.Kind == ShapeKind.Object && after is not null)
            {
                Record(after, place);
            }
        }
    }

    private void RecordItems(object owner, Property property, object?[] before, object?[] after, StoragePlace place)
    {
        IEqualityComparer<object?> comparer =
            property.Shape.Kind == ShapeKind.Rows ? IdentityComparer.Instance : EqualityComparer<object?>.Default;
        if (!before.SequenceEqual(after, comparer))
        {
            _journal.Record(owner, property.Elements, before, place);
        }

        if (property.Shape.Kind == ShapeKind.Rows)
        {
            _journal.Created.AddRange(after.Except(before, IdentityComparer.Instance).OfType<object>().Where(row => !_store.IsStored(row)));
            _journal.Removed.AddRange(before.Except(after, IdentityComparer.Instance).OfType<object>().Select(row => (row, place)));
            foreach (var row in after.OfType<object>())
            {
                Record(row, place);
            }
        }
    }
}
