using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Posts;

/// <summary>Lays a form's names and values over its seal. It converts nothing and looks at no object.</summary>
internal sealed class SealedPostReader
{
    private readonly PrebindOptions _options;
    private readonly RowKeys _keys;
    private int _order;

    /// <summary>The row of the last name, and the start of that name. Browsers post a row's fields together.</summary>
    private (PostedRow? Row, ReadOnlyMemory<char> Prefix) _last;

    public SealedPostReader(Seal seal, IFormCollection form, PrebindOptions options)
    {
        _options = options;
        _keys = new RowKeys(form);
        Roots = Array.ConvertAll(seal.Targets, target => new PostedRow(target.Root, ""));
        IsPartial = form.TryGetValue(Seal.CoverageFieldName, out var covered);
        if (IsPartial)
        {
            PlaceCovered(form, covered);
        }
        else
        {
            PlaceAll(form);
        }
    }

    /// <summary>One for each of the seal's targets.</summary>
    public PostedRow[] Roots { get; }

    public bool IsPartial { get; }

    /// <summary>The posted names that are not on the form.</summary>
    public List<string> Unmatched { get; } = [];

    public int Matched { get; private set; }

    private static bool AsksForRemoval(string? value) => value is "on" or "1" || "true".Equals(value, StringComparison.OrdinalIgnoreCase);

    private void PlaceAll(IFormCollection form)
    {
        // The concrete collection has an enumerator that allocates nothing.
        foreach (var (name, values) in form as FormCollection ?? new FormCollection(form.ToDictionary()))
        {
            Place(name, values, null);
        }

        if (form.Files.Count == 0)
        {
            return;
        }

        foreach (var files in form.Files.GroupBy(file => file.Name, StringComparer.OrdinalIgnoreCase))
        {
            Place(files.Key, default, [.. files]);
        }
    }

    private void PlaceCovered(IFormCollection form, StringValues lists)
    {
        foreach (var row in Roots.SelectMany(root => root.All()))
        {
            row.Values.Fill(new PostedValue { Intent = Intent.Uncovered });
        }

        foreach (var name in NamesIn(lists))
        {
            var files = form.Files.GetFiles(name);
            Place(name, form[name], files.Count > 0 ? files : null);
        }
    }

    /// <summary>The names that a partial post lists, repeated or separated by commas. A name may also hold a comma itself.</summary>
    private HashSet<string> NamesIn(StringValues lists)
    {
        if (lists.Sum(list => list.AsSpan().Count(',') + 1) > _options.MaxValues)
        {
            throw LimitException.Values(_options);
        }

        var names = new HashSet<string>(lists.SelectMany(list => list!.Split(',', StringSplitOptions.TrimEntries)));
        if (names.Any(name => name.Length > _options.MaxPathLength))
        {
            throw LimitException.PathLength(_options);
        }

        names.UnionWith(lists.OfType<string>().Where(list => list.Length <= _options.MaxPathLength));
        return names;
    }

    private void Place(string name, StringValues values, IReadOnlyList<IFormFile>? files)
    {
        // The seal, the antiforgery token and MVC's list of invariant fields.
        if (name is ['_', '_', ..])
        {
            return;
        }

        if (_last.Row is { } row && name.AsSpan().StartsWith(_last.Prefix.Span) && TryPlace(row, name, _last.Prefix.Length, values, files))
        {
            Matched++;
            return;
        }

        foreach (var root in Roots)
        {
            if (TryPlace(root, name, 0, values, files))
            {
                Matched++;
                return;
            }
        }

        // MVC puts the hidden companions of a template's controls outside the template, so that browsers post them.
        if (!Labels.IsInTemplate(name) && (values.Count > 0 || files is not null))
        {
            Unmatched.Add(name);
        }
    }

    /// <summary>Places a name whose part within this row begins at <paramref name="start"/>.</summary>
    private bool TryPlace(PostedRow row, string whole, int start, StringValues values, IReadOnlyList<IFormFile>? files)
    {
        var name = whole.AsSpan(start);
        foreach (var collection in row.Collections)
        {
            var open = collection.Sealed.Name.Length;
            if (name.Length > open && name[open] == '[' && name.StartsWith(collection.Sealed.Name, StringComparison.OrdinalIgnoreCase)
                && TryPlaceInRow(collection, whole, start + open, values, files))
            {
                return true;
            }
        }

        var index = row.IndexOf(name);
        if (index < 0 && row.Sealed.Remove is not null && name.Equals(MemberPath.RemoveMarker, StringComparison.OrdinalIgnoreCase))
        {
            row.Remove = values.Any(AsksForRemoval) ? values : default;
            return true;
        }

        if (index < 0 && name.EndsWith(Control.AwakeSuffix))
        {
            return TryWake(row, name[..^Control.AwakeSuffix.Length]);
        }

        index = index < 0 ? AddEntry(row, name) : index;
        if (index < 0)
        {
            return false;
        }

        ref var posted = ref row.Values[index];
        posted.Text = values.Count > 0 ? values : posted.Text;
        posted.Payload = files ?? posted.Payload;
        posted.IsPresent = posted.Text.Count > 0 || posted.Payload is not null;
        posted.Intent = Intent.Absent;

        // A partial post that lists a control says that it could have been posted.
        posted.IsAwake |= IsPartial;
        return true;
    }

    private static bool TryWake(PostedRow row, ReadOnlySpan<char> name)
    {
        var index = row.IndexOf(name);
        if (index >= 0)
        {
            row.Values[index].IsAwake = true;
        }

        return index >= 0;
    }

    /// <summary>Places a name that goes on as <c>[3].Price</c> at <paramref name="open"/>.</summary>
    private bool TryPlaceInRow(PostedCollection collection, string name, int open, StringValues values, IReadOnlyList<IFormFile>? files)
    {
        var close = name.IndexOf(']', open);
        if (close < 0 || !name.AsSpan(close).StartsWith("]."))
        {
            return false;
        }

        if (!collection.IsIdentified)
        {
            _keys.Identify(collection, name.AsSpan(0, open));
        }

        var label = name.AsSpan((open + 1)..close);
        var rest = close + "].".Length;
        if (collection.Contradictions?.GetValueOrDefault(label.ToString()) is { } entered)
        {
            entered.Add(Property.LooksSecret(name) ? name[rest..] : $"{name[rest..]} \"{values}\"");
            return true;
        }

        var row = collection.RowAt(label);
        if (collection.Rows.Count > _options.MaxRows)
        {
            throw LimitException.Rows(_options);
        }

        if (row is { Order: 0 })
        {
            row.Order = ++_order;
        }

        _last = (row, name.AsMemory(0, rest));
        return row is not null && TryPlace(row, name, rest, values, files);
    }

    private int AddEntry(PostedRow row, ReadOnlySpan<char> name)
    {
        var index = row.TryAddEntry(name);
        return index - row.Sealed.Fields.Length < _options.MaxRows ? index : throw LimitException.Rows(_options);
    }
}
