using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;

namespace Prebind.Diagnostics;

/// <summary>Keeps the traces of the last requests and shows them as a page.</summary>
internal sealed class Inspector(IOptions<PrebindOptions> options, IHostEnvironment environment)
{
    private const int Capacity = 30;

    private readonly ConcurrentQueue<RequestTrace> _traces = new();

    public bool IsEnabled { get; } = options.Value.EnableInspector && environment.IsDevelopment();

    public void Add(RequestTrace trace)
    {
        _traces.Enqueue(trace);
        if (_traces.Count > Capacity)
        {
            _traces.TryDequeue(out _);
        }
    }

    public Task WritePageAsync(HttpResponse response)
    {
        var html = new HtmlContentBuilder();
        html.AppendHtml("""
            <!DOCTYPE html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Prebind inspector</title><link rel="icon" href="data:,"><link rel="stylesheet" href="_prebind/inspector.css">
            <main><h1>Prebind inspector</h1><p>The last requests to pages that use Prebind, newest first.</p>
            """);
        foreach (var trace in _traces.Reverse())
        {
            html.AppendFormat(CultureInfo.InvariantCulture, "<section><h2>{0} {1} <small>{2:HH:mm:ss} UTC</small></h2><p>{3}</p>",
                trace.Handler, trace.Page, trace.Time, trace.Outcome ?? "");
            AppendTable(html, ["Hook", "Time", "Skipped because"], trace.Hooks.Select(hook => new[]
            {
                hook.Name,
                hook.SkippedBecause is null ? string.Create(CultureInfo.InvariantCulture, $"{hook.Elapsed.TotalMilliseconds:0.00} ms") : "",
                hook.SkippedBecause ?? "",
            }));
            AppendTable(html, ["Field", "Posted", "Stored", "Verdict", "Reason"],
                trace.Fields.Select(f => new[] { f.Name, f.Posted, f.Stored, f.Verdict, f.Reason }));
            html.AppendHtml("</section>");
        }

        html.AppendHtml("</main></html>");
        using var text = new StringWriter(CultureInfo.InvariantCulture);
        html.WriteTo(text, HtmlEncoder.Default);
        response.ContentType = "text/html; charset=utf-8";
        response.Headers.CacheControl = "no-store";
        return response.WriteAsync(text.ToString());
    }

    private static void AppendTable(HtmlContentBuilder html, string[] headings, IEnumerable<string[]> rows)
    {
        if (!rows.Any())
        {
            return;
        }

        html.AppendHtml($"<table><tr><th>{string.Join("<th>", headings)}");
        foreach (var row in rows)
        {
            html.AppendHtml("<tr>");
            foreach (var cell in row)
            {
                html.AppendHtml("<td>").Append(cell);
            }
        }

        html.AppendHtml("</table>");
    }
}
