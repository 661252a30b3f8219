using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Options;
using Prebind.Sealing;

namespace Prebind.State;

/// <summary>Keeps values in the distributed cache, protected, for one user in one browser.</summary>
internal sealed class DraftStore(IDistributedCache cache, IDataProtectionProvider protection, IOptions<PrebindOptions> options)
{
    private const string Cookie = ".Prebind.Browser";
    private const int Version = 1;

    private readonly IDataProtector _protector = protection.CreateProtector("Prebind.Draft");

    public static string NewId() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(16));

    public async Task<PackedValue?> ReadAsync(HttpContext http, string name, string tab) =>
        KeyOf(http, name, tab) is { } key && await cache.GetAsync(key, http.RequestAborted) is { } bytes
        && JsonSerializer.Deserialize<Draft>(_protector.CreateProtector(key).Unprotect(bytes)) is { Version: Version } draft
            ? draft.Value
            : null;

    public Task WriteAsync(HttpContext http, string name, string tab, PackedValue value)
    {
        if (BrowserOf(http) is null)
        {
            var id = NewId();
            http.Items[Cookie] = id;
            http.Response.Cookies.Append(
                Cookie, id, new() { HttpOnly = true, IsEssential = true, SameSite = SameSiteMode.Lax, Secure = http.Request.IsHttps });
        }

        var key = KeyOf(http, name, tab)!;
        var bytes = _protector.CreateProtector(key).Protect(JsonSerializer.SerializeToUtf8Bytes(new Draft(Version, value)));
        return cache.SetAsync(key, bytes, new DistributedCacheEntryOptions { SlidingExpiration = options.Value.DraftLifetime });
    }

    public Task RemoveAsync(HttpContext http, string name, string tab) =>
        KeyOf(http, name, tab) is { } key ? cache.RemoveAsync(key) : Task.CompletedTask;

    private static string? BrowserOf(HttpContext http) => http.Items[Cookie] as string ?? http.Request.Cookies[Cookie];

    // Hashed, because the client chooses two of the parts, and caches limit a key's length and characters.
    private static string? KeyOf(HttpContext http, string name, string tab) => BrowserOf(http) is { } browser
        ? "Prebind:" + Convert.ToHexString(
            SHA256.HashData(Encoding.UTF8.GetBytes(Metadata.KeyText.Join([browser, SealProtector.IdOf(http.User), name.ToUpperInvariant(), tab]))))
        : null;

    private sealed record Draft(int Version, PackedValue Value);
}
