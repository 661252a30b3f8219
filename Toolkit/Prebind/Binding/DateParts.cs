using System.Globalization;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Binding;

/// <summary>Keeps what a date or time control did not show: the Kind, the offset, and the time or date.</summary>
internal static class DateParts
{
    /// <param name="value">The converted value.</param>
    /// <param name="text">The text that it came from.</param>
    /// <param name="culture">The text's culture.</param>
    /// <param name="kind">The control.</param>
    /// <param name="edit">The edit, for the old value.</param>
    public static object? Complete(object? value, string text, CultureInfo culture, ControlKind kind, FieldEdit edit)
    {
        switch (value, edit.Old)
        {
            case (DateTime time, DateTime old) when old != default:
                time = time.Kind == DateTimeKind.Utc && old.Kind == DateTimeKind.Local ? time.ToLocalTime() : time;
                return DateTime.SpecifyKind(Complete(time, old, kind, edit), old.Kind);
            case (DateTimeOffset time, DateTimeOffset old) when old != default
                && DateTime.TryParse(text, culture, DateTimeStyles.RoundtripKind | DateTimeStyles.AllowWhiteSpaces, out var local)
                && local.Kind == DateTimeKind.Unspecified:
                return new DateTimeOffset(Complete(time.DateTime, old.DateTime, kind, edit), old.Offset);
            default:
                return value;
        }
    }

    /// <summary>PostgreSQL takes only UTC for a <c>timestamptz</c>, and only a time without a zone for a <c>timestamp</c>.</summary>
    public static object? ForColumn(object? value, object? old, StoredMember? column) => (value, column) switch
    {
        (DateTime { Kind: DateTimeKind.Local } time, { IsUtc: true }) => time.ToUniversalTime(),
        (DateTime time, { IsUtc: true }) => DateTime.SpecifyKind(time, DateTimeKind.Utc),
        (DateTime { Kind: DateTimeKind.Utc } time, { IsColumn: true }) when old is not DateTime { Kind: DateTimeKind.Utc } =>
            DateTime.SpecifyKind(time, DateTimeKind.Unspecified),
        (DateTimeOffset time, { IsUtc: true }) => time.ToUniversalTime(),
        _ => value,
    };

    private static DateTime Complete(DateTime time, DateTime old, ControlKind kind, FieldEdit edit) =>
        kind == ControlKind.Time ? old.Date + time.TimeOfDay
        : kind == ControlKind.Date && !edit.Owner.IsNew ? time.Date + old.TimeOfDay
        : time;
}
