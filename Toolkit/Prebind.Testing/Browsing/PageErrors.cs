using System.Text.Json;
using AngleSharp.Dom;

namespace Prebind.Testing.Browsing;

/// <summary>Finds the errors that a reply tells its user of, by field.</summary>
internal static class PageErrors
{
    public static ILookup<string, string> Of(TestPage page)
    {
        var isJson = page.Response.Content.Headers.ContentType?.MediaType?.EndsWith("json", StringComparison.OrdinalIgnoreCase) == true;
        var errors = isJson ? InJson(page.Body) : InHtml(page.Document);
        if (errors.Count == 0 && (int)page.Response.StatusCode >= 400)
        {
            errors.Add(("", $"The reply's status is {(int)page.Response.StatusCode} ({page.Response.StatusCode})."));
        }

        return errors.ToLookup(error => error.Name, error => error.Message, StringComparer.OrdinalIgnoreCase);
    }

    private static List<(string Name, string Message)> InHtml(IDocument document)
    {
        var errors = document.QuerySelectorAll(".field-validation-error")
            .Select(span => (Name: span.GetAttribute("data-valmsg-for") ?? "", Message: span.TextContent.Trim()))
            .Where(error => error.Message.Length > 0)
            .ToList();
        var inSummary = document.QuerySelectorAll(".validation-summary-errors li").Select(item => item.TextContent.Trim()).ToList();
        errors.ForEach(error => inSummary.Remove(error.Message));
        errors.AddRange(inSummary.Where(message => message.Length > 0).Select(message => ("", message)));
        if (errors.Count == 0)
        {
            var marked = document.QuerySelectorAll("[name].input-validation-error").Select(control => control.GetAttribute("name")!);
            errors.AddRange(marked.Distinct().Select(name => (name, $"`{name}` is marked invalid, but the page shows no message.")));
        }

        return errors;
    }

    private static List<(string Name, string Message)> InJson(string body)
    {
        if (Parse(body) is not { ValueKind: JsonValueKind.Object } problem
            || !problem.TryGetProperty("errors", out var fields) || fields.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        var errors = from field in fields.EnumerateObject()
                     where field.Value.ValueKind == JsonValueKind.Array
                     from message in field.Value.EnumerateArray()
                     select (field.Name, message.ToString());
        return [.. errors];
    }

    private static JsonElement? Parse(string body)
    {
        try
        {
            return JsonElement.Parse(body);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
