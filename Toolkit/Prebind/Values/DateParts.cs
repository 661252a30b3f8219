using System.Globalization;
using Prebind.Html;
using Prebind.Metadata;

namespace Prebind.Values;

/// <summary>Keeps what a date or time control did not show: the Kind, the offset, and the time, date or year.</summary>
/// <param name="notation">The control.</param>
/// <param name="text">What was posted for it.</param>
/// <param name="old">The value that is replaced.</param>
/// <param name="isNew">Whether its owner is new, so that its time of day is only a default.</param>
internal readonly struct DateParts(Notation notation, string text, object? old, bool isNew)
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
        (DateTime { Kind: DateTimeKind.Utc } time, { IsColumn: true, ReadsAsUtc: false })
            when old is not DateTime { Kind: DateTimeKind.Utc } => DateTime.SpecifyKind(time, DateTimeKind.Unspecified),
        (DateTimeOffset time, { IsUtc: true }) => time.ToUniversalTime(),
        _ => value,
    };

    /// <param name="value">The converted value.</param>
    /// <param name="type">The member's type.</param>
    /// <exception cref="ArgumentOutOfRangeException">The stored year has no such day, or the offset no such hour.</exception>
    public object? Complete(object? value, Type type)
    {
        var pattern = value is DateTime or DateOnly ? DatePattern.Of(notation) : null;
        switch (value, old)
        {
            case (DateTime time, DateTimeOffset before) when before != default:
                return new DateTimeOffset(Complete(time, before.DateTime, pattern), before.Offset);
            case (DateTime time, _) when type == typeof(DateTimeOffset):
                return new DateTimeOffset(time);
            case (DateTime time, DateTime before) when before != default:
                return DateTime.SpecifyKind(Complete(InZoneOf(before, time, pattern), before, pattern), before.Kind);
            case (DateOnly day, DateOnly before) when before != default:
                return DateOnly.FromDateTime(Complete(day.ToDateTime(default), before.ToDateTime(default), pattern));
            default:
                return value;
        }
    }

    /// <summary>Undoes the conversion that the view has made in showing the stored time.</summary>
    private static DateTime InZoneOf(DateTime before, DateTime time, DatePattern? pattern)
    {
        var isUtc = time.Kind == DateTimeKind.Utc || pattern is { ConvertsToUtc: true };
        var wasLocal = before.Kind == DateTimeKind.Local
            || (before.Kind == DateTimeKind.Unspecified && pattern is { AssumesLocalTime: true });
        return isUtc && wasLocal ? DateTime.SpecifyKind(time, DateTimeKind.Utc).ToLocalTime() : time;
    }

    private DateTime Complete(DateTime time, DateTime before, DatePattern? pattern)
    {
        var isAsShown = pattern is { HasDate: false } or { LacksYear: true } && DateText.Follows(text, pattern, notation);
        if (notation.Kind == ControlKind.Time || (pattern is { HasDate: false } && (isAsShown || IsTimeOfDay())))
        {
            return before.Date + time.TimeOfDay;
        }

        if ((pattern is { LacksYear: true } && isAsShown) || (pattern is { LacksCentury: true } && RepeatsShortYear(time, before)))
        {
            var calendar = notation.Culture.DateTimeFormat.Calendar;
            var day = calendar.ToDateTime(calendar.GetYear(before), calendar.GetMonth(time), calendar.GetDayOfMonth(time), 0, 0, 0, 0);
            time = day + time.TimeOfDay;
        }

        var lacksTime = notation.Kind == ControlKind.Date || (pattern is { HasTime: false } && time == time.Date && !text.Contains(':'));
        return lacksTime && !isNew ? time.Date + before.TimeOfDay : time;
    }

    /// <summary>Whether the year is the two digits that were shown, and not one that the user has written out.</summary>
    private bool RepeatsShortYear(DateTime time, DateTime before)
    {
        var year = ValueText.Show(time, notation.Culture, "{0:yyyy}");
        return !Keyboard.Normalize(text).Contains(year, StringComparison.Ordinal)
            && ValueText.Show(time, notation.Culture, "{0:yy}") == ValueText.Show(before, notation.Culture, "{0:yy}");
    }

    private bool IsTimeOfDay() =>
        DateTime.TryParse(Keyboard.Normalize(text), notation.Culture, DateTimeStyles.NoCurrentDateDefault, out var time)
        && time.Date == default;
}
