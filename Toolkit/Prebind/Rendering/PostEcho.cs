using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Rendering;

/// <summary>
/// Shows a post whose seal said nothing, by its names alone. The rows that it added become copies of their template, as a script makes
/// them. The seal knows nothing of the copies, so the next post can only add them as new rows.
/// </summary>
internal sealed class PostEcho(IFormCollection post, PrebindOptions options)
{
    private const int LongestLabel = 100;

    private readonly Dictionary<string, List<string>> _labels = LabelsByCollection(post.Keys);
    private long _size;

    /// <param name="form">The form as the view wrote it.</param>
    /// <param name="markup">Receives the changes.</param>
    /// <param name="fields">The controls that belong to bound objects, those in templates included.</param>
    public void Show(FormMarkup form, HtmlPatch markup, List<FormField> fields)
    {
        // Without a seal, nothing says that the post is a whole form. So a checkbox that it lacks is not unticked.
        foreach (var field in fields.Where(field => !field.Main.InTemplate && post.ContainsKey(field.Name)))
        {
            markup.Show(field, post[field.Name]);
        }

        var ownLabels = LabelsByCollection(form.Elements.Where(element => !element.InTemplate).Select(element => element.Name));
        var templateFields = new Queue<FormElement>(fields.Select(field => field.Main).Where(main => main.InTemplate)
            .OrderBy(main => main.Tag.Start.Value));
        foreach (var (start, content) in form.Templates)
        {
            if (TakeCollection(templateFields, content.End.Value) is not { } collection || !_labels.TryGetValue(collection, out var posted))
            {
                continue;
            }

            var added = posted.Except(ownLabels.GetValueOrDefault(collection, []), StringComparer.OrdinalIgnoreCase).ToList();
            if (added.Count > options.MaxRows)
            {
                throw LimitException.Rows(options);
            }

            var template = form.Html[content].ToString();
            foreach (var label in added)
            {
                markup.InsertAt(start).AppendHtml(Copy(template, collection, label, form.Id));
            }
        }
    }

    /// <summary>Takes the fields that stand before a template's end, and returns the collection that the template adds to.</summary>
    private static string? TakeCollection(Queue<FormElement> fields, int end)
    {
        string? collection = null;
        while (fields.TryPeek(out var field) && field.Tag.Start.Value < end)
        {
            collection ??= field.Name[..field.Name.IndexOf(Labels.Placeholder, StringComparison.Ordinal)];
            fields.Dequeue();
        }

        return collection;
    }

    /// <summary>For <c>Lines[3].Parts[0].Name</c>: 3 under <c>Lines</c>, and 0 under <c>Lines[3].Parts</c>.</summary>
    private static Dictionary<string, List<string>> LabelsByCollection(IEnumerable<string> names)
    {
        var labels = new Dictionary<string, List<string>>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in names)
        {
            for (var open = name.IndexOf('['); open > 0; open = name.IndexOf('[', open + 1))
            {
                var label = name[(open + 1)..Math.Max(open + 1, name.IndexOf(']', open))];
                if (!IsPlain(label))
                {
                    break;
                }

                labels.TryAdd(name[..open], []);
                labels[name[..open]].Add(label);
            }
        }

        return labels;
    }

    // A label is the client's text, and goes into markup that the app wrote.
    private static bool IsPlain(string label) =>
        label.Length is > 0 and <= LongestLabel
        && label.All(character => char.IsLetterOrDigit(character) || character is '-' or '_' or '.');

    private static string IdOf(string name) => TagBuilder.CreateSanitizedId(name, "_");

    private HtmlPatch Copy(string template, string collection, string label, string? formId)
    {
        _size += template.Length;
        if (_size > options.MaxRedisplaySize)
        {
            throw LimitException.RedisplaySize(options);
        }

        var from = collection + Labels.Placeholder;
        var to = $"{collection}[{label}]";
        var html = template.Replace(from, to, StringComparison.Ordinal).Replace(IdOf(from), IdOf(to), StringComparison.Ordinal);
        var row = FormReader.Read(html.AsMemory(), formId);
        var markup = new HtmlPatch(row.Html);
        var fields = FormField.Of(row.Elements);

        // A new row has nothing stored to keep.
        foreach (var field in fields.Where(field => field is { Kind.IsTickable: true, Main.InTemplate: false }))
        {
            markup.Show(field, StringValues.Empty);
        }

        Show(row, markup, fields);
        return markup;
    }
}
