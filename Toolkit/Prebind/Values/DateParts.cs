using System.Globalization;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Values;

/// <summary>Keeps what a date or time control did not show: the Kind, the offset, and the time or date.</summary>
/// <param name="kind">The control.</param>
/// <param name="old">The value that is replaced.</param>
/// <param name="isNew">Whether its owner is new, so that its time of day is only a default.</param>
internal readonly struct DateParts(ControlKind kind, object? old, bool isNew)
{
    /// <summary>Whether a value is a date that nobody has given, and that a control of this kind would show as the year 1.</summary>
    public static bool IsUnset(object? value, ControlKind kind)
    {
        var isDate = value is DateTime or DateOnly or DateTimeOffset || kind is ControlKind.Date or ControlKind.DateTime;
        return isDate && value is ValueType && kind.PostsText && kind is not (ControlKind.Time or ControlKind.Hidden)
            && KeyText.IsUnset(value);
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

    /// <param name="value">The converted value.</param>
    /// <param name="text">The text that it came from.</param>
    /// <param name="culture">The text's culture.</param>
    public object? Complete(object? value, string text, CultureInfo culture)
    {
        switch (value, old)
        {
            case (DateTime time, DateTime before) when before != default:
                time = time.Kind == DateTimeKind.Utc && before.Kind == DateTimeKind.Local ? time.ToLocalTime() : time;
                return DateTime.SpecifyKind(Complete(time, before), before.Kind);
            case (DateTimeOffset time, DateTimeOffset before) when before != default && HasNoOffset(text, culture):
                return new DateTimeOffset(Complete(time.DateTime, before.DateTime), before.Offset);
            default:
                return value;
        }
    }

    private static bool HasNoOffset(string text, CultureInfo culture) =>
        DateTime.TryParse(text, culture, DateTimeStyles.RoundtripKind | DateTimeStyles.AllowWhiteSpaces, out var time)
        && time.Kind == DateTimeKind.Unspecified;

    private DateTime Complete(DateTime time, DateTime before) => kind switch
    {
        ControlKind.Time => before.Date + time.TimeOfDay,
        ControlKind.Date when !isNew => time.Date + before.TimeOfDay,
        _ => time,
    };
}
