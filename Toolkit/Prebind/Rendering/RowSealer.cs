using Prebind.Changes;
using Prebind.Entities;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Rendering;

/// <summary>Records which rows of one bound object a form shows, and what each was loaded with.</summary>
internal sealed class RowSealer(BoundObject bound, FieldSealer fields, HtmlPatch markup)
{
    private readonly LoadedObject _loaded = bound.Loaded;
    private readonly Func<object, bool> _isStored = bound.Loaded.Store.IsStored;
    private readonly Dictionary<TypeModel, object?> _blanks = [];

    /// <summary>The most rows that any one collection has.</summary>
    public int MostRows { get; private set; }

    public SealedRow Seal(ShownRow root)
    {
        var original = bound.UnsavedOf(bound.Current)?.Original ?? bound.Current;

        // A handler that puts another object in the loaded one's place has prefilled all that differs.
        return Seal(root, _loaded.Snapshot.Contains(original) ? original : _loaded.Value, _loaded.Key, _loaded.IsNew);
    }

    private SealedRow Seal(ShownRow row, object? original, string? key, bool isNew)
    {
        var unsaved = bound.UnsavedOf(row.Instance);
        var sealedFields = new SealedField[row.Fields.Count];
        for (var i = 0; i < sealedFields.Length; i++)
        {
            var shown = row.Fields[i];
            sealedFields[i] = shown is { Field: { IsEditable: true, IsIgnored: false }, IsForbidden: false }
                ? fields.Seal(shown, row.Instance, LoadedValueOf(row, original, shown.Path), isNew, unsaved)
                : fields.SealLocked(shown, row.Instance, IsKey(row, shown.Path));
        }

        var remove = row.Remove is { IsEditable: true } marker ? marker.Describe(MemberPath.RemoveMarker) : null;
        if (remove is not null && unsaved is { Remove.Count: > 0 })
        {
            markup.Show(row.Remove!.Value, unsaved.Remove);
        }

        if (row.IsRemovalForbidden)
        {
            fields.Lock(row.Remove!.Value);
        }

        var collections = new SealedCollection[row.Collections.Count];
        for (var i = 0; i < collections.Length; i++)
        {
            collections[i] = Seal(row.Collections[i], original);
        }

        return new SealedRow
        {
            Label = row.Label,
            HasOwnLabel = row.Instance is not null && row.Index != Labels.IndexOf(row.Label),
            Key = key,
            Remove = remove,
            Fields = sealedFields,
            Versions = isNew || original is null ? [] : VersionsOf(row, original, isRemovable: remove is not null),
            Collections = collections,
        };
    }

    private SealedCollection Seal(ShownCollection collection, object? owner)
    {
        var items = CollectionType.Items(owner is null ? null : _loaded.Snapshot.Read(owner, collection.Path, _isStored));
        var rows = new List<SealedRow>(collection.Rows.Count);
        SealedRow? template = null;
        foreach (var row in collection.Rows.Where(row => !row.IsEmpty))
        {
            var unsaved = bound.UnsavedOf(row.Instance);
            var original = unsaved is null ? row.Instance : unsaved.Original;
            var key = original is null ? null : KeyOf(original, row.Index, items);
            var sealedRow = Seal(row, key is null ? null : original, key, isNew: key is null || _loaded.IsNew);
            if (row.Label == Labels.Template)
            {
                template = sealedRow;
            }
            else
            {
                rows.Add(sealedRow);
            }
        }

        MostRows = Math.Max(MostRows, rows.Count);
        return new SealedCollection(collection.Name, items.Length, [.. rows], template);
    }

    /// <summary>Null for a row that the next request will not find: one that the post or the handler added.</summary>
    private string? KeyOf(object row, int shownAt, object?[] items)
    {
        if (!_loaded.Snapshot.Contains(row) && !_isStored(row))
        {
            return null;
        }

        return _loaded.KeyOf(row) ?? _loaded.ContentKeyOf(row, IndexOf(row, shownAt, items));
    }

    private static bool IsKey(ShownRow row, MemberPath path) =>
        row.Label.Length > 0 && path.Steps is [Property only] && row.Type.Key.Contains(only);

    private static int IndexOf(object row, int shownAt, object?[] items)
    {
        var identity = IdentityComparer.Instance;
        return shownAt < items.Length && identity.Equals(items[shownAt], row)
            ? shownAt
            : Math.Max(0, Array.FindIndex(items, other => identity.Equals(other, row)));
    }

    /// <summary>A row that a post adds starts from a blank one.</summary>
    private object? LoadedValueOf(ShownRow row, object? original, MemberPath path)
    {
        if (original is not null)
        {
            return _loaded.Snapshot.Read(original, path, _isStored);
        }

        if (!_blanks.TryGetValue(row.Type, out var blank))
        {
            blank = row.Type.TryCreateBlank();
            _blanks[row.Type] = blank;
        }

        return path.Read(blank);
    }

    /// <summary>The digests of the row, and of the entities that its fields lead into, where any change to them is a conflict.</summary>
    private (string, ulong)[] VersionsOf(ShownRow row, object original, bool isRemovable)
    {
        var versions = new List<(string, ulong)>();

        // Any handler may delete the bound object itself.
        if (isRemovable || (row.Label.Length == 0 && _loaded.HasRowVersion) || _loaded.ModeOf(original) == ConflictMode.Row)
        {
            versions.Add(("", _loaded.VersionOf(original)));
        }

        foreach (var (_, path, field) in row.Fields)
        {
            if (!path.CrossesNavigation || !field.IsEditable)
            {
                continue;
            }

            for (var steps = 1; steps < path.Steps.Length; steps++)
            {
                var linked = path.Steps[steps - 1].Stored?.Navigates is null ? null : path.Read(original, steps);
                if (linked is not null && _loaded.ModeOf(linked) == ConflictMode.Row)
                {
                    versions.Add((new MemberPath(path.Steps[..steps]).Text, _loaded.VersionOf(linked)));
                }
            }
        }

        return versions.Count > 1 ? [.. versions.Distinct()] : [.. versions];
    }
}
