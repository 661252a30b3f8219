using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Rendering;

/// <summary>The keys that a form's rows show, as in a hidden <c>Id</c>.</summary>
internal sealed class RenderedKeys(List<FormField> fields)
{
    private readonly Dictionary<Property, Dictionary<string, string>> _byKey = [];

    /// <summary>The text of each part of its key that a row shows. None where it shows no key.</summary>
    /// <param name="row">What the row's names begin with, up to the closing bracket.</param>
    /// <param name="type">The rows' type.</param>
    public List<(Property Key, string Text)>? Of(ReadOnlySpan<char> row, TypeModel type)
    {
        List<(Property, string)>? parts = null;
        foreach (var key in type.Key)
        {
            if (TextsOf(key).GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(row, out var text))
            {
                parts ??= [];
                parts.Add((key, text));
            }
        }

        return parts;
    }

    private Dictionary<string, string> TextsOf(Property key)
    {
        if (_byKey.TryGetValue(key, out var texts))
        {
            return texts;
        }

        texts = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var ending = $"].{key.Name}";
        foreach (var field in fields)
        {
            if (field.Name.EndsWith(ending, StringComparison.OrdinalIgnoreCase) && field.Kind.PostsText
                && (!field.IsEditable || field.Main.Value.Length > 0))
            {
                texts[field.Name[..^ending.Length]] = field.Main.Value;
            }
        }

        _byKey[key] = texts;
        return texts;
    }
}
