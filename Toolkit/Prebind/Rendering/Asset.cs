using System.IO.Hashing;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;

namespace Prebind.Rendering;

/// <summary>A file embedded in the package, served without the app's static files.</summary>
internal sealed class Asset
{
    private readonly byte[] _bytes;
    private readonly string _contentType;
    private readonly string _version;

    private Asset(string name, string contentType)
    {
        using var resource = typeof(Asset).Assembly.GetManifestResourceStream(name)!;
        _bytes = new byte[resource.Length];
        resource.ReadExactly(_bytes);
        _contentType = $"{contentType}; charset=utf-8";
        _version = Convert.ToHexStringLower(XxHash3.Hash(_bytes));
        Path = $"/_prebind/{name}";
    }

    public static Asset RowsScript { get; } = new("rows.js", "text/javascript");

    public static Asset AwakeScript { get; } = new("awake.js", "text/javascript");

    public static Asset InspectorStyles { get; } = new("inspector.css", "text/css");

    public string Path { get; }

    /// <summary>The path with the content's version, which browsers may keep for good.</summary>
    public string Url => $"{Path}?v={_version}";

    /// <summary>A module runs once however often a page names it.</summary>
    public void AppendScriptTag(IHtmlContentBuilder markup, PathString pathBase) =>
        markup.AppendHtml("<script type=\"module\" src=\"").Append(pathBase + Url).AppendHtml("\"></script>");

    public Task WriteAsync(HttpContext http)
    {
        http.Response.Headers.CacheControl = http.Request.Query["v"] == _version ? "public, max-age=31536000, immutable" : "no-cache";
        return Results.Bytes(_bytes, _contentType).ExecuteAsync(http);
    }
}
