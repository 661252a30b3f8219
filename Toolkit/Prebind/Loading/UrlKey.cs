using System.Buffers;
using System.ComponentModel;
using System.Globalization;
using System.Reflection;
using Prebind.Metadata;

namespace Prebind.Loading;

/// <summary>Finds an entity's key in the route or the query, and never in the form, so that a posted id cannot choose the row.</summary>
internal sealed class UrlKey
{
    private readonly (string[] Exact, string[] Bare, Func<string, object?> Parse)[] _parts;

    public UrlKey(string owner, string member, TypeModel type, string? given)
    {
        var stored = type.Stored!;
        var names = given?.Split(',', StringSplitOptions.TrimEntries);
        if (names is not null && names.Length != stored.Key.Length)
        {
            var parts = string.Join(", ", stored.Key.Select(key => $"`{key}`"));
            throw new InvalidOperationException($"`{owner}`: `Key` must give one name for each of {parts}, separated by commas.");
        }

        var isSingle = stored.Key.Length == 1;
        _parts = [.. stored.Key.Select((key, i) => (
            Exact: names is null ? UsualNames(key) : [names[i]],
            Bare: names is null && (isSingle || key == "Id") ? ["id"] : Array.Empty<string>(),
            Parse: ParserOf(stored.KeyTypes[i], stored.Members[key])))];

        string[] UsualNames(string key) => Array.FindAll(
            [member + key, type.Type.Name + key, member + "Id", key],
            name => !name.Equals("id", StringComparison.OrdinalIgnoreCase) && (isSingle || name.EndsWith(key, StringComparison.Ordinal)));
    }

    /// <summary>The text of each part, or null where the URL has none of them.</summary>
    /// <param name="fromRoute">Reads a route value.</param>
    /// <param name="fromQuery">Reads a query value.</param>
    /// <param name="used">Where the request loads other entities too, the names that they have taken. Receives this one's.</param>
    public string?[]? Find(Func<string, string?> fromRoute, Func<string, string?> fromQuery, HashSet<string>? used)
    {
        var texts = new string?[_parts.Length];
        for (var i = 0; i < texts.Length; i++)
        {
            var (exact, bare, _) = _parts[i];

            // Beside another entity a bare id may be that one's, so even the query's exact name comes before it.
            if (used is null)
            {
                texts[i] = Take(exact, fromRoute) ?? Take(bare, fromRoute) ?? Take(exact, fromQuery) ?? Take(bare, fromQuery);
            }
            else
            {
                bare = [.. bare.Except(used, used.Comparer)];
                texts[i] = Take(exact, fromRoute) ?? Take(exact, fromQuery) ?? Take(bare, fromRoute) ?? Take(bare, fromQuery);
            }
        }

        return Array.TrueForAll(texts, text => text is null) ? null : texts;

        string? Take(string[] names, Func<string, string?> read)
        {
            foreach (var name in names)
            {
                if (read(name) is { Length: > 0 } text)
                {
                    used?.Add(name);
                    return text;
                }
            }

            return null;
        }
    }

    /// <summary>The key, or null where a part is missing or malformed.</summary>
    public object?[]? Parse(string?[] texts)
    {
        try
        {
            var key = new object?[texts.Length];
            for (var i = 0; i < key.Length; i++)
            {
                // No database takes a NUL in a key, and PostgreSQL would answer it with an error.
                if (texts[i] is not { } text || text.Contains('\0') || _parts[i].Parse(text) is not { } part)
                {
                    return null;
                }

                key[i] = part;
            }

            return key;
        }
        catch (Exception exception) when (exception is FormatException or ArgumentException or OverflowException or NotSupportedException)
        {
            return null;
        }
    }

    private static Func<string, object?> ParserOf(Type type, StoredMember? stored)
    {
        if (stored?.Provider is { } provider)
        {
            var parse = ParserOf(provider.Type, null);
            return text => provider.Convert(parse(text));
        }

        var converter = TypeDescriptor.GetConverter(type);
        var tryParse = type.GetMethod("TryParse", [typeof(string), typeof(IFormatProvider), type.MakeByRefType()])
            ?? type.GetMethod("TryParse", [typeof(string), type.MakeByRefType()]);
        if (converter.CanConvertFrom(typeof(string)) || tryParse is null)
        {
            return converter.ConvertFromInvariantString;
        }

        return text =>
        {
            object?[] arguments = tryParse.GetParameters().Length == 3 ? [text, CultureInfo.InvariantCulture, null] : [text, null];
            return tryParse.Invoke(null, BindingFlags.DoNotWrapExceptions, null, arguments, null) is true ? arguments[^1] : null;
        };
    }
}
