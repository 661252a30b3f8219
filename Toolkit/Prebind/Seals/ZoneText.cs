using System.Runtime.Serialization;

namespace Prebind.Seals;

/// <summary>A time zone in a seal: its id, or its whole rules where the app has made it.</summary>
internal static class ZoneText
{
    public static string Of(TimeZoneInfo zone) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(zone.Id, out var known) && (ReferenceEquals(known, zone) || known.HasSameRules(zone))
            ? zone.Id
            : zone.ToSerializedString();

    public static TimeZoneInfo? Read(string text)
    {
        if (!text.Contains(';'))
        {
            return TimeZoneInfo.TryFindSystemTimeZoneById(text, out var known) ? known : null;
        }

        try
        {
            return TimeZoneInfo.FromSerializedString(text);
        }
        catch (Exception exception) when (exception is SerializationException or ArgumentException or OverflowException)
        {
            return null;
        }
    }
}
