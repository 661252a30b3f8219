using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Options;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.State;

/// <summary>Keeps values in the distributed cache, protected, for one user in one browser.</summary>
internal sealed class DraftStore(IDistributedCache cache, IDataProtectionProvider protection, IOptions<PrebindOptions> options)
{
    private const string Cookie = ".Prebind.Browser";
    private const int Version = 1;

    private readonly IDataProtector _protector = protection.CreateProtector("Prebind.Draft");

    /// <summary>In lower case, since an app may lower the case of the URLs that carry it.</summary>
    public static string NewId() => RandomNumberGenerator.GetHexString(32, lowercase: true);

    public async Task<PackedValue?> ReadAsync(HttpContext http, string name, string tab)
    {
        foreach (var key in KeysOf(http, name, tab))
        {
            if (await cache.GetAsync(key, http.RequestAborted) is { } bytes)
            {
                var draft = JsonSerializer.Deserialize<Draft>(_protector.CreateProtector(key).Unprotect(bytes));
                return draft is { Version: Version } ? draft.Value : null;
            }
        }

        return null;
    }

    public Task WriteAsync(HttpContext http, string name, string tab, PackedValue value)
    {
        if (BrowserOf(http) is null)
        {
            var id = NewId();
            http.Items[Cookie] = id;
            http.Response.Cookies.Append(
                Cookie, id, new() { HttpOnly = true, IsEssential = true, SameSite = SameSiteMode.Lax, Secure = http.Request.IsHttps });
        }

        var key = KeysOf(http, name, tab).First();
        var bytes = _protector.CreateProtector(key).Protect(JsonSerializer.SerializeToUtf8Bytes(new Draft(Version, value)));
        return cache.SetAsync(key, bytes, new DistributedCacheEntryOptions { SlidingExpiration = options.Value.DraftLifetime });
    }

    public async Task RemoveAsync(HttpContext http, string name, string tab)
    {
        foreach (var key in KeysOf(http, name, tab))
        {
            await cache.RemoveAsync(key);
        }
    }

    private static string? BrowserOf(HttpContext http) => http.Items[Cookie] as string ?? http.Request.Cookies[Cookie];

    /// <summary>The key that is written, then the one under which a signed-in user's draft may have been written by version 0.1.</summary>
    private static IEnumerable<string> KeysOf(HttpContext http, string name, string tab)
    {
        if (BrowserOf(http) is not { } browser)
        {
            return [];
        }

        // Hashed, because the client chooses two of the parts, and caches limit a key's length and characters.
        string[] users = [UserId.Of(http.User), UserId.OfVersion1(http.User)];
        return users.Distinct().Select(user => "Prebind:" + KeyText.Hash([browser, user, name.ToUpperInvariant(), tab]));
    }

    private sealed record Draft(int Version, PackedValue Value);
}
