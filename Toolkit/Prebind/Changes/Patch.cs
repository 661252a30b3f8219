using System.Text.Json;
using Prebind.Metadata;

namespace Prebind.Changes;

/// <summary>All that one post means for one object: its edits, its errors and what was ignored.</summary>
internal sealed class Patch(RowEdit root, List<IgnoredField> ignored)
{
    public RowEdit Root => root;

    public List<IgnoredField> Ignored => ignored;

    /// <summary>For a JSON body, the options that name its members.</summary>
    public JsonSerializerOptions? Json { get; init; }

    /// <summary>Errors that belong to no field. Each is a conflict or a refused write.</summary>
    public List<string> Errors { get; init; } = [];

    /// <summary>Whether one of the errors is for a row that a script took off the page.</summary>
    public bool HasMissingRows { get; set; }

    /// <summary>The edits that ask for a write, in the form's order. These are converted and merged.</summary>
    public List<FieldEdit> Requested { get; } = [];

    /// <summary>The edits that have an error.</summary>
    public List<FieldEdit> Faulty { get; } = [];

    public IEnumerable<FieldEdit> Fields => root.All().SelectMany(node => node.Fields);

    public IEnumerable<RowEdit> Rows => root.All().OfType<RowEdit>();

    /// <summary>Whether it has no field or collection that may be written.</summary>
    public bool IsEmpty => root.IsEmpty;

    public bool HasConflicts => Errors.Count > 0 || Faulty.Exists(edit => edit.Conflict is not null);

    public bool AddsRows => Rows.Any(row => row is { IsAdded: true, IsRemoved: false });

    public ChangeSet Changes => field ??= new ChangeSet(this, ignored);

    /// <summary>Gives an edit its error. Of several, the first counts.</summary>
    public void Fail(FieldEdit edit, string error)
    {
        if (edit.Error is null)
        {
            edit.Error = error;
            Faulty.Add(edit);
        }
    }

    /// <summary>Takes an edit's error back.</summary>
    public void Excuse(FieldEdit edit)
    {
        if (edit.Error is not null)
        {
            edit.Error = null;
            Faulty.Remove(edit);
        }
    }

    public List<FieldConflict> ListConflicts() =>
        [.. Faulty.Where(edit => edit.Conflict is not null).Select(edit => new FieldConflict(edit.Path, edit.Conflict!.StoredValue))];

    public List<FieldChange> ListChanges()
    {
        var changes = new List<FieldChange>();
        foreach (var node in root.All())
        {
            if (node is RowEdit { IsAdded: true, IsRemoved: false } added)
            {
                changes.Add(new FieldChange(added.PathPrefix[..^1], null, added.Result));
            }
            else if (node is RowEdit { IsAdded: false, IsRemoved: true } removed)
            {
                changes.Add(new FieldChange(removed.PathPrefix[..^1], removed.Original, null));
            }

            changes.AddRange(node.Fields
                .Where(edit => edit.IsWrite && (edit.Old ?? edit.New) is not null)
                .Select(edit => new FieldChange(edit.Path, edit.Old, edit.New == Item.Absent ? null : edit.New)));
        }

        return changes;
    }
}
