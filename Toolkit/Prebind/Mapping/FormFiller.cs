using System.Buffers;
using Prebind.Entities;
using Prebind.Metadata;

namespace Prebind.Mapping;

/// <summary>Fills a form object from its entity, and works out which entity stands behind each of its rows.</summary>
internal static class FormFiller
{
    public static async ValueTask<(object Form, Dictionary<object, object> Sources)> FillAsync(
        FormMap map, object entity, EntityStore store, IServiceProvider services)
    {
        using (store.PauseTracking(entity))
        {
            await LoadAsync(map, [entity], new(store));
        }

        var form = map.ToForm(entity, services);
        var sources = new Dictionary<object, object>(IdentityComparer.Instance);
        Pair(map, form, entity, sources);
        return (form, sources);
    }

    /// <summary>The members by which a form's row names its entity's key.</summary>
    public static (Property Form, Property Entity)[] KeysOf(FormMap map) =>
        [.. map.Entity.Key.Select(key => (Form: map.Form.Find(key.Name)!, Entity: key)).Where(pair => pair.Form is not null)];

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
            await LoadAsync(link.Inner!,
                [.. (link.Path.Last.Shape.Kind == ShapeKind.Rows ? values.SelectMany(CollectionType.Items) : values).OfType<object>()], loader);
        }
    }

    private static void Pair(FormMap map, object form, object entity, Dictionary<object, object> sources)
    {
        sources[form] = entity;
        foreach (var (member, link) in map.Links)
        {
            if (link.Inner is not { } inner || member.Get(form) is not { } own || link.Path.Read(entity) is not { } stored)
            {
                continue;
            }

            if (member.Shape.Kind != ShapeKind.Rows)
            {
                Pair(inner, own, stored, sources);
                continue;
            }

            var (keys, rows, entities) = (KeysOf(inner), CollectionType.Items(own), CollectionType.Items(stored));
            var byKey = link.KeepsOrder || keys.Length == 0
                ? null
                : entities.ToLookup(row => KeyText.Join([.. keys.Select(key => key.Entity.Get(row!))]));
            foreach (var (index, row) in rows.Index())
            {
                var matches = link.KeepsOrder ? [entities[index]] : byKey?[KeyText.Join([.. keys.Select(key => key.Form.Get(row!))])].ToArray();
                if (row is not null && matches is [{ } match])
                {
                    Pair(inner, row, match, sources);
                }
            }
        }
    }
}
