using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Sealing;

/// <summary>Records what one subject's controls show, and mends the markup where it does not show the truth.</summary>
internal sealed class ScopeSealer(Subject subject, HtmlPatch patch, Messages messages)
{
    private readonly Dictionary<TypeModel, object?> _blanks = [];
    private readonly Func<object, bool> _isStored = subject.Store.IsStored;

    /// <summary>The most rows that any one collection has.</summary>
    public int MostRows { get; private set; }

    public SealedRow Seal(FormLayout root)
    {
        var original = subject.Carried.GetValueOrDefault(subject.Current)?.Original ?? subject.Current;

        // A handler that puts another object in the loaded one's place has prefilled all that differs.
        return Seal(root, subject.Loaded.Contains(original) ? original : subject.Loaded.Root, subject.Key, subject.IsNew);
    }

    private SealedRow Seal(FormLayout layout, object? original, string? key, bool isNew)
    {
        var carried = layout.Instance is null ? null : subject.Carried.GetValueOrDefault(layout.Instance);
        var fields = new SealedField[layout.Fields.Count];
        for (var i = 0; i < fields.Length; i++)
        {
            var (name, path, group) = layout.Fields[i];
            var loaded = !group.Main.IsEditable ? null
                : original is null ? path.Read(BlankOf(layout.Type))
                : subject.Loaded.Read(original, path, _isStored);
            fields[i] = SealField(name, path, group, layout.Instance, loaded, isNew);
            if (carried?.Fields.GetValueOrDefault(name) is { } edit && group.Main.IsEditable)
            {
                fields[i] = Carry(fields[i], group, edit);
            }
        }

        var remove = layout.Remove is { Main.IsEditable: true } marker ? marker.Describe(MemberPath.RemoveMarker) : null;
        if (remove is not null && carried is { Remove.Count: > 0 })
        {
            patch.Show(layout.Remove!.Value, carried.Remove);
        }

        return new()
        {
            Label = layout.Label,
            Key = key,
            Remove = remove,
            Fields = fields,
            Versions = isNew || original is null ? [] : VersionsOf(layout, original, remove is not null),
            Collections = layout.Collections.Count == 0 ? [] : [.. layout.Collections.Select(rows => SealRows(rows, original))],
        };
    }

    private SealedCollection SealRows(FormLayout.RowsLayout layout, object? owner)
    {
        var loaded = CollectionType.Items(owner is null ? null : subject.Loaded.Read(owner, layout.Path, _isStored));
        var rows = new List<SealedRow>(layout.Rows.Count);
        SealedRow? template = null;
        foreach (var row in layout.Rows.Where(row => !row.IsEmpty))
        {
            var original = row.Instance is not null && subject.Carried.TryGetValue(row.Instance, out var carried) ? carried.Original : row.Instance;
            var key = original is null ? null : KeyOf(original, row.Index, loaded);
            var scope = Seal(row, key is null ? null : original, key, key is null || subject.IsNew);
            if (row.Label == Labels.Template)
            {
                template = scope;
            }
            else
            {
                rows.Add(scope);
            }
        }

        MostRows = Math.Max(MostRows, rows.Count);
        return new(layout.Name, loaded.Length, [.. rows], template);
    }

    /// <summary>Null for a row that the next request will not find: one that the post or the handler added.</summary>
    private string? KeyOf(object row, int shownAt, object?[] loaded)
    {
        if (!subject.Loaded.Contains(row) && !_isStored(row))
        {
            return null;
        }

        return subject.KeyOf(row) ?? subject.ContentKey(row, shownAt < loaded.Length && IdentityComparer.Instance.Equals(loaded[shownAt], row)
            ? shownAt
            : Math.Max(0, Array.FindIndex(loaded, other => IdentityComparer.Instance.Equals(other, row))));
    }

