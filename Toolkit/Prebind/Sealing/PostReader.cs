using System.Buffers;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Sealing;

/// <summary>Lays a post over its seal, and finds what the user changed. It converts nothing and looks at no object.</summary>
internal sealed class PostReader
{
    private readonly PrebindOptions _options;
    private readonly bool _isPartial;
    private int _order;

    public PostReader(Seal seal, IFormCollection form, PrebindOptions options)
    {
        _options = options;
        Roots = Array.ConvertAll(seal.Targets, target => new PostedScope(target.Root, ""));
        _isPartial = form.TryGetValue(Seal.CoverageFieldName, out var covered);
        if (_isPartial)
        {
            Array.ForEach(Roots, root => Visit(root, scope => scope.Values.Fill(new() { State = FieldState.Uncovered })));
            foreach (var name in NamesIn(covered))
            {
                Place(name, form[name], form.Files.GetFiles(name));
            }
        }
        else
        {
            PlaceAll(form);
        }

        foreach (var root in Roots)
        {
            Compare(root);
        }
    }

    /// <summary>One for each of the seal's targets.</summary>
    public PostedScope[] Roots { get; }

    /// <summary>The posted names that are not on the form.</summary>
    public List<string> Unmatched { get; } = [];

    public int Matched { get; private set; }

    /// <summary>The names of a scope's editable fields.</summary>
    public static IEnumerable<string> NamesOf(SealedRow scope, string prefix = "") =>
        scope.Fields.Where(field => !field.Control.IsLocked).Select(field => prefix + field.Control.Name)
            .Concat(scope.Collections.SelectMany(rows => rows.Rows.SelectMany(row => NamesOf(row, $"{prefix}{rows.Name}[{row.Label}]."))));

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

