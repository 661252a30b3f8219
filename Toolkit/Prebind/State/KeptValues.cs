using System.Reflection;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Prebind.Diagnostics;
using Prebind.Seals;

namespace Prebind.State;

/// <summary>A page property with <see cref="KeepInSessionAttribute"/>.</summary>
internal sealed record KeptProperty(PropertyInfo Property, bool PerTab)
{
    public string Name => Property.Name;
}

/// <summary>One request's kept values: which exist, which have changed, and which tab they belong to.</summary>
internal sealed class KeptValues(DraftStore store, ValuePacker packer, HttpContext http, ILogger logger, KeptProperty[] properties)
{
    /// <summary>The query value that names a tab's draft.</summary>
    public const string TabName = "draft";

    private readonly Dictionary<KeptProperty, string> _known = [];
    private readonly HashSet<KeptProperty> _stored = [];
    private readonly HashSet<KeptProperty> _ended = [];
    private string _tab = "";

    public KeptProperty[] Properties => properties;

    /// <summary>The tab's id while it has a draft, else empty.</summary>
    public string Tab => _stored.Any(property => property.PerTab) ? _tab : "";

    public string[] StoredNames => [.. _stored.Select(property => property.Name)];

    /// <summary>Puts the kept values into the bag, and tells whether one that the user had has expired.</summary>
    public async ValueTask<bool> LoadAsync(Seal? seal, ModelBag bag)
    {
        _tab = seal?.Draft ?? http.Request.Query[TabName].FirstOrDefault() ?? "";
        foreach (var property in properties.Where(property => !property.PerTab || _tab.Length > 0))
        {
            if (await ReadAsync(property) is { } value)
            {
                bag.Add(property.Name, value);
                _stored.Add(property);
            }
        }

        var hasExpired = seal is null
            ? _tab.Length > 0 && Tab.Length == 0 && properties.Any(property => property.PerTab)
            : properties.Any(property => seal.Kept.Contains(property.Name) && !_stored.Contains(property));

        // An id that names nothing is never adopted, so a link cannot choose it.
        _tab = Tab;
        return hasExpired;
    }

    /// <summary>Notes a value that was made for want of one. It is stored only once it has changed.</summary>
    public void NoteBlank(KeptProperty property, object value) => _known[property] = JsonSerializer.Serialize(packer.Pack(value));

    public void End(KeptProperty property) => _ended.Add(property);

    /// <summary>Stores what has changed and removes what has ended. If a value is too large, it does neither and returns false.</summary>
    public async ValueTask<bool> TrySaveAsync(object page, bool isValid, int maxSize)
    {
        var changed = new List<(KeptProperty Property, PackedValue Value)>();
        foreach (var property in properties)
        {
            if (!isValid || ValueOf(property, page) is not { } value)
            {
                continue;
            }

            // A draft that was stored before the limit, or under a higher one, can still be finished.
            var known = _known.GetValueOrDefault(property, "");
            var room = _stored.Contains(property) && known.Length > maxSize ? (long)known.Length + maxSize : maxSize;
            var packed = packer.TryPack(value, room);
            var text = JsonSerializer.Serialize(packed);
            if (packed is null || (text != known && text.Length > room))
            {
                return false;
            }

            if (text != known)
            {
                changed.Add((property, packed));
            }
        }

        foreach (var property in properties)
        {
            if (ValueOf(property, page) is null && _stored.Remove(property))
            {
                await store.RemoveAsync(http, property.Name, TabOf(property));
            }
        }

        foreach (var (property, packed) in changed)
        {
            _tab = property.PerTab && _tab.Length == 0 ? DraftStore.NewId() : _tab;
            await store.WriteAsync(http, property.Name, TabOf(property), packed);
            _stored.Add(property);
        }

        return true;
    }

    private object? ValueOf(KeptProperty property, object page) => _ended.Contains(property) ? null : property.Property.GetValue(page);

    private string TabOf(KeptProperty property) => property.PerTab ? _tab : "";

    private async ValueTask<object?> ReadAsync(KeptProperty property)
    {
        try
        {
            if (await store.ReadAsync(http, property.Name, TabOf(property)) is not { } packed)
            {
                return null;
            }

            _known[property] = JsonSerializer.Serialize(packed);
            var value = await packer.UnpackAsync(packed);
            return property.Property.PropertyType.IsInstanceOfType(value) ? value : null;
        }
        catch (Exception exception) when (ValuePacker.IsUnreadable(exception))
        {
            logger.KeptValueUnreadable(property.Name, exception.GetType().Name);
            return null;
        }
    }
}
