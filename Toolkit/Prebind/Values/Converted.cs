using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using Prebind.Diagnostics;
using Prebind.Html;

namespace Prebind.Values;

/// <summary>A value, or the message that says why there is none.</summary>
internal readonly record struct Converted(object? Value, string? Error = null)
{
    public static Converted Failure(string error) => new(null, error);
}

/// <summary>What converting needs of the request.</summary>
/// <param name="Action">For MVC's binders and the app's.</param>
/// <param name="Messages">Prebind's own messages.</param>
/// <param name="Culture">The culture of typed text.</param>
/// <param name="Zone">The zone of the form's zoned controls.</param>
internal sealed record Conversion(ActionContext Action, Messages Messages, CultureInfo Culture, TimeZoneInfo? Zone)
{
    public Notation NotationOf(Control control) => Notation.Of(control, Culture);
}
