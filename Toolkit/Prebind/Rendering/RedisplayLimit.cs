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
using Prebind.Changes;
using Prebind.Diagnostics;
using Prebind.Entities;
using Prebind.Entities.Databases;
using Prebind.Entities.Saving;
using Prebind.Html;
using Prebind.Loading;
using Prebind.Mapping;
using Prebind.Metadata;
using Prebind.Posts;
using Prebind.Rules;
using Prebind.Seals;
using Prebind.State;
using Prebind.Validation;
using Prebind.Values;

namespace Prebind.Rendering;

/// <summary>
/// Refuses to show again a post that would make its page huge, as a few bytes add a whole row.
/// This is judged before the view runs, since the view's own buffers would already exhaust the memory.
/// </summary>
internal static class RedisplayLimit
{
    // More than their markup takes, since Razor holds an object for each tag until the page is sent.
    private const int SizeOfControl = 500;
    private const int SizeOfChoice = 100;

    public static void Check(HttpRequest request, IFormCollection post, IEnumerable<Patch> patches, PrebindOptions options)
    {
        var added = patches.SelectMany(patch => patch.Rows).Where(row => row.IsAdded);
        TextLimit.Check(request, post, options, otherMarkup: added.Sum(row => SizeOf(row.Posted!.Sealed)));
    }

    private static long SizeOf(SealedRow template) =>
        template.Fields.Sum(field => SizeOfControl + ((long)SizeOfChoice * (field.Control.Choices?.Count ?? 0)))
        + template.Collections.Sum(collection => collection.Template is null ? 0 : SizeOf(collection.Template));
}
