using System.Globalization;

namespace Prebind.Html;

/// <summary>The value of a range input, which browsers clamp and move to the nearest step.</summary>
internal static class RangeValue
{
    // Within these bounds no step of the arithmetic can overflow a decimal.
    private const decimal Largest = 1e15m;
    private const decimal SmallestStep = 1e-12m;

    public static string Sanitize(string? value, string? min, string? max, string? step)
    {
        var low = Parse(min) ?? 0;
        var high = Math.Max(low, Parse(max) ?? 100);
        var result = Math.Clamp(Parse(value) ?? (low + high) / 2, low, high);
        if (!"any".Equals(step, StringComparison.OrdinalIgnoreCase))
        {
            var given = Parse(step) ?? 0;
            var size = given > 0 ? Math.Max(given, SmallestStep) : 1;
            var origin = Parse(min) ?? Parse(value) ?? 0;
            var stepped = origin + (Math.Floor(((result - origin) / size) + 0.5m) * size);
            if (stepped > high)
            {
                stepped -= size;
            }
            else if (stepped < low)
            {
                stepped += size;
            }

            result = stepped >= low && stepped <= high ? stepped : result;
        }

        return result == Parse(value) ? value! : result.ToString("0.############", CultureInfo.InvariantCulture);
    }

    private static decimal? Parse(string? text) =>
        text is not null && BrowserValue.IsNumber(text)
            && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Math.Abs(number) <= Largest
            ? number
            : null;
}
