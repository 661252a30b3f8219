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
using Prebind.Rules;
using Prebind.Seals;
using Prebind.Values;

namespace Prebind.Posts;

/// <summary>What a request holds for one target, whether it came as a sealed form, an unsealed one, a URL or JSON.</summary>
/// <param name="Root">The fields; null where the request has none for it, or cannot be read.</param>
/// <param name="Unknown">The names that would lead into it, but are not on the form.</param>
internal sealed record Post(PostedRow? Root, List<IgnoredField> Unknown)
{
    /// <summary>The culture of typed text.</summary>
    public CultureInfo Culture { get; init; } = CultureInfo.CurrentCulture;

    /// <summary>For a JSON body, the options that name its members.</summary>
    public JsonSerializerOptions? Json { get; init; }

    /// <summary>Whether its seal, or that of the form around it, was refused. An expired one still says what the user changed.</summary>
    public bool IsRefused { get; init; }

    /// <summary>What is wrong with a body that cannot be read, and where.</summary>
    public (string Place, string Message)? Fault { get; init; }
}
