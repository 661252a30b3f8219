using Prebind.Testing.Browsing;

namespace Prebind.Testing;

/// <summary>Opens pages and their forms from a test.</summary>
public static class HttpClientFormExtensions
{
    /// <summary>Gets a page, and returns one of its forms to fill in.</summary>
    /// <param name="client">Any client. Its headers, its cookies and whether it follows redirects are its own.</param>
    /// <param name="url">The page.</param>
    /// <param name="selector">Chooses among several forms, as for <see cref="TestPage.GetForm"/>.</param>
    /// <returns>The form.</returns>
    /// <exception cref="InvalidOperationException">The reply holds no such form.</exception>
    public static async Task<TestForm> OpenFormAsync(this HttpClient client, string url, string? selector = null)
    {
        ArgumentNullException.ThrowIfNull(url);
        return (await client.OpenPageAsync(new HttpRequestMessage(HttpMethod.Get, url))).GetForm(selector);
    }

    /// <summary>Sends a request of the test's own making, and returns the page that comes back.</summary>
    /// <param name="client">Any client.</param>
    /// <param name="request">The request.</param>
    /// <returns>The reply, whatever its status.</returns>
    public static Task<TestPage> OpenPageAsync(this HttpClient client, HttpRequestMessage request)
    {
        ArgumentNullException.ThrowIfNull(client);
        ArgumentNullException.ThrowIfNull(request);
        return new Tab(client).SendAsync(request);
    }
}
