using System.Globalization;
using Prebind.Metadata;
using Prebind.Values;

namespace Prebind;

/// <summary>Makes a value that differs from a given one, to see whether a map's result depends on it.</summary>
internal static class OtherValues
{
    public static object? For(object? value, Type type) => value switch
    {
        null or "" => type == typeof(string) ? "1" : ClrTypes.DefaultOf(ClrTypes.Underlying(type)),
        string text => new string([.. text.Select(Next)]),
        bool flag => !flag,
        DateTime time => time.AddDays(time.Year > 1 ? -1 : 1),
        DateOnly date => date.AddDays(date.Year > 1 ? -1 : 1),
        Enum member => Enum.GetValues(member.GetType()).Cast<object>().FirstOrDefault(other => !other.Equals(member)) ?? member,
        _ when Parsers.IsNumber(value.GetType()) && KeyText.IsUnset(value) =>
            Convert.ChangeType(1, value.GetType(), CultureInfo.InvariantCulture),
        _ => ClrTypes.DefaultOf(type),
    };

    // The text keeps its shape, since the map may split or parse it.
    private static char Next(char character) => character switch
    {
        _ when char.IsDigit(character) => character == '1' ? '2' : '1',
        _ when char.IsLetter(character) => character is 'a' or 'A' ? 'b' : 'a',
        _ => character,
    };
}
