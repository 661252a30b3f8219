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
internal sealed record Conversion(ActionContext Action, Messages Messages, CultureInfo Culture)
{
    public static CultureInfo CultureOf(ControlKind kind, CultureInfo typed) => kind.IsInvariant ? CultureInfo.InvariantCulture : typed;

    public CultureInfo CultureOf(Control control) => CultureOf(control.Kind, Culture);
}
