using System.Globalization;
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Values;

namespace Prebind.Validation;

/// <summary>Tells of a value that its column cannot hold. SQLite would store it, and other databases do not say which it is.</summary>
internal static class ColumnErrors
{
    /// <summary>Null where the value fits.</summary>
    public static string? Of(StoredMember? column, object? value, FieldEdit edit, Messages messages)
    {
        // What is stored for a password is the digest that the handler makes of it.
        var isPassword = edit is { IsPosted: true, Control.Kind: ControlKind.Password };
        return column?.Limit is null || isPassword ? null : Of(column, value, edit.Plan.DisplayName, messages);
    }

    public static string? Of(StoredMember? column, object? value, string displayName, Messages messages) => column?.Limit switch
    {
        LengthLimit limit when limit.IsExceededBy(value) => messages.Format(Messages.TooLong, displayName, limit.Characters),
        DigitLimit limit when limit.IsExceededBy(value) =>
            messages.Format(Messages.TooLarge, displayName, Show(-limit.Largest), Show(limit.Largest)),
        _ => null,
    };

    private static string Show(decimal number) => ValueText.Show(number, CultureInfo.CurrentCulture);
}
