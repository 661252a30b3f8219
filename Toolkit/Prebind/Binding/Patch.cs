using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>All that one post means for one bound object: its edits, its errors and what was ignored.</summary>
internal sealed class Patch(ScopeEdit root)
{
    public ScopeEdit Root => root;

    public List<IgnoredField> Ignored { get; init; } = [];

    /// <summary>Errors that belong to no field. Each is a conflict or a refused write.</summary>
    public List<string> Errors { get; init; } = [];

    /// <summary>The edits that have an error.</summary>
    public List<FieldEdit> Faulty { get; } = [];

    /// <summary>The number of values staged.</summary>
    public int Size { get; set; }

    public IEnumerable<FieldEdit> Fields => root.All().SelectMany(node => node.Fields);

    public bool HasConflicts => Errors.Count > 0 || Faulty.Exists(edit => edit.Conflict is not null);

    public bool AddsRows => root.All().Any(node => node is ScopeEdit { IsAdded: true, IsRemoved: false });

    public ChangeSet Changes => field ??= new(ListChanges, Ignored, () =>
        [.. Faulty.Where(edit => edit.Conflict is not null).Select(edit => new FieldConflict(edit.Path, edit.Conflict!.StoredValue))]);

    public void Fail(FieldEdit edit, string error)
    {
        if (edit.Error is null)
        {
            edit.Error = error;
            Faulty.Add(edit);
        }
    }

    private List<FieldChange> ListChanges()
    {
        var changes = new List<FieldChange>();
        foreach (var node in root.All())
        {
            if (node is ScopeEdit row && row.IsAdded != row.IsRemoved)
            {
                changes.Add(new(row.PathPrefix[..^1], row.IsAdded ? null : row.Original, row.IsAdded ? row.Result : null));
            }

            changes.AddRange(node.Fields
                .Where(edit => edit.Verdict == Verdict.Written && (edit.Old ?? edit.New) is not null)
                .Select(edit => new FieldChange(edit.Path, edit.Old, edit.New == Item.Absent ? null : edit.New)));
        }

        return changes;
    }
}
