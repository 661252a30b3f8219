using Prebind.Changes;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Values;

namespace Prebind.Validation;

/// <summary>
/// Which rules a post must meet. Only a stored row's own untouched values may go unchecked, so a client gains nothing by leaving a
/// field out. A handler's own rules always hold.
/// </summary>
internal static class Coverage
{
    public static bool Includes(RuleScope rule, FieldEdit edit)
    {
        if (edit.Owner.IsNew || rule.Handlers is not null || edit.IsRequested)
        {
            return true;
        }

        var isUncovered = edit.Intent == Intent.Uncovered;
        if (!edit.HasStoredValue)
        {
            return !rule.IsImplicit || isUncovered;
        }

        return !rule.IsImplicit && !IsInUntouchedRow(edit) && (!isUncovered || rule.SpansFields);
    }

    public static bool Includes(RuleScope rule, ObjectEdit node) =>
        !rule.IsImplicit && (node.IsChanged || node.IsNew || rule.Handlers is not null || HasUnstoredValues(node));

    /// <summary>Whether the member that holds a dictionary, a list or a missing object must meet its own rules.</summary>
    public static bool IncludesMemberOf(ObjectEdit child) =>
        child.IsChanged || child.Parent!.IsNew || child.OwnFields().Any(edit => !edit.Plan.IsStored);

    /// <summary>Rules such as <c>[MinLength]</c> hold for a collection where the post could add or remove.</summary>
    public static bool Includes(CollectionEdit collection)
    {
        var isRearranged = collection.Shown.Count > 0 || collection.Rows.Exists(row => row.IsRemoved);
        var hasStoredValue = collection.Plan.IsStored && !collection.Owner.IsNew;
        return isRearranged || collection.Posted!.Sealed.Template is not null || (!collection.Plan.IsSealed && !hasStoredValue);
    }

    /// <summary>For <c>[BindRequired]</c>: whether the post has nothing for the member, and no stored value may stand in.</summary>
    public static bool IsMissing(FieldEdit edit)
    {
        var mayKeepStored = edit.HasStoredValue && (edit.Intent == Intent.Uncovered || IsInUntouchedRow(edit));
        return !mayKeepStored && !edit.Owner.Fields.Exists(part => part.Plan.Path.Last == edit.Plan.Path.Last && part.Posted.IsPresent);
    }

    /// <summary>
    /// A text that starts out empty is no less missing for being left out than for being posted blank.
    /// An unsealed object that is not stored, such as a filter, keeps its defaults as it does in MVC.
    /// </summary>
    public static bool TakesEmptyForNull(FieldEdit edit) =>
        edit.Intent == Intent.Uncovered && !edit.HasStoredValue && edit.Plan.Shape.Metadata.ConvertEmptyStringToNull
        && (edit.Plan.IsStored || edit.Plan.IsSealed);

    /// <summary>
    /// Whether a null would reach a column that takes none. EF Core fills a new row's keys and navigations from each other.
    /// </summary>
    public static bool ForbidsNull(FieldEdit edit) => edit.Plan.RejectsNull
        && (edit.IsRequested || (edit.Owner.IsNew && edit.Plan.Shape is { Kind: ShapeKind.Value, Stored: not { Link: not null } }))
        && !(edit.Owner.IsNew && edit.Plan.Shape.Stored is { HasDefault: true });

    /// <summary>
    /// Whether the member still has the unset date for which its control was shown blank, and no default will replace it.
    /// </summary>
    public static bool LacksDate(FieldEdit edit) =>
        edit is { HasStoredValue: false, Intent: not Intent.Changed } && edit.Field.Shown == Digest.Empty
        && !edit.Plan.Shape.Metadata.IsReferenceOrNullableType && (edit.Plan.Entity ?? edit.Plan).Shape.Stored is not { HasDefault: true }
        && DateParts.IsUnset(edit.Old ?? edit.New, edit.Control.Kind);

    private static bool IsInUntouchedRow(FieldEdit edit) => edit.Owner.Row is { Parent: not null, Posted.IsTouched: false };

    /// <summary>A nested object that a hook supplied, and that is posted as it was shown, counts as stored.</summary>
    private static bool HasUnstoredValues(ObjectEdit node) => node is RowEdit row
        ? !row.Plan.IsStored || row.OwnFields().Any(edit => !edit.Plan.IsStored)
        : node.Fields.Exists(edit => !edit.Plan.IsStored && edit.Intent is not (Intent.AsShown or Intent.Prefilled));
}