        names.UnionWith(lists.Where(list => list!.Length <= _options.MaxPathLength)!);
        return names;
    }

    private static void Visit(PostedScope scope, Action<PostedScope> action)
    {
        action(scope);
        foreach (var row in scope.Collections.SelectMany(rows => rows.Rows))
        {
            Visit(row, action);
        }
    }

    private void PlaceAll(IFormCollection form)
    {
        // The concrete collection has an enumerator that allocates nothing.
        foreach (var (name, values) in form as FormCollection ?? new FormCollection(form.ToDictionary()))
        {
            Place(name, values, null);
        }

        foreach (var files in form.Files.Count == 0 ? [] : form.Files.GroupBy(file => file.Name, StringComparer.OrdinalIgnoreCase))
        {
            Place(files.Key, default, [.. files]);
        }
    }

    private void Place(string name, StringValues values, IReadOnlyList<IFormFile>? files)
    {
        // The seal, the antiforgery token and MVC's list of invariant fields.
        if (name is ['_', '_', ..])
        {
            return;
        }

        foreach (var root in Roots)
        {
            if (TryPlace(root, name, values, files))
            {
                Matched++;
                return;
            }
        }

        // MVC puts the hidden companions of a template's controls outside the template, so that browsers post them.
        if (!name.Contains("[*]", StringComparison.Ordinal) && (values.Count > 0 || files is { Count: > 0 }))
        {
            Unmatched.Add(name);
        }
    }

    private bool TryPlace(PostedScope scope, ReadOnlySpan<char> name, StringValues values, IReadOnlyList<IFormFile>? files)
    {
        foreach (var rows in scope.Collections)
        {
            var open = rows.Sealed.Name.Length;
            if (name.Length > open && name[open] == '[' && name.StartsWith(rows.Sealed.Name, StringComparison.OrdinalIgnoreCase))
            {
                var close = name[open..].IndexOf(']') + open;
                return close > open && name[close..].StartsWith("].") && RowAt(rows, name[(open + 1)..close]) is { } row
                    && TryPlace(row, name[(close + 2)..], values, files);
            }
        }

        var index = scope.IndexOf(name);
        if (index < 0 && scope.Sealed.Remove is { } remove && name.Equals(MemberPath.RemoveMarker, StringComparison.OrdinalIgnoreCase))
        {
            scope.Remove = values.Any(value => value is "on" or "1" || "true".Equals(value, StringComparison.OrdinalIgnoreCase)) ? values : default;
            return true;
        }

        if (index < 0 && (index = scope.TryAddEntry(name)) >= scope.Sealed.Fields.Length + _options.MaxRows)
        {
            throw LimitException.Rows(_options);
        }

        if (index >= 0)
        {
            ref var posted = ref scope.Values[index];
            posted = new() { Text = values.Count > 0 ? values : posted.Text, Payload = files is { Count: > 0 } ? files : posted.Payload };
            posted.IsPresent = posted.Text.Count > 0 || posted.Payload is not null;
        }

        return index >= 0;
    }

    private PostedScope? RowAt(PostedRows rows, ReadOnlySpan<char> label)
    {
        var row = rows.RowAt(label);
        if (rows.Rows.Count > _options.MaxRows)
        {
            throw LimitException.Rows(_options);
        }

        if (row is { Order: 0 })
        {
            row.Order = ++_order;
        }

        return row;
    }

    private void Compare(PostedScope scope)
    {
        var fields = scope.Fields;
        var values = scope.Values;
        bool? isMissing = _isPartial || scope.Label.Length == 0 ? false : null;
        for (var i = 0; i < fields.Length; i++)
        {
            ref readonly var field = ref fields[i];
            ref var value = ref values[i];
            value.State = value.State == FieldState.Uncovered ? value.State : StateOf(field, ref value);
            if (value is { State: FieldState.Changed, Text.Count: 0, Payload: null } && (isMissing ??= IsMissing(scope)))
            {
                value.State = FieldState.Absent;
            }

            if (field.Control.IsLocked)
            {
                scope.IsForged |= value.State == FieldState.Changed;
            }
            else if (value.State == FieldState.Changed || (value.State == FieldState.AsShown && (field.Flags & FieldFlags.Always) != 0))
            {
                scope.IsTouched = true;
                scope.HasEntry = scope.HasEntry || ((field.Control.Flags & ControlFlags.Position) == 0 && !IsBlank(value));
            }
        }

        scope.IsTouched |= scope.IsRemoved;
        foreach (var rows in scope.Collections)
        {
            foreach (var row in rows.Rows)
            {
                Compare(row);
                scope.IsTouched |= row.Sealed.Key is null ? row.HasEntry : row.IsTouched;
                scope.HasEntry |= row.HasEntry;
                scope.IsForged |= row.IsForged;
            }
        }
    }

    /// <summary>Whether a row was taken off the page: a browser always posts its text controls. Its checkboxes were then not unticked.</summary>
    private static bool IsMissing(PostedScope row)
    {
        var texts = row.Pairs.Where(pair => pair.Field.Control is { IsLocked: false, Kind: < ControlKind.File }).ToList();
        return texts.Count > 0 && texts.TrueForAll(pair => pair.Value.Text.Count == 0);
    }

    public static bool IsBlank(in PostedValue value) =>
        value.Payload is null && (value.Text.Count == 1 ? string.IsNullOrWhiteSpace(value.Text[0]) : value.Text.All(string.IsNullOrWhiteSpace));

    private static FieldState StateOf(in SealedField field, ref PostedValue value)
    {
        var control = field.Control;
        if (control.Kind == ControlKind.File)
        {
            return value.Payload is null ? FieldState.Absent : FieldState.Changed;
        }

        value.Payload = null;
        if (control.Kind >= ControlKind.Checkbox)
        {
            value.Text = Chosen(control, value.Text);
        }

        if (value.Text.Count == 0 && (!control.Kind.IsTickable || control.IsLocked || control.Name.Contains("[*]", StringComparison.Ordinal)))
        {
            return FieldState.Absent;
        }

        return control.Kind == ControlKind.Select && value.Text == Control.KeepValue ? FieldState.Absent
            : BrowserValue.DigestOf(control.Kind, value.Text) == field.Shown ? FieldState.AsShown
            : FieldState.Changed;
    }

    /// <summary>The posted choices, without what only says that nothing is ticked, and spelled as they were offered.</summary>
    private static StringValues Chosen(Control control, StringValues posted)
    {
        if (posted.Count == 0 || (posted.Count == 1 && control.Choices!.Contains(posted[0]!)))
        {
            return posted;
        }

        // A ticked checkbox of MVC's, with its hidden companion.
        if (posted is ["true", "false"] && control is { Kind: ControlKind.Checkbox, Choices: { Count: 1, Texts: ["true"] } })
        {
            return posted[0];
        }

        // MVC renders a checkbox's hidden "false" after the form's content, where the seal does not see it.
        var chosen = new List<string>(posted.Count);
        foreach (var text in posted)
        {
            var value = BrowserValue.WithLineFeeds(text ?? "");
            value = bool.TryParse(value, out _)
                ? Array.Find(control.Choices!.Texts, offered => offered.Equals(value, StringComparison.OrdinalIgnoreCase)) ?? value
                : value;
            var standsIn = value == control.Unticked
                || (control.Kind == ControlKind.Checkbox && value.Equals("false", StringComparison.OrdinalIgnoreCase));
            if (!standsIn || control.Choices!.Contains(value))
            {
                chosen.Add(value);
            }
        }

        return chosen.Distinct().ToArray();
    }
}
