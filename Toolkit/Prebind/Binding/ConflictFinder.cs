using Prebind.Diagnostics;
using Prebind.Metadata;
using Prebind.Sealing;
using Prebind.Seals;

namespace Prebind.Binding;

/// <summary>The three-way merge: compares what the user changed with what someone else has stored since the form was rendered.</summary>
internal sealed class ConflictFinder(BindContext context, Subject subject, Patch patch)
{
    private readonly bool _overwrites = subject.Conflicts == ConflictMode.Overwrite;

    /// <summary>
    /// False for an expired seal, whose place may have lost the right to a field and must not learn whether a guess is its value.
    /// The next seal carries the same baseline, so the next post reports the conflict.
    /// </summary>
    public bool ReportsFields { get; init; } = true;

    /// <summary>The message quotes nothing. Only a form that is being rendered can tell whether their value may be shown.</summary>
    public void Report(FieldEdit edit, object? theirs)
    {
        if (ReportsFields && edit.Error is null)
        {
            edit.Conflict = new(edit.Plan.Path.Text, theirs);
            patch.Fail(edit, context.Messages.Format(Messages.ConflictUnshown, edit.Plan.Path.Property.DisplayName));
        }
    }

    /// <summary>Checks an edit whose value differs from the stored one, and tells whether it is the user's change.</summary>
    public bool CheckField(FieldEdit edit)
    {
        if (!TheyChanged(edit) || FieldConverter.IsDifference(edit))
        {
            return true;
        }

        // Only the spelling differs from what was shown, as with a space after a number.
        if ((edit.Field.Flags & FieldFlags.Always) == 0 && edit.New != Item.Absent && edit.Plan.Path.DigestOf(edit.New) == edit.Field.Loaded)
        {
            return false;
        }

        if (!Overwrites(edit))
        {
            Report(edit, edit.Old);
        }

        return true;
    }

    public void CheckLink(FieldEdit edit, LinkChange link)
    {
        if (!Overwrites(edit) && link.Removed is null && TheyChanged(edit)
            && (edit.Plan.Shape.Kind == ShapeKind.Rows || edit.Plan.Path.DigestOf(edit.Old) != Digest.Of(link.Added.FirstOrDefault())))
        {
            Report(edit, edit.Old);
        }
    }

    /// <summary>Checks the rows where any change counts: those with a concurrency token, and those being removed.</summary>
    public void CheckRow(ScopeEdit scope)
    {
        if (_overwrites || scope.IsNew || !scope.Posted!.IsTouched || scope.Posted.Sealed.Versions.Length == 0)
        {
            return;
        }

        CheckVersions(scope);
    }

    private void CheckVersions(ScopeEdit scope)
    {
        foreach (var (path, version) in scope.Posted!.Sealed.Versions)
        {
            var node = path.Length == 0 ? scope : scope.Type!.Paths.Resolve(path, scope.Original) is { } linked ? Find(scope, linked) : null;
            if (node?.Original is not { } row || (node != scope && !node.OwnFields().Any(edit => edit.IsRequested))
                || (!scope.IsRemoved && subject.ModeOf(row) != ConflictMode.Row))
            {
                continue;
            }

            var changed = node.OwnFields().Where(edit => TheyChanged(edit)
                && (node != scope || scope.IsRemoved || edit.Owner.Type?.Stored is not { IsEntity: true } || edit.Owner == scope)).ToList();
            if (changed.Count == 0 && context.Store.VersionOf(subject.SourceOf(row)) == version)
            {
                continue;
            }

            if (scope.IsRemoved)
            {
                patch.Errors.Add(context.Messages.Format(Messages.RemovedRowChanged, scope.Collection!.Property.DisplayName));
                return;
            }

            patch.Errors.Add(context.Messages.Format(Messages.RowChanged));
            changed.ForEach(edit => Report(edit, edit.Old));
        }
    }

    private bool Overwrites(FieldEdit edit) => _overwrites || (subject.IsVolatile && !IsInEntity(edit.Owner));

    private static bool IsInEntity(ObjectEdit? node) => node is not null && (node.Type is { IsTracked: true } || IsInEntity(node.Parent));

    private static ObjectEdit? Find(ObjectEdit? node, MemberPath path) =>
        path.Steps.Aggregate(node, (current, step) => current?.Children.FirstOrDefault(child => child.Via!.Name == step.Name));

    private static bool TheyChanged(FieldEdit edit) =>
        !(edit.Owner.IsNew && edit.Owner.Scope.IsNew) && (edit.Field.Flags & FieldFlags.Unchecked) == 0 && edit.Plan.Shape.Kind != ShapeKind.File
        && edit.Plan.Path.DigestOf(edit.Old) != edit.Field.Loaded;
}
