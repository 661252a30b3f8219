using System.Globalization;

namespace Prebind.Values;

/// <summary>From an instant to the time on a zone's clocks, and back.</summary>
internal static class ZonedTime
{
    /// <summary>The instant that a stored value stands for. A <see cref="DateTime"/> is taken as UTC.</summary>
    public static DateTimeOffset? InstantOf(object? value) => value switch
    {
        DateTimeOffset instant when instant != default => instant,
        DateTime time when time != default => new DateTimeOffset(time.Ticks, TimeSpan.Zero),
        _ => null,
    };

    /// <summary>What the zone's clocks read at the time that a control shows. Null where that is not the instant's own clock.</summary>
    /// <param name="shown">The control's text, in HTML's format. It may leave out the seconds.</param>
    /// <param name="instant">The value that it was written from.</param>
    /// <param name="zone">The zone.</param>
    public static DateTime? ClockFor(string shown, DateTimeOffset instant, TimeZoneInfo zone)
    {
        if (!DateTimeOffset.TryParse(shown, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var parsed))
        {
            return null;
        }

        var leftOut = instant.DateTime - parsed.DateTime;
        var clock = TimeZoneInfo.ConvertTime(instant, zone).DateTime;
        return leftOut >= TimeSpan.Zero && leftOut < TimeSpan.FromMinutes(1) && clock.Ticks >= leftOut.Ticks ? clock - leftOut : null;
    }

    /// <summary>
    /// The instant at which the zone's clocks read this. Null where they skip it. Where they repeat it, the one with the offset that the
    /// stored instant has in the zone, or else the earlier.
    /// </summary>
    public static DateTimeOffset? Resolve(DateTime clock, TimeZoneInfo zone, DateTimeOffset? stored)
    {
        // IsInvalidTime and IsAmbiguousTime miss the changes of a zone's standard offset. The offsets of the days around do not.
        var fitting = new[] { -1, 0, 1 }
            .Select(days => Math.Clamp(clock.Ticks + (days * TimeSpan.TicksPerDay), 0, DateTime.MaxValue.Ticks))
            .Select(ticks => new DateTimeOffset(clock.Ticks, zone.GetUtcOffset(new DateTime(ticks, DateTimeKind.Utc))))
            .Where(instant => zone.GetUtcOffset(instant) == instant.Offset)
            .OrderBy(instant => stored is null || instant.Offset != zone.GetUtcOffset(stored.Value))
            .ThenBy(instant => instant)
            .ToList();
        return fitting.Count == 0 ? null : fitting[0];
    }
}
