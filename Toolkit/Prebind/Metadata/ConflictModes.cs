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

namespace Prebind.Metadata;

internal static class ConflictModes
{
    /// <summary>What the mode that a target has chosen means for one of the types in it.</summary>
    public static ConflictMode For(this ConflictMode chosen, TypeModel type)
    {
        if (chosen != ConflictMode.Default)
        {
            return chosen;
        }

        return type.Stored is { HasToken: true } ? ConflictMode.Row : ConflictMode.Merge;
    }
}
