using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Options;
using Prebind.Metadata;

namespace Prebind.Seals;

/// <summary>
/// Remembers which row a form for a new object has created, and at which URL. A form may be posted again, as by autosave,
/// and a handler that binds by hand then loads that row. No other stored row may pass for it.
/// </summary>
internal sealed class CreatedRows(IDistributedCache cache, TimeProvider time, IOptions<PrebindOptions> options)
{
    public Task RememberAsync(Seal seal, UrlValues url, string target, string key)
    {
        var now = BitConverter.GetBytes(time.GetUtcNow().ToUnixTimeSeconds());
        var entry = new DistributedCacheEntryOptions { AbsoluteExpirationRelativeToNow = options.Value.SealLifetime };
        return Task.WhenAll(
            cache.SetAsync(BySeal(seal, target, key), now, entry), cache.SetAsync(ByUrl(seal, url, target, key), now, entry));
    }

    /// <summary>Whether this seal has created the row, or a post to this URL has since the seal was issued.</summary>
    public async ValueTask<bool> WasCreatedAsync(Seal seal, UrlValues url, string target, string key)
    {
        if (await cache.GetAsync(BySeal(seal, target, key)) is not null)
        {
            return true;
        }

        return seal.Url!.Accepts(url, targets: [], createdKey: null)
            && await cache.GetAsync(ByUrl(seal, url, target, key)) is { Length: sizeof(long) } saved
            && BitConverter.ToInt64(saved) >= seal.Issued.ToUnixTimeSeconds();
    }

    private static string BySeal(Seal seal, string target, string key) => CacheKeyOf([seal.Id, target.ToUpperInvariant(), key]);

    private static string ByUrl(Seal seal, UrlValues url, string target, string key)
    {
        var names = url.RouteNames.Concat(url.QueryNames).Select(name => name.ToUpperInvariant()).Distinct().Order(StringComparer.Ordinal);
        var values = names.SelectMany(name => new[] { name, url.ValueOf(name) });
        return CacheKeyOf([seal.Url?.Site, seal.Page, seal.User, target.ToUpperInvariant(), key, .. values]);
    }

    private static string CacheKeyOf(object?[] parts) => "Prebind:Created:" + KeyText.Hash(parts);
}
