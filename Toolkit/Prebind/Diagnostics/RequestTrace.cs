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

namespace Prebind.Diagnostics;

/// <summary>What one request did, for the inspector.</summary>
internal sealed class RequestTrace(string page, string handler, DateTimeOffset time)
{
    public string Page => page;

    public string Handler => handler;

    public DateTimeOffset Time => time;

    public List<HookTrace> Hooks { get; } = [];

    public List<FieldTrace> Fields { get; } = [];

    public string? Outcome { get; set; }
}

internal sealed record HookTrace(string Name, TimeSpan Elapsed, string? SkippedBecause);

internal sealed record FieldTrace(string Name, string Posted, string Stored, string Verdict, string Reason);
