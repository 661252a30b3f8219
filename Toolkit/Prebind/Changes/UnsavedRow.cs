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
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.Values;

namespace Prebind.Changes;

/// <summary>What an unsaved post did to one object or row.</summary>
/// <param name="Original">The loaded object, which differs from the shown one where that was rebuilt. Null for an added row.</param>
/// <param name="Remove">What was posted for its remove control.</param>
internal sealed record UnsavedRow(object? Original, StringValues Remove)
{
    public Dictionary<string, UnsavedField> Fields { get; } = new(StringComparer.OrdinalIgnoreCase);
}

/// <summary>An edit that is not saved yet.</summary>
/// <param name="Baseline">What the next post is compared with.</param>
/// <param name="Text">What the user entered; null where the handler has changed the value since.</param>
internal sealed record UnsavedField(SealedField Baseline, StringValues? Text);