    private SealedField SealField(string name, MemberPath path, FormField group, object? instance, object? loaded, bool isNew)
    {
        var control = group.Describe(name);
        var shown = group.Shown();
        if (group.Main.NeedsValue)
        {
            patch.SetAttribute(group.Main.Tag, "value", group.Main.Value);
        }

        if (control.IsLocked)
        {
            var digest = BrowserValue.DigestOf(control.Kind, shown);
            return new(control, digest, digest);
        }

        var current = instance is null ? loaded : path.Read(instance);
        if (control.Kind == ControlKind.Select && instance is not null && !group.Main.Options!.Exists(option => option.IsSelected))
        {
            shown = ShowStoredOption(group, current, isNew && !(path.ReadOwner(instance) is { } owner && _isStored(owner))) ?? shown;
        }

        // A navigation that was loaded late differs from its snapshot, yet nobody changed it.
        if (path.CrossesNavigation && path.Last.Shape.Kind == ShapeKind.Rows && path.DigestOf(current) != path.DigestOf(loaded)
            && subject.Store.HasChangedLinks(path.ReadOwner(instance), path.Last) == false)
        {
            loaded = current;
        }

        var (shownDigest, loadedDigest) = (BrowserValue.DigestOf(control.Kind, shown), path.DigestOf(loaded));
        var isPrefilled = (group.Markers & Markers.Always) != 0
            || (!ReferenceEquals(current, loaded) && !path.RemovesItem && path.DigestOf(current) != loadedDigest);
        var flags = (isPrefilled ? FieldFlags.Always : 0) | (Shows(control.Kind, shown, current) ? 0 : FieldFlags.Secret);
        return new(
            control, shownDigest, loadedDigest, flags, control.Kind.IsTickable ? [.. shown.Select(value => BrowserValue.WithLineFeeds(value!))] : null);
    }

    /// <summary>Makes a select with nothing selected show the value that the object has, or say that it keeps it.</summary>
    private StringValues? ShowStoredOption(FormField group, object? value, bool isNew)
    {
        if (OptionOf(group, value) is { } option)
        {
            patch.SetAttribute(option.Tag, "selected", "selected");
            return option.IsDisabled ? StringValues.Empty : option.Value;
        }

        if (isNew)
        {
            return null;
        }

        patch.InsertOption(group.Main, Control.KeepValue, messages.Format(Messages.KeepCurrent));
        return Control.KeepValue;
    }

    private FormOption? OptionOf(FormField group, object? value)
    {
        var isEntity = value is not null && subject.Store.IsEntity(value.GetType());
        return group.OptionFor(isEntity && subject.Store.Types.Of(value!).Key is [var key] ? key.Get(value!) : value);
    }

    // A view may mask a text, or leave its control empty so that it can only be replaced.
    private static bool Shows(ControlKind kind, StringValues shown, object? value) => kind switch
    {
        ControlKind.Password or ControlKind.Hidden or ControlKind.File => false,
        >= ControlKind.Checkbox => shown != Control.KeepValue,
        _ => value is string text ? shown.Count == 1 && BrowserValue.Canonical(kind, text) == BrowserValue.Canonical(kind, shown[0]!)
            : value is null || (shown != "" && !shown.ToString().AsSpan().ContainsAny("*•●")),
    };

    private SealedField Carry(SealedField field, FormField group, CarriedField edit)
    {
        // A password or file is not shown again, so its empty control must not count as cleared.
        if (group.Main.Kind is ControlKind.Password or ControlKind.File)
        {
            return field with { Flags = field.Shown == Digest.Empty ? FieldFlags.Secret : field.Flags, Loaded = edit.Baseline.Loaded };
        }

        if (edit.Text is not { } text)
        {
            return field with { Loaded = edit.Baseline.Loaded };
        }

        patch.Show(group, text);
        return edit.Baseline with { Control = field.Control };
    }

    private (string, ulong)[] VersionsOf(FormLayout layout, object instance, bool isRemovable)
    {
        List<(string, ulong)>? versions = null;
        if (isRemovable || subject.ModeOf(instance) == ConflictMode.Row)
        {
            (versions ??= []).Add(("", subject.Store.VersionOf(subject.SourceOf(instance))));
        }

        foreach (var (_, path, group) in layout.Fields)
        {
            for (var steps = 1; path.CrossesNavigation && steps < path.Steps.Length && group.Main.IsEditable; steps++)
            {
                if (path.Steps[steps - 1].Stored?.Navigates is not null
                    && path.Read(instance, steps) is { } linked && subject.ModeOf(linked) == ConflictMode.Row)
                {
                    (versions ??= []).Add((new MemberPath(path.Steps[..steps]).Text, subject.Store.VersionOf(linked)));
                }
            }
        }

        return versions is null ? [] : versions.Count == 1 ? [versions[0]] : [.. versions.Distinct()];
    }

    private object? BlankOf(TypeModel type)
    {
        if (!_blanks.TryGetValue(type, out var blank))
        {
            _blanks[type] = blank = type.TryCreateBlank();
        }

        return blank;
    }
}
