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

/// <summary>The limits on a form that has been read.</summary>
internal static class FormLimits
{
    public static void Check(IFormCollection form, PrebindOptions options)
    {
        foreach (var name in form.Keys)
        {
            CheckName(name, options);
        }

        foreach (var file in form.Files)
        {
            CheckName(file.Name, options);
        }
    }

    public static void CheckName(string name, PrebindOptions options)
    {
        if (name.Length > options.MaxPathLength)
        {
            throw LimitException.PathLength(options);
        }

        // MVC's own reading of the form throws on such a name, which would be a 500.
        if (name.LastIndexOf('[') > name.LastIndexOf(']'))
        {
            throw LimitException.Unreadable("A field's name has a bracket that is never closed.");
        }

        if (name.Length > options.MaxDepth && LevelsOf(name) > options.MaxDepth)
        {
            throw LimitException.Depth(options);
        }
    }

    /// <summary>A dictionary's key is one level, whatever it holds.</summary>
    private static int LevelsOf(ReadOnlySpan<char> name)
    {
        var levels = 1;
        for (var next = name.IndexOfAny('.', '['); next >= 0; next = name.IndexOfAny('.', '['))
        {
            levels++;
            var end = name[next] == '[' ? Math.Max(next, PathResolver.CloseOf(name, next)) : next;
            name = name[(end + 1)..];
        }

        return levels;
    }
}
