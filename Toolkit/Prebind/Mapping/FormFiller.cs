using System.Buffers;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Mapping;

/// <summary>Fills a form object from its entity, and works out which entity stands behind each of its rows.</summary>
internal static class FormFiller
{
    /// <summary>The form object, and the entity behind it and behind each of its rows.</summary>
    public static async ValueTask<(object Form, Dictionary<object, object> Entities)> FillAsync(
        FormMap map, object entity, EntityStore store, IServiceProvider services)
    {
        using (store.PauseTracking(entity))
        {
            await LoadAsync(map, [entity], new NavigationLoader(store));
        }

        var form = map.ToForm(entity, services);
        var pairs = new Dictionary<object, object>(IdentityComparer.Instance);
        Pair(map, form, entity, pairs);
        return (form, pairs);
    }

    /// <summary>The members by which a form's row names its entity's key.</summary>
    public static (Property Form, Property Entity)[] KeysOf(FormMap map) =>
        [.. map.Entity.Key.Select(key => (Form: map.MemberWith(key)!, Entity: key)).Where(pair => pair.Form is not null)];

    private static async ValueTask LoadAsync(FormMap map, List<object> entities, NavigationLoader loader)
    {
        foreach (var path in map.Reads.Where(path => path.CrossesNavigation))
        {
            entities.ForEach(entity => loader.Want(entity, path));
        }

        await loader.LoadAsync();
        foreach (var link in map.Links.Values.Where(link => link.Inner is not null))
        {
            var values = entities.Select(entity => link.Path.Read(entity));
            var inner = link.Path.Last.Shape.Kind == ShapeKind.Rows ? values.SelectMany(CollectionType.Items) : values;
            await LoadAsync(link.Inner!, [.. inner.OfType<object>()], loader);
        }
    }

    private static void Pair(FormMap map, object form, object entity, Dictionary<object, object> pairs)
    {
        pairs[form] = entity;
        foreach (var (member, link) in map.Links)
        {
            if (link.Inner is not { } inner || member.Get(form) is not { } own || link.Path.Read(entity) is not { } stored)
            {
                continue;
            }

            if (member.Shape.Kind != ShapeKind.Rows)
            {
                Pair(inner, own, stored, pairs);
                continue;
            }

            var rows = CollectionType.Items(own);
            var entities = CollectionType.Items(stored);
            foreach (var (index, match) in MatchByKey(inner, rows, entities).Index())
            {
                // A row that is not stored yet has no key to go by.
                if (rows[index] is { } row && (match ?? (link.KeepsOrder ? entities.ElementAtOrDefault(index) : null)) is { } behind)
                {
                    Pair(inner, row, behind, pairs);
                }
            }
        }
    }

    /// <summary>For each row, the one entity with its key, or null.</summary>
    private static IEnumerable<object?> MatchByKey(FormMap map, object?[] rows, object?[] entities)
    {
        var keys = KeysOf(map);
        if (keys.Length == 0 || rows.Contains(null) || entities.Contains(null))
        {
            return new object?[rows.Length];
        }

        var byKey = entities.ToLookup(entity => KeyText.Join([.. keys.Select(key => key.Entity.Get(entity!))]));
        return rows.Select(row => byKey[KeyText.Join([.. keys.Select(key => key.Form.Get(row!))])].ToArray() is [{ } only] ? only : null);
    }
}
