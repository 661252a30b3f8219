using System.Buffers.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.Options;

namespace Prebind.State;

/// <summary>Keeps flash values in <c>TempData</c>, each addressed to the URL that its redirect leads to.</summary>
internal sealed class FlashStore(
    ITempDataDictionaryFactory tempData, ITempDataProvider provider, IOptions<CookieTempDataProviderOptions> cookie,
    IOptions<SessionOptions> session, IOptions<PrebindOptions> options, TimeProvider time)
{
    // Protection and two rounds of Base64 make about 5.5 KB of this, and proxies commonly refuse a header of 8.
    private const int MaxCookieBytes = 3000;
    private const string Key = "Prebind.Flash";
    private const int Version = 1;

    private static readonly JsonSerializerOptions Json = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private readonly string? _cookieName = provider is CookieTempDataProvider ? cookie.Value.Cookie.Name : null;

    /// <summary>Looks without loading <c>TempData</c> where it can, since loading it makes the reply set a cookie.</summary>
    public bool IsWaiting(HttpContext http) => HttpMethods.IsGet(http.Request.Method)
        && (_cookieName is null || HasCookie(http))
        && tempData.GetTempData(http).ContainsKey(Key);

    /// <summary>Whether the app's cookie policy will drop the cookie that <c>TempData</c> needs.</summary>
    public bool LacksConsent(HttpContext http) => http.Features.Get<ITrackingConsentFeature>() is { CanTrack: false }
        && !(_cookieName is null ? session.Value.Cookie : cookie.Value.Cookie).IsEssential;

    /// <summary>
    /// Before any middleware: if the request that values are addressed to is redirected before a page sees it, they follow.
    /// </summary>
    public void FollowRedirects(HttpContext http)
    {
        if (_cookieName is not null && HasCookie(http) && HttpMethods.IsGet(http.Request.Method))
        {
            http.Response.OnStarting(() =>
            {
                Forward(http);
                return Task.CompletedTask;
            });
        }
    }

    public void CheckSize(Dictionary<string, PackedValue> values, string name)
    {
        var size = _cookieName is null ? 0 : JsonSerializer.SerializeToUtf8Bytes(values, Json).Length;
        if (size > MaxCookieBytes)
        {
            values.Remove(name);
            throw new InvalidOperationException(
                $"With `{name}` the flash values take {size} bytes, and the TempData cookie has room for {MaxCookieBytes}. "
                + "Flash something smaller, such as a key, or keep TempData in the session with `AddSessionStateTempDataProvider()`.");
        }
    }

    public void Send(HttpContext http, string location, Dictionary<string, PackedValue> values)
    {
        // No request can arrive at a malformed URL.
        if (LocalUrl.Combine(http.Request, location) is not { } target)
        {
            return;
        }

        var expires = (time.GetUtcNow() + options.Value.FlashLifetime).ToUnixTimeSeconds();
        var address = AddressOf(PathString.FromUriComponent(target), target.Query);
        Write(http, [.. Read(http), new Letter(Version, address, expires, values)]);
    }

    /// <summary>Takes the values addressed to this request, and leaves those of other tabs.</summary>
    public IEnumerable<KeyValuePair<string, PackedValue>> Receive(HttpContext http)
    {
        var address = AddressOf(http.Request.PathBase + http.Request.Path, http.Request.QueryString.Value);
        var letters = Read(http);
        var index = letters.FindIndex(letter => letter.Address == address || letter.Address == AskedAddressOf(http));
        Write(http, [.. letters.Where((_, i) => i != index)]);
        return index < 0 ? [] : letters[index].Values;
    }

    private static string AddressOf(PathString path, string? query) =>
        path.Value?.TrimEnd('/').ToUpperInvariant()
        + QueryString.Create(QueryHelpers.ParseQuery(query).OrderBy(pair => pair.Key, StringComparer.Ordinal));

    private static string? AskedAddressOf(HttpContext http) => AskedUrl.Of(http) is { } asked ? AddressOf(asked.Path, asked.Query) : null;

    private bool HasCookie(HttpContext http) => http.Request.Headers.Cookie.Count > 0 && http.Request.Cookies.ContainsKey(_cookieName!);

    private void Forward(HttpContext http)
    {
        if (Redirect.Of(http.Response) is not { } redirect || LocalUrl.Resolve(http.Request, redirect.Location) is not { } target)
        {
            return;
        }

        // A detour that comes back, as to sign in, leaves the values where they are.
        var letters = Read(http);
        var index = letters.FindIndex(letter => letter.Address == AskedAddressOf(http));
        if (index >= 0 && !target.Query.Contains("ReturnUrl=", StringComparison.OrdinalIgnoreCase))
        {
            letters[index] = letters[index] with { Address = AddressOf(PathString.FromUriComponent(target), target.Query) };
            Write(http, letters);
            tempData.GetTempData(http).Save();
        }
    }

    private List<Letter> Read(HttpContext http)
    {
        var now = time.GetUtcNow().ToUnixTimeSeconds();
        return tempData.GetTempData(http).Peek(Key) is string text
            ? [.. JsonSerializer.Deserialize<Letter[]>(Base64Url.DecodeFromChars(text), Json)!
                .Where(letter => letter.Version == Version && letter.Expires >= now)]
            : [];
    }

    private void Write(HttpContext http, List<Letter> letters)
    {
        var bytes = JsonSerializer.SerializeToUtf8Bytes(letters, Json);
        if (_cookieName is not null && letters.Count > 1 && bytes.Length > MaxCookieBytes)
        {
            Write(http, letters[1..]);
        }
        else if (letters.Count == 0)
        {
            tempData.GetTempData(http).Remove(Key);
        }
        else
        {
            tempData.GetTempData(http)[Key] = Base64Url.EncodeToString(bytes);
        }
    }

    private sealed record Letter(int Version, string Address, long Expires, Dictionary<string, PackedValue> Values);
}
