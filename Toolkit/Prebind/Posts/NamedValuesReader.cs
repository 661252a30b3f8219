using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Posts;

/// <summary>Reads named values that no form offered: a script's post, a query string or route values.</summary>
internal sealed class NamedValuesReader(UnsealedRow root, FieldNames names, LoadedObject loaded, PrebindOptions options)
{
    public async ValueTask AddAsync(IEnumerable<KeyValuePair<string, StringValues>> values)
    {
        foreach (var (name, text) in values)
        {
            await AddAsync(name, PostedValue.Unsealed(text));
        }
    }

    public async ValueTask AddAsync(IFormFileCollection files)
    {
        foreach (var alike in files.GroupBy(file => file.Name, StringComparer.OrdinalIgnoreCase))
        {
            await AddAsync(alike.Key, PostedValue.Unsealed(payload: alike.ToList()));
        }
    }

    private async ValueTask AddAsync(string name, PostedValue value)
    {
        var start = names.StartOf(name, root.Type);
        if (start >= 0)
        {
            FormLimits.CheckName(name, options);
            await AddAsync(root, name, start, value);
        }
    }

    /// <summary>Adds a value under a name whose path begins at <paramref name="start"/>, after any prefix.</summary>
    private async ValueTask AddAsync(UnsealedRow row, string name, int start, PostedValue value)
    {
        var path = name[start..];
        if (row.Type.Paths.ResolveRows(path, row.Instance, out var open, out var close) is { } collectionPath)
        {
            var index = Labels.IndexOf(path.AsSpan((open + 1)..close));
            if (index >= 0)
            {
                var collection = await row.CollectionAsync(name[..(start + open)], collectionPath, loaded, options);
                await AddAsync(collection.At(index), path[(close + 2)..], 0, value);
            }
        }
        else if (row != root && path.Equals(MemberPath.RemoveMarker, StringComparison.OrdinalIgnoreCase))
        {
            row.IsRemoved = value.Text.Contains("true", StringComparer.OrdinalIgnoreCase);
        }
        else if (row.Resolve(path) is { } member)
        {
            row.Add(name, member, value, value.Payload is null ? ControlKind.Text : ControlKind.File);
        }
    }
}
