using System.Collections.Concurrent;
using Microsoft.Net.Http.Headers;
using Prebind.Rendering;
using Prebind.Testing.Auditing;

namespace Prebind.Testing.Browsing;

/// <summary>Sends the requests that lead from one page to the next.</summary>
internal sealed class Tab(HttpClient client)
{
    // A client may keep no cookies, as TestServer's does. Its forms still need their antiforgery cookie, which is known by being strict.
    private readonly ConcurrentDictionary<(string Host, string Name), string> _strictCookies = new();

    public async Task<TestPage> SendAsync(HttpRequestMessage request)
    {
        var url = request.RequestUri is { IsAbsoluteUri: true } absolute ? absolute : InBaseAddress(request.RequestUri);
        var cookies = _strictCookies.Where(cookie => cookie.Key.Host == url.Host).Select(cookie => $"{cookie.Key.Name}={cookie.Value}");
        if (string.Join("; ", cookies) is { Length: > 0 } header)
        {
            request.Headers.Add(HeaderNames.Cookie, header);
        }

        var auditor = new FormAuditor();
        var key = Guid.NewGuid().ToString();
        request.Headers.Add(FormObservers.HeaderName, key);
        FormObservers.ByKey[key] = auditor.Observe;
        try
        {
            var response = await client.SendAsync(request);
            url = response.RequestMessage?.RequestUri is { IsAbsoluteUri: true } last ? last : url;
            KeepCookies(url, response);
            return new TestPage(this, url, response, await response.Content.ReadAsStringAsync(), auditor);
        }
        finally
        {
            FormObservers.ByKey.TryRemove(key, out _);
        }
    }

    private Uri InBaseAddress(Uri? relative) => client.BaseAddress is { } address
        ? new Uri(address, relative?.OriginalString)
        : throw new InvalidOperationException($"The client has no `BaseAddress`, so `{relative}` must be an absolute URL.");

    private void KeepCookies(Uri url, HttpResponseMessage response)
    {
        if (!response.Headers.TryGetValues(HeaderNames.SetCookie, out var headers)
            || !SetCookieHeaderValue.TryParseList([.. headers], out var cookies))
        {
            return;
        }

        foreach (var cookie in cookies)
        {
            _strictCookies.TryRemove((url.Host, cookie.Name.ToString()), out _);
            if (cookie is { SameSite: SameSiteMode.Strict, HttpOnly: true, Expires: null, MaxAge: null })
            {
                _strictCookies[(url.Host, cookie.Name.ToString())] = cookie.Value.ToString();
            }
        }
    }
}
