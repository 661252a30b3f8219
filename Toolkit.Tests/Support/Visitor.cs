using System.Text;
using Prebind.Testing;

namespace Toolkit.Tests.Support;

/// <summary>One browser: its cookies, its language and who is signed in.</summary>
public sealed class Visitor(HttpClient client)
{
    public static readonly string[] Cultures = ["en-US", "de-DE", "fr-FR", "de-CH", "hi-IN", "sv-SE", "tr-TR", "he-IL", "ja-JP", "ar-SA", "fa-IR"];

    public HttpClient Client => client;

    public string? User { get; set; }

    /// <summary>Signs in with these claims, written <c>type=value@issuer,type=value</c>. A bar starts another identity.</summary>
    public string? Claims { get; set; }

    public string? Host { get; set; }

    /// <summary>Changes a header of all later requests, as a setting or a cookie would.</summary>
    public Visitor Sending(string header, string value)
    {
        client.DefaultRequestHeaders.Remove(header);
        client.DefaultRequestHeaders.Add(header, value);
        return this;
    }

    public async Task<Screen> OpenAsync(string url) => await SendAsync(HttpMethod.Get, url, null);

    public Task<Screen> PostAsync(string url, params (string Name, string Value)[] fields) =>
        SendAsync(HttpMethod.Post, url, new FormUrlEncodedContent(fields.Select(field => KeyValuePair.Create(field.Name, field.Value))));

    public Task<Screen> PatchAsync(string url, string json) =>
        SendAsync(HttpMethod.Patch, url, new StringContent(json, Encoding.UTF8, "application/merge-patch+json"));

    public async Task<Screen> SendAsync(HttpMethod method, string url, HttpContent? content)
    {
        using var request = new HttpRequestMessage(method, url) { Content = content };
        if (User is not null)
        {
            request.Headers.Add("X-User", User);
        }

        if (Claims is not null)
        {
            request.Headers.Add("X-Claims", Claims);
        }

        request.Headers.Host = Host;
        return new Screen(this, await client.OpenPageAsync(request));
    }
}
