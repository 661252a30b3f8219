using Prebind.Changes;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

namespace Prebind.Validation;

/// <summary>
/// Values that the form never showed and the user left alone, such as the digest behind a blank password box. The user could not mend
/// what a rule finds in one, and a rule that compares with one would confirm a guess.
/// </summary>
internal static class UnshownValues
{
    public static bool IsUnshown(FieldEdit edit) =>
        edit.Field.Has(FieldFlags.Secret) && !edit.IsRequested && edit.Old is not (null or "")
        && edit.Control.Kind is not (ControlKind.Hidden or ControlKind.File)
        && (edit.HasStoredValue || edit.Control.Kind == ControlKind.Password);

    /// <summary>Whether it is a blank password box beside another that stands for an unshown value.</summary>
    public static bool IsBlankBesideOne(FieldEdit edit) => IsBlankBox(edit) && edit.Owner.Fields.Exists(IsUnshown);

    /// <summary>The object as the user sees it: a copy in which those values, and blank password boxes, are null.</summary>
    public static object AsEntered(ObjectEdit node, object instance)
    {
        if (!node.Fields.Exists(IsUnshown))
        {
            return instance;
        }

        var copy = ClrTypes.Clone(instance);
        foreach (var edit in node.Fields.Where(edit => IsUnshown(edit) || IsBlankBox(edit)))
        {
            if (edit.Plan.Path.Last is Property { Metadata.IsReferenceOrNullableType: true } property)
            {
                property.SetQuietly(copy, null);
            }
        }

        return copy;
    }

    private static bool IsBlankBox(FieldEdit edit) => edit is { Control.Kind: ControlKind.Password, IsRequested: false };
}
