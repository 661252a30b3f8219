using System.Net.Http.Headers;
using System.Text;
using AngleSharp.Dom;

namespace Prebind.Testing.Browsing;

/// <summary>The request that submits a form. .NET's own form contents escape and quote otherwise than a browser does.</summary>
internal static class FormRequest
{
    private const string Multipart = "multipart/form-data";
    private const string UrlEncoded = "application/x-www-form-urlencoded";

    private static readonly HttpMethod[] HtmxMethods = [HttpMethod.Post, HttpMethod.Put, HttpMethod.Patch];

    public static HttpRequestMessage Create(Uri page, IElement form, IElement? submitter, List<Entry> entries)
    {
        var htmx = HtmxMethods.FirstOrDefault(method => HtmxUrl(method) is not null);
        var isPost = HttpMethod.Post.Method.Equals(Attribute("method"), StringComparison.OrdinalIgnoreCase);
        var action = htmx is null ? Attribute("action") : HtmxUrl(htmx);
        var baseUrl = new Uri(page, form.Owner!.QuerySelector("base[href]")?.GetAttribute("href"));
        var url = string.IsNullOrWhiteSpace(action) ? page : new Uri(baseUrl, action.Trim());
        if (htmx is null && !isPost)
        {
            return new HttpRequestMessage(HttpMethod.Get, new UriBuilder(url) { Query = UrlEncode(entries) }.Uri);
        }

        var isMultipart = Multipart.Equals(Attribute("enctype") ?? form.GetAttribute("hx-encoding"), StringComparison.OrdinalIgnoreCase);
        var request = new HttpRequestMessage(htmx ?? HttpMethod.Post, url)
        {
            Content = isMultipart ? InParts(entries) : ContentOf(Encoding.ASCII.GetBytes(UrlEncode(entries)), UrlEncoded),
        };
        if (htmx is not null)
        {
            request.Headers.Add("HX-Request", "true");
        }

        return request;

        string? Attribute(string name) => submitter?.GetAttribute("form" + name) ?? form.GetAttribute(name);

        string? HtmxUrl(HttpMethod method)
        {
            var name = "hx-" + method.Method.ToLowerInvariant();
            return submitter?.GetAttribute(name) ?? form.GetAttribute(name);
        }
    }

    private static string UrlEncode(List<Entry> entries) =>
        string.Join('&', entries.Select(entry => $"{UrlEncode(entry.Name)}={UrlEncode(entry.Text)}"));

    private static string UrlEncode(string text) =>
        new StringBuilder(Uri.EscapeDataString(text)).Replace("%20", "+").Replace("%2A", "*").Replace("~", "%7E").ToString();

    private static ByteArrayContent InParts(List<Entry> entries)
    {
        var boundary = $"----PrebindFormBoundary{Guid.NewGuid():N}";
        using var body = new MemoryStream();
        foreach (var (name, text, file) in entries)
        {
            var ofFile = file is null ? "" : $"; filename={Quote(file.Name)}\r\nContent-Type: {file.ContentType}";
            body.Write(Encoding.UTF8.GetBytes($"--{boundary}\r\nContent-Disposition: form-data; name={Quote(name)}{ofFile}\r\n\r\n"));
            body.Write(file?.Content ?? Encoding.UTF8.GetBytes(text));
            body.Write("\r\n"u8);
        }

        body.Write(Encoding.UTF8.GetBytes($"--{boundary}--\r\n"));
        return ContentOf(body.ToArray(), $"{Multipart}; boundary={boundary}");
    }

    private static string Quote(string name) =>
        $"\"{new StringBuilder(name).Replace("\"", "%22").Replace("\r", "%0D").Replace("\n", "%0A")}\"";

    private static ByteArrayContent ContentOf(byte[] body, string type) =>
        new(body) { Headers = { ContentType = MediaTypeHeaderValue.Parse(type) } };
}
