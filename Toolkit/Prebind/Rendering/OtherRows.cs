using Prebind.Changes;
using Prebind.Loading;
using Prebind.Rules;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>The row that a form's action names for a target.</summary>
internal sealed record NamedRow(Target Target, LoadStep Supplier, object?[] Key)
{
    public Type Type => Supplier.Supplies!.Type;

    public string KeyText => Metadata.KeyText.Join(Key);
}

/// <summary>The rows of a page that has a form for each, as a list has. They are loaded with one query for each type.</summary>
internal sealed class OtherRows(LoadContext loading, UrlValues pageUrl)
{
    private readonly Dictionary<(Type Type, string Key), object?> _entities = [];

    /// <summary>Null where the URLs name the page's own row, no row, or several.</summary>
    public NamedRow? NamedBy(IEnumerable<UrlValues> urls, Target target, HandlerPlan handler)
    {
        var supplier = Array.Find(handler.Preload, step => step.IsSupplierOf(target.Options.MapTo ?? target.Name));
        if (supplier is null || !loading.Store.IsEntity(supplier.Supplies!.Type))
        {
            return null;
        }

        if (urls.Select(RowIn).DistinctBy(row => row?.KeyText).ToList() is not [{ } named])
        {
            return null;
        }

        var isOwn = named.KeyText == loading.Objects.Named(target.Name)?.Loaded.Key || named.KeyText == RowIn(pageUrl)?.KeyText;
        return isOwn ? null : named;

        NamedRow? RowIn(UrlValues url) => KeyIn(url, supplier, handler) is { } key ? new NamedRow(target, supplier, key) : null;
    }

    public async ValueTask LoadAsync(IEnumerable<NamedRow> rows)
    {
        foreach (var alike in rows.Where(row => !_entities.ContainsKey((row.Type, row.KeyText))).ToList().GroupBy(row => row.Type))
        {
            var found = await loading.Store.FindByKeysAsync(alike.Key, [.. alike.Select(row => row.Key)]);
            foreach (var row in alike)
            {
                _entities[(row.Type, row.KeyText)] = found.GetValueOrDefault(row.KeyText);
            }
        }
    }

    /// <summary>Null where the row does not exist, or this user could not load it.</summary>
    public async ValueTask<BoundObject?> FindAsync(NamedRow row)
    {
        await LoadAsync([row]);
        var entity = _entities[(row.Type, row.KeyText)];
        if (entity is null || (row.Supplier is EntityStep step && !await step.AllowsAsync(entity, loading)))
        {
            return null;
        }

        return await loading.Loader.DescribeAsync(row.Target, entity);
    }

    private object?[]? KeyIn(UrlValues url, LoadStep supplier, HandlerPlan handler)
    {
        if (supplier is Hook hook)
        {
            // A hook is taken to load by key if it has a parameter of the key's usual name. The post checks the row that it does load.
            var usual = new UrlKey(hook.Description, hook.Supplies!.Name, loading.Store.Types[hook.Supplies.Type], given: null);
            var texts = usual.Find(name => Taken(name, url.FromRoute), name => Taken(name, url.FromQuery), used: null);
            return texts is null ? null : usual.Parse(texts);

            string? Taken(string name, Func<string, string> read) =>
                hook.Arguments.Select(argument => argument.Name).Contains(name, StringComparer.OrdinalIgnoreCase) ? read(name) : null;
        }

        // An entity that is loaded earlier may take the URL's bare id.
        var used = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var step in handler.Preload.OfType<EntityStep>())
        {
            var key = step.KeyIn(url, used);
            if (step == supplier)
            {
                return key;
            }
        }

        return null;
    }
}
