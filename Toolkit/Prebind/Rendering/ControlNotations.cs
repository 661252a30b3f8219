using System.Globalization;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Values;

namespace Prebind.Rendering;

/// <summary>Finds out how one request's views spell their numbers, dates and times, and shows their instants in the user's zone.</summary>
/// <param name="formats">The formats that MVC's helpers were given, by the controls' names. Empty where they were given none.</param>
/// <param name="zone">The user's zone, if the app has set one.</param>
internal sealed class ControlNotations(IReadOnlyDictionary<string, string> formats, TimeZoneInfo? zone)
{
    // MVC's own: for a decimal, which needs no format to be read, and for a DateTimeOffset, which it puts in a text control.
    private const string DecimalFormat = "{0:0.00}";
    private const string OffsetFormat = @"{0:yyyy-MM-ddTHH\:mm\:ss.fffK}";

    private const string HtmlFormat = "yyyy-MM-dd'T'HH':'mm':'ss'.'fff";

    public TimeZoneInfo? Zone => zone;

    /// <summary>Null where the control has none, or its text is read without it.</summary>
    public string? FormatOf(ShownField shown, object? value)
    {
        var (field, plan) = (shown.Field, shown.Plan);
        var mayHaveFormat = field.Kind is ControlKind.Text or ControlKind.Hidden or ControlKind.TextArea
            && plan.Shape is { Kind: ShapeKind.Value, HasOwnBinder: false } && plan.Shape.Type != typeof(string);
        if (!mayHaveFormat)
        {
            return null;
        }

        var format = formats.GetValueOrDefault(field.Name) ?? FormatOfText(shown, value);
        return format is "" or "{0}" or DecimalFormat ? null : format;
    }

    /// <summary>Makes a control that shows an instant show it in the zone, and tells whether it has.</summary>
    public bool TryShowInZone(ShownField shown, object? value, HtmlPatch markup)
    {
        if (zone is null || !HoldsInstant(shown, value))
        {
            return false;
        }

        var element = shown.Field.Main;
        if (element.Value.Length > 0 && ZonedTime.InstantOf(value) is { } instant)
        {
            // MVC's text is in the culture's calendar. A view that shows another time has converted it by itself.
            var own = element.Kind == ControlKind.Text ? instant.ToString(HtmlFormat, CultureInfo.InvariantCulture) : element.Value;
            if (ZonedTime.ClockFor(own, instant, zone) is not { } clock)
            {
                return false;
            }

            element.Value = clock.ToString(HtmlFormat, CultureInfo.InvariantCulture)[..own.Length];
            markup.SetAttribute(element.Tag, "value", element.Value);
        }

        MakeLocal(element, markup);
        return true;
    }

    /// <summary>Turns the text control that MVC gives a <see cref="DateTimeOffset"/> into a <c>datetime-local</c> one.</summary>
    public static void MakeLocal(FormElement element, HtmlPatch markup)
    {
        if (element.Kind == ControlKind.Text)
        {
            element.Kind = ControlKind.DateTime;
            element.Value = BrowserValue.Sanitize(ControlKind.DateTime, element.Value);
            markup.SetAttribute(element.Tag, "type", "datetime-local");

            // By default a browser takes only times with the same seconds as the one shown.
            markup.SetAttribute(element.Tag, "step", "any");
        }
    }

    /// <summary>An editor template formats the value before the helper sees it, and plain markup has no helper.</summary>
    private static string? FormatOfText(ShownField shown, object? value)
    {
        var text = shown.Field.Main.Value;
        var declared = shown.Plan.Shape.Metadata.EditFormatString;
        if (value is null || text.Length == 0)
        {
            // A script that fills a hidden input has nothing to learn the format from.
            return shown.Field.Kind == ControlKind.Hidden ? null : declared;
        }

        if (declared is not null && ValueText.Show(value, CultureInfo.CurrentCulture, declared) == text)
        {
            return declared;
        }

        return shown.Plan.Converter.HasNotation ? ShownFormat.Infer(value, text, CultureInfo.CurrentCulture) : null;
    }

    private bool HoldsInstant(ShownField shown, object? value)
    {
        var (field, plan) = (shown.Field, shown.Plan);
        if (field.First is not { Next: null, IsCustom: false, HasScriptedValue: false } || plan.Shape.HasOwnBinder)
        {
            return false;
        }

        var type = ClrTypes.Underlying(plan.Shape.Type);
        if (type == typeof(DateTimeOffset))
        {
            return field.Kind == ControlKind.DateTime || (field.Kind == ControlKind.Text && IsAsMvcWritesIt(shown, value));
        }

        // A mapper may convert a time, and its Kind then tells. A blank has none, so it goes by the entity's column.
        var column = ZonedTime.InstantOf(value) is null ? (plan.Entity ?? plan).Column : plan.Column;
        var isUtcColumn = column is { IsUtc: true } or { ReadsAsUtc: true } && value is not DateTime { Kind: DateTimeKind.Local };
        return type == typeof(DateTime) && field.Kind == ControlKind.DateTime
            && (value is DateTime { Kind: DateTimeKind.Utc } || isUtcColumn);
    }

    private bool IsAsMvcWritesIt(ShownField shown, object? value)
    {
        var text = shown.Field.Main.Value;
        return text.Length == 0
            ? FormatOf(shown, value)?.EndsWith("fffK}", StringComparison.Ordinal) != false
            : text == ValueText.Show(value, CultureInfo.CurrentCulture, OffsetFormat);
    }
}
