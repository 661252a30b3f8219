using System.Buffers;
using System.Collections;
using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.Rendering;
using Microsoft.AspNetCore.Mvc.ViewFeatures;
using Microsoft.AspNetCore.Razor.TagHelpers;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Primitives;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Html;
using Prebind.Metadata;
using Prebind.Seals;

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
